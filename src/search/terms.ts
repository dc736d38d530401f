/** A query's words as terms of one index, each with its rarity there. */
import type { Match, Statistics, Store } from "../store/store.ts";
import type { Language } from "../text/languages.ts";
import { stem } from "../text/stem.ts";
import { WEIGHTS } from "./weights.ts";
import type { QueryWord } from "./words.ts";

export type Term = {
  word: QueryWord;
  /** Its stem in each language of the notes. */
  forms: string[];
  /** Any term that begins so matches too. */
  prefix: string | null;
  /** In how many passages it stands. */
  frequency: number;
  idf: number;
  /** Under 1 for a part of something that is also searched whole, and for a guess at a misspelt word. */
  weight: number;
};

/** A pasted page is searched by its first distinct words. */
const MAX_TERMS = 96;

/** The notes' languages, commonest first. English always counts, being what a very short note is taken for. */
export function languagesOf({ languages }: Statistics): Language[] {
  const present = Object.entries(languages).sort(([, a], [, b]) => b - a);
  return [...new Set([...present.map(([language]) => language as Language), "en" as const])];
}

export function idfOf(frequency: number, { passages }: Statistics): number {
  return Math.log(1 + (passages - Math.min(frequency, passages) + 0.5) / (frequency + 0.5));
}

export function stemsOf(word: string, languages: Language[]): string[] {
  return [...new Set(languages.map((language) => stem(word, language)))];
}

/** Stems shorter than a prefix that words beginning so would have: `runni*` must find "running", indexed as "run". */
export function prefixStems(prefix: string, languages: Language[]): string[] {
  const endings = [
    "ing",
    "ed",
    "ication",
    "ization",
    "ational",
    "ement",
    "iness",
    "ies",
    "ively",
    "ities",
    "ence",
    "able",
  ];
  const completions = endings.flatMap((ending) =>
    [...ending].flatMap((_, at) => (at > 0 && prefix.endsWith(ending.slice(0, at)) ? prefix + ending.slice(at) : [])),
  );
  const stems = [prefix, ...completions].flatMap((word) => stemsOf(word, languages));
  return [...new Set(stems)].filter((each) => !each.startsWith(prefix));
}

export function matchOf(terms: Term[]): Match {
  const of = terms.flatMap(({ forms, prefix }): Match[] => [
    ...forms.map((form): Match => ({ type: "terms", terms: [form] })),
    ...(prefix ? [{ type: "terms" as const, terms: [prefix], prefix: true }] : []),
  ]);
  return { type: "any", of };
}

function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** `prefixes` are the words that were typed with a star. */
export async function termsOf(
  store: Store,
  words: QueryWord[],
  statistics: Statistics,
  prefixes: Set<string> = new Set(),
): Promise<Term[]> {
  const languages = languagesOf(statistics);
  const terms = new Map<string, Term>();
  for (const word of words) {
    const prefix = prefixes.has(word.folded) ? word.folded : null;
    const stems = prefix ? prefixStems(prefix, languages) : stemsOf(word.folded, languages);
    const key = prefix ?? stems[0]!;
    if (terms.has(key) || terms.size >= MAX_TERMS) continue;
    const found = await store.frequencies(stems);
    const longer = prefix ? sum((await store.vocabulary(prefix, 0, 200)).values()) : 0;
    const frequency = sum(found.values()) + longer;
    const forms = stems.filter((form) => found.get(form)! > 0);
    const weight = word.kind === "character" ? WEIGHTS.character : word.kind === "whole" ? WEIGHTS.whole : 1;
    // These forms are our own making, so their absence says nothing about the question.
    if (frequency === 0 && (word.kind === "whole" || word.kind === "pair")) continue;
    terms.set(key, { word, forms, prefix, frequency, idf: idfOf(frequency, statistics), weight });
  }
  return [...terms.values()];
}
