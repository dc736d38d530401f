import type { Range } from "./outline.ts";

/** The text with these ranges, which are in order, turned into spaces. Offsets and lines stay as they were. */
export function blankOut(text: string, ranges: Range[]): string {
  let result = "";
  for (const { start, end } of ranges) {
    result += text.slice(result.length, start);
    result += text.slice(result.length, end).replace(/[^\n]+/g, (line) => " ".repeat(line.length));
  }
  return result + text.slice(result.length);
}

/** Shortens embedded base64 to `…`. It may outweigh a note's words a thousandfold, and no one searches for it. */
export function dropBase64(text: string): string {
  if (!text.includes(";base64,")) return text;
  return text.replace(
    /;base64,[A-Za-z0-9+/=%_-]{32,}(?:\n[A-Za-z0-9+/=]{60,}(?![^\n)"']))*(?:\n[A-Za-z0-9+/=]+(?=[)"']))?/g,
    (data) => `;base64,…${data.replace(/[^\n]+/g, "")}`,
  );
}
