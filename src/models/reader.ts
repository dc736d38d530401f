import { callHost } from "../ipc/call.ts";
import { READER } from "./catalogue.ts";
import type { Reader } from "./model.ts";
import { installedModel, type ModelContext } from "./resolve.ts";

/** Null when the reader is not installed. It is never downloaded from here. */
export function openReader(context: ModelContext): Reader | null {
  const model = installedModel(context.config, READER);
  if (!model) return null;
  return {
    id: model.id,
    englishOnly: model.englishOnly,
    read: async (question, passages, signal) =>
      passages.length === 0 ? [] : callHost(context, "read", { model, question, passages }, { signal }),
  };
}
