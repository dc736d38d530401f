/** From the bytes of a file, page or upload to what the store keeps. */
import type { Config } from "../config.ts";
import type { NewDocument, NewPassage, Origin } from "../store/documents.ts";
import { cutText } from "./chunk/chunk.ts";
import type { ChunkOptions } from "./chunk/options.ts";
import { shorten } from "./chunk/outline.ts";
import type { Extracted } from "./extract/extracted.ts";
import { extensionOf, formatOf, PLAIN } from "./extract/formats.ts";
import { chunkSettings, contentHash, recipeOf } from "./recipe.ts";
import { dropBase64 } from "./text/blank.ts";
import { dateFromPath } from "./text/dates.ts";
import { decodeText } from "./text/decode.ts";

export type DocumentInput = {
  collection: string;
  /** Its extension chooses the format. */
  path: string;
  origin: Origin;
  bytes: Uint8Array;
  /** Milliseconds since 1970. */
  modified: number;
  stamp: string;
  signal?: AbortSignal;
};

/** Throws `Unreadable`, a `BrainError`, when the bytes are damaged, locked, without text or past a limit. */
export async function buildDocument(config: Config, input: DocumentInput): Promise<NewDocument> {
  const { collection, path, origin, modified, stamp } = input;
  const extension = extensionOf(path);
  const { read } = await (formatOf(extension) ?? PLAIN).load();
  const extracted = await read(dropBase64(await decodeText(input.bytes)), { extension, limits: config.settings });
  return {
    collection,
    path,
    origin,
    modified,
    stamp,
    hash: contentHash(input.bytes),
    recipe: recipeOf(config),
    title: shorten(extracted.title?.trim() || path.slice(path.lastIndexOf("/") + 1).replace(/(?<=.)\.\w+$/, "")),
    text: extracted.text,
    date: extracted.date ?? dateFromPath(path),
    private: extracted.private ?? false,
    aliases: extracted.aliases ?? [],
    tags: extracted.tags ?? [],
    fields: extracted.fields ?? {},
    links: extracted.links ?? [],
    passages: passagesOf(extracted, chunkSettings(config)),
  };
}

function passagesOf({ text, searchable = text, outline, hasLines }: Extracted, options: ChunkOptions): NewPassage[] {
  const [startLineAt, endLineAt] = [lineCounter(text), lineCounter(text)];
  return cutText(searchable, outline, options).map(({ start, end, heading, page }) => {
    const [startLine, endLine] = hasLines ? [startLineAt(start), endLineAt(end - 1)] : [null, null];
    const passage: NewPassage = { start, end, heading, startLine, endLine, page };
    const searchText = searchable.slice(start, end);
    if (searchText !== text.slice(start, end)) passage.searchText = searchText.replace(/ {2,}/g, " ");
    return passage;
  });
}

/** The line of each of a rising series of offsets. */
function lineCounter(text: string): (offset: number) => number {
  let line = 1;
  let lineEnd = text.indexOf("\n");
  return (offset) => {
    for (; lineEnd >= 0 && lineEnd < offset; line++) lineEnd = text.indexOf("\n", lineEnd + 1);
    return line;
  };
}
