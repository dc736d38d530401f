import { callHost } from "../ipc/call.ts";
import type { Config } from "../settings/config.ts";
import { catalogued, PROFILES } from "./catalogue.ts";
import { customReranker } from "./custom.ts";
import { profileInUse } from "./embedder.ts";
import type { Reranker } from "./model.ts";
import { withModel } from "./ready.ts";
import { canonicalName, installedModel, isServed, type ModelContext, resolveModel } from "./resolve.ts";

/** `embedder` is the index's. */
export function chosenReranker(config: Config, embedder?: string | null): string {
  const { settings, origins } = config;
  const { reranker } = PROFILES[profileInUse(config, embedder)];
  return canonicalName(config, settings.reranker || reranker, origins.reranker);
}

/** The reranker of the settings. Without `download`, using one that is not installed fails with `model-missing`. */
export async function openReranker(
  context: ModelContext,
  options: { download?: boolean; embedder?: string | null } = {},
): Promise<Reranker> {
  if (context.custom?.reranker) return customReranker(context.custom.reranker);
  const id = chosenReranker(context.config, options.embedder);
  if (isServed(id)) return (await import("./served.ts")).servedReranker(context, id);
  return localReranker(context, id, { download: options.download });
}

/** A model of the catalogue, whatever the settings choose. Null when it is not installed. */
export function openInstalledReranker(context: ModelContext, id: string): Reranker | null {
  return installedModel(context.config, id) && localReranker(context, id, {});
}

function localReranker(context: ModelContext, id: string, options: { download?: boolean }): Reranker {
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
