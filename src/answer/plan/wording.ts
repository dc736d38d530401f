/** What the planner sees of a question: its words, and the cues among them. */

import { type CueName, cuesIn, languageOfCue } from "../../language/cues.ts";
import { dataOf, type Language } from "../../language/languages.ts";
import { findLoosePeriod, findPeriod, type Period } from "../../language/periods.ts";
import { matchWhole, wordingOf } from "../../language/wording.ts";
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
  /** The time that it names, if it is a question about time. */
  time: Period | null;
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

function isAcronym({ typed, stop }: QueryWord): boolean {
  return !stop && /^[A-Z]{2,}$/.test(typed);
}

/** The words between a cue, such as "how many", and the next small word. None in "how often", or in a script without spaces. */
export function wordsAfter(cue: string[] | undefined, words: QueryWord[]): QueryWord[] {
  const at = words.findIndex(({ folded }) => folded === cue?.at(-1));
  const rest = at < 0 ? [] : words.slice(at + 1);
  const end = rest.findIndex(({ stop, kind }) => stop || kind === "pair" || kind === "character");
  return rest.slice(0, end < 0 ? undefined : end);
}

/** "How many people came to the meeting" counts no meetings. */
function countsThings(words: QueryWord[], cues: Wording["cues"]): boolean {
  const counted = wordsAfter(cues.count, words).filter(({ folded }) => !cues.filler?.includes(folded));
  const isRecord = (word: string): boolean => cues.records?.includes(word) ?? false;
  return (
    counted.length > 0 && !cues.mention && ![...cues.count!, ...counted.map(({ folded }) => folded)].some(isRecord)
  );
}

/** "Which suppliers" asks for a list, and "which supplier" for a fact. */
function numberAskedFor(words: QueryWord[], { which }: Wording["cues"], language: Language): string[] {
  const plural = dataOf(language).questions?.plural;
  const noun = wordsAfter(which?.slice(0, 1), words);
  if (!plural || noun.length === 0 || which![0] !== words[0]!.folded) return [];
  return [noun.some(({ folded }) => matchWhole(plural, folded, "en")) ? "whichSeveral" : "whichOne"];
}

/** Those that stand only in compounds: "last-minute" asks for no last time. Other languages join a verb to its pronoun so. */
function boundWords(words: QueryWord[], language: Language): Set<string> {
  const { true: joined = [], false: free = [] } = Object.groupBy(
    words,
    ({ typed }) => `${language === "en" && /\p{L}-\p{L}/u.test(typed)}`,
  );
  return new Set(joined.map(({ folded }) => folded)).difference(new Set(free.map(({ folded }) => folded)));
}

/** Figures are all alike to the model, and so are the parts of compounds. */
function gramOf(word: QueryWord, bound: Set<string>): string {
  if (bound.has(word.folded)) return "-";
  if (/\d/.test(word.folded)) return "0";
  return isAcronym(word) ? word.typed : word.folded;
}

function cuesOf(wording: string, language: Language, words: QueryWord[]): Wording["cues"] {
  const cues: Wording["cues"] = {};
  const bound = boundWords(words, language);
  for (const name of CUES) {
    // "IT" and "WHO" are names.
    const names = name === "refers" || name === "which" ? words.filter(isAcronym).map(({ folded }) => folded) : [];
    const found = cuesIn(name, wording, language).filter((phrase) => !names.includes(phrase) && !bound.has(phrase));
    if (found.length > 0) cues[name] = found.flatMap((phrase) => phrase.split(" "));
  }
  if (countsThings(words, cues)) delete cues.records;
  // In "when did I last see the first edition", the later of the two belongs to the subject.
  if (cues.first && cues.last)
    delete cues[wording.indexOf(cues.first[0]!) < wording.indexOf(cues.last[0]!) ? "last" : "first"];
  return cues;
}

/** `languages` are those of the notes, commonest first. */
export function readWording(question: string, languages: Language[]): Wording {
  const text = question.slice(0, LONGEST).toWellFormed();
  // What stands in quotation marks is the subject, whatever it says.
  const wording = wordingOf(text.replace(/["“„「][^"“”」]*["”“」]/g, " x "));
  const { words, language: elected } = wordsOf(text, languages);
  // A greeting is too short to show its language by its small words.
  const language = languageOfCue("smallTalk", wording, elected) ?? elected;
  const cues = cuesOf(wording, language, words);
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
    ...Object.entries(cues).flatMap(([name, own]) => (own.includes(words[0]?.folded ?? "") ? `${name}Opens` : [])),
    ...Object.entries(cues).flatMap(([name, own]) => (own.includes(words.at(-1)?.folded ?? "") ? `${name}Ends` : [])),
    ...(size <= 1 ? named.map((name) => `${name}Alone`) : []),
    ...(period ? ["time", ...(findPeriod(text) ? ["plainTime"] : []), ...(size <= 1 ? ["timeAlone"] : [])] : []),
    ...numberAskedFor(words, cues, language),
    ...(named.length === 0 ? ["noCue"] : []),
    `size${Math.min(4, Math.round(size))}`,
  ];
  const bound = boundWords(words, language);
  const timeless = words.filter(({ kind }) => kind !== "whole").map((word) => gramOf(word, bound));
  const spaced = timeless.filter((word) => word < "\u3040");
  return {
    ...{ question, language, words, cues, time: period },
    features: Object.fromEntries(flags.map((name) => [name, 1])),
    grams: [...new Set([...timeless, ...spaced.map((word, at) => `${spaced[at - 1] ?? "^"}_${word}`)])],
  };
}
