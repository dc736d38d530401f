/** Finds the citations in an answer, and the sources that they name. */
import type { Hit } from "../types.ts";

type Named = Pick<Hit, "collection" | "path">;

/** One name in square brackets. `sources` are the positions of that file's passages; none when it was invented. */
export type Cited = { name: string; sources: number[]; lines: [number, number] | null; page: number | null };
export type Bracket = { start: number; end: number; cited: Cited[] };

const PLACE = /(?::\s?(?:L?(\d+)(?:\s?[-–]\s?L?(\d+))?(?:,\s?\d+(?:[-–]\d+)?)*|p\.?\s?(\d+)(?:[-–]\d+)?))$/;
const LONGEST = 1000;

export function citationName({ collection, path }: Named): string {
  return `${collection}/${path}`;
}

function resolve(written: string, names: string[]): Cited {
  const text = written
    .trim()
    .replace(/^(?:sources?:\s*)?[`"']?|[`"']$/gi, "")
    .normalize();
  const isEnding = (end: string): boolean => names.some((each) => `/${each}`.endsWith(`/${end}`));
  const place = isEnding(text) ? null : PLACE.exec(text);
  const placed = place ? text.slice(0, place.index) : text;
  const name = isEnding(placed) ? placed : placed.replace(/(?<=\.\w{2,4})#.*/, "");
  const ending = new Set(names.filter((each) => `/${each}`.endsWith(`/${name}`)));
  const file = ending.has(name) ? name : ending.size === 1 ? [...ending][0] : undefined;
  return {
    name,
    sources: names.flatMap((each, at) => (each === file ? at : [])),
    lines: place?.[1] ? [Number(place[1]), Number(place[2] ?? place[1])] : null,
    page: place?.[3] ? Number(place[3]) : null,
  };
}

/** Brackets also hold asides, ticks and footnote marks; only what looks like a file can be an invented one. */
function looksLikeFile(name: string): boolean {
  return /[^\s.]\.[A-Za-z][A-Za-z0-9]{1,7}$/.test(name) || /^[^\s/[]+\/\S+\/[^\s\]]+$/.test(name);
}

/** A file's name may hold commas, so the longest run of pieces that names a source is taken first. */
function citedIn(inside: string, names: string[]): Cited[] {
  const pieces = inside.split(/(?<=[,;])/);
  const cited: Cited[] = [];
  for (let first = 0; first < pieces.length; ) {
    const upTo = (last: number): Cited => resolve(pieces.slice(first, last).join("").replace(/[,;]$/, ""), names);
    let last = Math.min(pieces.length, first + 6);
    while (last > first + 1 && upTo(last).sources.length === 0) last--;
    const found = upTo(last);
    if (found.sources.length > 0 || looksLikeFile(found.name)) cited.push(found);
    first = last;
  }
  return cited;
}

export function findBrackets(answer: string, sources: Named[]): Bracket[] {
  const names = sources.map((source) => citationName(source).normalize());
  const brackets: Bracket[] = [];
  for (let start = answer.indexOf("["); start >= 0; start = answer.indexOf("[", start + 1)) {
    const line = answer.slice(start, start + LONGEST).split("\n")[0]!;
    // A name may hold brackets of its own, even unmatched ones, so each closing one is tried.
    const closings = line
      .split("]", names.some((name) => /[[\]]/.test(name)) ? 5 : 3)
      .slice(0, -1)
      .map((_, at, pieces) => pieces.slice(0, at + 1).join("]").length);
    const readings = closings.map((end) => ({ end, cited: citedIn(line.slice(1, end), names) }));
    const known = readings.find(({ cited }) => cited.length > 0 && cited.every((each) => each.sources.length > 0));
    const balanced = readings.find(
      ({ end }) => line.slice(0, end).split("[").length - 1 === line.slice(0, end).split("]").length,
    );
    const isLink = balanced && (line[balanced.end + 1] === "(" || line[1] === "[" || answer[start - 1] === "[");
    const reading = known ?? (isLink ? undefined : balanced);
    if (!reading || reading.cited.length === 0) continue;
    brackets.push({ start, end: start + reading.end + 1, cited: reading.cited });
    start += reading.end;
  }
  return brackets;
}
