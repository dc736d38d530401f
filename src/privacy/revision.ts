/** A file as it is now, while the index still has what it was before. */

import { statSync } from "node:fs";
import type { Block, BlockText } from "../document/blocks.ts";
import { citationName } from "../document/citations.ts";
import { redactBlocks } from "../document/secrets/blocks.ts";
import { redact } from "../document/secrets/redact.ts";
import { extract } from "../formats/extract.ts";
import { AGENT_LOG, extensionOf, formatOf } from "../formats/formats.ts";
import { chooseExtension } from "../formats/sniff.ts";
import { limitsOf, readContent } from "../origins/read-file.ts";
import { isEvicted, stampOf } from "../origins/stamp.ts";
import { type Collection, locationOf } from "../store/collections.ts";
import type { StoredDocument, StoredPassage } from "../store/documents.ts";
import type { Scope } from "../store/store.ts";
import type { Workspace } from "../store/workspace.ts";
import { isPrivateNote } from "./coverage.ts";
import type { Marks } from "./marks.ts";
import { marksOf } from "./marks.ts";

export type Revision = Marks & BlockText;

/** One answer asks about the same file several times, and it is usually the large one. */
let latest: { key: string; revision: Revision } | undefined;

/** Null when it is gone, cannot be read, or is of a format that takes too long to read in passing. */
export async function readRevision(
  { config }: Workspace,
  collections: Collection[],
  { collection, path, item }: StoredDocument,
): Promise<Revision | null> {
  const owner = collections.find(({ name }) => name === collection);
  const location = owner && locationOf(owner, path);
  if (!location || item || formatOf(extensionOf(path))?.isolated) return null;
  try {
    const stats = statSync(location);
    if (latest?.key === `${location} ${stampOf(stats)}`) return latest.revision;
    if (isEvicted(stats, config)) return null;
    const { bytes, stamp, stream } = readContent(location, config.settings);
    // An agent's log changes all the time, and has little text for its size.
    if (stream && stream.extension !== AGENT_LOG) return null;
    const extension = stream?.extension ?? chooseExtension(extensionOf(path), bytes);
    const options = { extension, file: stream?.file, limits: limitsOf(config) };
    const { text, blocks, tags = [], private: isPrivate = false } = await extract(bytes, options);
    const marks = marksOf(path, text, extension === AGENT_LOG ? extension : undefined);
    const revision = { ...marks, text, blocks, private: isPrivate || marks.private, tags: [...tags, ...marks.tags] };
    latest = { key: `${location} ${stamp}`, revision };
    return revision;
  } catch {
    return null;
  }
}

function isLineEdge(text: string, at: number): boolean {
  return at < 0 || at >= text.length || text[at] === "\n";
}

/** Where a passage of the indexed text stands in the present one. A line that has grown is not the same line. */
function placeOf({ start, end }: StoredPassage, indexed: string, present: string): number | undefined {
  const text = indexed.slice(start, end);
  const standsAt = (at: number): boolean =>
    at >= 0 &&
    present.startsWith(text, at) &&
    isLineEdge(present, at - 1) === isLineEdge(indexed, start - 1) &&
    isLineEdge(present, at + text.length) === isLineEdge(indexed, end);
  return [start, start + present.length - indexed.length].find(standsAt) ?? [present.indexOf(text)].find(standsAt);
}

/** A passage of a note that waits to be indexed again, at its place in the file as it is; null when it is gone from it. */
export async function stillInFile(
  workspace: Workspace,
  { collections, scope }: { collections: Collection[]; scope: Scope },
  document: StoredDocument,
  { passage, noteText }: { passage: StoredPassage; noteText: string },
): Promise<{ passage: StoredPassage; noteText: string; revision: Block[] } | null> {
  const written = await readRevision(workspace, collections, document);
  if (!written || (scope.hidePrivate && isPrivateNote(scope.hidePrivate, written))) return null;
  const redaction = workspace.store.unredacted && redact(written.text, citationName(document));
  const revision = redaction ? { text: redaction.text, blocks: redactBlocks(written.blocks, redaction) } : written;
  const start = placeOf(passage, noteText, revision.text);
  if (start === undefined) return null;
  const { startLine, endLine } = passage;
  const line = revision.text.slice(0, start).split("\n").length;
  const lines = startLine === null ? {} : { startLine: line, endLine: line + endLine! - startLine };
  return {
    passage: { ...passage, start, end: start + passage.end - passage.start, ...lines },
    noteText: revision.text,
    revision: revision.blocks,
  };
}
