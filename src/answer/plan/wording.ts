/** What the planner sees of a question: its words, and the cues among them. */

import { type CueName, cuesIn } from "../../language/cues.ts";
import type { Language } from "../../language/languages.ts";
import { findLoosePeriod, findPeriod } from "../../language/periods.ts";
import { wordingOf } from "../../language/wording.ts";
import { intentOf, type QueryWord, wordsOf } from "../../search/search.ts";
import type { Features } from "../../vectors/linear.ts";

const CUES = [
  ...["count", "list", "which", "when", "first", "last", "outcome", "history", "recap"],
  ...["mention", "records", "smallTalk", "reformat", "refers", "connects", "filler"],
] as const satisfies CueName[];

export type Cue = (typeof CUES)[number];

export type Wording = {
  question: string;
  language: Language;
  words: QueryWord[];
  /** The folded words of each cue that it has. */
  cues: Partial<Record<Cue, string[]>>;
  /** The cues, and how long it is. */
  features: Features;
  /** Its words and its pairs of words, with `^` for its start. */
  grams: string[];
};

/** No question is longer, and a pasted page is no question about time. */
export const LONGEST = 400;

export function isSubject({ stop, framing, folded, kind }: QueryWord): boolean {
  return !stop && !framing && kind !== "whole" && !intentOf(folded);
}

/** `languages` are those of the notes, commonest first. */
export function readWording(question: string, languages: Language[]): Wording {
  const text = question.slice(0, LONGEST).toWellFormed();
  const { words, language } = wordsOf(text, languages);
  // What stands in quotation marks is the subject, whatever it says.
  const wording = wordingOf(text.replace(/["“„「][^"“”」]*["”“」]/g, " x "));
  const cues: Wording["cues"] = {};
  for (const name of CUES) {
    const found = cuesIn(name, wording, language);
    if (found.length > 0) cues[name] = found.flatMap((phrase) => phrase.split(" "));
  }
  const period = findLoosePeriod(text);
  const spent = new Set([...Object.values(cues).flat(), ...(period?.words.split(" ") ?? [])]);
  const left = words.filter((word) => isSubject(word) && word.kind !== "character" && !spent.has(word.folded));
  // A word of Chinese or Japanese makes about two pairs, with those that join it to its neighbours.
  const size = left.reduce((total, { kind }) => total + (kind === "pair" ? 0.5 : 1), 0);
  const named = Object.keys(cues);
  const flags = [
    ...named,
    ...(cues.mention || cues.records ? named.map((name) => `${name}OfNotes`) : []),
    ...(cues.when ? named.map((name) => `${name}AndWhen`) : []),
    ...(size <= 1 ? named.map((name) => `${name}Alone`) : []),
    ...(period ? ["time", ...(findPeriod(text) ? ["plainTime"] : []), ...(size <= 1 ? ["timeAlone"] : [])] : []),
    ...(named.length === 0 ? ["noCue"] : []),
    `size${Math.min(4, Math.round(size))}`,
  ];
  const timeless = words.flatMap(({ folded, kind }) => (kind === "whole" ? [] : /\d/.test(folded) ? "0" : folded));
  const spaced = timeless.filter((word) => word < "\u3040");
  return {
    ...{ question, language, words, cues },
    features: Object.fromEntries(flags.map((name) => [name, 1])),
    grams: [...new Set([...timeless, ...spaced.map((word, at) => `${spaced[at - 1] ?? "^"}_${word}`)])],
  };
}
