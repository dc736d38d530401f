import { lineBlocks } from "../../src/document/blocks.ts";
import { putRecords } from "../../src/indexing/stored.ts";
import type { NewDocument } from "../../src/store/documents.ts";
import { seeded } from "./random.ts";

/** A document at `collection/path` with one passage for each paragraph of its text. */
export function note(place: string, text: string, more: Partial<NewDocument> = {}): NewDocument {
  const [collection, ...path] = place.split("/") as [string, ...string[]];
  const passages = [...text.matchAll(/[^\n]+/g)].map(({ 0: paragraph, index: start }) => {
    const line = text.slice(0, start).split("\n").length;
    return {
      start,
      end: start + paragraph.length,
      heading: "",
      startLine: line,
      endLine: line,
      page: null,
      date: more.date ?? null,
    };
  });
  return {
    ...{ collection, path: path.join("/"), origin: "file", stamp: "stamp", hash: "hash", pipelineVersion: "recipe" },
    ...{ modified: new Date(2026, 0, 15, 12).getTime(), title: "Untitled", text, date: null, private: false },
    ...{ aliases: [], tags: [], fields: {}, links: [], blocks: lineBlocks(text), passages },
    ...more,
  };
}

/** The same unit vector for the same text, and unrelated ones for different texts. */
export function vectorOf(text: string, dimensions = 48): Float32Array {
  const random = seeded(Bun.hash.crc32(text));
  const vector = Float32Array.from({ length: dimensions }, () => random.next() - 0.5);
  const norm = Math.hypot(...vector);
  return vector.map((value) => value / norm);
}

export const putRecord = async (
  workspace: Parameters<typeof putRecords>[0],
  input: Parameters<typeof putRecords>[1][number],
) => (await putRecords(workspace, [input]))[0];
