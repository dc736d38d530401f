/** What a ranking shows of whether the notes cover its query. `evidence.ts` weighs these. */

import { closeness } from "../../models/calibration.ts";
import { largest, sum } from "../../vectors/numbers.ts";
import { idfOf } from "../query/terms.ts";
import type { Ranking } from "../rank/rank.ts";
import { noteScoreOf, ownPositions, type Weighted } from "../retrieve/bm25.ts";
import { type Candidate, firstPerNote } from "../retrieve/candidates.ts";
import { coverageOf, held, type Subject, sizeOf, subjectsOf } from "./coverage.ts";

export type Features = {
  /** The largest share of the query's subject that one passage holds, and that a stretch of a sentence's length does. */
  coverage: number;
  together: number;
  /** The best note's keyword score, where 1 is a note of the usual length that has each word once. */
  match: number;
  /** How far that score stands above the fifth best note's, on the same scale. */
  lead: number;
  /** How much was matched: four rare words together are no accident, where one may be. */
  substance: number;
  /** Neighbouring words of the query that are neighbours in a passage, from 0 to 1. */
  phrases: number;
  /** 1 when the query has a name that none of the best notes holds. */
  missingEntity: number;
  /** Grows with the index, which offers more chances of a match by accident. */
  logCorpusSize: number;
  /** The logarithm of the best note's length, which its keyword score is the lower for. */
  length: number;
  /** How many words name the subject. */
  words: number;
  /** Null without vectors. */
  embedding: VectorFeatures | null;
};

/** The closeness of the closest passage, and the mean of the closest few. `shared` is the former's coverage. */
export type VectorFeatures = { closest: number; few: number; shared: number };

const READ = 10;
const FEW = 5;
const STRETCH_WORDS = 15;

/** What the title, the date or the collection says counts for every stretch. */
function bestStretch(candidate: Candidate, subjects: Subject[], ranking: Ranking): number {
  const { terms, tf } = candidate;
  const width = (STRETCH_WORDS * terms.body.length) / Math.max(1, terms.length);
  const found: { start: number; subject: Subject }[] = [];
  let everywhere = 0;
  for (const subject of subjects) {
    const share = held(subject, candidate, ranking, "tf");
    if (tf.head[subject.at] || (share === 1 && tf.body[subject.at] === 0)) everywhere += subject.worth;
    else if (share === 1) for (const start of ownPositions(terms.body, subject.term)) found.push({ start, subject });
  }
  found.sort((a, b) => a.start - b.start);
  let best = 0;
  for (let first = 0; first < found.length; first++) {
    const within = new Set<Subject>();
    for (let at = first; at < found.length && found[at]!.start < found[first]!.start + width; at++)
      within.add(found[at]!.subject);
    best = Math.max(best, sum([...within].map(({ worth }) => worth)));
  }
  return everywhere + best;
}

/** The keyword score of a note of the usual length that has each word once. */
function fullScore(terms: Weighted[]): number {
  return sum(terms.map(({ idf, weight }) => idf * weight)) || 1;
}

function bestMatch(top: Candidate[], subjects: Subject[], ranking: Ranking): number {
  const { terms, statistics } = ranking.query;
  // A word that every note has is no help in ranking them, but is still found.
  const least = 0.15 * idfOf(0, statistics);
  const weighted = terms.map(({ idf, weight }) => ({ idf: idf + least, weight }));
  const scores = top.map((candidate) => {
    const { noteTf } = candidate;
    const body = [...noteTf.body];
    for (const subject of subjects) {
      if (!noteTf.head[subject.at]) body[subject.at] ||= held(subject, candidate, ranking, "noteTf");
    }
    return noteScoreOf(weighted, { ...noteTf, body }, statistics);
  });
  return largest(scores) / fullScore(weighted);
}

function leadOf({ candidates, query }: Ranking): number {
  const notes = firstPerNote(candidates, ({ document }) => document.id, READ);
  const scores = notes.map(({ noteScore }) => noteScore).sort((a, b) => b - a);
  return ((scores[0] ?? 0) - (scores[FEW - 1] ?? 0)) / fullScore(query.terms);
}

function namesAmong(subjects: Subject[], { query }: Ranking): Subject[] {
  // German gives every noun a capital, so there it marks no name.
  if (query.language === "de") return [];
  return subjects.filter(
    ({ term: { word } }) => word.typed[0] !== word.typed[0]!.toLowerCase() && !query.text.startsWith(word.typed),
  );
}

function vectorFeatures(ranking: Ranking, subjects: Subject[]): VectorFeatures | null {
  const { candidates, embedding } = ranking;
  if (!embedding) return null;
  const few = candidates
    .filter(({ cosine }) => cosine !== null)
    .sort((a, b) => b.cosine! - a.cosine!)
    .slice(0, FEW);
  if (few.length === 0) return null;
  const values = few.map(({ cosine }) => closeness(cosine!, embedding.calibration));
  return { closest: values[0]!, few: sum(values) / few.length, shared: coverageOf(few[0]!, subjects, ranking) };
}

export function featuresOf(ranking: Ranking): Features {
  const { candidates, query } = ranking;
  const top = candidates.slice(0, READ);
  const subjects = subjectsOf(ranking);
  const names = namesAmong(subjects, ranking);
  const best = (measure: (each: Candidate) => number): number => largest(top.map(measure));
  const worth = sum(subjects.map((subject) => subject.worth)) || 1;
  const wordSize = sum(query.terms.map(sizeOf)) / (query.terms.length || 1);
  const matched = (each: Candidate): number =>
    sum(subjects.map((subject) => subject.worth * subject.size * held(subject, each, ranking, "tf")));
  return {
    coverage: best((each) => coverageOf(each, subjects, ranking)),
    together: best((each) => bestStretch(each, subjects, ranking)) / worth,
    match: bestMatch(top, subjects, ranking),
    lead: leadOf(ranking),
    substance: Math.log1p(best(matched)),
    phrases: Math.min(1, (best(({ tf }) => tf.adjacent.filter(Boolean).length) * wordSize ** 2) / 2),
    missingEntity: Number(
      top.slice(0, FEW).every((each) => names.some((name) => held(name, each, ranking, "noteTf") === 0)),
    ),
    logCorpusSize: Math.min(3.7, Math.log10(Math.max(1, query.statistics.passages))),
    length: Math.log1p(top[0]?.noteTf.length ?? 0),
    words: sum(subjects.map(({ size }) => size)),
    embedding: vectorFeatures(ranking, subjects),
  };
}
