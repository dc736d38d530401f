import { detectLanguage } from "../text/analyse.ts";
import { fold } from "../text/fold.ts";
import { stem } from "../text/stem.ts";
import { runPattern, tokenize } from "../text/tokenize.ts";
import { parseQuery, wantedWords } from "./syntax.ts";
import { wordsOf } from "./words.ts";

/** Where a text holds the query's words in any of their forms: start and end offsets, in order and apart. */
export function matchedRanges(text: string, query: string): [number, number][] {
  const language = detectLanguage(text);
  const wanted = wantedWords(parseQuery(query));
  const { words } = wordsOf(wanted.map((clause) => clause.text).join(" "), [language]);
  const content = words.some((word) => !word.stop) ? words.filter((word) => !word.stop) : words;
  const stems = new Set(content.map((word) => stem(word.folded, language)));
  const prefixes = wanted.flatMap((clause) => (clause.prefix ? fold(clause.text) : []));
  const matches = (word: string): boolean =>
    stems.has(stem(word, language)) || prefixes.some((each) => word.startsWith(each));
  const ranges: [number, number][] = [];
  const mark = (start: number, end: number): void => {
    const last = ranges.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else ranges.push([start, end]);
  };
  for (const { 0: run, index } of text.matchAll(runPattern(text))) {
    const token = tokenize(run);
    const lower = run.toLowerCase();
    if (token.words.length === 1 || token.extras.some((whole) => whole.length > 1 && matches(whole))) {
      if ([...token.words, ...token.extras].some(matches)) mark(index, index + run.length);
      continue;
    }
    const alone = words.length === 1 ? token.extras : [];
    let from = 0;
    for (const word of token.words.some(matches) ? token.words : alone) {
      const at = lower.indexOf(word, from);
      if (matches(word)) mark(index + Math.max(at, 0), index + (at < 0 ? run.length : at + word.length));
      from = Math.max(from, at + 1);
    }
  }
  return ranges;
}
