/** What comes with a local embedder without being asked for: a small reranker, and the int8 form of an older file. */

import { existsSync } from "node:fs";
import { toBrainError } from "../errors.ts";
import type { ModelSpec } from "../ipc/model-types.ts";
import type { Config } from "../settings/config.ts";
import { catalogued, PROFILES, profileOf } from "./catalogue.ts";
import { isAgreed, isWithdrawn } from "./multilingual.ts";
import { isComplete, type ModelContext, removalMark } from "./resolve.ts";

export function missingCompanions(config: Config, embedder: string): ModelSpec[] {
  if (config.settings.offline) return [];
  const ids = [embedder, ...(profileOf(embedder) === "multilingual" ? [] : [PROFILES.fast.reranker])];
  const unasked = ids
    .flatMap((id) => catalogued(id) ?? [])
    .filter((spec) => !existsSync(removalMark(config, spec)) && !isWithdrawn(config, spec));
  const agreed = [catalogued(PROFILES.multilingual.reranker)!].filter((spec) => isAgreed(config, spec));
  return [...unasked, ...agreed].filter((spec) => spec.int8File !== undefined && !isComplete(config, spec));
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
