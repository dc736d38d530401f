/** What comes with a local embedder without being asked for: the small reranker, and the int8 form of an older file. */
import { existsSync } from "node:fs";
import { toBrainError } from "../errors.ts";
import type { ModelSpec } from "../ipc/model-types.ts";
import type { Config } from "../settings/config.ts";
import { catalogued, SMALL_RERANKER } from "./catalogue.ts";
import { isComplete, type ModelContext, removalMark } from "./resolve.ts";

function missingCompanions(config: Config, embedder: string): ModelSpec[] {
  if (config.settings.offline) return [];
  return [catalogued(embedder), catalogued(SMALL_RERANKER)].filter(
    (spec): spec is ModelSpec =>
      spec?.int8File !== undefined && !isComplete(config, spec) && !existsSync(removalMark(config, spec)),
  );
}

/** Everything works without them, so nobody is asked, and a failure is only logged. */
export async function fetchCompanions(context: ModelContext, embedder: string, signal?: AbortSignal): Promise<void> {
  const { config, notify } = context;
  for (const spec of missingCompanions(config, embedder)) {
    try {
      await (await import("./install.ts")).installModel({ config, notify }, spec, { download: true, signal });
    } catch (error) {
      signal?.throwIfAborted();
      notify({ type: "debug", message: toBrainError(error).message });
    }
  }
}
