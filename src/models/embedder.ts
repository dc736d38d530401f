/** Which embedder the user wants, and a handle on it that costs nothing until it is used. */
import type { Config } from "../config.ts";
import { callHost } from "../host/client.ts";
import { unpackVector } from "../host/protocol.ts";
import { catalogued, PROFILES } from "./catalogue.ts";
import type { Embedder } from "./model.ts";
import { type ModelContext, readyModel, resolveModel } from "./resolve.ts";

/** `explicit`: the user chose a profile or a model. A default never changes the embedder of an index. */
export function chosenEmbedder({ settings, origins }: Config): { id: string; explicit: boolean } {
  if (settings.embedder) return { id: resolveModel(settings.embedder, "embedder").id, explicit: true };
  return { id: PROFILES[settings.profile].embedder, explicit: origins.profile !== undefined };
}

/** Without `download`, using a model that is not installed fails with the code `model-missing`. */
export function openEmbedder(context: ModelContext, id: string, options: { download?: boolean } = {}): Embedder {
  return {
    id,
    englishOnly: catalogued(id)?.englishOnly ?? false,
    async embed(texts, as, signal) {
      if (texts.length === 0) return [];
      const model = await readyModel(context, resolveModel(id, "embedder"), { ...options, signal });
      return (await callHost(context, "embed", { model, texts, as }, { signal })).map(unpackVector);
    },
  };
}
