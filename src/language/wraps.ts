/** Chinese and Japanese lines are wrapped anywhere, so a line break between two of their characters parts no words. */
import { isHanOrKana } from "./unspaced.ts";

export type Wrap = { start: number; end: number };

const BREAK = /\n[ \t>]*(?=[\u3041-\u30ff\u3400-\u9fff])/y;

/** Each such break, with the indent of the next line. */
export function wrapsIn(text: string): Wrap[] {
  const wraps: Wrap[] = [];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) {
    const start = text.charCodeAt(at - 1) === 0x0d ? at - 1 : at;
    if (!isHanOrKana(text.charCodeAt(start - 1))) continue;
    BREAK.lastIndex = at;
    if (BREAK.test(text)) wraps.push({ start, end: BREAK.lastIndex });
  }
  return wraps;
}

export function unwrapped(text: string, wraps = wrapsIn(text)): string {
  if (wraps.length === 0) return text;
  return [...wraps, { start: text.length }].map(({ start }, at) => text.slice(wraps[at - 1]?.end, start)).join("");
}

/** Where the character at `place` of the unwrapped text stands in the text itself. */
export function wrappedPlace(place: number, wraps: Wrap[]): number {
  return wraps.reduce((at, { start, end }) => (start <= at ? at + end - start : at), place);
}
