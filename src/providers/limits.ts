/** How many tokens a model takes in a minute, and which limit cut a reply short. */

import { BrainError } from "../errors.ts";
import type { Config } from "../settings/config.ts";
import type { Backend } from "./backend.ts";
import { refusalsOf } from "./refusals.ts";

type Who = Pick<Backend, "name" | "model" | "destination">;

/** The limit that the provider lately stated as it refused a request. */
export function tokensPerMinute(config: Config, who: Who): number {
  return refusalsOf(config, who).tokensPerMinute || Number.POSITIVE_INFINITY;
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
