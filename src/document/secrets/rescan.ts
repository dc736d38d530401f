/**
 * The secrets of an edited text, from those of its earlier version. Where the finders see the same around each edit in both
 * versions, the secrets have only moved. On any difference the whole text is searched, so this never finds a secret itself.
 */
import { type Edit, shiftOf } from "../edits.ts";
import type { Range } from "../ranges.ts";
import { rememberScan, repeatsOf, type SecretScan } from "./find.ts";
import { findLabelled } from "./labelled.ts";
import { findTokens, LONGEST_KEY } from "./tokens.ts";

/**
 * A finder reads further than this only along a line, or down a list, table or key, which a heading ends. So none that
 * begins beyond the edit's lines, this many characters and then a heading reads the edit.
 */
const REACH = LONGEST_KEY + 1000;
const MOST_EDITS = 100;
const HEADING = "\n\n#";
/** A row, or a fence that could turn code into a table any distance away. */
const ROW_OR_FENCE = /\||<tr|```|~~~|\$\$|#\+|\{%/i;

function isHeadingAt(text: string, at: number): boolean {
  return /^\n\n#{1,6} /.test(text.slice(at, at + 9));
}

/** From the heading before what can read a range to the one after. */
function surroundingsOf(text: string, { start, end }: Range): Range {
  let from = text.lastIndexOf("\n", start - 1) - REACH;
  while (from > 0 && !isHeadingAt(text, from)) from = text.lastIndexOf(HEADING, from - 1);
  let to = (text.indexOf("\n", end) + 1 || text.length) + REACH;
  while (to >= 0 && !isHeadingAt(text, to)) to = text.indexOf(HEADING, to + 1);
  return { start: Math.max(0, from), end: to < 0 ? text.length : to };
}

/** The surroundings of the edits in both versions, joined where they meet. */
function stretchesOf(text: string, edits: Edit[]): Edit[] {
  const stretches: Edit[] = [];
  for (const edit of edits) {
    const { start, end } = surroundingsOf(text, edit);
    const was = { start: start + edit.was.start - edit.start, end: end + edit.was.end - edit.end };
    const last = stretches.at(-1);
    if (last && start <= last.end) [last.end, last.was.end] = [end, was.end];
    else stretches.push({ start, end, was });
  }
  return stretches;
}

/** All that the finders see in a stretch, before any of it is joined or counted. Null where that depends on more. */
function findingsIn(whole: string, { start, end }: Range, repeated: string[], hasColumn: boolean): Range[][] | null {
  const text = whole.slice(start, end);
  const [tokens, labelled] = [findTokens(text), findLabelled(text)];
  // Where one key ends decides where the next may begin.
  if (text.includes("PRIVATE KEY") || labelled.hasColumn || (hasColumn && ROW_OR_FENCE.test(text))) return null;
  return [tokens.found, tokens.unlabelled, labelled.found, repeatsOf(text, repeated)].map((ranges) =>
    ranges.map((each) => ({ start: start + each.start, end: start + each.end })),
  );
}

/** Whether the secrets have only moved. If so, `findSecrets` knows those of `text` without a search. */
export function carrySecrets(earlier: { text: string; scan: SecretScan }, text: string, edits: Edit[]): boolean {
  if (edits.length > MOST_EDITS) return false;
  const { hasColumn } = earlier.scan;
  const stretches = stretchesOf(text, edits);
  if (stretches.reduce((sum, { start, end }) => sum + end - start, 0) > text.length / 2) return false;
  let isTouched = false;
  const moved = (ranges: Range[]): Range[] =>
    ranges.map((range) => {
      const shift = shiftOf(edits, range);
      isTouched ||= shift === undefined;
      return { start: range.start + (shift ?? 0), end: range.end + (shift ?? 0) };
    });
  const scan = { secrets: moved(earlier.scan.secrets), repeated: moved(earlier.scan.repeated), hasColumn };
  const values = earlier.scan.repeated.map(({ start, end }) => earlier.text.slice(start, end));
  for (const stretch of stretches) {
    const before = findingsIn(earlier.text, stretch.was, values, hasColumn)?.map(moved);
    if (!before || !Bun.deepEquals(before, findingsIn(text, stretch, values, hasColumn))) return false;
  }
  if (!isTouched) rememberScan(text, scan);
  return !isTouched;
}
