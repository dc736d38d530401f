/** A file as it is now, while the index still has an earlier version of it. */
import { statSync } from "node:fs";
import { type Collection, locationOf } from "../store/collections.ts";
import type { StoredDocument, StoredPassage } from "../store/documents.ts";
import type { Workspace } from "../store/workspace.ts";
import { marksOf, readDocument } from "./document.ts";
import { extensionOf, formatOf } from "./extract/formats.ts";
import { readContent } from "./read-file.ts";
import type { Marks } from "./text/private-marks.ts";
import { isEvicted, stampOf } from "./walk/stamp.ts";

export type Revision = Marks & { text: string };

/** One answer asks about the same file several times, and it is usually the large one. */
let latest: { key: string; revision: Revision } | undefined;

/** Null when it is gone, cannot be read, or is of a format that takes too long to read in passing. */
export async function readRevision(
  { config }: Workspace,
  collections: Collection[],
  { collection, path }: StoredDocument,
): Promise<Revision | null> {
  const owner = collections.find(({ name }) => name === collection);
  const location = owner && locationOf(owner, path);
  if (!location || formatOf(extensionOf(path))?.isolated) return null;
  try {
    const stats = statSync(location);
    if (latest?.key === `${location} ${stampOf(stats)}`) return latest.revision;
    if (isEvicted(stats, config)) return null;
    const { bytes, stamp } = readContent(location, config.settings);
    const { text, tags = [], private: isPrivate = false } = await readDocument(config, { path, bytes });
    const marks = marksOf(path, text);
    const revision = { text, private: isPrivate || marks.private, tags: [...tags, ...marks.tags] };
    latest = { key: `${location} ${stamp}`, revision };
    return revision;
  } catch {
    return null;
  }
}

function linesBetween(text: string, start: number, end: number): number {
  let lines = 0;
  for (let at = text.indexOf("\n", start); at >= 0 && at < end; at = text.indexOf("\n", at + 1)) lines++;
  return lines;
}

/** Gives a passage of the indexed text its place in the present one; nothing when it no longer stands there. */
export function relocator(indexed: string, present: string): (passage: StoredPassage) => StoredPassage | [] {
  let [shift, known, line] = [0, 0, 1];
  return (passage) => {
    const text = indexed.slice(passage.start, passage.end);
    // Neighbours have moved alike, so the last one's move is tried first.
    const start = present.startsWith(text, passage.start + shift) ? passage.start + shift : present.indexOf(text);
    if (start < 0) return [];
    shift = start - passage.start;
    line += start >= known ? linesBetween(present, known, start) : -linesBetween(present, start, known);
    known = start;
    const { startLine, endLine } = passage;
    const lines = startLine === null ? {} : { startLine: line, endLine: line + endLine! - startLine };
    return { ...passage, start, end: start + text.length, ...lines };
  };
}
