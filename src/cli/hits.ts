/** How passages are shown: a score, a place, and the part of the text that matched. */
import { findCollections } from "../collections.ts";
import { matchedRanges } from "../search/highlight.ts";
import type { Explanation, Hit } from "../types.ts";
import type { Workspace } from "../workspace.ts";
import type { Link } from "./links.ts";
import { bar, hang, oneLine, pad, plain, style, truncate } from "./text.ts";

const BAR_WIDTH = 8;
/** Below this width there is no room for a bar. */
const NARROW = 60;
const PREVIEW_COLUMNS = 220;
/** How much is shown before the first matched word. */
const LEAD_IN = 50;

/** Front matter and the headings that follow it. */
const PREAMBLE = /^(?:---\n.*?\n---(?:\n|$))?(?:\s*#{1,6} [^\n]*\n)*\s*/s;

export function nameOf({ collection, path }: Pick<Hit, "collection" | "path">): string {
  return plain(`${collection}/${path}`).replace(/[\n\t]/g, "␊");
}

/** `notes/a.md:12`, which `get` takes and most terminals can open, or `notes/a.pdf:p3`. */
export function placeOf(hit: Hit): string {
  if (hit.startLine !== null) return `${nameOf(hit)}:${hit.startLine}`;
  return hit.page === null ? nameOf(hit) : `${nameOf(hit)}:p${hit.page}`;
}

/** {@link placeOf} with the last line too, for a source that was widened to its section or file. */
export function spanOf(hit: Hit): string {
  return hit.endLine === hit.startLine ? placeOf(hit) : `${placeOf(hit)}-${hit.endLine}`;
}

export function scoreOf({ score }: Hit, width: number): string {
  const percent = style.dim(pad(`${Math.round(score * 100)}%`, 4, "right"));
  return width < NARROW ? percent : `${bar(score, BAR_WIDTH)} ${percent}`;
}

/** `orig@0 lex1@3 rerank=0.87`. */
export function explanationOf({ ranks, signals, via }: Explanation): string {
  return oneLine(
    [
      ...Object.entries(ranks).map(([list, rank]) => `${list}@${rank}`),
      ...Object.entries(signals).map(([signal, value]) => `${signal}=${value.toFixed(2)}`),
      ...(via ? [`via=${via}`] : []),
    ].join(" "),
  );
}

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

/** The passage on one line, cut to the part that matched. Its heading is shown elsewhere. */
export function previewOf(hit: Hit, query: string, room: number, mark: (word: string) => string): string {
  const text = oneLine(hit.text.replace(PREAMBLE, "") || hit.text).replaceAll(/ #{1,6} /g, " · ");
  const ranges = matchedRanges(text, query);
  const from = bestStart(text, ranges, room);
  const space = text.lastIndexOf(" ", from + room);
  const to = from + room >= text.length ? text.length : space > from + room * 0.8 ? space : from + room;
  let shown = "";
  let at = from;
  for (const [start, end] of ranges.filter(([start, end]) => start >= from && end <= to)) {
    shown += text.slice(at, start) + mark(text.slice(start, end));
    at = end;
  }
  return `${from > 0 ? "…" : ""}${shown}${text.slice(at, to)}${to < text.length ? "…" : ""}`.toWellFormed();
}

export function renderHit(hit: Hit, query: string, width: number, link: Link): string {
  const place = link(style.cyan(placeOf(hit)), hit) + (hit.stale ? style.magenta(" (stale)") : "");
  const lead = `${scoreOf(hit, width)} `;
  const heading = style.bold(oneLine(hit.heading || hit.title));
  const beside = Bun.stringWidth(`${lead}${place}  ${heading}`) <= width;
  const marked = (word: string): string => style.bold(style.magenta(word));
  return [
    beside ? `${lead}${place}  ${heading}` : `${hang(lead, place, width)}\n${truncate(`  ${heading}`, width)}`,
    hang("  ", previewOf(hit, query, Math.min(PREVIEW_COLUMNS, 3 * width), marked), width),
    ...(hit.explain ? [hang("  ", style.dim(explanationOf(hit.explain)), width)] : []),
  ].join("\n");
}

/** Nothing was found; says so if that is because nothing has been added. */
export async function remarkIfEmpty({ data, notify }: Workspace): Promise<void> {
  if ((await findCollections(data)).length > 0) return;
  notify({ type: "info", message: "There are no notes to search yet.", fix: "brain add FOLDER" });
}
