/** Finds a query's words in a text, to mark them. */
import { detectLanguage } from "../../language/analyse.ts";
import { groupedNumbers } from "../../language/digits.ts";
import { fold } from "../../language/fold.ts";
import type { Language } from "../../language/languages.ts";
import { IRREGULAR, stem, withoutPrefixes } from "../../language/stem.ts";
import { runPattern, tokenize } from "../../language/tokenize.ts";
import { unwrapped, wrappedPlace, wrapsIn } from "../../language/wraps.ts";
import { parseQuery, wantedWords } from "./syntax.ts";
import { wordsOf } from "./words.ts";

type Range = [start: number, end: number];

/** `hint` finds the few places worth a closer look: stemming every word of every hit would cost more than the search. */
type Matcher = {
  hint: RegExp;
  matches(word: string): boolean;
  lone: boolean;
  hasNumber: boolean;
  inRuns: Map<string, Range[]>;
};

/** The hits of one query have the same few words over and over. */
let last = { query: "", matchers: new Map<Language, Matcher>() };

function matcherFor(query: string, language: Language): Matcher {
  if (last.query !== query) last = { query, matchers: new Map() };
  return last.matchers.getOrInsertComputed(language, () => newMatcher(query, language));
}

function newMatcher(query: string, language: Language): Matcher {
  const wanted = wantedWords(parseQuery(query));
  const { words } = wordsOf(wanted.map((clause) => clause.text).join(" "), [language]);
  const content = words.some((word) => !word.stop) ? words.filter((word) => !word.stop) : words;
  const stems = new Set(content.flatMap(({ folded }) => [stem(folded, language), ...withoutPrefixes(folded)]));
  const prefixes = wanted.flatMap((clause) => (clause.prefix ? fold(clause.text) : []));
  const hints = [...stems, ...prefixes].map((each) =>
    each.length < 3
      ? `\\b${RegExp.escape(each)}(?![a-z]{3})`
      : RegExp.escape(each.slice(0, Math.min(5, each.length - 1))),
  );
  for (const [form, base] of IRREGULAR)
    if (content.some(({ folded }) => folded.startsWith(base) || IRREGULAR.get(folded) === base)) hints.push(form);
  const hint = new RegExp([...hints, "[\\u00c0-\\u1fff\\u231a-\\u2b55\\u3040-\\uffff]"].join("|"), "gi");
  const matches = (word: string): boolean =>
    stems.has(stem(word, language)) || prefixes.some((each) => word.startsWith(each));
  return {
    hint,
    matches,
    lone: words.length === 1,
    hasNumber: [...stems].some((each) => /\d{4}/.test(each)),
    inRuns: new Map(),
  };
}

function inRun(run: string, { matches, lone }: Matcher): Range[] {
  const { words, extras } = tokenize(run);
  if (words.length <= 1 || extras.some((whole) => whole.length > 1 && matches(whole))) {
    return [...words, ...extras].some(matches) ? [[0, run.length]] : [];
  }
  const hasWord = words.some(matches);
  if (!hasWord && !lone) return [];
  const lower = run.toLowerCase();
  let from = 0;
  return (hasWord ? words : extras).flatMap((word): Range[] => {
    const at = lower.indexOf(word, from);
    from = Math.max(from, at + 1);
    if (!matches(word)) return [];
    return [at < 0 ? [0, run.length] : [at, at + word.length]];
  });
}

function wordRanges(text: string, matcher: Matcher): Range[] {
  const { hint } = matcher;
  const ranges: Range[] = [];
  hint.lastIndex = 0;
  for (let found = hint.exec(text); found; found = hint.exec(text)) {
    const from = text.lastIndexOf(" ", found.index) + 1;
    const space = text.indexOf(" ", found.index + 1);
    const piece = text.slice(from, space < 0 ? undefined : space);
    hint.lastIndex = from + piece.length;
    for (const { 0: run, index } of piece.matchAll(runPattern(piece))) {
      for (const [start, end] of matcher.inRuns.getOrInsertComputed(run, () => inRun(run, matcher)))
        ranges.push([from + index + start, from + index + end]);
    }
  }
  return ranges;
}

/** Where a text contains the query's words in any of their forms: start and end offsets, in order and apart. */
export function matchedRanges(text: string, query: string): Range[] {
  const matcher = matcherFor(query, detectLanguage(text.slice(0, 200)));
  const wraps = wrapsIn(text);
  const found = wordRanges(unwrapped(text, wraps), matcher).map(
    ([start, end]): Range => [wrappedPlace(start, wraps), wrappedPlace(end - 1, wraps) + 1],
  );
  for (const { compact, start, end } of matcher.hasNumber ? groupedNumbers(text) : [])
    if (matcher.matches(compact)) found.push([start, end]);
  const ranges: Range[] = [];
  for (const [start, end] of found.sort(([a], [b]) => a - b)) {
    const previous = ranges.at(-1);
    if (previous && start <= previous[1]) previous[1] = Math.max(previous[1], end);
    else ranges.push([start, end]);
  }
  return ranges;
}
