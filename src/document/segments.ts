/**
 * The parts of a passage by which meaning is matched: a list item with its children, a row, a speaker's turn or a
 * paragraph. One vector for a dozen unrelated bullets would stand for none of them.
 */

import type { BlockText } from "./blocks.ts";
import { Derived } from "./derived.ts";
import type { Range } from "./ranges.ts";
import { headed, readableText, type Unit, unitsOf } from "./units.ts";

/** A segment has one vector. It is read and quoted in parts, of which only a long paragraph or code block has several. */
export type Segment = Part[];
/** Units that follow each other. Never empty. */
export type Part = Unit[];

/** In words. Less than the first says too little to stand alone, and more than the second is cut between sentences. */
const [SHORTEST, LONGEST] = [10, 45];
/** A sentence or a row is cut only when it is longer than this, as text with no punctuation is. */
const LONGEST_UNIT = 70;

const CHINESE_OR_JAPANESE = /[\u3001-\u30ff\u3400-\u9fff\uff01-\uff9f]/g;
const OTHER_UNSPACED = /[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff]/g;

/** Two characters of Chinese or Japanese count as a word, and five of Thai and the scripts like it. */
export function wordCount(text: string): number {
  const count = (within: string, pattern: RegExp): number => within.match(pattern)?.length ?? 0;
  if (Buffer.byteLength(text) === text.length) return count(text, /\S+/g);
  const spaced = text.replace(CHINESE_OR_JAPANESE, " ").replace(OTHER_UNSPACED, " ");
  return count(spaced, /\S+/g) + Math.ceil(count(text, CHINESE_OR_JAPANESE) / 2 + count(text, OTHER_UNSPACED) / 5);
}

export function wordsIn(units: Unit[]): number {
  return units.reduce((total, { text }) => total + wordCount(text), 0);
}

function cutUp(unit: Unit): Unit[] {
  const words = wordCount(unit.text);
  if (words <= LONGEST_UNIT) return [unit];
  const count = Math.ceil(words / LONGEST);
  const pieces = unit.text.split(" ").length > LONGEST_UNIT ? unit.text.split(/(?= )/) : [...unit.text];
  const size = Math.ceil(pieces.length / count);
  return Array.from({ length: Math.ceil(pieces.length / size) }, (_, at) => ({
    ...unit,
    text: pieces.slice(at * size, (at + 1) * size).join(""),
    marker: at === 0 ? unit.marker : undefined,
    isCut: { before: at > 0, after: (at + 1) * size < pieces.length },
  }));
}

function partsOf(units: Unit[]): Part[] {
  const blockWords = new Map(
    Array.from(
      Map.groupBy(units, ({ block }) => block),
      ([id, all]) => [id, wordsIn(all)],
    ),
  );
  const parts: Part[] = [];
  let size = 0;
  for (const [at, unit] of units.entries()) {
    const [open, last, words] = [parts.at(-1), units[at - 1], wordCount(unit.text)];
    const opensBlock = unit.block !== last?.block;
    const isSibling = (opensBlock || unit.kind === "row") && unit.depth <= (open?.[0]?.depth ?? 0);
    const needed = opensBlock && unit.kind !== "row" ? blockWords.get(unit.block)! : words;
    // A note's fields are about all of it, and not about the sentence that happens to follow them.
    const endsFields = last?.kind === "field" && unit.kind !== "field" && unit.depth === 0;
    if (!open || endsFields || (size >= SHORTEST && (isSibling || size + needed > LONGEST))) {
      parts.push([]);
      size = 0;
    }
    parts.at(-1)!.push(unit);
    size += words;
  }
  const before = parts.at(-2);
  if (before && size < SHORTEST / 2 && before.at(-1)!.kind !== "field") before.push(...parts.pop()!);
  return parts;
}

/** Together they have every unit of the range, in order. */
export function segmentsOf(document: BlockText, range: Range): Segment[] {
  const segments: Segment[] = [];
  for (const part of partsOf(unitsOf(document, range).flatMap(cutUp))) {
    const [first] = part as [Unit];
    // A paragraph is about one thing, and its sentences say less about it apart than together.
    const goesOn =
      first.block === segments.at(-1)?.at(-1)?.at(-1)?.block && (first.kind !== "row" || first.isCut?.before);
    if (goesOn) segments.at(-1)!.push(part);
    else segments.push([part]);
  }
  return segments;
}

const kept = new Derived<Segment[]>();

/** For the steps of an answer, which each cut the same passages. */
export function keptSegmentsOf(document: BlockText, range: Range): Segment[] {
  return kept.of(document, `${range.start} ${range.end}`, () => segmentsOf(document, range));
}

/** As a model reads them: under their note's title, their headings and the item that they are nested in. */
export function inContext({ title, heading }: { title: string; heading: string }, units: Unit[]): string {
  return headed([title, heading, units[0]?.parent ?? ""], readableText(units));
}
