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

const LIST_MARK = /^[ \t>]*(?:[-*+][ \t]+(?:#{1,6} )?|(?=\d{1,9}[.)] ))/;
const ADDRESS = /<?\bhttps?:\/\/(?:www\.)?([^\s/?#<>)\]]+)(?:[^\s<>()]|\([^\s()]{0,99}\)){0,2000}>?/g;
/** Logseq's own bookkeeping, and the definitions of links. */
const UNSEEN_LINE = /^\s*(?:(?:id|collapsed):: \S+|\[[^\]^]{1,200}\]: +\S+.{0,200})\s*$/;

/** List items, table rows and headings are kept apart by a mark, where a space would run them together. */
function inOneLine(body: string): string {
  let [text, isApart] = ["", false];
  for (const line of body.split("\n")) {
    const mark = LIST_MARK.exec(line) ?? /^\s*(?:#{1,6} |(?=\|))/.exec(line);
    const words = line.slice(mark?.[0].length).trim();
    if (words === "" || words === "-" || /^\|[\s|:-]+$/.test(words) || UNSEEN_LINE.test(line)) continue;
    const isField = /^[\w-]+:: /.test(words);
    const isOutdented = isApart && !/^\s/.test(line);
    text += (text === "" ? "" : mark || isField || isOutdented ? " · " : " ") + words;
    isApart = mark !== null || isField || (isApart && !isOutdented);
  }
  return text.replace(/\s+/g, " ");
}

/** A link keeps its words, and a bare address its host. */
function withoutAddresses(text: string): string {
  return text
    .replace(/!?\[([^[\]]{0,500})\]\((?:[^\s()]|\([^\s()]{0,99}\)){1,2000}(?: "[^"]{0,200}")?\)/g, "$1")
    .replace(/\[([^[\]]{0,500})\]\(https?:\S{1,2000}\)/g, "$1")
    .replace(
      ADDRESS,
      (address, host: string) => host.replace(/[.,;:]+$/, "") + (/[.,;:]*$/.exec(address.slice(-3))?.[0] ?? ""),
    )
    .replace(/ {2,}/g, " ")
    .trim();
}

/** The query's words as the text has them, in lower case. */
export function matchesIn(text: string, query: string): string[] {
  return query.trim() === ""
    ? []
    : matchedRanges(text, query).map(([start, end]) => text.slice(start, end).toLowerCase());
}

/** A hit of a regular expression brings its own matches, which are found again in the shortened text. */
function rangesIn(text: string, { matches, text: passage }: Hit, query: string): [number, number][] {
  if (!matches) return query.trim() === "" ? [] : matchedRanges(text, query);
  const found = matches.flatMap(([start, end]) => inOneLine(passage.slice(start, end)).slice(0, 100) || []);
  if (found.length === 0) return [];
  const pattern = new RegExp([...new Set(found)].map(RegExp.escape).join("|"), "g");
  return Array.from(text.matchAll(pattern), (match) => [match.index, match.index + match[0].length]);
}

/** At most `room` characters. The passage's heading is left out, being shown elsewhere. */
export function previewOf(hit: Hit, query: string, room: number): Preview {
  const whole = inOneLine(hit.text.replace(PREAMBLE, "") || fieldsInLine(hit.text));
  const short = /\]\(|:\/\//.test(whole) ? withoutAddresses(whole) : whole;
  let [text, ranges] = [short, rangesIn(short, hit, query)];
  // An address is shown after all when the match is only there, and so is the preamble.
  for (const longer of [whole, ...(hit.matches ? [inOneLine(hit.text)] : [])]) {
    const found = ranges.length === 0 && longer !== text ? rangesIn(longer, hit, query) : [];
    if (found.length > 0) [text, ranges] = [longer, found];
  }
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
