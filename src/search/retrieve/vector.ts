/** Finds and measures candidates by their vectors. */
import { isBlind } from "../../models/calibration.ts";
import type { Neighbour, Scope, Store } from "../../store/store.ts";
import { meanDirection } from "../../vectors/quantise.ts";
import type { QueryEmbedding } from "../query/embedding.ts";
import { WEIGHTS } from "../query/weights.ts";
import type { Candidate } from "./candidates.ts";

/** A vector with its nearest passages. The cosine `floor` counts for nothing against it, and `range` more counts for 1. */
export type Probe = { vector: Float32Array; ids: number[]; floor: number; range: number };

export async function probe(
  store: Store,
  embedding: QueryEmbedding,
  vector: Float32Array,
  scope: Scope,
  depth: number,
): Promise<Probe> {
  const nearest = await store.nearest(embedding.embedder.id, vector, scope, Math.max(WEIGHTS.cosineDepth, depth));
  // In a large index a far neighbour shows what "nothing special" is; in a small one, the embedder's own range does.
  const unrelated = Math.min(embedding.calibration.unrelated, (nearest[0]?.similarity ?? 0) - 0.01);
  const floor = nearest[WEIGHTS.cosineDepth - 1]?.similarity ?? unrelated;
  const measured = embedding.calibration.related - embedding.calibration.unrelated;
  // An embedder that cannot tell an answer from any other text must not outvote a match in words.
  const range = isBlind(embedding.calibration)
    ? Math.max(measured, 2 * ((nearest[0]?.similarity ?? 0) - floor))
    : measured;
  return { vector, floor, range, ids: nearest.slice(0, 2 * depth).map(({ id }) => id) };
}

/**
 * The query's vector moved toward its best passages, which say the same thing at length and in the notes' words.
 * `trust` is from 0 to 1.
 */
export async function rocchio(
  store: Store,
  { vector }: QueryEmbedding,
  ranked: Candidate[],
  trust: number,
): Promise<Float32Array> {
  const best = await store.vectors(ranked.slice(0, WEIGHTS.feedbackPassages).map(({ id }) => id));
  const mean = meanDirection([...best.values()]);
  return vector.map((value, at) => value + trust * WEIGHTS.feedback * (mean[at] ?? 0));
}

async function cosinesOf(
  store: Store,
  embedding: QueryEmbedding,
  vector: Float32Array,
  of: Candidate[],
): Promise<Map<number, Neighbour>> {
  const found =
    of.length > 0
      ? await store.similarities(
          embedding.embedder.id,
          vector,
          of.map(({ id }) => id),
        )
      : [];
  return new Map(found.map((each) => [each.id, each]));
}

/** The candidates with their scores against the query's own probe, and against the `moved` one once there is one. */
export async function withVectorScores(
  store: Store,
  embedding: QueryEmbedding,
  [own, moved]: [Probe, Probe?],
  candidates: Candidate[],
): Promise<Candidate[]> {
  const unmeasured = candidates.filter(({ cosine }) => cosine === null);
  const cosines = await cosinesOf(store, embedding, own.vector, unmeasured);
  const afterFeedback = moved && (await cosinesOf(store, embedding, moved.vector, candidates));
  const above = (cosine: number | undefined, { floor, range }: Probe): number =>
    Math.max(0, (cosine ?? floor) - floor) / range;
  return candidates.map((candidate) => {
    const found = cosines.get(candidate.id);
    const [cosine, after] = [found?.similarity ?? candidate.cosine, afterFeedback?.get(candidate.id)];
    const vectorScore = above(cosine ?? undefined, own);
    const [feedbackScore, wholeScore] = moved
      ? [above(after?.similarity, moved), above(after?.whole, moved)]
      : [vectorScore, found ? above(found.whole, own) : candidate.wholeScore];
    return { ...candidate, cosine, vectorScore, feedbackScore, wholeScore };
  });
}
