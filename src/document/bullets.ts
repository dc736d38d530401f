/** List items with their children, which Logseq calls blocks. */

import type { Line } from "./lines.ts";
import type { Range } from "./outline.ts";

export const BULLET = /^[ \t]*(?:[-*+]|\d{1,9}[.)])(?:[ \t]+|$)/;

export function indentOf(line: string): number {
  return /^[ \t]*/.exec(line)![0].replaceAll("\t", "    ").length;
}

/** The position of the last line of the item that begins at this one, children included. */
export function lastOfItem(lines: Line[], first: number): number {
  const indent = indentOf(lines[first]!.text);
  let last = first;
  for (let at = first + 1; at < lines.length; at++) {
    if (lines[at]!.text.trim() === "") continue;
    if (indentOf(lines[at]!.text) <= indent) break;
    last = at;
  }
  return last;
}

/** The position of the first line of the item or paragraph that this line is a part of. */
export function firstOfItem(lines: Line[], within: number): number {
  let at = within;
  while (at > 0 && !BULLET.test(lines[at]!.text)) {
    const above = lines[at - 1]!.text;
    const isOutdented = indentOf(lines[at]!.text) === 0 && lines[at]!.text !== "";
    if (isOutdented && (above.trim() === "" || /^#{1,6} |^---$/.test(above))) break;
    at--;
  }
  return at;
}

/** `#+BEGIN_SRC` to `#+END_SRC` and the like, which Logseq also reads in Markdown. */
export function orgCode(text: string): Range[] {
  const ranges: Range[] = [];
  let start = -1;
  if (!text.includes("#+")) return ranges;
  for (const match of text.matchAll(/^[ \t]*(?:- )?#\+(begin|end)_(?:src|example|query|export|comment)\b.*/gim)) {
    if (match[1]!.toLowerCase() === "begin") start = start < 0 ? match.index : start;
    else if (start >= 0) {
      ranges.push({ start, end: match.index + match[0].length });
      start = -1;
    }
  }
  return ranges;
}
