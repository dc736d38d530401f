/** Cuts text into sentences and lines, for quoting. */
import { ALL_DATA, wordsIn } from "./all.ts";

export type Sentence = { text: string; start: number; end: number };

const BREAK =
  /(?<=[.!?…]["'”’)\]*_]{0,4})\s+(?=["'“‘([*_¿¡]{0,4}[^\p{Ll}\s])|(?<=\p{L} \.) |(?<=[。！？])|\n\s*\n|\n/gu;
const inAnyLanguage = (list: "abbreviations" | "beforeOrdinal"): string =>
  ALL_DATA.flatMap((data) => wordsIn(data[list]?.replaceAll(".", "\\."))).join("|");
const ABBREVIATION = new RegExp(`(?:^|[\\s(.["“])(?:\\p{Lu}|${inAnyLanguage("abbreviations")})\\.$`, "u");
/** These end no sentence when a figure follows: "No. 5", "Jan. 12". */
const BEFORE_FIGURE = /\b(?:no|pp?|vol|jan|feb|mar|apr|aug|sept?|oct|nov|dec)\.$/i;
const ORDINAL = new RegExp(`\\b(?:${inAnyLanguage("beforeOrdinal")}) \\d\\d?\\.$`, "i");
const STARTS_BLOCK = /^\s*(?:[-*+>|#]|\d+[.)]\s|[\w -]{1,30}:(?:\s|$)|```|$)/;
const WRAPPED_WIDTH = 50;

/** Chinese, Japanese and Korean characters are twice as wide as others. */
function columnsOf(line: string): number {
  return line.length + (line.match(/[\u3000-\ud7af]/g)?.length ?? 0);
}

/** A line break inside a paragraph that was wrapped by hand ends nothing; one after a heading or a field does. */
function isWrap(text: string, at: number): boolean {
  const line = text
    .slice(Math.max(0, at - 200), at)
    .split("\n")
    .at(-1)!;
  return (
    columnsOf(line) >= WRAPPED_WIDTH &&
    !/^\s*[#|]/.test(line) &&
    !STARTS_BLOCK.test(text.slice(at + 1, at + 40).split("\n")[0]!)
  );
}

function isAbbreviated(before: string, next: string): boolean {
  return ABBREVIATION.test(before) || ORDINAL.test(before) || (/\d/.test(next) && BEFORE_FIGURE.test(before));
}

export function sentencesOf(text: string): Sentence[] {
  const sentences: Sentence[] = [];
  let from = 0;
  const cut = (to: number): void => {
    const piece = text.slice(from, to);
    const start = from + piece.length - piece.trimStart().length;
    const trimmed = piece.trim();
    if (/[\p{L}\p{N}]/u.test(trimmed)) sentences.push({ text: trimmed, start, end: start + trimmed.length });
    from = to;
  };
  for (const { 0: gap, index } of text.matchAll(BREAK)) {
    const before = text.slice(Math.max(from, index - 10), index);
    const ended = /[.!?…。！？]["'”’)\]*_]*$/.test(before);
    const listNumber = /^\s*\d+\.$/.test(text.slice(from, Math.min(index, from + 12))) && index - from < 12;
    if (!gap.includes("\n") && (isAbbreviated(before, text.charAt(index + gap.length)) || listNumber)) continue;
    if (gap === "\n" && !ended && isWrap(text, index)) continue;
    cut(index);
  }
  cut(text.length);
  return sentences;
}
