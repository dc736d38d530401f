/** A query's words as terms of one index, each with its rarity there. */

import type { Language } from "../../language/languages.ts";
import { IRREGULAR, stem, withoutPrefixes } from "../../language/stem.ts";
import type { Match, Statistics, Store } from "../../store/store.ts";
import { sum } from "../../vectors/numbers.ts";
import { compoundsOf } from "./compounds.ts";
import { endingOf, relatedTerms } from "./related-terms.ts";
import { WEIGHTS } from "./weights.ts";
import type { QueryWord } from "./words.ts";

export type Term = {
  word: QueryWord;
  /** Its stem in each language of the notes. */
  forms: string[];
  /** Longer or shorter words of the same root, such as "mentorship" for "mentor". They count for less. */
  related: string[];
  /** Those of `related` that contain it as a part. They are searched for even where the word itself is found. */
  compounds?: string[];
  /** A compound that ends so counts as related too. */
  ending: string | null;
  /** Any term that begins so matches too. */
  prefix: string | null;
  /** In how many passages it stands. */
  frequency: number;
  idf: number;
  /** Under 1 for a part of something that is also searched whole, and for a guess at a misspelt word. */
  weight: number;
  /** It is one of the words that name the query's period. */
  ofTime?: boolean;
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
  return [...new Set([...languages.map((language) => stem(word, language)), ...withoutPrefixes(word)])];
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
  const of = terms.flatMap(({ forms, related, compounds = [], prefix }): Match[] => [
    ...(forms.length > 0 ? [...forms, ...compounds] : related).map((form): Match => ({ type: "terms", terms: [form] })),
    ...(prefix ? [{ type: "terms" as const, terms: [prefix], prefix: true }] : []),
  ]);
  return { type: "any", of };
}

/** A word that more passages contain needs no help, and its related terms are the slowest to count. */
const RARE = 40;

/** A word that a long query repeats is what it is about. */
function weightOf({ kind }: QueryWord, repeats: number): number {
  return (kind === "character" || kind === "whole" ? WEIGHTS[kind] : 1) * repeats;
}

/** Where the notes have a whole number, however they group it, the query's own groups of it count for little. */
function withoutOtherGroups(terms: Term[]): Term[] {
  const wholes = new Set(terms.map(({ word }) => word.groupOf)).intersection(
    new Set(terms.map(({ word }) => word.folded)),
  );
  return terms.flatMap((term): Term | [] => {
    if (wholes.has(term.word.folded)) return { ...term, word: { ...term.word, kind: "word" }, weight: 1 };
    if (!wholes.has(term.word.groupOf ?? "")) return term;
    return term.frequency > 0 ? { ...term, weight: WEIGHTS.whole } : [];
  });
}

/** "LED" is indexed as `led#` beside its stem. Where some note has it so, the query does not mean the past of "lead". */
function asAbbreviations(terms: Term[]): Term[] {
  const folded = new Set(terms.map(({ word }) => word.folded));
  return terms.flatMap((term): Term | [] => {
    const { word } = term;
    if (word.folded.endsWith("#") && IRREGULAR.has(word.folded.slice(0, -1)))
      return { ...term, word: { ...word, kind: "word" }, weight: 1 };
    return IRREGULAR.has(word.folded) && folded.has(`${word.folded}#`) ? [] : term;
  });
}

/** A language with less than this share of the passages may only be a few that were taken for it. */
const STRAY = 0.02;

/** Italian rules cut "repair" to the stem of "reps". A stray language's stem must be long, and no commoner than that language. */
function isLikelyStem(
  form: string,
  word: QueryWord,
  frequencies: Map<string, number>,
  statistics: Statistics,
): boolean {
  const languages = languagesOf(statistics).filter((each) => stemsOf(word.folded, [each]).includes(form));
  return (
    languages.length === 0 ||
    languages.some((language) => {
      const passages = statistics.languages[language] ?? 0;
      if (language === "en" || language === word.language || passages >= STRAY * statistics.passages) return true;
      return form.length >= Math.min(4, word.folded.length - 1) && frequencies.get(form)! <= passages;
    })
  );
}

/** `prefixes` are the words that were typed with a star. */
export async function termsOf(
  store: Store,
  words: QueryWord[],
  statistics: Statistics,
  prefixes: Set<string> = new Set(),
): Promise<Term[]> {
  const languages = languagesOf(statistics);
  const distinct = new Map<string, { word: QueryWord; prefix: string | null; stems: string[]; repeats: number }>();
  for (const word of words) {
    if (distinct.size === MAX_TERMS) break;
    const prefix = prefixes.has(word.folded) ? word.folded : null;
    const stems = prefix ? prefixStems(prefix, languages) : stemsOf(word.folded, languages);
    distinct.getOrInsert(prefix ?? stems[0]!, { word, prefix, stems, repeats: 0 }).repeats++;
  }
  const frequencies = await store.frequencies([...distinct.values()].flatMap(({ stems }) => stems));
  const terms = [...distinct.values()].map(async ({ word, prefix, stems, repeats }): Promise<Term> => {
    const forms = stems.filter(
      (form) => frequencies.get(form)! > 0 && isLikelyStem(form, word, frequencies, statistics),
    );
    const longer = prefix ? sum((await store.vocabulary(prefix, 0, 200)).values()) : 0;
    const frequency = sum(forms.map((form) => frequencies.get(form)!)) + longer;
    const isRare = !prefix && word.kind === "word" && frequency <= RARE;
    const related = isRare ? await relatedTerms(store, word, stems) : new Map<string, number>();
    const compounds = isRare ? await compoundsOf(store, word, frequency, statistics) : new Map<string, number>();
    for (const [term, count] of compounds) related.set(term, count);
    const idf = idfOf(frequency + WEIGHTS.related * sum(related.values()), statistics);
    return {
      word,
      forms,
      related: [...related.keys()],
      compounds: [...compounds.keys()],
      ending: compounds.size > 0 ? null : endingOf(word),
      prefix,
      frequency,
      idf,
      weight: weightOf(word, repeats),
    };
  });
  // Wholes and most pairs are our own making, so their absence says nothing about the question.
  const kept = (await Promise.all(terms)).filter(
    ({ word, frequency }) => frequency > 0 || !/whole|pair/.test(word.kind) || (word.opensWord && !word.framing),
  );
  return asAbbreviations(withoutOtherGroups(kept));
}
