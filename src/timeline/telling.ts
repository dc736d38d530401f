/** How much a line tells, beside the other lines of its entry and of the other entries. */

import { listDepth } from "../document/blocks.ts";
import { memoryWords } from "../document/memory-mark.ts";
import { wordCount } from "../document/segments.ts";
import { keptTerms } from "../language/analyse.ts";
import { cuesIn, hasCue, languageOfLine } from "../language/cues.ts";
import type { Language } from "../language/languages.ts";
import { stopLanguages } from "../language/languages.ts";
import { wordingOf } from "../language/wording.ts";
import { memoised } from "../platform/cache.ts";
import { type Features, weightedSum } from "../vectors/linear.ts";
import { sum } from "../vectors/numbers.ts";
import type { Entry } from "./entries.ts";
import type { Line } from "./lines.ts";

/**
 * `again` has the dates of the later entries that repeat it unchanged, and `isRepeat` marks it there. `vector` is its segment's.
 * `echoed` are the rare terms that it shares with the likeliest topics of a matter.
 */
export type Told = Line & {
  entry: Entry;
  features: Features;
  again: string[];
  isRepeat: boolean;
  vector?: Int8Array;
  echoed?: string[];
};
export type Scored = Told & { score: number };

function formOf({ text, parents }: Line): string {
  return `${parents.at(-1) ?? ""}\n${text}`.toLowerCase();
}

/** In characters. The steps of one answer look at the same lines several times. */
const KEPT = 500_000;

/** Alike for lines that differ only in their figures and addresses, as those of a form do. */
const patternOf = memoised(KEPT, (text) =>
  text
    .replace(/\S*[\d/]\S*/g, "")
    .toLowerCase()
    .replace(/\s+/g, " ")
    .trim(),
);

function isSmall(term: string): boolean {
  return stopLanguages(term).length > 0;
}

const withoutSmall = memoised(KEPT, (terms) =>
  [...new Set(terms.split(" "))].filter((term) => term.length > 1 && !isSmall(term)),
);

/** Without addresses and small words. */
export function contentTerms({ text, terms }: Line, language: Language): readonly string[] {
  return withoutSmall(text.includes("/") ? keptTerms(text.replace(/\S*\/\S*/g, ""), language) : terms);
}

/** From 0 to 1: how much of it is words in small letters, of which a list of names or links has none. */
function proseShare(text: string, words: number): number {
  const small = text.match(/(?<!\S)\p{Ll}[\p{L}'’]*[,.;!?]?(?!\S)/gu)?.length ?? 0;
  const uncased = text.match(/\p{Lo}/gu)?.length ?? 0;
  return Math.min(1, (small + uncased / 3) / Math.max(6, 0.7 * words));
}

/** What a line's text shows by itself. */
const signsOf = memoised(KEPT, (text, language: Language) => {
  const [wording, words] = [wordingOf(text), wordCount(text)];
  const spoken = languageOfLine(wording, language);
  const doubts = hasCue("leavesOpen", wording, spoken) ? cuesIn("leavesOpen", wording, spoken) : [];
  // "No decision" settles nothing.
  const stated = doubts.reduce((rest, phrase) => rest.replace(phrase, ""), wording);
  return {
    settles: Number(hasCue("settles", stated, spoken) || hasCue("completes", stated, spoken)),
    reverses: Number(hasCue("reverses", wording, spoken)),
    leavesOpen: Number(doubts.length > 0 || /[?？]/.test(text)),
    figure: Number(/(?<![\w/#:=.-])\p{Nd}/u.test(text)),
    prose: proseShare(text, words),
    /** As in a roll call. */
    names: Number((text.match(/(?<!\S)[@\p{Lu}]/gu)?.length ?? 0) > 0.6 * words),
  };
});

function tally<T>(groups: Iterable<T>[]): Map<T, number> {
  const counts = new Map<T, number>();
  for (const group of groups) for (const each of new Set(group)) counts.set(each, (counts.get(each) ?? 0) + 1);
  return counts;
}

/** "Link:" looks like "Ann:". What follows a speaker's name is speech, with its small words. */
function speakersIn(lines: Line[]): Set<string | null> {
  const isSpeech = ({ terms }: Line): boolean => terms.split(" ").filter(isSmall).length > 1;
  const byLabel = [...Map.groupBy(lines, ({ speaker }) => speaker)];
  return new Set(byLabel.flatMap(([label, own]) => (own.some(isSpeech) ? label : [])));
}

/** Every line of the entries, which are oldest first. `background` are other entries, which only show what is usual. */
export function tellingOf(entries: Entry[], language: Language, background: Entry[] = []): Told[] {
  const all = [...entries, ...background];
  const words = new Map(all.flatMap(({ lines }) => lines.map((line) => [line, contentTerms(line, language)])));
  const spread = tally(all.map(({ lines }) => lines.flatMap((line) => words.get(line)!)));
  const forms = tally(all.map(({ lines }) => lines.map(({ text }) => patternOf(text))));
  const rarity = (word: string): number => 1 - Math.log(spread.get(word)!) / Math.log(all.length + 1);
  const speakers = speakersIn(entries.flatMap(({ lines }) => lines));
  const firsts = new Map<string, Told>();
  return entries.flatMap((entry) => {
    const { lines, date } = entry;
    const inEntry = tally(lines.map((line) => words.get(line)!));
    return lines.map((line, at): Told => {
      const { text, block, kind, own, coverage } = line;
      const [before, after, mine] = [lines[at - 1], lines[at + 1], words.get(line)!];
      const { settles, reverses, leavesOpen, figure, prose, names } = signsOf(text, language);
      const mean = (value: (word: string) => number): number => sum(mine.map(value)) / (mine.length + 1);
      const depth = listDepth(block);
      const features = {
        own,
        coverage,
        settles,
        reverses,
        leavesOpen,
        length: Math.log(Math.min(line.words, 20) + 1),
        /** Its words are rare in the other entries, and recur in its own. */
        distinct: mean(rarity),
        central: mean((word) => rarity(word) * Math.log(inEntry.get(word)!)),
        // What was done again is an event each time.
        repeated: block.task?.status === "done" ? 0 : Math.min(2, Math.log2(forms.get(patternOf(text))!)),
        figure,
        depth: Math.log(Math.max(1, depth)),
        prose: kind === "code" || kind === "field" ? 0 : prose,
        names: kind === "heading" ? 0 : names,
        isHeading: Number(kind === "heading"),
        opens: Number(!before || before.kind === "heading"),
        goesOn: Number(before?.block === block),
        closes: Number(!after || after.from.hit.heading !== line.from.hit.heading || listDepth(after.block) < depth),
        position: Math.log(1 + at),
        entrySize: Math.log(lines.length),
      };
      // A memory is never folded into a note, nor into one that has ended.
      const form = memoryWords(entry.document) + formOf(line);
      const first = date ? firsts.get(form) : undefined;
      const speaker = speakers.has(line.speaker) ? line.speaker : null;
      const told = { ...line, speaker, entry, features, again: [], isRepeat: first !== undefined };
      if (first && first.entry.date !== date && first.again.at(-1) !== date) first.again.push(date!);
      if (date && !first) firsts.set(form, told);
      return told;
    });
  });
}

export function scored(lines: Told[], weights: Features): Scored[] {
  return lines.map((line) => ({ ...line, score: weightedSum(weights, line.features) }));
}

export function bestFirst<T extends { score: number }>(lines: T[]): T[] {
  return lines.toSorted((a, b) => b.score - a.score);
}
