/** What a vendor's file supplies. Retries, time limits, hidden reasoning and the usage log are added in `reply.ts`. */
import type { Config } from "../settings/config.ts";
import type { Usage } from "../types.ts";
import type { Prompt, Provider } from "./provider.ts";

export type Finish = {
  reason: "complete" | "truncated";
  model: string;
  usage: Usage | null;
  /** The part of the input that was read from, or written to, Anthropic's prompt cache. */
  cache?: { read: number; written: number };
};

export type Backend = Omit<Provider, "reply"> & {
  /** Yields text, or "" as a sign of life, and throws a `BrainError` on any failure. */
  stream(prompt: Prompt, signal: AbortSignal): AsyncGenerator<string, Finish>;
};

export type ModelInfo = {
  /** What `-m provider:ID` takes. */
  id: string;
  /** Its name for people, where the provider gives one. */
  name: string | null;
  contextTokens: number | null;
};

export type ModelSettings = Config["settings"]["per_model"][string];

/** The `per_model` settings under any of a model's names. Later names win, and `provider:name` wins over `name`. */
export function modelSettings(config: Config, provider: string, ...names: string[]): ModelSettings {
  const keys = [...names, ...names.map((name) => `${provider}:${name}`)];
  return Object.assign({}, ...keys.map((key) => config.settings.per_model[key]));
}

/** The SDKs' own time limit is put out of the way: ours counts silence, not the length of an answer. */
export const SDK_TIMEOUT_MS = 86_400_000;
