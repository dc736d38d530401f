/** Scores passages, and the notes around them, by a query's terms. */
import type { PassageTerms, Statistics } from "../../store/store.ts";
import type { Term } from "../query/terms.ts";
import { WEIGHTS } from "../query/weights.ts";

/** How often each term stands in a passage, and how often each is followed closely by the next. */
export type TermFrequencies = { body: number[]; head: number[]; adjacent: number[]; length: number };

export type Weighted = Pick<Term, "idf" | "weight">;

/** A note is read this many passages either way, so that a book costs no more than a long note. */
export const REACH = 12;
const SPACE = 32;
const NOWHERE: number[] = [];

/**
 * Where these terms stand in a passage's. `indexOf` runs at native speed even in a process that has only just started,
 * and three times as fast when the needle contains no space, so the ends of a term are checked apart.
 */
function positions(text: string, terms: string[], as: "whole" | "start" | "end" = "whole"): number[] {
  let found = NOWHERE;
  for (let each = 0; each < terms.length; each++) {
    const term = terms[each]!;
    for (let at = text.indexOf(term); at >= 0; at = text.indexOf(term, at + term.length)) {
      const starts = text.charCodeAt(at - 1) === SPACE;
      const ends = text.charCodeAt(at + term.length) === SPACE;
      if (as === "end" ? starts || !ends : !starts || (as === "whole" && !ends)) continue;
      if (found === NOWHERE) found = [at];
      else found.push(at);
    }
  }
  return found;
}

function ownPositions(text: string, { forms, prefix }: Term): number[] {
  return prefix ? [...positions(text, forms), ...positions(text, [prefix], "start")] : positions(text, forms);
}

export function termFrequencies(terms: Term[], { head, body, length }: PassageTerms): TermFrequencies {
  const tf: TermFrequencies = { body: [], head: [], adjacent: [], length };
  let before = NOWHERE;
  for (let at = 0; at < terms.length; at++) {
    const term = terms[at]!;
    const here = ownPositions(body, term);
    let adjacent = 0;
    if (here.length > 0 && before.length > 0) {
      const { forms, prefix } = terms[at - 1]!;
      const reach = (forms[0] ?? prefix!).length + WEIGHTS.adjacentGap;
      for (const start of before) if (here.some((next) => next > start && next - start < reach)) adjacent++;
    }
    let related = term.related.length > 0 ? positions(body, term.related).length : 0;
    if (term.ending) related += positions(body, [term.ending], "end").length;
    tf.body.push(here.length + WEIGHTS.related * related);
    tf.head.push(ownPositions(head, term).length > 0 ? 1 : 0);
    tf.adjacent.push(adjacent);
    before = here;
  }
  return tf;
}

/** The term frequencies of several passages of one note, as if they were one text under one title. */
export function merged(parts: TermFrequencies[]): TermFrequencies {
  const [first, ...others] = parts as [TermFrequencies, ...TermFrequencies[]];
  const total = { body: [...first.body], head: [...first.head], adjacent: [...first.adjacent], length: first.length };
  for (const tf of others) {
    total.length += tf.length;
    for (let at = 0; at < total.body.length; at++) {
      total.body[at]! += tf.body[at]!;
      total.adjacent[at]! += tf.adjacent[at]!;
      total.head[at]! |= tf.head[at]!;
    }
  }
  return total;
}

function bm25(terms: Weighted[], tf: TermFrequencies, averageLength: number, k1: number): number {
  const penalty = WEIGHTS.b;
  const damping = k1 * (1 - penalty + (penalty * tf.length) / averageLength);
  let score = 0;
  for (let at = 0; at < terms.length; at++) {
    const { idf, weight } = terms[at]!;
    const count = tf.body[at]! + WEIGHTS.head * tf.head[at]!;
    const pairs = tf.adjacent[at]!;
    score += (weight * idf * count) / (count + damping);
    if (pairs > 0) score += (WEIGHTS.adjacent * weight * (idf + terms[at - 1]!.idf) * pairs) / (pairs + damping);
  }
  return score * (k1 + 1);
}

function averageLength({ terms, passages }: Statistics): number {
  return Math.max(1, terms / Math.max(1, passages));
}

export function passageScoreOf(terms: Weighted[], tf: TermFrequencies, statistics: Statistics): number {
  return bm25(terms, tf, averageLength(statistics), WEIGHTS.k1);
}

export function noteScoreOf(terms: Weighted[], tf: TermFrequencies, statistics: Statistics): number {
  const perNote = Math.max(1, Math.min(2 * REACH + 1, statistics.passages / Math.max(1, statistics.documents)));
  return bm25(terms, tf, averageLength(statistics) * perNote, WEIGHTS.noteK1);
}

/** The score of a text of the usual length that has each term once. */
export function fullScore(terms: Weighted[]): number {
  return terms.reduce((total, { idf, weight }) => total + idf * weight, 0) || 1;
}
