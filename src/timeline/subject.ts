/** What a timeline is about: the words of a query that name a subject, each with its share of it. */

import { keptTerms } from "../language/analyse.ts";
import { dataOf } from "../language/languages.ts";
import { contains } from "../search/reading.ts";
import { type AnalysedQuery, matchOf, sizeOf, type Term } from "../search/search.ts";
import type { Match, Scope, Store } from "../store/store.ts";
import { sum } from "../vectors/numbers.ts";

export type Subject = Pick<AnalysedQuery, "language" | "required" | "excluded"> & {
  /** Those that some note has. Their shares add up to 1. */
  terms: { term: Term; share: number }[];
  /** The words that no note has, as typed. */
  unknown: string[];
  /** Their share of the subject's words. */
  unknownShare: number;
};

/** A word with a capital is what the others are said of. */
const NAME = 2;

export function isName({ word }: Term): boolean {
  return /^\p{Lu}/u.test(word.typed) && !dataOf(word.language).capitalisesNouns;
}

/** Null for a query that names only a time, or nothing. `isBare`: its framing words are gone, and what is left is meant. */
export async function subjectOf(
  store: Store,
  query: AnalysedQuery,
  scope: Scope,
  isBare = false,
): Promise<Subject | null> {
  const { terms: all, language, required, excluded } = query;
  // "GitHub" is also cut into its parts, which a note that writes "github" lacks.
  const joined = all.flatMap(({ word, frequency }) =>
    word.kind === "whole" && frequency > 0 && /^\p{L}+$/u.test(word.typed) ? word.typed : [],
  );
  const timeless = all.filter(({ ofTime, word }) => !ofTime && (word.kind === "whole" || !joined.includes(word.typed)));
  const named =
    !isBare && timeless.some(({ word }) => !word.framing) ? timeless.filter(({ word }) => !word.framing) : timeless;
  if (named.length === 0) return null;
  const worth = (term: Term): number => term.idf * term.weight * sizeOf(term) * (isName(term) ? NAME : 1);
  // A word that only hidden notes have is unknown, or the result would tell that they have it.
  const seen = { hidePrivate: scope.hidePrivate, collections: scope.collections, within: scope.within };
  const known: Term[] = [];
  for (const term of named.filter(({ frequency, related }) => frequency > 0 || related.length > 0))
    if (!Object.values(seen).some(Boolean) || (await store.match(matchOf([term]), seen, 1)).length > 0)
      known.push(term);
  const unknown = named.filter((term) => !known.includes(term));
  const total = sum(known.map(worth));
  return {
    ...{ language, required, excluded },
    terms: known.map((term) => ({ term, share: worth(term) / total })),
    unknown: [...new Set(unknown.map(({ word }) => word.typed))],
    unknownShare: sum(unknown.map(sizeOf)) / sum(named.map(sizeOf)),
  };
}

/** From 0 to 1. `terms` are as `analyse` gives them. */
export function coverageOf(subject: Subject, terms: string): number {
  return sum(subject.terms.map(({ term, share }) => (contains(terms, term) ? share : 0)));
}

/** The same of a short text as it is written, such as a heading. */
export function coverageOfText(subject: Subject, text: string): number {
  return coverageOf(subject, keptTerms(text, subject.language));
}

/** Finds every passage that covers so much of the subject, and may find some that do not. */
export function matchFor({ terms, required, excluded }: Subject, least: number): Match {
  const needed = terms.filter(({ share }) => share > 1 - least).map(({ term }) => matchOf([term]));
  // The lightest words, which together fall short, find nothing that the others do not.
  const telling = terms
    .toSorted((a, b) => a.share - b.share)
    .filter((_, at, all) => sum(all.slice(0, at + 1).map(({ share }) => share)) >= least);
  const own = needed.length > 0 ? needed : [matchOf(telling.map(({ term }) => term))];
  const keep: Match = { type: "all", of: required ? [required, ...own] : own };
  return excluded ? { type: "without", keep, drop: excluded } : keep;
}
