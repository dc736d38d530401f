/** The places where a long section may be cut, and how good each is. */

import type { DelimiterLevel } from "../../document/chunk-options.ts";
import { isSpace, type Range, skipSpace } from "../../document/ranges.ts";

/** `item` is a line end that also ends a sentence, list item or row; `line` may be a mere wrap. */
export const STRENGTH = { character: 0, word: 1, line: 2, sentence: 3, item: 4, paragraph: 5, section: 6 } as const;

/** `at` is where the text after the break begins. */
export type Break = { at: number; strength: number };

/** Within a block, a line that opens with a mark, a label or a date was not merely wrapped. */
const OWN_LINE = /[-*+>] |[|[]|\*\*|[^\s:]{1,24}: |\d{4}-\d\d-\d\d/y;
const ABBREVIATION = /(?:^|[\s(.])(?:\p{L}|\d{1,2}|Mrs?|Ms|Dr|Prof|St|vs|cf|al|Fig|No)$/u;
const HASHED_LENGTH = 48;

const patterns = new WeakMap<string[], RegExp>();

/** Matches line ends and the given ends of sentences. */
function breakPattern(delimiters: string[]): RegExp {
  const ends = delimiters.filter((each) => each.trim() !== "");
  const choices = ends.map(
    (each) => `${RegExp.escape(each.trimEnd())}["'”’»」)\\]*_]{0,3}${each.endsWith(" ") ? "(?=\\s)" : ""}`,
  );
  return new RegExp([...choices, "\\n"].join("|"), "g");
}

/** `starts` are where items, rows and code blocks begin. */
export function findBreaks(text: string, range: Range, delimiters: string[], starts: Set<number>): Break[] {
  const pattern = patterns.getOrInsertComputed(delimiters, breakPattern);
  const part = text.slice(range.start, range.end);
  const breaks: Break[] = [];
  pattern.lastIndex = 0;
  for (let match = pattern.exec(part); match; match = pattern.exec(part)) {
    const endsSentence = match[0] !== "\n";
    const gapStart = endsSentence ? pattern.lastIndex : match.index;
    const at = skipSpace(part, gapStart, part.length);
    pattern.lastIndex = at;
    if (at === part.length) break;
    const gap = part.slice(gapStart, at);
    const lineEnd = gap.indexOf("\n");
    let strength: number = STRENGTH.sentence;
    if (lineEnd !== gap.lastIndexOf("\n")) strength = STRENGTH.paragraph;
    else if (lineEnd >= 0)
      strength = endsSentence || starts.has(range.start + at) || isOwnLine(part, at) ? STRENGTH.item : STRENGTH.line;
    else if (match[0] === "." && ABBREVIATION.test(part.slice(Math.max(0, match.index - 6), match.index))) continue;
    breaks.push({ at: range.start + at, strength });
  }
  return breaks;
}

/** The breaks of a caller's own levels. They are stronger than any of ours, the first level's most of all. */
export function findLevelBreaks(text: string, range: Range, levels: DelimiterLevel[]): Break[] {
  const part = text.slice(range.start, range.end);
  const strengths = new Map<number, number>();
  for (const [rank, { delimiters, keepWith }] of levels.entries()) {
    const longestFirst = delimiters.toSorted((a, b) => b.length - a.length).map(RegExp.escape);
    let at = 0;
    for (const match of part.matchAll(new RegExp(longestFirst.join("|"), "g"))) {
      const edge = keepWith === "next" ? match.index : match.index + match[0].length;
      at = skipSpace(part, Math.max(at, edge), part.length);
      if (at > 0 && at < part.length) strengths.getOrInsert(at, STRENGTH.section + levels.length - rank);
    }
  }
  return Array.from(strengths, ([at, strength]) => ({ at: range.start + at, strength })).sort((a, b) => a.at - b.at);
}

function isOwnLine(text: string, at: number): boolean {
  OWN_LINE.lastIndex = at;
  return OWN_LINE.test(text);
}

/**
 * Breaks that are always taken, chosen by the text around them alone: each outranks all others within `radius`
 * characters. Without them, one added sentence would shift every later passage of a long section, and each would
 * have to be embedded again.
 */
export function findAnchors(text: string, range: Range, breaks: Break[], radius: number): Break[] {
  if (range.end - range.start <= 2 * radius) return [];
  const candidates = withWordsInGaps(text, range, breaks, radius);
  const ranks = candidates.map(({ at, strength }) => strength * 2 ** 32 + hashAt(text, at));
  const outranks = (index: number, step: number): boolean => {
    for (let other = index + step; candidates[other]; other += step) {
      if (Math.abs(candidates[other]!.at - candidates[index]!.at) > radius) break;
      if (ranks[other]! >= ranks[index]!) return false;
    }
    return true;
  };
  return candidates.filter(
    ({ at }, index) =>
      at - range.start > radius && range.end - at > radius && outranks(index, -1) && outranks(index, 1),
  );
}

function withWordsInGaps(text: string, range: Range, breaks: Break[], longestGap: number): Break[] {
  const all: Break[] = [];
  let from = range.start;
  for (const next of [...breaks, { at: range.end, strength: STRENGTH.section }]) {
    for (let at = from + 1; next.at - from > longestGap && at < next.at; at++) {
      if (startsWord(text, at)) all.push({ at, strength: STRENGTH.word });
    }
    all.push(next);
    from = next.at;
  }
  return all.slice(0, -1);
}

/** After white space, or after a comma of a script that puts no space there. */
export function startsWord(text: string, at: number): boolean {
  const before = text.charCodeAt(at - 1);
  if (before > 0x3000 && "、，；：".includes(text[at - 1]!)) return !isSpace(text.charCodeAt(at));
  return isSpace(before) && !isSpace(text.charCodeAt(at));
}

/** FNV-1a, which unlike the runtime's own hashes can never change under us and move every passage. */
function hashAt(text: string, from: number): number {
  let hash = 0x811c9dc5;
  for (let at = from; at < Math.min(from + HASHED_LENGTH, text.length); at++) {
    hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  }
  return hash >>> 0;
}

let graphemes: Intl.Segmenter | undefined;

/** The last place after `start`, and not after `limit`, that is not inside a character as a reader sees one. */
export function characterBreak(text: string, start: number, limit: number): number {
  if (limit > start && text.charCodeAt(limit) < 0x300 && text.charCodeAt(limit - 1) < 0x300) return limit;
  graphemes ??= new Intl.Segmenter("en");
  const cluster = graphemes.segment(text.slice(start, limit + 2)).containing(limit - start);
  if (cluster?.index) return start + cluster.index;
  // One cluster fills the whole passage, so the most that can be kept whole is a code point.
  const splitsPair = (at: number): boolean => text.codePointAt(at - 1)! > 0xffff;
  const at = splitsPair(limit) ? limit - 1 : limit;
  return at > start ? at : start + (splitsPair(start + 1) ? 2 : 1);
}
