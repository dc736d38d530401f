/**
 * An index's own settings: those in force when `add` or `index` last ran on this machine. Background work runs on
 * them, so that a passing caller's variables and flags leave nothing lasting.
 */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { SETTINGS, type SettingKey, type Settings } from "./all.ts";
import { type Config, type Env, loadConfig, PRIVATE_KEYS, VARIABLES } from "./config.ts";
import { replaceFile } from "./file.ts";

/** `settings` are those that beat the file, which is read anew each time. No key or token is saved. */
type Saved = { configFile: string | null; models: string; settings: Partial<Settings>; ollamaHost?: string };

function fileOf({ paths, index, settings }: Config): string {
  const database = settings["database.url"] && `-${Bun.hash(settings["database.url"]).toString(36)}`;
  return join(paths.home, "data", "settings", `${index}${database}.json`);
}

function readSaved(config: Config): Saved | null {
  return existsSync(fileOf(config)) ? JSON.parse(readFileSync(fileOf(config), "utf8")) : null;
}

export function hasSavedSettings(config: Config): boolean {
  return existsSync(fileOf(config));
}

function overrides({ settings, origins, paths }: Config, isSecret: boolean): Partial<Settings> {
  const given = Object.keys(origins) as SettingKey[];
  const keys = given.filter((key) => origins[key] !== paths.configFile && !key.startsWith("private."));
  return Object.fromEntries(keys.flatMap((key) => (!!SETTINGS[key].secret === isSecret ? [[key, settings[key]]] : [])));
}

export function saveSettings(config: Config): void {
  const { paths, env } = config;
  const saved: Saved = {
    configFile: paths.configFile === join(paths.home, "config.toml") ? null : paths.configFile,
    models: paths.models,
    settings: overrides(config, false),
    ollamaHost: env.OLLAMA_HOST,
  };
  const text = JSON.stringify(saved, (key, value) => (key === "api_key" ? undefined : value));
  const file = fileOf(config);
  if (!existsSync(file) || readFileSync(file, "utf8") !== text) replaceFile(file, text, true);
}

function withoutSettings(env: Env): Env {
  return Object.fromEntries(Object.entries(env).filter(([name]) => !VARIABLES.has(name) && name !== "BRAIN_CONFIG"));
}

/** A provider's key is lent only to the address that the caller has it for. */
function withKeys(saved: Settings["providers"], { settings }: Config): Settings["providers"] {
  const entries = Object.entries(saved).map(([name, provider]) => {
    const { base_url, api_key } = settings.providers[name] ?? {};
    return [name, api_key && base_url === provider.base_url ? { ...provider, api_key } : provider];
  });
  return Object.fromEntries(entries);
}

/** Of the caller's own it keeps only which index is meant, and keys. With `addsRules`, its private rules count too. */
export function ownConfig(caller: Config, { addsRules = false } = {}): Config {
  const saved = readSaved(caller);
  const { home, models } = caller.paths;
  const providers = saved?.settings.providers;
  const rules = PRIVATE_KEYS.flatMap((key) => (addsRules && caller.origins[key] ? [[key, caller.settings[key]]] : []));
  const config = loadConfig({
    ...{ home, index: caller.index, configFile: saved?.configFile ?? undefined },
    env: { ...withoutSettings(caller.env), BRAIN_MODELS_DIR: saved?.models ?? models, OLLAMA_HOST: saved?.ollamaHost },
    settings: {
      ...saved?.settings,
      ...(providers && { providers: withKeys(providers, caller) }),
      ...overrides(caller, true),
      ...Object.fromEntries(rules),
      "database.url": caller.settings["database.url"],
    },
  });
  return { ...config, paths: { ...config.paths, history: caller.paths.history } };
}
