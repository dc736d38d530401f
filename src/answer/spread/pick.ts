/** Picks the most telling lines that fit, from as many entries and on as many matters as that allows. */

import { citationName } from "../../document/citations.ts";
import { plainText } from "../../document/inline.ts";
import { wordCount } from "../../document/segments.ts";
import { wordsBeside } from "../../language/date-context.ts";
import { memoised } from "../../platform/cache.ts";
import { bestFirst, type Scored, type Told } from "../../timeline/telling.ts";
import { SHORTEST_LABEL } from "./matter.ts";

/** For the whole answer, less its opening and closing. */
export const MOST_WORDS = 360;
/** A longer line is cut. */
export const LINE_WORDS = 48;
export const LABEL_WORDS = 5;
/** In words: the bullet and citation of a line, and the date and heading of an entry. */
const FRAME = { line: 2, entry: 1.5 };
/** A line is no better for being shorter than this. */
const USUAL_WORDS = 12;
const MOST_CANDIDATES = 400;

/** In log-odds. `crowding` is for each doubling of an entry's lines, and `overlap` for saying all that was said. */
export type Picking = { words: number; crowding: number; overlap: number; floor?: number };

const besideDates = memoised(100_000, (text) => wordsBeside(text));

function isNamed(text: string, { entry }: Told): boolean {
  return /\p{L}{2}/u.test(entry.date ? besideDates(text) : text);
}

/** The nearest above a line that is neither the title nor only a date. */
export function headingOf(line: Told): string {
  const { heading, title } = line.from.hit;
  const headings = heading.split(" > ").slice(0, line.kind === "heading" ? -1 : undefined);
  return plainText(headings.findLast((each) => each !== title && isNamed(each, line)) ?? "");
}

/** The item or heading that a line stands under. */
export function contextOf(line: Told): string {
  const { parents, entry, from } = line;
  const parent = parents.find(({ length }) => length >= SHORTEST_LABEL) ?? parents.at(-1);
  return parent && isNamed(parent, line) ? parent : headingOf(line) || (entry.date ? "" : from.hit.title);
}

/** Such a line can be understood without its context. */
export function namesSubject({ own, entry, kind }: Scored): boolean {
  return own >= 0.5 && entry.date !== null && kind !== "field";
}

export function wordsFor(line: Scored, taken: Scored[]): number {
  const label = namesSubject(line) ? 0 : Math.min(LABEL_WORDS, wordCount(contextOf(line)));
  const opens = !taken.some((each) => each.entry === line.entry && contextOf(each) === contextOf(line));
  const name = wordCount(`[${citationName(line.from.hit)}:1]`) - 1;
  return (
    Math.min(LINE_WORDS, line.words + Number(line.speaker !== null)) +
    FRAME.line +
    name +
    (opens ? FRAME.entry + label : 0)
  );
}

/** From the first, as many as have room. */
export function fitting(lines: Scored[], room: number): Scored[] {
  let words = 0;
  const end = lines.findIndex((line, at) => {
    words += wordsFor(line, lines.slice(0, at));
    return words > room;
  });
  return end < 0 ? lines : lines.slice(0, end);
}

/** Best first, after those that are `given`. Of lines that repeat each other unchanged, one. */
export function pick(
  lines: Scored[],
  { words, crowding, overlap, floor = -Infinity }: Picking,
  given: Scored[] = [],
): Scored[] {
  const taken: Scored[] = [];
  const left = new Map(
    bestFirst(lines)
      .slice(0, MOST_CANDIDATES + given.length)
      .map((line) => [line, { terms: new Set(line.terms.trim().split(" ")), said: 0, beside: 0, isUnder: false }]),
  );
  let room = words;
  const take = (line: Scored): void => {
    room -= wordsFor(line, taken);
    taken.push(line);
    const terms = new Set(line.terms.trim().split(" "));
    for (const [other, state] of left) {
      state.beside += Number(other.entry === line.entry);
      state.isUnder ||= other.entry === line.entry && contextOf(other) === contextOf(line);
      state.said = Math.max(state.said, state.terms.intersection(terms).size / state.terms.size);
      // The same words in two notes without dates are said of two things.
      const isSame = other.entry === line.entry || (other.entry.date && line.entry.date && line.kind !== "field");
      if (other === line || (other.text === line.text && isSame)) left.delete(other);
    }
  };
  for (const line of given) take(line);
  const top = Math.max(...Array.from(left.keys(), ({ score }) => score));
  for (;;) {
    let best: { line: Scored; value: number } | undefined;
    for (const [line, { said, beside, isUnder }] of left) {
      const cost = wordsFor(line, isUnder ? [line] : []);
      if (cost > room || line.score - top < floor) left.delete(line);
      const value =
        line.score - Math.log(Math.max(USUAL_WORDS, cost)) - crowding * Math.log2(1 + beside) - overlap * said ** 2;
      if (left.has(line) && value > (best?.value ?? -Infinity)) best = { line, value };
    }
    if (!best) return taken;
    take(best.line);
  }
}

/** Entries by date, and each one's lines in reading order. The undated come last either way. */
export function inOrder(lines: Scored[], direction: 1 | -1 = 1): Scored[] {
  const byDate = ({ entry: a }: Scored, { entry: b }: Scored): number =>
    Number(!a.date) - Number(!b.date) || direction * (a.date ?? "").localeCompare(b.date ?? "");
  return lines.toSorted((a, b) => byDate(a, b) || a.entry.document.id - b.entry.document.id || a.start - b.start);
}
