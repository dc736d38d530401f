/** Everything that is worked out from a query's text before any passage is read. */

import { analyse } from "../../language/analyse.ts";
import type { Language } from "../../language/languages.ts";
import { stopLanguages } from "../../language/languages.ts";
import type { Period } from "../../language/periods.ts";
import { segments } from "../../language/unspaced.ts";
import { preferring } from "../../platform/preferring.ts";
import type { Collection } from "../../store/collections.ts";
import type { Scope, Statistics, Store } from "../../store/store.ts";
import type { Constraints } from "./constraints.ts";
import { intentOf, latestCue } from "./intent.ts";
import { parseQuery, wantedWords } from "./syntax.ts";
import { languagesOf, stemsOf, type Term, termsOf } from "./terms.ts";
import { WEIGHTS } from "./weights.ts";
import { hasDatedNotes, whenOf } from "./when.ts";
import { wordsOf } from "./words.ts";

export type AnalysedQuery = Constraints & {
  /** The query without its operators, for an embedder or a reranker. */
  text: string;
  terms: Term[];
  /** It has some word, if only a small one. */
  hasTerms: boolean;
  language: Language;
  period: Period | null;
  /** It asks for the newest state of its subject. */
  latest: boolean;
  /** It asks for a look over the notes, or over those of a time, more than for one fact. */
  broad: boolean;
  statistics: Statistics;
  corrected?: string;
};

/** In a script without spaces the terms are overlapping pairs, so a dictionary counts the words that they come from. */
function wordCount(terms: Term[], text: string): number {
  const parts = new Set(terms.flatMap(({ word }) => (word.kind === "word" ? [] : word.folded)));
  if (parts.size === 0) return terms.length;
  // Hiragana by themselves are particles and endings.
  const words = [...segments(text)].filter(
    ({ segment }) => parts.has(segment.slice(0, 2)) && !/^[\u3041-\u309f]+$/.test(segment),
  );
  return terms.length - parts.size + words.length;
}

export async function analyseQuery(store: Store, typed: string, scope: Scope): Promise<AnalysedQuery> {
  const statistics = await store.statistics();
  const languages = languagesOf(statistics);
  const clauses = parseQuery(typed);
  let constraints: Constraints = { required: null, excluded: null };
  if (clauses.some((clause) => clause.type !== "words" || clause.quoted || clause.field)) {
    const { constraintsOf, resolveFields } = await import("./constraints.ts");
    await resolveFields(store, clauses);
    constraints = constraintsOf(clauses, languages);
  }
  // Beside other words `from:ann` only narrows, or the header of each of her mails would outrank what she wrote.
  const wanted = preferring(wantedWords(clauses), ({ field }) => !field || /^(?:title|content)$/i.test(field));
  const text = wanted.map((clause) => clause.text).join(" ");
  const unquoted = wanted.flatMap((clause) => (clause.quoted ? [] : clause.text)).join(" ");
  const { words, language } = wordsOf(text, languages);
  // Where notes of that time exist, their dates answer for its words.
  const { period, dated } = await whenOf(store, scope, unquoted, language);
  const timeWords = new Set(period?.words.split(" "));
  const spent = dated && period?.relative ? timeWords : new Set();
  const content = words.filter((word) => !word.stop && !spent.has(word.folded));
  // "The Who" and "to be or not to be" are all small words, and are meant.
  const literal = content.length === 0 && !period && (constraints.required !== null || words.length <= 2);
  const starred = wanted.flatMap((clause) => (clause.prefix ? wordsOf(clause.text, languages).words : []));
  const prefixes = new Set(starred.filter((word) => word.kind === "word").map((word) => word.folded));
  const terms = await termsOf(store, literal ? words : content, statistics, prefixes);
  const cue = latestCue(text, language);
  // Most languages have one word for "latest" and "final". Where no date could answer for it, it is part of the subject.
  const frames = cue.length === 0 || language === "en" || (await hasDatedNotes(store, scope)) ? cue : [];
  for (const term of terms) {
    term.word.framing ||= frames.includes(term.word.folded) || intentOf(term.word.folded) !== undefined;
    if (term.word.framing) term.weight *= WEIGHTS.framing;
    term.ofTime = timeWords.has(term.word.folded);
    if (dated && term.ofTime) term.weight *= WEIGHTS.dateWord;
  }
  // A short question may be in a language that no note has, and its small words are then not known as such.
  const isSmall = ({ word, frequency }: Term): boolean => frequency === 0 && stopLanguages(word.folded).length > 0;
  const subject = terms.filter(
    (term) => !term.ofTime && !term.word.framing && term.word.kind !== "whole" && !isSmall(term),
  );
  const asksOverview = period || terms.length === 0 || terms.some(({ word }) => intentOf(word.folded) === "overview");
  // "What happened in March?" has a word of its own, which the notes of March need not have.
  const isBroad = (Boolean(asksOverview) && subject.length === 0) || (dated && wordCount(subject, text) === 1);
  const hasTerms = words.length > 0;
  const intent = { latest: cue.length > 0 && !period, broad: isBroad && hasTerms && !constraints.required };
  const analysed = { ...constraints, ...intent, text, terms, hasTerms, language, period, statistics };
  if (constraints.required || terms.every((term) => term.frequency > 0)) return analysed;
  const { correctTypos } = await import("./typos.ts");
  return { ...analysed, ...(await correctTypos(store, typed, terms, statistics, scope)) };
}

/** For each collection, which of the query's terms its description contains. */
export type Described = Map<string, Set<Term>>;

export function describedTerms(collections: Collection[], { terms }: AnalysedQuery): Described {
  const described = collections.filter(({ context }) => context !== "");
  return new Map(
    described.map(({ name, context }) => {
      const { terms: held, language } = analyse(context);
      const holds = ({ word }: Term): boolean => held.includes(` ${stemsOf(word.folded, [language])[0]} `);
      return [name, new Set(terms.filter(holds))];
    }),
  );
}

/** Longer than questions are. Characters and pairs of them, of which a short question has many, do not count. */
export function isParagraph({ terms }: AnalysedQuery): boolean {
  return terms.filter(({ word }) => word.kind === "word").length > 28;
}
