/** Places in a text. */

/** UTF-16 offsets; `end` is exclusive. */
export type Range = { start: number; end: number };

/** `end` is where its line end stands. */
export type Line = Range & { text: string };

export function isSpace(code: number): boolean {
  return code <= 32 || code === 0xa0 || code === 0x3000 || code === 0xfeff || (code >= 0x2000 && code <= 0x200a);
}

export function skipSpace(text: string, from: number, to: number): number {
  let at = from;
  while (at < to && isSpace(text.charCodeAt(at))) at++;
  return at;
}

export function skipSpaceBack(text: string, from: number, to: number): number {
  let at = to;
  while (at > from && isSpace(text.charCodeAt(at - 1))) at--;
  return at;
}

/** The position of the first item for which `isPast` is true, in a list where it is true for all that follow too. */
export function firstWhere<T>(items: ArrayLike<T>, isPast: (item: T) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isPast(items[middle]!)) high = middle;
    else low = middle + 1;
  }

  return low;
}

export function trimmed(text: string, from: number, to: number): Range {
  const start = skipSpace(text, from, to);
  return { start, end: skipSpaceBack(text, start, to) };
}

export function linesOf(whole: string): Line[] {
  let next = 0;
  return whole.split("\n").map((text) => {
    const start = next;
    next += text.length + 1;
    return { text, start, end: next - 1 };
  });
}

/** The line, from 1, of each offset in a text. */
export function lineFinder(text: string): (offset: number) => number {
  const ends: number[] = [];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) ends.push(at);
  return (offset) => 1 + firstWhere(ends, (end) => end >= offset);
}

/** The text with these ranges, which are in order, turned into spaces. Offsets and lines stay as they were. */
export function blankOut(text: string, ranges: Range[]): string {
  let result = "";
  for (const { start, end } of ranges) {
    result += text.slice(result.length, start);
    result += text.slice(result.length, end).replace(/[^\n]+/g, (line) => " ".repeat(line.length));
  }
  return result + text.slice(result.length);
}
