/**
 * Which parts of a reply repeat an earlier message. Words are compared, and not lines: a quotation is wrapped anew, and
 * what the writer typed into it must stay.
 */

import type { Cut } from "../../document/cut.ts";
import { headOf } from "../../document/mail.ts";
import type { Range } from "../../document/ranges.ts";
import { type Line, valuesIn } from "./body.ts";

/** A hash for every run of `RUN` words of a message, and for each of its lines that has fewer. */
export type Shingles = Set<number>;

/** A message that another may quote. */
type Quotable = { text: string; shingles: Shingles };

type Word = Range & { hash: number; letters: number; run: number };

const RUN = 3;
/** In letters: a run that is cut out of a quoted line, and one that is a quotation though nothing marks it as one. */
const LEAST = { marked: 20, unmarked: 70 };
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;
const ASCII_WORD = /[a-z\d]+/g;
const WORD = new RegExp(String.raw`${UNSPACED.source}|[[\p{L}\p{N}\p{M}]--${UNSPACED.source}]+`, "gv");
/** A link's target is written out in plain text and hidden in HTML, and a reply may quote either. */
const LINK_TARGET = / ?<(?:https?|mailto|tel):[^<>\s]*>?|(?<=\])\([^()\s]*\)|\[(?:cid|image):[^\]]*\]/g;
const OMISSION = "[…]";

function wordsOf(line: string, offset = 0): Word[] {
  const shown = line.toLowerCase().length === line.length ? line.toLowerCase() : line;
  const bare = /[<[]/.test(line) ? shown.replace(LINK_TARGET, (target) => " ".repeat(target.length)) : shown;
  const pattern = /[^ -~]/.test(bare) ? WORD : ASCII_WORD;
  const words: Word[] = [];
  for (let match = pattern.exec(bare); match; match = pattern.exec(bare)) {
    const [word, start] = [match[0], offset + match.index];
    let hash = 0;
    for (let at = 0; at < word.length; at++) hash = Math.imul(hash ^ word.charCodeAt(at), 0x01000193);
    const letters = word.length === 1 && UNSPACED.test(word) ? 2.5 : word.length;
    words.push({ start, end: start + word.length, hash, letters, run: 0 });
  }
  return words;
}

/** `flat` takes several times as long. */
function joined(lines: Word[][]): Word[] {
  const words: Word[] = [];
  for (const line of lines) for (const word of line) words.push(word);
  return words;
}

function shingle(words: Word[], from: number, count: number): number {
  let hash = count;
  for (let at = from; at < from + count; at++) hash = (Math.imul(hash, 0x9e3779b1) + words[at]!.hash) | 0;
  return hash;
}

export function shinglesOf(text: string): Shingles {
  const lines = text.split("\n").map((line) => wordsOf(line));
  const shingles: Shingles = new Set(lines.flatMap((line) => (line.length < RUN ? shingle(line, 0, line.length) : [])));
  const words = joined(lines);
  for (let at = 0; at + RUN <= words.length; at++) shingles.add(shingle(words, at, RUN));
  return shingles;
}

/** Gives each word that an original has too the length, in letters, of the run that it is part of. */
function measureRuns(words: Word[], isKnown: (shingle: number) => boolean): void {
  for (let start = 0; start + RUN <= words.length; start++) {
    let end = start;
    while (end + RUN <= words.length && isKnown(shingle(words, end, RUN))) end++;
    if (end === start) continue;
    const run = words.slice(start, end + RUN - 1);
    const letters = run.reduce((sum, word) => sum + word.letters, 0);
    for (const word of run) word.run = Math.max(word.run, letters);
    start = end;
  }
}

/** True for all of the line. */
function repeatsIn({ kind }: Line, words: Word[], isKnown: (shingle: number) => boolean): true | Cut[] {
  if (kind === "own") return words.every(({ run }) => run >= LEAST.unmarked) || [];
  if (words.every(({ run }) => run > 0) || (words.length < RUN && isKnown(shingle(words, 0, words.length))))
    return true;
  const cuts: Cut[] = [];
  for (const [at, { start, end, run }] of words.entries()) {
    if (run < LEAST.marked) continue;
    if ((words[at - 1]?.run ?? 0) >= LEAST.marked) cuts.at(-1)!.end = end;
    else cuts.push({ start, end, mark: OMISSION });
  }
  return cuts;
}

/** The header lines that belong to one of these messages. */
function headersOf(lines: Line[], originals: Quotable[]): Set<Line> {
  const blocks: Line[][] = [];
  for (const [at, line] of lines.entries())
    if (line.kind === "header")
      (lines[at - 1]?.kind === "header" ? blocks.at(-1)! : blocks[blocks.push([]) - 1]!).push(line);
  const isKnown = (block: Line[]): boolean =>
    originals.some(
      ({ text }) =>
        valuesIn(
          headOf(text),
          block.map((line) => line.text.replace(/^[> ]+/, "")),
        ) >= 2,
    );
  return new Set(blocks.filter(isKnown).flat());
}

/** The lines that go whole, and the parts that go from others. With `dropsAll`, whatever is marked as quoted goes. */
export function findRepeats(
  lines: Line[],
  originals: Quotable[],
  dropsAll: boolean,
): { gone: Set<Line>; parts: Cut[] } {
  const [gone, parts] = [new Set<Line>(), [] as Cut[]];
  if (originals.length === 0 && !dropsAll) return { gone, parts };
  const isKnown = (hash: number): boolean => originals.some(({ shingles }) => shingles.has(hash));
  const words = lines.map(({ kind, text, start }) =>
    kind === "opener" || kind === "header" ? [] : wordsOf(text, start),
  );
  measureRuns(joined(words), isKnown);
  const headers = headersOf(lines, originals);
  // From the end, since an opener or a bare `>` goes with the line that follows it.
  let isNextGone = false;
  for (let at = lines.length - 1; at >= 0; at--) {
    const line = lines[at]!;
    if (line.text === "") continue;
    const isQuoted = line.kind !== "own";
    const found: true | Cut[] =
      (dropsAll && isQuoted) ||
      (line.kind === "header"
        ? headers.has(line) || []
        : words[at]!.length > 0
          ? repeatsIn(line, words[at]!, isKnown)
          : (isQuoted && (isNextGone || (line.kind === "prefixed" && lines[at + 1]?.kind !== "prefixed"))) || []);
    if (found === true) gone.add(line);
    else parts.unshift(...found);
    isNextGone = found === true;
  }
  return { gone, parts };
}

/** The cuts that take these lines out, with the blank ones that they would leave. A gap between lines that stay is marked. */
export function cutsFor(lines: Line[], gone: Set<Line>, marked: (line: Line) => boolean): Cut[] {
  const cuts: Cut[] = [];
  const worded = lines.filter(({ text }) => text !== "");
  for (let at = 0; at < worded.length; at++) {
    const first = at;
    while (gone.has(worded[at]!)) at++;
    if (at === first) continue;
    const [start, end] = [worded[first]!.start, worded[at - 1]!.end];
    if (at < worded.length && worded.slice(first, at).some(marked)) cuts.push({ start, end, mark: OMISSION });
    else if (at < worded.length) cuts.push({ start, end: worded[at]!.start });
    else cuts.push({ start: worded[first - 1]?.end ?? lines[0]!.start - 1, end });
  }
  return cuts;
}
