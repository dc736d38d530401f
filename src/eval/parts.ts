/** Scores a text against what a right answer contains: some strings, several parts, or a figure. */
import { monthNamed } from "../language/calendar.ts";

const OPENING_CHARACTERS = 120;
/** Digits with whatever joins them to more digits, so that `2024-03-12`, `3.12` and `12:30` are each one. */
const NUMBER = /\d+(?:[.,:/–-]\d+)*/g;

/** Without case, white space and Markdown's marks of emphasis. */
function bare(written: string): string {
  return written
    .normalize()
    .toLowerCase()
    .replace(/[\s*_`\\]+/g, "");
}

/** Where the first of the strings stands in a bare text; infinite if none does. */
function firstOf(text: string, strings: string[]): number {
  return Math.min(...strings.map((each) => text.indexOf(bare(each))).filter((at) => at >= 0));
}

export function containsAnswer(text: string, answers: string[]): boolean {
  return Number.isFinite(firstOf(bare(text), answers));
}

/** A part counts if one of its strings is there, and no stale string stands above it. */
export function shareOfParts(text: string, parts: string[][], stale: string[] = []): number {
  const all = bare(text);
  const limit = Math.min(all.length, firstOf(all, stale));
  return parts.filter((part) => firstOf(all, part) <= limit).length / parts.length;
}

/** In English only with a capital, or "12 may be" would be a date. */
function isMonth(word = ""): boolean {
  const month = monthNamed(word);
  return month !== undefined && (month.isEnglish ? /^\p{Lu}/u.test(word) : !month.isShort);
}

/** Whether the opening has the figure as a whole number of its own: not in a date, a citation, a name or a longer number. */
export function givesCount(answer: string, count: number): boolean {
  const text = answer.replace(/\[[^\]\n]*\/[^\]\n]*\]/g, (citation) => "]".repeat(citation.length));
  return [...text.matchAll(NUMBER)].some(({ 0: written, index }) => {
    const end = index + written.length;
    const digits = /^\d{1,3}(?:,\d{3})+$/.test(written) ? written.replaceAll(",", "") : written;
    if (end > OPENING_CHARACTERS || digits !== String(count)) return false;
    const [before, after] = [text.slice(0, index), text.slice(end)];
    if (/[a-z#$€£/]$|[a-z]-$/i.test(before) || /^(?:[a-z%/年月日]|\.md\b)/i.test(after)) return false;
    return !isMonth(/(\p{L}+) $/u.exec(before)?.[1]) && !isMonth(/^\.? (?:de |of )?(\p{L}+)/u.exec(after)?.[1]);
  });
}
