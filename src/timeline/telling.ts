/** How much a line tells, beside the other lines of its entry and of the other entries. */

import { listDepth } from "../document/blocks.ts";
import { hasCue } from "../language/cues.ts";
import type { Language } from "../language/languages.ts";
import { stopLanguages } from "../language/languages.ts";
import { wordingOf } from "../language/wording.ts";
import { type Features, weightedSum } from "../vectors/linear.ts";
import { sum } from "../vectors/numbers.ts";
import type { Entry } from "./entries.ts";
import type { Line } from "./lines.ts";

/** `again` has the dates of the later entries that repeat it unchanged, and `isRepeat` marks it there. */
export type Told = Line & { entry: Entry; features: Features; again: string[]; isRepeat: boolean };
export type Scored = Told & { score: number };

function formOf({ text, parents }: Line): string {
  return `${parents.at(-1) ?? ""}\n${text}`.toLowerCase();
}

function wordsOf({ terms }: Line): string[] {
  return [...new Set(terms.split(" "))].filter((term) => term.length > 1 && stopLanguages(term).length === 0);
}

function counted<T>(groups: Iterable<T>[]): Map<T, number> {
  const counts = new Map<T, number>();
  for (const group of groups) for (const each of new Set(group)) counts.set(each, (counts.get(each) ?? 0) + 1);
  return counts;
}

/** "Link:" looks like "Ann:". What follows a speaker's name is speech, with its small words. */
function speakersIn(lines: Line[]): Set<string | null> {
  const isSpeech = ({ terms }: Line): boolean =>
    terms.split(" ").filter((term) => stopLanguages(term).length > 0).length > 1;
  const byLabel = [...Map.groupBy(lines, ({ speaker }) => speaker)];
  return new Set(byLabel.flatMap(([label, own]) => (own.some(isSpeech) ? label : [])));
}

/** Every line of the entries, which are oldest first. */
export function tellingOf(entries: Entry[], language: Language): Told[] {
  const words = new Map(entries.flatMap(({ lines }) => lines.map((line) => [line, wordsOf(line)])));
  const spread = counted(entries.map(({ lines }) => lines.flatMap((line) => words.get(line)!)));
  const forms = counted(entries.map(({ lines }) => lines.map(formOf)));
  const dated = entries.filter(({ date }) => date).length;
  const rarity = (word: string): number => 1 - Math.log(spread.get(word)!) / Math.log(entries.length + 1);
  const speakers = speakersIn(entries.flatMap(({ lines }) => lines));
  const firsts = new Map<string, Told>();
  return entries.flatMap((entry, place) => {
    const { lines, date } = entry;
    const inEntry = counted(lines.map((line) => words.get(line)!));
    return lines.map((line, at): Told => {
      const { text, block, kind, own, coverage } = line;
      const [before, after, mine, wording] = [lines[at - 1], lines[at + 1], words.get(line)!, wordingOf(text)];
      const mean = (value: (word: string) => number): number => sum(mine.map(value)) / (mine.length + 1);
      const depth = listDepth(block);
      const features = {
        own,
        coverage,
        settles: Number(hasCue("settles", wording, language)),
        leavesOpen: Number(hasCue("leavesOpen", wording, language) || /[?？]/.test(text)),
        length: Math.log(Math.min(line.words, 20) + 1),
        /** Its words are rare in the other entries, and recur in its own. */
        distinct: mean(rarity),
        central: mean((word) => rarity(word) * Math.log(inEntry.get(word)!)),
        repeated: Number(forms.get(formOf(line))! > 1),
        figure: Number(/\p{Nd}/u.test(text)),
        depth: Math.log(Math.max(1, depth)),
        isProse: Number(kind === "paragraph" || kind === "item"),
        opens: Number(before?.from.hit.heading !== line.from.hit.heading),
        goesOn: Number(before?.block === block),
        closes: Number(!after || after.from.hit.heading !== line.from.hit.heading || listDepth(after.block) < depth),
        position: Math.log(1 + at),
        entrySize: Math.log(lines.length),
        /** From 0 in the oldest entry to 1 in the newest. */
        lateness: date && dated > 1 ? place / (dated - 1) : 0.5,
        undated: Number(!date),
      };
      const first = date ? firsts.get(formOf(line)) : undefined;
      const speaker = speakers.has(line.speaker) ? line.speaker : null;
      const told = { ...line, speaker, entry, features, again: [], isRepeat: first !== undefined };
      if (first && first.entry.date !== date && first.again.at(-1) !== date) first.again.push(date!);
      if (date && !first) firsts.set(formOf(line), told);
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
