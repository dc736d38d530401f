/** The part of a passage that matched, on one line. */

import type { Block } from "../document/blocks.ts";
import { blocksIn, lineBlocks, moveBlock } from "../document/blocks.ts";
import { plainText } from "../document/inline.ts";
import { firstWhere } from "../document/ranges.ts";
import { namedValues } from "../document/units.ts";
import { indexedPassages } from "../search/hits.ts";
import { matchedRanges } from "../search/query/highlight.ts";
import type { Workspace } from "../store/workspace.ts";
import type { Hit, SearchResult } from "../types.ts";

/** Pieces of text, of which every second one, from the second, is a matched word. */
export type Preview = string[];

/** How much is shown before the first matched word. */
const LEAD_IN = 50;

/** Where the stretch with the most different matched words starts. */
function bestStart(text: string, ranges: [number, number][], room: number): number {
  const words = ranges.map(([start, end]) => text.slice(start, end).toLowerCase());
  const variety = (from: number): number => {
    const seen = new Set<string>();
    for (let at = firstWhere(ranges, ([start]) => start >= from); ranges[at] && ranges[at]![1] <= from + room; at++)
      seen.add(words[at]!);
    return seen.size;
  };
  const starts = ranges.slice(0, 50).map(([start]) => {
    const from = Math.max(0, Math.min(start - LEAD_IN, text.length - room));
    const space = text.indexOf(" ", from);
    return from > 0 && space >= 0 && space < start ? space + 1 : from;
  });
  const varieties = [0, ...starts].map(variety);
  return [0, ...starts][varieties.indexOf(Math.max(...varieties))]!;
}

/** Paragraphs run on, and a mark keeps any other blocks apart. The headings and fields that open a passage are left out. */
function inOneLine(text: string, blocks: Block[]): string {
  const shown = blocks.filter(({ isHidden }) => !isHidden);
  const first = shown.findIndex(({ kind, isHeader }) => kind !== "heading" && !(kind === "field" && isHeader));
  const fields = shown.filter(({ kind }) => kind === "field");
  const body = first >= 0 ? shown.slice(first) : fields.length > 0 ? fields : shown;
  const pieces = body.map((block, at) => {
    const { kind, marker = "-", task, isDelimited } = block;
    const written = text.slice(Math.max(0, block.textStart), Math.max(0, block.textEnd));
    const words =
      kind === "field" ? namedValues(text, block) : kind === "code" || isDelimited ? written : plainText(written, 0);
    const tick = task && text[block.textStart - 2] === "]" ? text.slice(block.textStart - 4, block.textStart) : "";
    const joint = kind === "paragraph" && body[at - 1]?.kind === kind ? " " : " · ";
    return words && `${joint}${marker === "-" ? "" : `${marker} `}${tick}${words}`;
  });
  return pieces
    .join("")
    .replace(/^ (?:· )?/, "")
    .replace(/\s{2,}|[^\S ]/g, " ")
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
  const found = matches.flatMap(
    ([start, end]) => passage.slice(start, end).replace(/\s+/g, " ").trim().slice(0, 100) || [],
  );
  if (found.length === 0) return [];
  const pattern = new RegExp([...new Set(found)].map(RegExp.escape).join("|"), "g");
  return Array.from(text.matchAll(pattern), (match) => [match.index, match.index + match[0].length]);
}

/** At most `room` characters. `blocks` have their offsets in the hit's text. */
export function previewOf(hit: Hit, blocks: Block[], query: string, room: number): Preview {
  let text = inOneLine(hit.text, blocks);
  let ranges = rangesIn(text, hit, query);
  // The text is shown as written when the match is only in an address, or a pattern's only in what was left out.
  const written =
    ranges.length > 0
      ? ""
      : hit.text
          .slice(
            hit.matches
              ? 0
              : Math.max(0, blocks.find(({ kind, isHeader }) => kind !== "heading" && !isHeader)?.start ?? Infinity),
          )
          .replace(/\s+/g, " ");
  const found = ranges.length === 0 && (hit.matches || written.includes("/")) ? rangesIn(written, hit, query) : [];
  if (found.length > 0) [text, ranges] = [written, found];
  const from = bestStart(text, ranges, room);
  const space = text.lastIndexOf(" ", from + room);
  const to = from + room >= text.length ? text.length : space > from + room * 0.8 ? space : from + room;
  const cuts = [from, ...ranges.filter(([start, end]) => start >= from && end <= to).flat(), to];
  const pieces = cuts.slice(1).map((end, at) => text.slice(cuts[at], end).toWellFormed());
  if (from > 0) pieces[0] = `…${pieces[0]}`;
  if (to < text.length) pieces[pieces.length - 1] += "…";
  return pieces;
}

export async function previewsOf(
  { store }: Workspace,
  { hits, query, corrected }: SearchResult,
  room: number,
): Promise<Preview[]> {
  const passages = await Promise.all(
    hits.map((hit) => indexedPassages.get(hit) ?? store.passageByPublicId(hit.id, {})),
  );
  const stored = await store.blocks([...new Set(passages.flatMap((passage) => passage?.documentId ?? []))]);
  return hits.map((hit, at) => {
    const passage = passages[at];
    const all = passage && stored.get(passage.documentId);
    const blocks = all
      ? blocksIn(all, passage).map((block) => moveBlock({ ...block, links: undefined }, -passage.start))
      : lineBlocks(hit.text);
    return previewOf(hit, blocks, corrected ?? query, room);
  });
}

export { matchedRanges };
