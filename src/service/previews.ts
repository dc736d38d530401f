/** The part of a passage that matched, on one line. */

import { matchedRanges } from "../search/query/highlight.ts";
import type { Hit, SearchResult } from "../types.ts";

/** Pieces of text, of which every second one, from the second, is a matched word. */
export type Preview = string[];

/** How much is shown before the first matched word. */
const LEAD_IN = 50;
/** Front matter and the headings that follow it. */
const PREAMBLE = /^(?:---\n.*?\n---(?:\n|$))?(?:\s*#{1,6} [^\n]*\n)*\s*/s;

/** Where the stretch with the most different matched words starts. */
function bestStart(text: string, ranges: [number, number][], room: number): number {
  const words = ranges.map(([start, end]) => text.slice(start, end).toLowerCase());
  const variety = (from: number): number =>
    new Set(words.filter((_, at) => ranges[at]![0] >= from && ranges[at]![1] <= from + room)).size;
  const starts = ranges.slice(0, 50).map(([start]) => {
    const from = Math.max(0, Math.min(start - LEAD_IN, text.length - room));
    const space = text.indexOf(" ", from);
    return from > 0 && space >= 0 && space < start ? space + 1 : from;
  });
  const varieties = [0, ...starts].map(variety);
  return [0, ...starts][varieties.indexOf(Math.max(...varieties))]!;
}

/** For a passage that is nothing but front matter: `genre: Jazz, Soul · year: 1959`. */
function fieldsInLine(text: string): string {
  const fields = /^---\n(.*?)\n---/s.exec(text)?.[1];
  if (!fields) return text;
  return fields
    .replace(/"?\[\[|\]\]"?/g, "")
    .replace(/(:?)[ \t]{0,8}\n[ \t]{0,8}- /g, (_, colon) => (colon ? ": " : ", "))
    .replace(/\n(?=\S)/g, " · ");
}

/** At most `room` characters. The passage's heading is left out, being shown elsewhere. */
export function previewOf(hit: Hit, query: string, room: number): Preview {
  const body = hit.text.replace(PREAMBLE, "") || fieldsInLine(hit.text);
  const text = body
    .replace(/\s+/g, " ")
    .trim()
    .replaceAll(/ #{1,6} /g, " · ");
  const ranges = matchedRanges(text, query);
  const from = bestStart(text, ranges, room);
  const space = text.lastIndexOf(" ", from + room);
  const to = from + room >= text.length ? text.length : space > from + room * 0.8 ? space : from + room;
  const cuts = [from, ...ranges.filter(([start, end]) => start >= from && end <= to).flat(), to];
  const pieces = cuts.slice(1).map((end, at) => text.slice(cuts[at], end).toWellFormed());
  if (from > 0) pieces[0] = `…${pieces[0]}`;
  if (to < text.length) pieces[pieces.length - 1] += "…";
  return pieces;
}

export function previewsOf({ hits, query, corrected }: SearchResult, room: number): Preview[] {
  return hits.map((hit) => previewOf(hit, corrected ?? query, room));
}

export { matchedRanges };
