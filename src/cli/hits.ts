/** How passages are shown: a score, a place, and the part of the text that matched. */

import { citationName } from "../document/citations.ts";
import { memorySuffix } from "../document/memory-mark.ts";
import type { Preview } from "../service/previews.ts";
import type { Service } from "../service/service.ts";
import type { Explanation, Hit } from "../types.ts";
import type { Link } from "./links.ts";
import { bar, hang, oneLine, type Palette, pad, plain, style, truncate } from "./text.ts";

const BAR_WIDTH = 8;
/** Below this width there is no room for a bar. */
const NARROW = 60;
const PREVIEW_COLUMNS = 220;

export function nameOf(note: Pick<Hit, "collection" | "path" | "item">): string {
  return plain(citationName(note)).replace(/[\n\t]/g, "␊");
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

/** What follows a note's name when it is a memory, or could not be checked. */
export function marksOf(note: Pick<Hit, "memory" | "stale">, colours: Palette = style): string {
  const marks = memorySuffix(note) + (note.stale ? " (stale)" : "");
  return marks && colours.magenta(marks);
}

export function scoreOf({ score }: Hit, width: number, colours: Palette = style): string {
  const percent = colours.dim(pad(`${Math.round(score * 100)}%`, 4, "right"));
  return width < NARROW ? percent : `${bar(score, BAR_WIDTH, colours)} ${percent}`;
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

export function previewRoom(width: number): number {
  return Math.min(PREVIEW_COLUMNS, 3 * width);
}

export type HitLook = { width: number; link: Link; colours: Palette; isDated?: boolean };

export function renderHit(hit: Hit, preview: Preview, { width, link, colours, isDated }: HitLook, number = ""): string {
  const place = link(colours.cyan(placeOf(hit)), hit) + marksOf(hit, colours);
  const lead = `${colours.bold(number)}${scoreOf(hit, width, colours)} `;
  // A memory's title is the start of its text.
  const title = hit.memory ? "" : colours.bold(oneLine(hit.heading || hit.title));
  const heading = [title, (isDated || hit.memory) && hit.date && colours.dim(hit.date)].filter(Boolean).join(" ");
  const beside = Bun.stringWidth(`${lead}${place}  ${heading}`) <= width;
  const marked = preview.map((piece, at) => (at % 2 ? colours.bold(colours.magenta(plain(piece))) : plain(piece)));
  return [
    beside ? `${lead}${place}  ${heading}` : `${hang(lead, place, width)}\n${truncate(`  ${heading}`, width)}`,
    hang("  ", marked.join(""), width),
    ...(hit.explain ? [hang("  ", colours.dim(explanationOf(hit.explain)), width)] : []),
  ].join("\n");
}

/** Nothing was found; says so if that is because nothing has been added. */
export async function remarkIfEmpty(service: Service): Promise<void> {
  if ((await service.collections()).length > 0) return;
  service.notify({ type: "info", message: "There are no notes to search yet.", fix: "brain add FOLDER" });
}
