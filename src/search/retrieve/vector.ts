/** Finds and measures candidates by their vectors. */
import type { Scope, Store } from "../../store/store.ts";
import { meanDirection } from "../../vectors/quantise.ts";
import type { QueryEmbedding } from "../query/embedding.ts";
import { WEIGHTS } from "../query/weights.ts";
import type { Candidate } from "./candidates.ts";

/** A vector with its nearest passages, and the cosine that counts for nothing against it. */
export type Probe = { vector: Float32Array; ids: number[]; floor: number };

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
  return { vector, floor, ids: nearest.slice(0, 2 * depth).map(({ id }) => id) };
}

/** The query's vector moved toward its best passages, which say the same thing at length and in the notes' words. */
export async function rocchio(store: Store, { vector }: QueryEmbedding, ranked: Candidate[]): Promise<Float32Array> {
  const best = await store.vectors(ranked.slice(0, WEIGHTS.feedbackPassages).map(({ id }) => id));
  const mean = meanDirection([...best.values()]);
  return vector.map((value, at) => value + WEIGHTS.feedback * (mean[at] ?? 0));
}

async function cosinesOf(
  store: Store,
  embedding: QueryEmbedding,
  vector: Float32Array,
  of: Candidate[],
): Promise<Map<number, number>> {
  const found =
    of.length > 0
      ? await store.similarities(
          embedding.embedder.id,
          vector,
          of.map(({ id }) => id),
        )
      : [];
  return new Map(found.map(({ id, similarity }) => [id, similarity]));
}

/** The candidates, each with its `cosine` with the query and its `vectorScore` against the probe. */
export async function withVectorScores(
  store: Store,
  embedding: QueryEmbedding,
  { vector, floor }: Probe,
  candidates: Candidate[],
): Promise<Candidate[]> {
  const own = await cosinesOf(
    store,
    embedding,
    embedding.vector,
    candidates.filter(({ cosine }) => cosine === null),
  );
  const moved = vector === embedding.vector ? null : await cosinesOf(store, embedding, vector, candidates);
  return candidates.map((candidate) => {
    const cosine = candidate.cosine ?? own.get(candidate.id) ?? null;
    const vectorScore = Math.max(0, ((moved ? moved.get(candidate.id) : cosine) ?? floor) - floor);
    return { ...candidate, cosine, vectorScore };
  });
}
