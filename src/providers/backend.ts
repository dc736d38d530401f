/** What a vendor's file supplies. Retries, time limits, hidden reasoning and the usage log are added in `reply.ts`. */
import { isTable, parseJson } from "../platform/json.ts";
import type { Config } from "../settings/config.ts";
import type { Usage } from "../types.ts";
import type { Prompt, Provider, ToolCall } from "./provider.ts";

export type Finish = {
  /** What the user should know about how the request had to be changed. */
  remark?: { message: string; fix: string };
  reason: "complete" | "truncated";
  model: string;
  usage: Usage | null;
  /** The part of the input that was read from, or written to, Anthropic's prompt cache. */
  cache?: { read: number; written: number };
  /** The limit on the reply, where the server wanted a lower one than the prompt's. */
  maxTokens?: number;
  calls?: ToolCall[];
  echo?: unknown;
};

export const CALL_BEGINS = Symbol("a tool call begins");

/** Text, or "" as a sign of life. */
export type Piece = string | typeof CALL_BEGINS;

export type Backend = Omit<Provider, "reply"> & {
  /** Throws a `BrainError` on any failure. */
  stream(prompt: Prompt, signal: AbortSignal): AsyncGenerator<Piece, Finish>;
};

export type ModelInfo = {
  /** What `-m provider:ID` takes. */
  id: string;
  /** Its name for people, where the provider gives one. */
  name: string | null;
  contextTokens: number | null;
};

/** Lists of models do not say what each is for, but the names do. */
export function writesText({ id }: ModelInfo): boolean {
  return !/embed|rerank|whisper|\btts\b|moderation|imagen/i.test(id);
}

export type ModelSettings = Config["settings"]["per_model"][string];

/** The `per_model` settings under any of a model's names. Later names win, and `provider:name` wins over `name`. */
export function modelSettings(config: Config, provider: string, ...names: string[]): ModelSettings {
  const keys = [...names, ...names.map((name) => `${provider}:${name}`)];
  return Object.assign({}, ...keys.map((key) => config.settings.per_model[key]));
}

/** For models on this machine, since an answer should keep to its sources. */
export const LOW_TEMPERATURE = 0.3;

/** The SDKs' own time limit is put out of the way: ours counts silence, not the length of an answer. */
export const SDK_TIMEOUT_MS = 86_400_000;

/** For a call that came without one. Mistral takes only nine letters and digits. */
export function newCallId(): string {
  return crypto.randomUUID().replaceAll("-", "").slice(0, 9);
}

/** A call's arguments as an object; null when they are not one. Servers refuse to be sent broken ones back. */
export function argumentsOf(call: ToolCall): Record<string, unknown> | null {
  const given = parseJson(call.arguments.trim() || "{}");
  return isTable(given) ? given : null;
}
