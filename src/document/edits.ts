/** Where two versions of a long text differ. It is quick where they differ little, and may take too much for changed. */
import { firstWhere, type Range } from "./ranges.ts";

/** A range of the new text, and the range of the old one that it replaces. */
export type Edit = Range & { was: Range };

/** Comparing slices is far quicker than comparing characters. */
const STEPS = [65_536, 256, 1];
/** A shorter stretch counts as one edit. */
const LEAST_DIVIDED = 4096;
const PROBE = 256;
/** Where in a stretch a part is taken that both versions may have. */
const PROBED_AT = [0.5, 0.25, 0.75];

function commonLength(most: number, isSame: (from: number, to: number) => boolean): number {
  let length = 0;
  for (const step of STEPS) while (length + step <= most && isSame(length, length + step)) length += step;
  return length;
}

/** How many characters two texts share at their start, and how many more at their end. */
export function commonEnds(a: string, b: string): { head: number; tail: number } {
  const most = Math.min(a.length, b.length);
  const head = commonLength(most, (from, to) => a.slice(from, to) === b.slice(from, to));
  const back = (text: string, from: number, to: number): string => text.slice(text.length - to, text.length - from);
  return { head, tail: commonLength(most - head, (from, to) => back(a, from, to) === back(b, from, to)) };
}

function editsWithin(old: string, text: string, within: Edit): Edit[] {
  const { head, tail } = commonEnds(old.slice(within.was.start, within.was.end), text.slice(within.start, within.end));
  const [start, end] = [within.start + head, within.end - tail];
  const was = { start: within.was.start + head, end: within.was.end - tail };
  if (start === end && was.start === was.end) return [];
  for (const share of Math.min(end - start, was.end - was.start) >= LEAST_DIVIDED ? PROBED_AT : []) {
    const at = start + Math.floor(share * (end - start));
    const found = old.slice(was.start, was.end).indexOf(text.slice(at, at + PROBE));
    if (found < 0) continue;
    return [
      ...editsWithin(old, text, { start, end: at, was: { start: was.start, end: was.start + found } }),
      ...editsWithin(old, text, { start: at, end, was: { start: was.start + found, end: was.end } }),
    ];
  }
  return [{ start, end, was }];
}

/** In order. All that lies between them is the same in both texts. */
export function editsBetween(old: string, text: string): Edit[] {
  return editsWithin(old, text, { start: 0, end: text.length, was: { start: 0, end: old.length } });
}

/** How far a range of the old text has moved. Undefined where an edit lies in it. */
export function shiftOf(edits: Edit[], { start, end }: Range): number | undefined {
  const next = firstWhere(edits, ({ was }) => was.end > start);
  if ((edits[next]?.was.start ?? Infinity) < end) return undefined;
  return next > 0 ? edits[next - 1]!.end - edits[next - 1]!.was.end : 0;
}
