/** Makes one score of a candidate's keyword and vector evidence: a weighted sum of named features. */

import { nameKey } from "../../language/fold.ts";
import type { Settings } from "../../settings/all.ts";
import { type Features, weightedSum, weightsOf } from "../../vectors/linear.ts";
import { largest } from "../../vectors/numbers.ts";
import { isParagraph } from "../query/analyse.ts";
import { type Candidate, rescored } from "../retrieve/candidates.ts";
import { shareOf } from "./boosts.ts";
import type { Asked } from "./coverage.ts";
import { coverageOf, subjectsOf, verbosity } from "./coverage.ts";
import { FUSION } from "./fusion.fitted.ts";

/** The usual constant of reciprocal rank fusion. */
const RANK_OFFSET = 60;
/** The value of `search.keyword_weight` at which the fitted weights apply as they are. */
const NEUTRAL_WEIGHT = 0.6;
/** A note of one passage is not the worse for having no second. */
const LONE_SUPPORT = 0.7;
/** A passage that has only a framing word of the query, such as "note", is still a hit, though the last. */
const LEAST_KEPT = 0.001;

function byRank(values: number[]): number[] {
  const ranks = new Map(values.toSorted((a, b) => a - b).map((value, at) => [value, values.length - 1 - at]));
  return values.map((value) => (value > 0 ? RANK_OFFSET / (RANK_OFFSET + ranks.get(value)!) : 0));
}

/**
 * `keyword` and `note` are BM25 as a share of the best candidate's, so some passage always scores 1. Beside vectors they are
 * discounted by `coverage`, which is absolute, and most for a short query: "ticket" alone is no match for "speeding ticket",
 * and must not outvote a note that means it in other words.
 */
function keywordFeatures(candidates: Candidate[], asked: Asked): Features[] {
  const { query } = asked;
  const subjects = subjectsOf(query);
  // No other text covers much of a paragraph.
  const strictness = isParagraph(query) ? 0 : 2 - verbosity(query);
  const best = largest(candidates.map(({ passageScore }) => passageScore)) || 1;
  const bestNote = largest(candidates.map(({ noteScore }) => noteScore)) || 1;
  const wording = ` ${nameKey(query.text)} `;
  const notes = new Map<number, { best: number; named: number }>();
  for (const { document, passageScore, tf } of candidates) {
    const note = notes.getOrInsertComputed(document.id, () => {
      const inTitle = shareOf(query.terms, (_, at) => tf.head[at]!);
      const isNamed = inTitle > 0 && wording.includes(` ${nameKey(document.title.replace(/ \([^()]*\)$/, ""))} `);
      return { best: 0, named: isNamed ? Math.sqrt(inTitle) : 0 };
    });
    note.best = Math.max(note.best, passageScore);
  }
  return candidates.map((candidate) => {
    const { document, passageScore, noteScore, tf } = candidate;
    const { best: bestOfNote, named } = notes.get(document.id)!;
    // A note lifts each of its passages in proportion, so that one that matches nothing gains nothing.
    const lift = (noteScore * passageScore) / (bestOfNote || 1);
    const [keyword, note, coverage] = [passageScore / best, lift / bestNote, coverageOf(candidate, subjects, asked)];
    const kept = Math.max(LEAST_KEPT, coverage ** strictness);
    return {
      keyword,
      note,
      coverage,
      keywordCovered: keyword * kept,
      noteCovered: note * kept,
      phrases: Math.min(2, tf.adjacent.filter(Boolean).length) / 2,
      named,
    };
  });
}

/**
 * `meaning` is the closeness of the passage's closest segment, `whole` that of all of it, and `support` that of the second
 * closest passage of its note. The query as asked finds the one line, and the moved query finds more on a wide subject.
 */
function vectorFeatures(candidates: Candidate[], words: Features[] | null): Features[] {
  const support = new Map<number, number>();
  for (const [id, passages] of Map.groupBy(candidates, ({ document }) => document.id)) {
    const [first = 0, second = LONE_SUPPORT * first] = passages
      .map(({ vectorScore }) => vectorScore)
      .sort((a, b) => b - a);
    support.set(id, second);
  }
  return candidates.map(({ cosine, vectorScore, wholeScore, feedbackScore, document }, at): Features => {
    // A passage that is still to be embedded is taken to be as close as its words suggest.
    if (cosine === null) return { meaning: (words?.[at]?.coverage ?? 0) * LONE_SUPPORT };
    return {
      meaning: (vectorScore + feedbackScore) / 2,
      whole: wholeScore,
      support: support.get(document.id)!,
      cosine,
    };
  });
}

/** Scores from 0 to 1. `keywordWeight` is 1 without vectors, and 0 without keywords. */
export function fuse(
  candidates: Candidate[],
  asked: Asked & { embedder?: string },
  method: Settings["search.fusion"],
  keywordWeight: number,
): Candidate[] {
  const words = keywordFeatures(candidates, asked);
  const vectors =
    keywordWeight === 1 ? words.map(() => ({})) : vectorFeatures(candidates, keywordWeight > 0 ? words : null);
  const { keyword, coverage } = FUSION.keyword;
  // A paragraph is like a whole note more than like any passage of it.
  const forParagraph = isParagraph(asked.query) && { keyword: keyword / 5, coverage: coverage / 5 };
  const weights =
    keywordWeight === 1 ? { ...FUSION.keyword, ...forParagraph } : weightsOf(FUSION.hybrid, asked.embedder ?? "");
  const scores = (features: Features[], neutral: number): number[] => {
    const sums = features.map((each) => Math.max(0, weightedSum(weights, each)));
    return method === "rank" ? byRank(sums) : sums.map((value) => value / neutral);
  };
  const [byWords, byVectors] = [scores(words, NEUTRAL_WEIGHT), scores(vectors, 1 - NEUTRAL_WEIGHT)];
  const fused = byWords.map((value, at) => keywordWeight * value + (1 - keywordWeight) * byVectors[at]!);
  const best = largest(fused) || 1;
  return candidates.map((candidate, at) => rescored(candidate, fused[at]! / best, { ...words[at], ...vectors[at] }));
}

/** Equal scores are ordered by place, so that a rebuilt index gives the same list. */
export function byScore(a: Candidate, b: Candidate): number {
  if (a.score !== b.score || a.document === b.document) return b.score - a.score || a.terms.position - b.terms.position;
  const [left, right] = [a.document, b.document];
  return (left.collection === right.collection ? left.path < right.path : left.collection < right.collection) ? -1 : 1;
}
