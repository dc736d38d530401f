/** The stretches of a note that a search shows, and how they are written: numbered lines under their nearest heading. */

import { posix } from "node:path";
import { citationName } from "../../document/citations.ts";
import { lineFinder, type Range, skipSpace, skipSpaceBack } from "../../document/ranges.ts";
import { type NoteRef, refOf } from "../../graph/notes.ts";
import { nameKey } from "../../language/fold.ts";
import { passageAt } from "../../search/reading.ts";
import type { StoredDocument, StoredPassage } from "../../store/documents.ts";

export type Stretch = {
  /** As written. */
  text: string;
  /** From 1; null where the file has no lines. */
  startLine: number | null;
  page: number | null;
  /** The nearest one, where it is worth showing. */
  heading: string;
  /** That of its dated heading, else its note's. */
  date: string | null;
  /** Whether its first line begins earlier, and its last goes on. */
  isCut: { before: boolean; after: boolean };
  /** The lines under its heading, where it is the best match. */
  section?: string;
  /** What was looked for stands in a link's address, which must then be shown. */
  needsAddresses?: true;
};

/** `stretches` are in reading order. `date` is null where one of them has another. */
export type NoteSnippets = NoteRef & { date: string | null; stretches: Stretch[]; stale?: true };

/** `best` is where the best match of a page stands. */
export type OpenNote = {
  document: StoredDocument;
  text: string;
  passages: StoredPassage[];
  best?: Range;
  stale?: true;
};

export const HEADING_CHARS = 70;
/** A bullet, a number or a checkbox. */
const MARKS = /^[^\p{L}\p{N}]*(?:\d{1,3}[.)]|\[[xX]\])?[^\p{L}\p{N}]*$/u;
const MOST_MARKS = 40;
/** Of a link that has a label: a Markdown link's, or a wikilink's target. */
const ADDRESS = /\]\((?:[^()\s]|\([^()\s]{0,99}\)){20,2000}(?:\)|$)|\[\[[^[\]|\n]{20,300}\|/g;

export function clipped(text: string, most: number): string {
  return text.length <= most ? text : `${text.slice(0, most).toWellFormed().trimEnd()}…`;
}

export function lineAround(text: string, { start, end }: Range): Range {
  const lineEnd = text.indexOf("\n", Math.max(start, end - 1));
  return { start: start === 0 ? 0 : text.lastIndexOf("\n", start - 1) + 1, end: lineEnd < 0 ? text.length : lineEnd };
}

/** Ranges are joined where only marks and white space part them, and reach to their lines' ends over those too. */
function joined(text: string, ranges: Range[], isOnePlace: (a: Range, b: Range) => boolean): Range[] {
  const isMarks = (from: number, to: number): boolean => to - from <= MOST_MARKS && MARKS.test(text.slice(from, to));
  const all: Range[] = [];
  for (const range of ranges.toSorted((a, b) => a.start - b.start)) {
    const line = lineAround(text, range);
    const start = isMarks(line.start, range.start) ? line.start : range.start;
    const end = skipSpaceBack(text, start, isMarks(range.end, line.end) ? line.end : range.end);
    const last = all.at(-1);
    if (last && (start <= last.end || (isMarks(last.end, start) && isOnePlace(last, range))))
      last.end = Math.max(last.end, end);
    else if (start < end) all.push({ start, end });
  }
  return all;
}

/** A page is measured again with each match that joins it. */
const lineFinders = new WeakMap<OpenNote, (offset: number) => number>();

/** The first and last line of the passages that share a heading with this place. */
function sectionAround(passages: StoredPassage[], { start }: Range): string | undefined {
  const own = passageAt(passages, start);
  if (!own || own.startLine === null) return undefined;
  let [first, last] = [passages.indexOf(own), passages.indexOf(own)];
  while (passages[first - 1]?.heading === own.heading) first--;
  while (passages[last + 1]?.heading === own.heading) last++;
  return `${passages[first]!.startLine}-${passages[last]!.endLine}`;
}

/** `found` are the words that matched. */
export function snippetsOf(note: OpenNote, ranges: Range[], hasHeadings: boolean, found: Range[] = []): NoteSnippets {
  const { document, text, passages, best, stale } = note;
  const lineAt = lineFinders.getOrInsertComputed(note, () => lineFinder(text));
  const placeOf = ({ start }: Range): Pick<Stretch, "page" | "heading" | "date"> => {
    const { page = null, heading = "", date = document.date } = passageAt(passages, start) ?? {};
    const nearest = heading.split(" > ").at(-1)!;
    return {
      page,
      date,
      heading: hasHeadings && nameKey(nearest) !== nameKey(document.title) ? clipped(nearest, HEADING_CHARS) : "",
    };
  };
  const stretches = joined(text, ranges, (a, b) => Bun.deepEquals(placeOf(a), placeOf(b))).map((range): Stretch => {
    const { start, end } = range;
    const line = lineAround(text, range);
    const isInAddress = [...text.slice(start, end).matchAll(ADDRESS)].some(({ 0: address, index }) =>
      found.some((each) => each.start < start + index + address.length && each.end > start + index + 2),
    );
    return {
      ...(best && start < best.end && best.start < end && { section: sectionAround(passages, best) }),
      ...(isInAddress && { needsAddresses: true }),
      text: text.slice(start, end).toWellFormed(),
      startLine: passages[0]?.startLine === null ? null : lineAt(start),
      ...placeOf(range),
      isCut: { before: skipSpace(text, line.start, start) < start, after: skipSpace(text, end, line.end) < line.end },
    };
  });
  const date = stretches.every((each) => each.date === document.date) ? document.date : null;
  return { ...refOf(document), date, stretches, ...(stale && { stale }) };
}

/** A link's address is often longer than its sentence. `get` has it, with `verbatim`. */
export function withoutAddresses(line: string): string {
  return line.replace(ADDRESS, (address) => (address[0] === "]" ? "](…)" : "[[…|"));
}

/** `12|text` for each line that is not blank, with a row of `#` wherever the heading, date or page changes. */
export function rowsOf(note: Pick<NoteSnippets, "date" | "stretches">, dropsAddresses: boolean): string[] {
  const rows: string[] = [];
  let [above, lastLine] = ["", 0];
  for (const [index, { text, startLine, page, heading, date, isCut, needsAddresses }] of note.stretches.entries()) {
    const day = date && date !== note.date && !heading.includes(date) ? date : "";
    const place = [page === null ? "" : `p${page}`, day, heading].filter(Boolean).join(" ");
    // The best match may be the second stretch under its heading.
    const run = note.stretches.slice(index);
    const other = run.findIndex((each) => each.heading !== heading || each.date !== date);
    const section = heading && run.slice(0, other < 0 ? undefined : other).find((each) => each.section)?.section;
    if (place !== above) rows.push(`# ${place}${section ? ` (${section})` : ""}`.trimEnd());
    above = place;
    const lines = `${isCut.before ? "…" : ""}${text}${isCut.after ? "…" : ""}`.split("\n");
    for (const [at, written] of lines.entries()) {
      // The padding of a table's cells says nothing, and one space shows nesting as well as four.
      const tight = written
        .trimEnd()
        .replace(/(?<=\S)\s{2,}/g, " ")
        .replace(/ {2,4}|\t/g, " ");
      const line = dropsAddresses && !needsAddresses ? withoutAddresses(tight) : tight;
      const number = startLine === null ? 0 : startLine + at;
      if (line.trim() === "") continue;
      if (number > 0 && number === lastLine && at === 0) rows[rows.length - 1] += line.replace(/^…/, " ");
      else rows.push(`${number || ""}|${line}`);
      lastLine = number;
    }
  }
  return rows;
}

/** A note's lines as an agent gets them. `note` is fit for `get`, and for a citation. */
export type BriefNote = { note: string; title?: string; date?: string; lines: string } & Pick<
  NoteSnippets,
  "memory" | "stale"
>;

/** With nothing that its name says already. A name with a date says enough: the titles of such a series are all alike. */
export function briefName(note: Omit<NoteSnippets, "stretches">): Omit<BriefNote, "lines"> {
  const { title, date, memory, stale } = note;
  const name = citationName(note);
  const isDated = date !== null && name.replace(/\D/g, "").includes(date.replaceAll("-", ""));
  const words = nameKey(title).split(" ");
  const stem = nameKey(posix.parse(name).name).split(" ");
  const isNamed =
    isDated ||
    words.filter((word) => nameKey(name).includes(word)).length >= words.length / 2 ||
    (stem.length > 1 && !note.item && stem.every((word) => words.some((each) => each.startsWith(word))));
  return {
    note: name,
    ...(!isNamed && { title: clipped(title, HEADING_CHARS) }),
    ...(date && !isDated && { date }),
    ...(memory && { memory }),
    ...(stale && { stale }),
  };
}

export function briefly(note: Omit<NoteSnippets, "stretches">, rows: string[]): BriefNote {
  return { ...briefName(note), lines: rows.join("\n") };
}
