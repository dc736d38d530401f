import { callHost } from "../ipc/call.ts";
import { CHECKER } from "./catalogue.ts";
import type { Checker } from "./model.ts";
import { installedModel, type ModelContext } from "./resolve.ts";

/** Null when the checker is not installed. `checker-fetch.ts` downloads it. */
export function openChecker(context: ModelContext): Checker | null {
  const model = installedModel(context.config, CHECKER);
  if (!model) return null;
  return {
    id: model.id,
    englishOnly: model.englishOnly,
    judge: async (pairs, signal) =>
      pairs.length === 0 ? [] : callHost(context, "judge", { model, pairs }, { signal }),
  };
}
