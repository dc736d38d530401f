/** Choosing who writes, and which models run here. */

import { existsSync } from "node:fs";
import { endpointNames, findEndpoint } from "../endpoints/endpoint.ts";
import type { ErrorJson } from "../errors.ts";
import { toBrainError } from "../errors.ts";
import { chosenEmbedder, profileInUse } from "../models/embedder.ts";
import type { ModelContext } from "../models/resolve.ts";
import type { ModelInfo } from "../providers/backend.ts";
import { writesText } from "../providers/backend.ts";
import { listModels as offeredBy } from "../providers/choose.ts";
import { CLAUDE_ALIASES } from "../providers/claude-models.ts";
import type { DetectedProvider } from "../providers/detect.ts";
import { detectProviders } from "../providers/detect.ts";
import type { SettingKey, Settings } from "../settings/all.ts";
import type { Config } from "../settings/config.ts";
import type { Service } from "./service.ts";

export { parseProvider } from "../endpoints/names.ts";
export { installServer } from "../models/engines/server-install.ts";
export { type ListedModel, listModels, pullModels, removeModels, useModel } from "../models/manage.ts";
export type { ModelContext } from "../models/resolve.ts";
export { chooseProvider, type DetectedProvider, detectProviders, namedProvider } from "../providers/choose.ts";

export type Offer = { name: string; models: ModelInfo[]; error: ErrorJson | null };

/** The settings with the profile that the index has taken by itself, if it has. */
export async function withProfileInUse(config: Config, open: () => Promise<Service>): Promise<Config> {
  const hasIndex = config.settings["database.url"] !== "" || existsSync(config.paths.index);
  // The models can be listed and fetched whatever is wrong with the index.
  const embedder = hasIndex
    ? await open()
        .then((service) => service.embedder())
        .catch(() => null)
    : null;
  return { ...config, settings: { ...config.settings, profile: profileInUse(config, embedder) } };
}

/** The models of these providers, or of all that are set up. */
export async function offers(config: Config, only: string[], signal: AbortSignal): Promise<Offer[]> {
  if (only.length > 0)
    return Promise.all(
      only.map(async (name) => ({ name, models: await offeredBy(config, name, signal), error: null })),
    );
  const found = (await detectProviders(config)).filter(({ name }) => name !== "local");
  return Promise.all(
    found.map(({ name }) =>
      offeredBy(config, name, signal).then(
        (models) => ({ name, models, error: null }),
        (error) => ({ name, models: [], error: toBrainError(error).toJSON() }),
      ),
    ),
  );
}

/** What a provider has that could answer, as `-m` names it. One that cannot list its models offers its default. */
export async function writersOf(
  { config, notify }: ModelContext,
  { name, model }: DetectedProvider,
  signal: AbortSignal,
): Promise<string[]> {
  const known = [...(name === "anthropic" ? CLAUDE_ALIASES.keys() : []), ...(model ? [model] : [])];
  const listed = await offeredBy(config, name, signal).catch((error) => {
    signal.throwIfAborted();
    notify({ type: "warning", message: toBrainError(error).message });
    return [];
  });
  return [...new Set([...known, ...listed.filter(writesText).map(({ id }) => id)])];
}

/** The models to pick from for a preset, which has no default model. Empty for any other provider. */
export async function presetModels(config: Config, provider: string, signal: AbortSignal): Promise<ModelInfo[]> {
  if (!endpointNames(config).includes(provider) || findEndpoint(config, provider).model) return [];
  return (await offeredBy(config, provider, signal)).filter(writesText);
}

/** Whether a change of these settings gives the index another embedder, whose vectors are then made in the background. */
export async function followEmbedder(service: Service, changed: Partial<Settings>): Promise<boolean> {
  const current = await service.embedder();
  const inForce = Object.entries(changed).every(([key, value]) => service.config.settings[key as SettingKey] === value);
  const isOther = "embedder" in changed && inForce && current !== null && current !== chosenEmbedder(service.config).id;
  if (isOther) await service.upkeep.embedInBackground({ mayChange: true });
  return isOther;
}
