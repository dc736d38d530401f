/** Joins the scraps of text that a PDF draws into the stretches that a reader sees. */
import { markedText, type Span } from "../model/marks.ts";

/** In points, with `y` running down the page to the baseline. */
export type Scrap = {
  text: string;
  left: number;
  right: number;
  y: number;
  size: number;
  font?: string;
  struck?: boolean;
  /** Its place in the order of drawing. */
  turn: number;
};

export type Fragment = Scrap & {
  scraps: Scrap[];
  /** It has the wide gaps of a table's row. */
  isRow?: boolean;
};

export const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;

/** In font sizes. A wider gap parts two cells or columns; a narrower one than `SPACE` is inside a word. */
export const GAP = 0.9;
const SPACE = 0.15;
const CELL_GAP = 2.5;
/** In font sizes: how far off a copy is printed to look bold or to cast a shadow. */
const OVERPRINT = 0.2;

function onOneLine(a: Scrap, b: Scrap): boolean {
  return Math.abs(a.y - b.y) < 0.6 * Math.max(a.size, b.size);
}

export function isRightToLeft(scraps: Scrap[]): boolean {
  let balance = 0;
  for (const { text } of scraps)
    balance += RIGHT_TO_LEFT.test(text) ? text.length : /\p{L}/u.test(text) ? -text.length : 0;
  return balance > 0;
}

/** Top to bottom, each from left to right. */
export function rowsOf<T extends Scrap>(scraps: T[]): T[][] {
  const rows: T[][] = [];
  for (const scrap of scraps.toSorted((a, b) => a.y - b.y)) {
    const row = rows.at(-1);
    if (row && onOneLine(row[0]!, scrap)) row.push(scrap);
    else rows.push([scrap]);
  }
  return rows.map((row) => row.sort((a, b) => a.left - b.left));
}

/** Text that is printed again on top of itself is kept once, whether line by line or letter by letter. */
export function dropOverprints(scraps: Scrap[]): Scrap[] {
  const seen = new Map<string, Scrap[]>();
  const kept: Scrap[] = [];
  for (const scrap of scraps) {
    const { text, left, right, y, size } = scrap;
    const isLevel = (other: Scrap): boolean => Math.abs(other.y - y) < OVERPRINT * size;
    const reach = Math.min(OVERPRINT * size, (right - left) / 2);
    const keys = [0, -1, 1].map((step) => `${Math.round(y / size) + step} ${text.trim()}`);
    if (keys.some((key) => seen.get(key)?.some((other) => isLevel(other) && Math.abs(other.left - left) < reach)))
      continue;
    seen.set(keys[0]!, [...(seen.get(keys[0]!)?.slice(-200) ?? []), scrap]);
    const last = kept.at(-1);
    const repeated = last && isLevel(last) ? repeatedLetters(last, scrap) : 0;
    if (repeated === 0) kept.push(scrap);
    else
      kept[kept.length - 1] = {
        ...last!,
        text: last!.text + text.slice(repeated),
        right: Math.max(right, last!.right),
      };
  }
  return kept;
}

/** How many of a scrap's first letters lie on the same letters at the end of the one before. */
function repeatedLetters(last: Scrap, { text, left, right, size }: Scrap): number {
  const overlap = last.right - left;
  if (overlap < 0.15 * size || left < last.left - OVERPRINT * size || right < last.right - OVERPRINT * size) return 0;
  const likely = (overlap * text.length) / (right - left);
  for (let count = Math.min(text.length, Math.ceil(1.3 * likely) + 1); count > 0 && count > 0.7 * likely - 1; count--)
    if (last.text.endsWith(text.slice(0, count))) return count;
  return 0;
}

/** Joins the scraps that follow each other in the list and stand side by side. */
export function joinScraps(scraps: Scrap[]): Fragment[] {
  const groups: Scrap[][] = [];
  let last: Scrap | undefined;
  for (const scrap of scraps) {
    const gap = last ? Math.max(scrap.left - last.right, last.left - scrap.right) / Math.max(last.size, scrap.size) : 0;
    const isNext = last !== undefined && onOneLine(last, scrap) && gap <= GAP;
    if (scrap.text.trim() === "") {
      if (isNext) groups.at(-1)!.push(scrap);
      continue;
    }
    if (isNext) groups.at(-1)!.push(scrap);
    else groups.push([scrap]);
    last = scrap;
  }
  return groups.map(fragmentOf);
}

/** Scraps of one line, in the order in which they are read. */
export function fragmentOf(scraps: Scrap[]): Fragment {
  const inked = scraps.filter(({ text }) => text.trim() !== "");
  const longest = inked.reduce((best, each) => (each.text.length > best.text.length ? each : best));
  // The base of a power may be shorter than the power, but a large initial does not set the line's size.
  const main =
    inked.find(({ size, y }) => size > longest.size && size < 1.8 * longest.size && y > longest.y + 1) ?? longest;
  const fragment: Fragment = { ...main, struck: false, scraps };
  const spans: Span[] = [];
  let last: Scrap | undefined;
  for (const scrap of inReadingOrder(scraps)) {
    if (scrap.text.trim() === "") {
      spans.push({ text: " " });
      continue;
    }
    const gap = last ? Math.max(scrap.left - last.right, last.left - scrap.right) / main.size : 0;
    // The space after a Latin word in Arabic or Hebrew is often drawn on its other side.
    const changesScript = RIGHT_TO_LEFT.test(scrap.text[0]!) && /[a-z]$/i.test(last?.text ?? "");
    if ((gap > SPACE || changesScript) && !/^\p{M}/u.test(scrap.text))
      spans.push({ text: " ", struck: last!.struck && scrap.struck });
    if (gap > CELL_GAP) fragment.isRow = true;
    const rise = scrap.size < 0.9 * main.size && scrap.text.length < 12 ? (main.y - scrap.y) / main.size : 0;
    spans.push({
      text: scrap.text,
      struck: scrap.struck,
      shift: rise > 0.2 ? "super" : rise < -0.08 ? "sub" : undefined,
    });
    fragment.left = Math.min(fragment.left, scrap.left);
    fragment.right = Math.max(fragment.right, scrap.right);
    fragment.turn = Math.min(fragment.turn, scrap.turn);
    last = scrap;
  }
  return { ...fragment, text: markedText(spans) };
}

function inReadingOrder(scraps: Scrap[]): Scrap[] {
  // An accent is drawn over its letter, and keeps its turn.
  const goesBack = scraps.some((each, at) => at > 0 && each.right <= scraps[at - 1]!.left + 0.1 * each.size);
  const fromLeft = goesBack ? scraps.toSorted((a, b) => a.left + a.right - b.left - b.right) : scraps;
  if (!isRightToLeft(scraps)) return fromLeft;
  // Numbers and Latin words within Arabic or Hebrew still run from the left.
  const runs: Scrap[][] = [];
  const isLatin = (scrap: Scrap | undefined): boolean =>
    scrap !== undefined && !RIGHT_TO_LEFT.test(scrap.text) && /[\p{L}\p{N}]/u.test(scrap.text);
  for (const [at, scrap] of fromLeft.entries()) {
    const goesOn =
      isLatin(runs.at(-1)?.[0]) && !RIGHT_TO_LEFT.test(scrap.text) && (isLatin(scrap) || isLatin(fromLeft[at + 1]));
    if (goesOn) runs.at(-1)!.push(scrap);
    else runs.push([scrap]);
  }
  return runs.reverse().flat();
}

export function extent<T>(items: T[], value: (item: T) => number): [number, number] {
  return items.reduce(
    ([least, most], each) => [Math.min(least, value(each)), Math.max(most, value(each))],
    [Infinity, -Infinity],
  );
}

export type Column = { left: number; right: number };
