/** Tells two kinds of text apart by their vectors, where a list of cue words would know only some of them. */

import { dot, toUnit } from "../vectors/quantise.ts";
import { CONTRASTS } from "./contrasts.fitted.ts";

type Direction = { direction: string; scale: number; bias: number };

/**
 * `stance` is above 0 for a decision or a result, and under it for a question, a plan or a problem. `aspect` is above 0
 * for a word that is said of something else ("cost"), and under it for a subject ("chess").
 * Undefined for an embedder that was not fitted for.
 */
export function contrast(
  name: keyof typeof CONTRASTS,
  embedder: string | undefined,
): ((vector: ArrayLike<number>) => number) | undefined {
  const fitted = (CONTRASTS[name] as Record<string, Direction>)[embedder ?? ""];
  if (!fitted) return undefined;
  const weights = new Int8Array(Uint8Array.fromBase64(fitted.direction).buffer);
  return (vector) => fitted.scale * dot(weights, toUnit(vector)) + fitted.bias;
}
