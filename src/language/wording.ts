/** A query as the patterns of `data/` expect it, and the way back from what they match to its words. */
import { DATA, type LanguageCode } from "./all.ts";
import { fold } from "./fold.ts";
import { runs, tokenize } from "./tokenize.ts";
import { isHanOrKana, startsUnspacedWord } from "./unspaced.ts";

const DATE_OR_GAP =
  /\b((?:19|20)\d\d)[-_./](?:(\d\d?)[-_./](\d\d?)|(\d\d))(?!\d)|\b(\d\d?)\.(\d\d?)\.((?:19|20)\d\d)\b|[^a-z0-9\u0370-\u1fff\u3005-\u3007\u3041-\u30fa\u30fc-\ud7af]+/g;

/** Folded, with a space for all punctuation. Figures that are joined as a date become YYYY-MM-DD or YYYY-MM. */
export function wordingOf(query: string): string {
  return fold(query).replace(DATE_OR_GAP, (_, ...parts: (string | undefined)[]) => {
    const date = parts[0] ? parts.slice(0, 4) : [parts[6], parts[5], parts[4]];
    return date.flatMap((part) => part?.padStart(2, "0") ?? []).join("-") || " ";
  });
}

const LETTER = "[a-z0-9\\u0400-\\u04ff]";

/** The patterns come from the languages' data, so there are few. Each is run on thousands of lines. */
const compiled = new Map<string, Map<string, RegExp>>();

function wholePattern(pattern: string, code: LanguageCode, endings: string): RegExp {
  const [before, after] = DATA[code].unspaced
    ? ["(?<![\\d\\uac00-\\ud7af])", "(?!(?<=\\d)\\d)"]
    : [`(?<!${LETTER})`, `(?!${LETTER})`];
  return new RegExp(`${before}(?:${pattern})${endings && `(?:${endings})?`}${after}`, "g");
}

/** The first `most` matches that cut no word in two. `endings` may follow each. */
function wholeMatches(
  pattern: string,
  text: string,
  code: LanguageCode,
  endings: string,
  most: number,
): RegExpExecArray[] {
  const whole = compiled
    .getOrInsertComputed(pattern, () => new Map())
    .getOrInsertComputed(code + endings, () => wholePattern(pattern, code, endings));
  const matches: RegExpExecArray[] = [];
  whole.lastIndex = 0;
  while (matches.length < most) {
    const found = whole.exec(text);
    if (!found) break;
    // 目前天气 is "the present weather", though 前天 is the day before yesterday.
    const isInside = isHanOrKana(text.charCodeAt(found.index - 1)) && isHanOrKana(text.charCodeAt(found.index));
    const isWhole = !isInside || startsUnspacedWord(text, found.index);
    if (isWhole) matches.push(found);
    if (!isWhole || found[0] === "") whole.lastIndex = found.index + 1;
  }
  return matches;
}

export function matchWhole(pattern: string, text: string, code: LanguageCode, endings = ""): RegExpExecArray | null {
  return wholeMatches(pattern, text, code, endings, 1)[0] ?? null;
}

export function matchAllWhole(pattern: string, text: string, code: LanguageCode): RegExpExecArray[] {
  return wholeMatches(pattern, text, code, "", Infinity);
}

/** The words of a stretch, with spaces between. In a script without any, those are the pairs that reach into it. */
export function wordsBetween(text: string, start: number, end: number, code: LanguageCode): string {
  if (!DATA[code].unspaced) return text.slice(start, end).replaceAll("-", " ").trim();
  const termsOf = (part: string): Set<string> =>
    new Set(runs(part).flatMap((run) => Object.values(tokenize(run)).flat()));
  return [...termsOf(text).difference(termsOf(`${text.slice(0, start)} ${text.slice(end)}`))].join(" ");
}
