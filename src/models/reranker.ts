import { callHost } from "../ipc/call.ts";
import type { Config } from "../settings/config.ts";
import { catalogued, PROFILES, SMALL_RERANKER } from "./catalogue.ts";
import { customReranker } from "./custom.ts";
import type { Reranker } from "./model.ts";
import { withModel } from "./ready.ts";
import { canonicalName, installedModel, isServed, type ModelContext, resolveModel } from "./resolve.ts";

export function chosenReranker(config: Config): string {
  const { settings, origins } = config;
  return canonicalName(config, settings.reranker || PROFILES[settings.profile].reranker, origins.reranker);
}

/** The reranker of the settings. Without `download`, using one that is not installed fails with `model-missing`. */
export async function openReranker(context: ModelContext, options: { download?: boolean } = {}): Promise<Reranker> {
  if (context.custom?.reranker) return customReranker(context.custom.reranker);
  const id = chosenReranker(context.config);
  if (isServed(id)) return (await import("./served.ts")).servedReranker(context, id);
  return localReranker(context, id, options);
}

/** The small reranker on this machine, whatever the settings choose. Null when it is not installed. */
export function openInstalledSmallReranker(context: ModelContext): Reranker | null {
  return installedModel(context.config, SMALL_RERANKER) && localReranker(context, SMALL_RERANKER, {});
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
