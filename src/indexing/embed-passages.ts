/** From the texts of passages' segments to their vectors. */

import type { Embedder } from "../models/model.ts";
import type { EmbeddingInput, PassageVectors } from "../store/store.ts";

/** The whole's vector is the mean of its segments' by their lengths, which costs no further run of the model. */
export async function embedPassages(
  embedder: Embedder,
  inputs: EmbeddingInput[],
  signal?: AbortSignal,
): Promise<PassageVectors[]> {
  const all = inputs.flatMap(({ texts }) => texts);
  const vectors = all.length > 0 ? [...(await embedder.embed(all, "passage", signal))] : [];
  return inputs.map(({ key, texts }) => {
    const segments = vectors.splice(0, texts.length);
    if (segments.length === 1) return { key, vector: segments[0]! };
    const vector = segments[0]!.map((_, at) =>
      segments.reduce((sum, each, of) => sum + each[at]! * texts[of]!.length, 0),
    );
    return { key, vector, segments };
  });
}
