/**
 * Which embedder the user wants, and a handle on it that loads no model until it is used. An embedder's id is its name,
 * followed by whatever else decides its vectors, as in `/models/mine.gguf?file=1c9e0a7f&query=Q%3A+`.
 */

import { BrainError } from "../errors.ts";
import { callHost } from "../ipc/call.ts";
import type { ModelSpec } from "../ipc/model-types.ts";
import { unpackVector } from "../ipc/protocol.ts";
import type { Config } from "../settings/config.ts";
import { catalogued, PROFILES, prefixesOfFamily, profileOf } from "./catalogue.ts";
import { CUSTOM, customEmbedder } from "./custom.ts";
import type { Embedder } from "./model.ts";
import { isWithdrawn } from "./multilingual.ts";
import { readyModel, withModel } from "./ready.ts";
import {
  canonicalName,
  fingerprint,
  isFileName,
  isInstalled,
  isServed,
  type ModelContext,
  resolveModel,
} from "./resolve.ts";

export type EmbedderOptions = {
  /**
   * Without it, using a model that is not installed fails with the code `model-missing`.
   * `false` also keeps the host from fetching the model's companions.
   */
  download?: boolean;
  /** Runs the model somewhere else than in the host. */
  run?(model: ModelSpec, ...job: Parameters<Embedder["embed"]>): Promise<Float32Array[]>;
};

/** `explicit`: the user chose a profile or a model. A default never changes the embedder of an index. */
export function chosenEmbedder(config: Config): { id: string; explicit: boolean } {
  const { settings, origins } = config;
  if (!settings.embedder) return { id: PROFILES[settings.profile].embedder, explicit: origins.profile !== undefined };
  const name = canonicalName(config, settings.embedder, origins.embedder);
  if (catalogued(name) || name.startsWith(CUSTOM)) return { id: name, explicit: true };
  const traits = Object.entries({
    file: (isFileName(name) && fingerprint(name)) || "",
    query: settings["embedding.query_prefix"],
    passage: settings["embedding.passage_prefix"],
  }).filter(([, value]) => value);
  return { id: traits.length > 0 ? `${name}?${new URLSearchParams(traits)}` : name, explicit: true };
}

/** Where none is chosen, an index that has the multilingual `embedder` is on that profile. */
export function profileInUse({ settings, origins }: Config, embedder?: string | null): keyof typeof PROFILES {
  return origins.profile === undefined && profileOf(embedder) === "multilingual" ? "multilingual" : settings.profile;
}

export function embedderName(id: string): string {
  return id.replace(/\?(file|query|passage)=[^?]*$/, "");
}

export async function openEmbedder(
  context: ModelContext,
  id: string,
  options: EmbedderOptions = {},
): Promise<Embedder> {
  if (id.startsWith(CUSTOM)) return customEmbedder(id, context.custom?.embedder);
  const known = catalogued(id);
  const name = embedderName(id);
  const traits = name === id ? undefined : new URLSearchParams(id.slice(name.length));
  const family = known?.prefixes ?? prefixesOfFamily(name);
  const prefixes = { query: traits?.get("query") ?? family.query, passage: traits?.get("passage") ?? family.passage };
  if (isServed(name)) return (await import("./served.ts")).servedEmbedder(context, id, name, prefixes);
  const inHost: EmbedderOptions["run"] = async (model, texts, as, signal) =>
    (await callHost(context, "embed", { model, texts, as, companions: options.download !== false }, { signal })).map(
      unpackVector,
    );
  return {
    id,
    englishOnly: known?.englishOnly ?? false,
    async embed(texts, as, signal) {
      if (texts.length === 0) return [];
      const spec = { ...resolveModel(name, "embedder"), prefixes };
      const download = options.download && !isWithdrawn(context.config, spec);
      if (download && !isInstalled(context.config, spec)) {
        await readyModel(context, spec, { download: true, signal });
        await (await import("./companions.ts")).fetchCompanions(context, name, signal);
      }
      return withModel(context, spec, { download, signal }, (model) => {
        if (traits?.has("file") && traits.get("file") !== fingerprint(model.file)) {
          const message = `${name} is no longer the file that the index was embedded with.`;
          throw new BrainError("embedder-changed", { message, fix: `brain models use ${name}` });
        }
        return (options.run ?? inHost)(model, texts, as, signal);
      });
    },
  };
}

/** A choice that the index has not followed yet is never passed over in silence. */
export function unappliedChoice(config: Config, current: string): { message: string; fix: string } | null {
  const chosen = chosenEmbedder(config);
  if (!chosen.explicit || chosen.id === current) return null;
  const message = `The settings choose ${embedderName(chosen.id)}, but the index still contains the vectors of ${embedderName(current)}.`;
  return { message, fix: "brain index" };
}
