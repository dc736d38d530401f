/** What `brain models` does: list, fetch, remove and choose. */

import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { BrainError, toBrainError, usageError } from "../errors.ts";
import type { ModelSpec, Role } from "../ipc/model-types.ts";
import { nearestWord } from "../language/spelling.ts";
import type { Settings } from "../settings/all.ts";
import type { Config } from "../settings/config.ts";
import { writeSetting } from "../settings/file.ts";
import { CATALOGUE, CHECKER, catalogued, downloadBytes, EXPANDER, PROFILES, profileOf, READER } from "./catalogue.ts";
import { chosenEmbedder, embedderName, openEmbedder } from "./embedder.ts";
import { describeModel } from "./facts.ts";
import { installModel, removeModel } from "./install.ts";
import { agreeToModels } from "./multilingual.ts";
import { readyModel } from "./ready.ts";
import { chosenReranker, openReranker } from "./reranker.ts";
import {
  type ChosenRole,
  canonicalName,
  chosenChatModel,
  installedPath,
  isComplete,
  isFileName,
  isInstalled,
  isServed,
  type ModelContext,
  resolveModel,
} from "./resolve.ts";

export type ListedModel = {
  id: string;
  /** Null for a file of the user's that no setting names. */
  role: Role | null;
  installed: boolean;
  /** The settings name it. */
  chosen: boolean;
  /** On disk if it is installed, else to download; null when that is unknown. */
  bytes: number | null;
  path: string | null;
};

type Profile = keyof typeof PROFILES;

const SETTING_OF = { embedder: "embedder", reranker: "reranker", expander: "expander", chat: "local.model" } as const;

const isProfile = (name: string): name is Profile => Object.hasOwn(PROFILES, name);

function chosenModels(config: Config): Record<Role, string> {
  return {
    embedder: embedderName(chosenEmbedder(config).id),
    reranker: chosenReranker(config),
    expander: canonicalName(config, config.settings.expander || EXPANDER, config.origins.expander),
    chat: chosenChatModel(config),
    reader: READER,
    checker: CHECKER,
  };
}

/** Null for a provider's model, and for a wrong name: the list is where the error about that name sends the user. */
function localSpec(id: string, role: Role): ModelSpec | null {
  try {
    return catalogued(id) ?? resolveModel(id, role as ChosenRole);
  } catch {
    return null;
  }
}

export function listModels(config: Config): ListedModel[] {
  const chosen = Object.entries(chosenModels(config)) as [Role, string][];
  const hub = join(config.paths.models, "hf");
  const fetched = existsSync(hub) ? [...new Bun.Glob("**/*.gguf").scanSync(hub)].map((path) => `hf:${path}`) : [];
  return [...new Set([...CATALOGUE.map(({ id }) => id), ...fetched.sort(), ...chosen.map(([, id]) => id)])].map(
    (id) => {
      const chosenAs = chosen.find(([, name]) => name === id)?.[0];
      const role = catalogued(id)?.role ?? chosenAs ?? null;
      const spec = localSpec(id, role ?? "embedder");
      const path = (spec && installedPath(config, spec)) ?? null;
      const size = path ? statSync(path).size : undefined;
      return {
        id,
        role,
        installed: path !== null,
        chosen: chosenAs !== undefined,
        bytes: size ?? (spec && downloadBytes(spec)),
        path,
      };
    },
  );
}

/** The models meant by a profile, a role (the model chosen for it) or a model's name. */
function specsOf(config: Config, name: string): ModelSpec[] {
  if (isProfile(name)) return Object.values(PROFILES[name]).map((id) => catalogued(id)!);
  const chosen = chosenModels(config);
  const id = Object.hasOwn(chosen, name) ? chosen[name as Role] : canonicalName(config, name);
  if (isServed(id)) throw usageError(`${id} runs at its provider, so there is no file of it here.`);
  if (catalogued(id) || isFileName(id) || id.startsWith("hf:")) return [catalogued(id) ?? resolveModel(id, "embedder")];
  const near = nearestWord(name, [
    ...Object.keys(PROFILES),
    ...Object.keys(chosen),
    ...CATALOGUE.map((spec) => spec.id),
  ]);
  const message = `There is no profile or model "${name}".${near ? ` Did you mean "${near}"?` : ""}`;
  throw new BrainError("unknown-model", { message, fix: "brain models" });
}

export async function pullModels(
  context: ModelContext,
  names: string[],
  signal?: AbortSignal,
): Promise<{ id: string; path: string }[]> {
  const pulled: ModelSpec[] = [];
  for (const spec of names.flatMap((name) => specsOf(context.config, name))) {
    if (!isComplete(context.config, spec) && isInstalled(context.config, spec))
      await addInt8File(context, spec, signal);
    pulled.push(await readyModel(context, spec, { download: true, signal }));
  }
  return pulled.map((spec) => ({ id: spec.id, path: installedPath(context.config, catalogued(spec.id) ?? spec)! }));
}

/** The model works without it, so a failure is only a warning. */
async function addInt8File(context: ModelContext, spec: ModelSpec, signal?: AbortSignal): Promise<void> {
  try {
    await installModel(context, spec, { download: true, signal });
  } catch (error) {
    signal?.throwIfAborted();
    const { code, message, fix } = toBrainError(error);
    const why = code === "model-missing" ? "" : ` ${message}`;
    context.notify({ type: "warning", message: `${spec.id} stays on llama.cpp, which is slower.${why}`, fix });
  }
}

/** Returns the ids of those that were there. */
export function removeModels(config: Config, names: string[]): string[] {
  const specs = names.flatMap((name) => specsOf(config, name));
  const own = specs.find((spec) => !spec.source);
  if (own) throw usageError(`${own.file} is a file of your own, and brain removes only what it downloaded.`);
  return specs.filter((spec) => removeModel(config, spec)).map(({ id }) => id);
}

/**
 * Makes a profile or a model the standing choice, once it has been fetched and seen to work, so that a failure changes
 * nothing. Returns the settings that it wrote. The index follows with the next `embedPending`.
 */
export async function useModel(
  context: ModelContext,
  name: string,
  options: { role?: ChosenRole; signal?: AbortSignal } = {},
): Promise<Partial<Settings>> {
  const { config, notify } = context;
  const { signal } = options;
  const role = isProfile(name) ? "embedder" : (options.role ?? (await roleOf(context, name, signal)));
  const changes: Partial<Settings> = isProfile(name)
    ? { profile: name, embedder: "", reranker: "" }
    : { [SETTING_OF[role]]: canonicalName(config, name) };
  const trial: ModelContext = {
    config: { ...config, settings: { ...config.settings, ...changes } },
    notify,
    confirm: context.confirm,
  };
  if (role === "embedder" && profileOf(chosenEmbedder(trial.config).id) === "multilingual")
    await agreeToModels(trial, Object.values(PROFILES.multilingual));
  if (role === "embedder")
    await (await openEmbedder(trial, chosenEmbedder(trial.config).id, { download: true })).embed(
      ["ready"],
      "query",
      signal,
    );
  else if (role === "reranker") await (await openReranker(trial, { download: true })).score("ready", ["ready"], signal);
  else await readyModel(trial, resolveModel(canonicalName(config, name), role), { download: true, signal });
  for (const [key, value] of Object.entries(changes)) {
    writeSetting(config, key, value || undefined);
    const origin = config.origins[key as keyof Settings];
    if (origin && origin !== config.paths.configFile && config.settings[key as keyof Settings] !== value) {
      notify({ type: "warning", message: `${origin} is set, and overrides this choice.`, fix: `unset ${origin}` });
    }
  }
  return changes;
}

async function roleOf(context: ModelContext, name: string, signal?: AbortSignal): Promise<ChosenRole> {
  if (isServed(name)) return /rerank/i.test(name) ? "reranker" : "embedder";
  if (Object.hasOwn(SETTING_OF, name))
    throw usageError(`"${name}" is a kind of model: name one of that kind.`, "brain models");
  const [spec] = specsOf(context.config, name) as [ModelSpec];
  if (spec.role === "reader" || spec.role === "checker")
    throw usageError(
      `The ${spec.role} needs no choosing: it is used once it is installed.`,
      `brain models pull ${spec.role}`,
    );
  if (catalogued(spec.id)) return spec.role;
  return (await describeModel(await readyModel(context, spec, { download: true, signal }))).facts.role as ChosenRole;
}
