/** How sure it is that the notes hold what a query asks for. A ranking alone cannot say: something is always first. */
import { timeliness } from "./boosts.ts";
import { closeness } from "./calibration.ts";
import { coverageOf, held, sizeOf, subjectsOf } from "./coverage.ts";
import { largest } from "./fuse.ts";
import { isGeneral } from "./general-words.ts";
import type { Ranking } from "./rank.ts";

export type Evidence = {
  /** The largest share of the query's subject that one passage holds. */
  coverage: number;
  /** From 0 to 1. At 0.3 it is as likely as not that the notes cover the query. */
  confidence: number;
  /** The query names no subject: it is about the notes as a whole, or about a time. */
  broad: boolean;
};

export type Signs = {
  coverage: number;
  /** How much was matched: four rare words together are no accident, where one may be. */
  substance: number;
  /** Neighbouring words of the query that are neighbours in a passage, from 0 to 1. */
  phrases: number;
  /** 1 when the query has a name that none of the best notes holds. */
  stranger: number;
  /** Grows with the index, which offers more chances of a match by accident. */
  chances: number;
  /** How many words name the subject. */
  words: number;
  /** Of the closest passage, or null without vectors. */
  closeness: number | null;
};

export function signsOf(ranking: Ranking): Signs {
  const { candidates, plan, meaning } = ranking;
  const top = candidates.slice(0, 10);
  const subjects = subjectsOf(ranking);
  const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);
  const names = subjects.filter(
    ({ term: { word } }) => word.typed[0] !== word.typed[0]!.toLowerCase() && !plan.text.startsWith(word.typed),
  );
  const wordSize = total(plan.terms.map(sizeOf)) / (plan.terms.length || 1);
  const matched = top.map((each) =>
    total(subjects.map((subject) => subject.worth * subject.size * held(subject, each, ranking, "tally"))),
  );
  const cosines = candidates.flatMap(({ cosine }) => cosine ?? []);
  return {
    coverage: largest(top.map((each) => coverageOf(each, subjects, ranking))),
    substance: Math.log1p(largest(matched)),
    phrases: Math.min(1, (largest(top.map(({ tally }) => tally.adjacent.filter(Boolean).length)) * wordSize ** 2) / 2),
    stranger: Number(
      top.slice(0, 5).every((each) => names.some((name) => held(name, each, ranking, "noteTally") === 0)),
    ),
    chances: Math.min(3.7, Math.log10(Math.max(1, plan.statistics.passages))),
    words: total(subjects.map(({ size }) => size)),
    closeness: meaning && cosines.length > 0 ? closeness(largest(cosines), meaning.calibration) : null,
  };
}

// Log-odds that the notes cover the query. The weights of the first two are fitted, as docs/quality.md tells.
function oddsByWords({ coverage, substance, phrases, stranger, chances }: Signs, english: boolean): number {
  return 9.3 * coverage + 2.9 * substance + 3.6 * phrases - 0.9 * stranger - 1.4 * chances - (english ? 3.7 : 4.3);
}

function oddsByBoth({ coverage, phrases, stranger, chances }: Signs, close: number): number {
  return 5 * coverage + 8.5 * close + 3.2 * phrases - stranger - 1.6 * chances - 6.05;
}

/**
 * A short question in the asker's own words may share none with its note. A long one always shares some, and
 * closeness that shared words explain is counted above.
 */
function oddsByMeaning({ coverage, stranger, chances, words }: Signs, close: number): number {
  return (
    8 * (close - 0.32 - 0.15 * chances - 0.05 * words * stranger - 0.13 * Math.max(0, words - 2) - 0.25 * coverage)
  );
}

const ABOUT_ONESELF = /\b(?:i|me|my|we|us|our)\b/i;

function odds(ranking: Ranking, signs: Signs): number {
  const { plan, candidates } = ranking;
  const byWords = oddsByWords(signs, plan.language === "en");
  const close = signs.closeness;
  const ways = close === null ? [byWords] : [oddsByBoth(signs, close), oddsByMeaning(signs, close)];
  // Among a handful of notes a shared word is rarely chance, while a long passage blurs its vector.
  if (signs.chances < 1.3) ways.push(byWords + 1.5 * (1 - signs.chances));
  const best = candidates[0];
  // What was typed is there, every word of it.
  if (best && plan.terms.every((_, at) => best.tally.body[at]! + best.tally.head[at]! >= 1))
    ways.push(plan.terms.length < 3 ? 3.5 : 1);
  if (best && plan.required) ways.push(3.5);
  // "What should I cook?" asks the notes for a suggestion, and its general words show that.
  const general = plan.terms.filter(({ word }) => isGeneral(word.folded)).length;
  const reflects = ABOUT_ONESELF.test(plan.text) && !signs.stranger && general >= signs.words;
  return Math.max(...ways) + (reflects ? 1.5 : 0);
}

export function weigh(ranking: Ranking): Evidence {
  const { candidates, plan } = ranking;
  const signs = signsOf(ranking);
  const broad =
    plan.wordy && !plan.required && plan.terms.every(({ word, ofTime }) => ofTime || isGeneral(word.folded));
  const timely = broad && candidates.slice(0, 10).some(({ document }) => timeliness(document, plan.period) > 0);
  const logOdds = timely ? 4 : odds(ranking, signs);
  const confidence = candidates.length === 0 ? 0 : 1 / (1 + Math.exp((2.12 - logOdds) / 2.5));
  return { coverage: signs.coverage, broad, confidence };
}
