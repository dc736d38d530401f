/** A program's own embedder and reranker as ours, with what they return checked before it is stored or ranked by. */

import type { CustomEmbedder, CustomReranker } from "../custom-models.ts";
import { conceal } from "../document/secrets/redact.ts";
import { BrainError, errorMessage } from "../errors.ts";
import { toUnit } from "../vectors/quantise.ts";
import type { Embedder, Reranker } from "./model.ts";

/** Starts the id of such a model. */
export const CUSTOM = "program:";

async function called<T>(name: string, count: number, work: () => Promise<T[]>): Promise<T[]> {
  let results: T[];
  try {
    results = await work();
  } catch (cause) {
    throw new BrainError("model-failed", { message: `${name} failed: ${errorMessage(cause)}`, cause });
  }
  if (results?.length === count) return results;
  throw new BrainError("model-failed", { message: `${name} gave ${results?.length ?? 0} results for ${count} texts.` });
}

/** `given` is absent, or another one, in every process but the one that embedded the index. */
export function customEmbedder(id: string, given: CustomEmbedder | undefined): Embedder {
  const name = id.slice(CUSTOM.length);
  const own = given?.name === name ? given : undefined;
  return {
    id,
    englishOnly: false,
    remote: own?.local !== true,
    async embed(texts, as, signal) {
      if (!own) {
        const message = `The index was embedded by "${name}", a program's own embedder, which only that program can run.`;
        throw new BrainError("model-missing", { message, fix: "pass it to openBrain, or run brain models use fast" });
      }
      if (texts.length === 0) return [];
      const vectors = await called(name, texts.length, () =>
        own.embed(own.local ? texts : texts.map(conceal), as, signal),
      );
      return vectors.map((numbers) => {
        const vector = toUnit(numbers ?? []);
        if (vector.every(Number.isFinite) && vector.length > 0 && vector.length === vectors[0]!.length) return vector;
        throw new BrainError("model-failed", {
          message: `${name} must give vectors of finite numbers, of one length.`,
        });
      });
    },
  };
}

export function customReranker(own: CustomReranker): Reranker {
  return {
    id: CUSTOM + own.name,
    englishOnly: false,
    remote: own.local !== true,
    async score(query, passages, signal) {
      const scores = await called(own.name, passages.length, () =>
        own.score(own.local ? query : conceal(query), passages, signal),
      );
      if (scores.every(Number.isFinite)) return [...scores];
      throw new BrainError("model-failed", { message: `${own.name} gave a score that is no finite number.` });
    },
  };
}
