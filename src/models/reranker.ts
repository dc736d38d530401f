import { callHost } from "../host/client.ts";
import { catalogued, PROFILES } from "./catalogue.ts";
import type { Reranker } from "./model.ts";
import { type ModelContext, readyModel, resolveModel } from "./resolve.ts";

/** The reranker of the settings. Without `download`, using one that is not installed fails with `model-missing`. */
export function openReranker(context: ModelContext, options: { download?: boolean } = {}): Reranker {
  const { settings } = context.config;
  const id = settings.reranker || PROFILES[settings.profile].reranker;
  return {
    id,
    englishOnly: catalogued(id)?.englishOnly ?? false,
    async score(query, passages, signal) {
      if (passages.length === 0) return [];
      const model = await readyModel(context, resolveModel(id, "reranker"), { ...options, signal });
      return callHost(context, "rerank", { model, query, passages }, { signal });
    },
  };
}
