/** Finds the citations in an answer, and the sources that they name. */
import type { Hit } from "../types.ts";

export type Named = Pick<Hit, "collection" | "path" | "item"> & Partial<Pick<Hit, "page" | "startLine" | "endLine">>;

/**
 * One name in brackets. `sources` are the positions of that file's passages, those at the page or lines that it gives
 * first. There are none when it was invented.
 */
export type Cited = {
  name: string;
  sources: number[];
  lines: [number, number] | null;
  page: number | null;
  places: Place[];
};
/** Each run of lines or pages that a citation gives. `lines` and `page` have only the first. */
export type Place = { unit: "line" | "page"; first: number; last: number };
export type Bracket = { start: number; end: number; cited: Cited[] };

const PLACE =
  /(?::\s?(?:lines? )?|#(?=L))(?:L?(\d+)(?:\s?[-–]\s?L?(\d+))?(?:,\s?L?\d+(?:[-–]L?\d+)?)*|p\.?\s?(\d+)(?:[-–]\d+)?)$/;
/** The second place in `[a.pdf:p3, p5]`, or the first in `[a.pdf, page 3]`. */
const BARE_PAGE = /^\s*(?:pp?\.?|pages?)\s?(\d+)(?:[-–]\d+)?[,;]?$/i;
const BARE_LINES = /^\s*(?:lines?\s|L)\d+(?:\s?[-–]\s?L?\d+)?[,;]?$/i;
const LINK_TARGET = /^\((?:<([^<>]*)>|((?:[^()]|\([^()]*\))*))\)/;
const LONGEST = 1000;

/** A file's own name may end like this too, so a reference is first tried as a path. */
const ITEM = /^(.+)#([\da-z]{10}(?:-\d+)?)$/s;

export function withItem(path: string, item: string | undefined): string {
  return item ? `${path}#${item}` : path;
}

/** The file and the item of a reference such as `inbox.mbox#0k3j9x0a1b`. */
export function splitItem(reference: string): { path: string; item?: string } {
  const [, path = reference, item] = ITEM.exec(reference) ?? [];
  return { path, item };
}

export function citationName({ collection, path, item }: Named): string {
  return `${collection}/${withItem(path, item)}`;
}

function placesIn(text: string, unit: Place["unit"]): Place[] {
  return [...text.matchAll(/(\d+)(?:\s?[-–]\s?L?(\d+))?/g)].map(([, one, other = one]) => ({
    unit,
    first: Math.min(Number(one), Number(other)),
    last: Math.max(Number(one), Number(other)),
  }));
}

function resolve(written: string, names: string[]): Cited {
  const text = written
    .trim()
    .replace(/^[\d:]+†|†.*/g, "")
    .replace(/^(?:sources?:\s*)?[`"']?|[`"']$/gi, "")
    .normalize();
  // A file's name means all of its items.
  const files = names.map((each) => splitItem(each).path);
  const ends = (end: string): Set<string> =>
    new Set([...names, ...files].filter((each) => `/${each}`.endsWith(`/${end}`)));
  const isEnding = (end: string): boolean => ends(end).size > 0;
  const place = isEnding(text) ? null : PLACE.exec(text);
  const placed = place ? text.slice(0, place.index) : text;
  const withoutHeading = placed.replace(/(?<=\.\w{2,4})#.*/, "");
  const hasItems = [...ends(withoutHeading)].some((each) => !names.includes(each));
  const name = isEnding(placed) || hasItems ? placed : withoutHeading;
  const ending = ends(name);
  const file = ending.has(name) ? name : ending.size === 1 ? [...ending][0] : undefined;
  return {
    name,
    sources: names.flatMap((each, at) => (each === file || files[at] === file ? at : [])),
    lines: place?.[1] ? [Number(place[1]), Number(place[2] ?? place[1])] : null,
    page: place?.[3] ? Number(place[3]) : null,
    places: placesIn(place?.[0] ?? "", place?.[3] ? "page" : "line"),
  };
}

/** Brackets also contain asides, ticks and footnote marks; only what looks like a file can be an invented one. */
function looksLikeFile(name: string): boolean {
  return /[^\s.]\.[A-Za-z][A-Za-z0-9]{1,7}(?:#\S+)?$/.test(name) || /^[^\s/[]+\/\S+\/[^\s\]]+$/.test(name);
}

/** A file's name may contain commas, so the longest run of pieces that names a source is taken first. */
function citedIn(inside: string, names: string[]): Cited[] {
  const pieces = inside.split(/(?<=[,;])/);
  const cited: Cited[] = [];
  for (let first = 0; first < pieces.length; ) {
    const upTo = (last: number): Cited => resolve(pieces.slice(first, last).join("").replace(/[,;]$/, ""), names);
    let last = Math.min(pieces.length, first + 6);
    while (last > first + 1 && upTo(last).sources.length === 0) last--;
    const found = upTo(last);
    const [page, before] = [BARE_PAGE.exec(pieces[first]!)?.[1], cited.at(-1)];
    const places = placesIn(pieces[first]!, page ? "page" : "line");
    if (page && before) cited.splice(before.page ? cited.length : -1, 1, { ...before, page: Number(page), places });
    else if (before && BARE_LINES.test(pieces[first]!)) {
      before.lines ??= [places[0]!.first, places[0]!.last];
      before.places.push(...places);
    } else if (found.sources.length > 0 || looksLikeFile(found.name)) cited.push(found);
    first = last;
  }
  return cited;
}

/** Whether a source is at the page or lines that a citation gives. */
export function isAtPlace({ page, startLine, endLine }: Named, cited: Cited): boolean {
  if (cited.page !== null) return page === cited.page;
  return cited.lines !== null && (startLine ?? 1) <= cited.lines[1] && cited.lines[0] <= (endLine ?? 0);
}

/** `line` starts with an opening bracket. A Markdown link cites when its label or its target names a source. */
function bracketAt(line: string, names: string[], isInner: boolean): Omit<Bracket, "start"> | undefined {
  if (line[0] === "【") {
    const end = line.indexOf("】");
    return end < 0 ? undefined : { end: end + 1, cited: citedIn(line.slice(1, end), names) };
  }
  const isKnown = (cited: Cited[]): boolean => cited.length > 0 && cited.every(({ sources }) => sources.length > 0);
  // A name may contain brackets of its own, even unmatched ones, so each closing one is tried.
  const readings = line
    .split("]", names.some((name) => /[[\]]/.test(name)) ? 5 : 3)
    .slice(0, -1)
    .map((_, at, pieces) => pieces.slice(0, at + 1).join("]").length)
    .map((end) => ({ end: end + 1, cited: citedIn(line.slice(1, end), names) }));
  const reading =
    readings.find(({ cited }) => isKnown(cited)) ??
    readings.find(({ end }) => line.slice(0, end).split("[").length === line.slice(0, end).split("]").length);
  if (!reading) return undefined;
  const link = LINK_TARGET.exec(line.slice(reading.end));
  if (!link) return isKnown(reading.cited) || !(isInner || line[1] === "[") ? reading : undefined;
  const end = reading.end + link[0].length;
  const target = resolve((link[1] ?? link[2]!).replace(/^\.?\//, "").replaceAll("%20", " "), names);
  if (isKnown(reading.cited)) return { ...reading, end };
  if (target.sources.length > 0) return { end, cited: [target] };
  return reading.cited[0]?.name === target.name && !target.name.includes("://") ? { ...reading, end } : undefined;
}

export function findBrackets(answer: string, sources: Named[]): Bracket[] {
  const names = sources.map((source) => citationName(source).normalize());
  const placed = (cited: Cited): Cited => {
    const distance = (at: number): number => Number(!isAtPlace(sources[at]!, cited));
    return { ...cited, sources: cited.sources.toSorted((a, b) => distance(a) - distance(b)) };
  };
  const brackets: Bracket[] = [];
  for (const { index: start } of answer.matchAll(/[[【]/g)) {
    if (start < (brackets.at(-1)?.end ?? 0)) continue;
    const found = bracketAt(answer.slice(start, start + LONGEST).split("\n")[0]!, names, answer[start - 1] === "[");
    if (found?.cited.length) brackets.push({ start, end: start + found.end, cited: found.cited.map(placed) });
  }
  return brackets;
}
