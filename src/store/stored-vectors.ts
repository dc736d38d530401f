/** Vectors on their way into a store, and out of one into another. */

import { BrainError } from "../errors.ts";
import { toInt8 } from "../vectors/quantise.ts";
import type { PassageVectors, Store } from "./store.ts";

export type Quantised = { key: string; whole: Int8Array; segments: Int8Array[] | null };

/** Throws unless all have one length and a direction. */
export function quantised(embedder: string, given: PassageVectors[]): Quantised[] {
  const rows = given.map(({ key, vector, segments = [] }) => ({
    key,
    whole: toInt8(vector),
    segments: segments?.map(toInt8) ?? null,
  }));
  const isSound = (vector: Int8Array): boolean => vector.length === rows[0]!.whole.length && vector.some(Boolean);
  if (rows.every(({ whole, segments }) => isSound(whole) && (segments ?? []).every(isSound))) return rows;
  throw new BrainError("bad-vectors", { message: `${embedder} gave an empty vector, or vectors of unequal lengths.` });
}

/** By passage, as `putVectors` takes them. */
export async function readVectors(store: Store, ids: number[]): Promise<Map<number, Omit<PassageVectors, "key">>> {
  const [wholes, segments] = [await store.vectors(ids), await store.segmentVectors(ids)];
  return new Map(
    Array.from(wholes, ([id, whole]) => [
      id,
      { vector: Float32Array.from(whole), segments: segments.get(id)?.map((each) => Float32Array.from(each)) ?? null },
    ]),
  );
}

/** `dimensions` is null until the embedder has stored a vector. */
export function requireDimensions(id: string, dimensions: number | null, given: number): void {
  if (dimensions === null || dimensions === given) return;
  const message = `${id} now gives vectors of ${given} dimensions, but the index contains its vectors of ${dimensions}.`;
  throw new BrainError("embedder-changed", { message, fix: "brain index --rebuild" });
}
