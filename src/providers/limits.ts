/** How many tokens a model takes in a minute, and which limit cut a reply short. */

import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { BrainError } from "../errors.ts";
import { readJson } from "../platform/files.ts";
import type { Config } from "../settings/config.ts";
import type { Backend } from "./backend.ts";

/** A limit goes with an account's plan, which may change. */
const REMEMBERED_MS = 86_400_000;

type Who = Pick<Backend, "name" | "model" | "destination">;
type Stated = Record<string, { tokens: number; at: number } | undefined>;

const fileOf = ({ paths }: Config): string => join(paths.home, "cache", "token-limits.json");
const readStated = (config: Config): Stated => Object(readJson(fileOf(config)));
const keyOf = ({ destination, model }: Who): string => `${destination} ${model}`;

/** The limit that the provider lately stated as it refused a request. Prompt and `maxTokens` both count against it. */
export function tokensPerMinute(config: Config, who: Who): number {
  const { tokens = 0, at = 0 } = readStated(config)[keyOf(who)] ?? {};
  return tokens > 0 && Math.abs(Date.now() - at) < REMEMBERED_MS ? tokens : Number.POSITIVE_INFINITY;
}

export function rememberTokensPerMinute(config: Config, who: Who, tokens: number): void {
  const stated: Stated = { ...readStated(config), [keyOf(who)]: { tokens, at: Date.now() } };
  try {
    mkdirSync(dirname(fileOf(config)), { recursive: true, mode: 0o700 });
    writeFileSync(fileOf(config), JSON.stringify(stated));
  } catch {
    // The provider will state it again.
  }
}

/** For an answer that stopped at `allowed` tokens, where `asked` were wanted. Only one setting can help, so it is named. */
export function truncation(config: Config, who: Who, asked: number, allowed = asked): BrainError {
  const because = (cause: string, fix: string): BrainError =>
    new BrainError("truncated", {
      message: `The answer was cut off before its end, with a limit of ${allowed} tokens${cause}.`,
      fix,
    });
  if (allowed >= config.settings["answer.max_tokens"]) {
    return because("", "raise answer.max_tokens with brain config set, or ask for less");
  }
  const perMinute = tokensPerMinute(config, who);
  const elsewhere = "ask for less, or pick another model with -m";
  if (Number.isFinite(perMinute)) return because(`: ${who.name} takes ${perMinute} tokens a minute`, elsewhere);
  if (allowed < asked) return because(`: ${who.model} writes no more`, elsewhere);
  const setting = `brain config set per_model.${who.model}.context_tokens TOKENS`;
  return because(
    `: the context of ${who.model} has room for no more`,
    who.name === "ollama" ? `raise OLLAMA_CONTEXT_LENGTH for ollama serve, then: ${setting}` : setting,
  );
}
