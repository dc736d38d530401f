import { callHost } from "../ipc/client.ts";
import type { Config } from "../settings/config.ts";
import { catalogued, PROFILES } from "./catalogue.ts";
import { customReranker } from "./custom.ts";
import type { Reranker } from "./model.ts";
import { canonicalName, isServed, type ModelContext, resolveModel, withModel } from "./resolve.ts";

export function chosenReranker(config: Config): string {
  const { settings, origins } = config;
  return canonicalName(config, settings.reranker || PROFILES[settings.profile].reranker, origins.reranker);
}

/** The reranker of the settings. Without `download`, using one that is not installed fails with `model-missing`. */
export function openReranker(context: ModelContext, options: { download?: boolean } = {}): Reranker {
  if (context.custom?.reranker) return customReranker(context.custom.reranker);
  const id = chosenReranker(context.config);
  if (isServed(id)) {
    const { servedReranker }: typeof import("./served.ts") = require("./served.ts");
    return servedReranker(context, id);
  }
  return {
    id,
    englishOnly: catalogued(id)?.englishOnly ?? false,
    async score(query, passages, signal) {
      if (passages.length === 0) return [];
      return withModel(context, resolveModel(id, "reranker"), { ...options, signal }, (model) =>
        callHost(context, "rerank", { model, query, passages }, { signal }),
      );
    },
  };
}
