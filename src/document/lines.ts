import type { Range } from "./outline.ts";

/** `end` is where its line end stands. */
export type Line = Range & { text: string };

export function linesOf(whole: string): Line[] {
  let next = 0;
  return whole.split("\n").map((text) => {
    const start = next;
    next += text.length + 1;
    return { text, start, end: next - 1 };
  });
}

/** From the first character of one line that is not a space to the last of another. */
export function spanOf(first: Line, last: Line): Range {
  return { start: first.end - first.text.trimStart().length, end: last.start + last.text.trimEnd().length };
}
