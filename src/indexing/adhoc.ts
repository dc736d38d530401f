/** Reads files, folders, addresses and piped input for `--from`, without an index. It writes nothing. */
import { basename, dirname } from "node:path";
import { citationName } from "../document/citations.ts";
import { BrainError, errorMessage, usageError } from "../errors.ts";
import { baseId } from "../formats/item-id.ts";
import { sniffExtension } from "../formats/sniff.ts";
import { Unreadable } from "../formats/unreadable.ts";
import { fetchUrl, nameOfUrl } from "../origins/fetch.ts";
import { isUrl } from "../origins/place.ts";
import { readContent, readNamedFile } from "../origins/read-file.ts";
import { type Covers, privateSources } from "../privacy/coverage.ts";
import type { Config } from "../settings/config.ts";
import { locationOf } from "../store/collections.ts";
import type { NewDocument } from "../store/documents.ts";
import type { Workspace } from "../store/workspace.ts";
import { describeSource } from "./describe.ts";
import type { DocumentInput } from "./document.ts";
import { buildDocuments } from "./items.ts";
import { isNotable, skippedFiles } from "./skipped.ts";
import { cannotRead, walkCollection } from "./walk/walk.ts";

export type ReadOptions = {
  /** A regular expression. Of a folder, only the files whose path inside it matches are read, whatever their format. */
  match?: string;
  signal?: AbortSignal;
  /** Is told of the files in a folder that could not be read. */
  notify?: Workspace["notify"];
};

type AdhocOptions = ReadOptions & { config: Config; pattern?: RegExp; isPrivate: Covers };
type Content = Pick<DocumentInput, "bytes" | "extension" | "charset"> & { modified?: number; location?: string };

/**
 * Each document's origin is `upload`, as there is nothing to check it against later. Its collection is the name of
 * its folder or host, or `stdin`. A source that was named and cannot be read is an error, as is finding no text at all.
 */
export async function readSources(
  config: Config,
  sources: (string | Uint8Array)[],
  options: ReadOptions = {},
): Promise<NewDocument[]> {
  const reading: AdhocOptions = {
    ...options,
    config,
    pattern: compile(options.match),
    isPrivate: (await privateSources(config)).covers,
  };
  const found = new Map<string, NewDocument>();
  for (const source of new Set(sources)) {
    for (const document of await readSource(reading, source)) {
      // Two sources may well be called `notes/README.md`.
      const { collection } = document;
      const key = (): string => citationName(document);
      for (let copy = 2; found.has(key()) && found.get(key())!.hash !== document.hash; copy++)
        document.collection = `${collection}-${copy}`;
      if (document.passages.length > 0) found.set(key(), document);
    }
  }
  if (found.size > 0) return [...found.values()];
  const message = `There is no text in what --from names${options.match ? `, among the paths that match ${options.match}` : ""}.`;
  throw new BrainError("no-text", { message });
}

function compile(match: string | undefined): RegExp | undefined {
  try {
    return match === undefined ? undefined : new RegExp(match.normalize());
  } catch (error) {
    throw usageError(`--match takes a regular expression, such as "\\.md$" (${errorMessage(error)}).`);
  }
}

async function build(
  { config, signal, isPrivate, notify }: AdhocOptions,
  collection: string,
  path: string,
  { location, ...content }: Content,
): Promise<NewDocument[]> {
  const { documents, unread } = await buildDocuments(config, {
    modified: Date.now(),
    ...content,
    location: location && !isUrl(location) ? location : undefined,
    collection,
    path,
    origin: "upload",
    stamp: "",
    signal,
  });
  if (unread) notify?.({ type: "warning", message: `Read only part of ${collection}/${path}: it ${unread}.` });
  const isFilePrivate = documents.length > 1 && isPrivate(location);
  return documents.map((each) =>
    isFilePrivate || isPrivate(documents.length > 1 ? undefined : location, each.text, each.item && baseId(each.item))
      ? { ...each, private: true }
      : each,
  );
}

async function readSource(reading: AdhocOptions, source: string | Uint8Array): Promise<NewDocument[]> {
  const { config, pattern, signal } = reading;
  if (typeof source !== "string") {
    return build(reading, "stdin", "input", { bytes: source, extension: sniffExtension(source) ?? "md" });
  }
  const collection = describeSource(config, source, { mask: pattern && ["*"] }, []);
  const root = collection.root!;
  if (isUrl(source))
    return build(reading, new URL(root).hostname, nameOfUrl(root), {
      ...(await fetchUrl(config, root, { signal })),
      location: root,
    });
  if (collection.kind === "file") {
    const content = {
      bytes: await readNamedFile(config, source),
      modified: Bun.file(root).lastModified,
      location: root,
    };
    return build(reading, basename(dirname(root)) || "root", basename(root), content);
  }
  const isWanted = ({ path }: { path: string }): boolean => pattern?.test(path.normalize()) ?? true;
  const { files, leftOut } = walkCollection(config, collection, []);
  const documents: NewDocument[] = [];
  for (const { path } of files.filter(isWanted).sort((a, b) => (a.path < b.path ? -1 : 1))) {
    signal?.throwIfAborted();
    try {
      const location = locationOf(collection, path)!;
      const content = { ...readContent(location, config.settings), location };
      for (const each of await build(reading, collection.name, path, content)) documents.push(each);
    } catch (error) {
      signal?.throwIfAborted();
      const { code, reason } = error instanceof Unreadable ? error : cannotRead(error);
      leftOut.push({ path, code, reason });
    }
  }
  for (const { path, reason } of skippedFiles(collection.name, leftOut, []).filter(isNotable).filter(isWanted)) {
    reading.notify?.({ type: "warning", message: `Skipped ${collection.name}/${path}: it ${reason}.` });
  }
  return documents;
}
