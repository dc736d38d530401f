/** How much of what a query is about a passage contains. */
import { sum } from "../../vectors/numbers.ts";
import type { AnalysedQuery, Described } from "../query/analyse.ts";
import type { Term } from "../query/terms.ts";
import { idfOf } from "../query/terms.ts";
import type { Candidate } from "../retrieve/candidates.ts";
import { timeliness } from "./boosts.ts";

export type Asked = { query: AnalysedQuery; described: Described };

/** A term that names what the query is about. `worth` is what finding it tells, and `size` its share of a word. */
export type Subject = { term: Term; at: number; worth: number; size: number };

export function sizeOf({ word: { kind, folded } }: Term): number {
  if (kind !== "word") return 0.3;
  // Thai and similar scripts are cut into syllable-sized words.
  return folded >= "\u0e00" && folded < "\u1800" ? 0.5 : 1;
}

/** All of the terms, when each only frames a question. */
export function subjectsOf({ terms, statistics }: AnalysedQuery): Subject[] {
  const all = terms.map((term, at) => {
    // A small index cannot tell a rare word from a common one that it happens to lack. Length can: short words are common.
    const rarity = term.word.kind === "word" ? Math.min(1, 0.25 + 0.09 * term.word.folded.length) : 1;
    const idf = statistics.passages > 2 ? term.idf / idfOf(0, statistics) : 1;
    return { term, at, worth: (0.3 + idf) * term.weight * rarity, size: sizeOf(term) };
  });
  const specific = all.filter(({ term }) => !term.word.framing);
  return specific.length > 0 ? specific : all;
}

/** In words of its subject: a query is short up to the first, and long from the second. */
const [SHORT, LONG] = [3, 8];

/** From 0 for a short query, in which every word matters, to 1 for a long one, of which no passage has every word. */
export function verbosity(query: AnalysedQuery): number {
  const words = sum(subjectsOf(query).map(({ size }) => size));
  return Math.max(0, Math.min(1, (words - SHORT) / (LONG - SHORT)));
}

/** From 0 to 1, in the passage itself or in its note. Its date and its collection's description count too. */
export function presence(
  { term, at }: Subject,
  candidate: Candidate,
  { query, described }: Asked,
  where: "tf" | "noteTf",
): number {
  if (described.get(candidate.document.collection)?.has(term)) return 1;
  if (term.ofTime && timeliness(candidate, query.period) > 0) return 1;
  return Math.min(1, candidate[where].body[at]! + candidate[where].head[at]!);
}

function subjectShare(subjects: Subject[], counts: (subject: Subject) => number): number {
  let [held, all] = [0, 0];
  for (const each of subjects) {
    held += each.worth * counts(each);
    all += each.worth;
  }
  return held / (all || 1);
}

/** Of the score before reranking. */
const CLOSE_TO_BEST = 0.8;

/** A reranker may like a passage for having a figure or a name. Without the query's words or a like score, it is on another subject. */
export function sharesSubject({ signals, score }: Candidate, best: Candidate): boolean {
  const share = (signals.firstStage ?? score) / (best.signals.firstStage ?? best.score);
  return signals.coverage! > best.signals.coverage! / 2 || share >= CLOSE_TO_BEST;
}

/** What only the rest of its note contains counts half, if the passage has something of its own: a word, or a vector. */
export function coverageOf(candidate: Candidate, subjects: Subject[], asked: Asked): number {
  const share = (where: "tf" | "noteTf"): number =>
    subjectShare(subjects, (each) => presence(each, candidate, asked, where));
  const own = share("tf");
  return own === 0 && candidate.cosine === null ? 0 : (own + share("noteTf")) / 2;
}
