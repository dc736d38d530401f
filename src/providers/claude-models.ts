/** What Anthropic's API and the `claude` program have in common. */

import { refused } from "../endpoints/failures.ts";
import type { Finish } from "./backend.ts";

export const CLAUDE_ALIASES: ReadonlyMap<string, string> = new Map([
  ["sonnet", "claude-sonnet-5-6"],
  ["opus", "claude-opus-5-6"],
  ["haiku", "claude-haiku-5-5"],
]);

/** The least that any current Claude model holds. */
export const CLAUDE_CONTEXT_TOKENS = 200_000;

export type ClaudeUsage = {
  input_tokens?: number | null;
  output_tokens?: number | null;
  cache_creation_input_tokens?: number | null;
  cache_read_input_tokens?: number | null;
};

export function claudeFinish(model: string, stop: string, usage?: ClaudeUsage, explanation?: string | null): Finish {
  if (stop === "refusal") throw refused(model, explanation);
  // The list of stop reasons grows, so an unknown one is not taken for a whole answer.
  const reason = ["end_turn", "stop_sequence", "tool_use"].includes(stop) ? "complete" : "truncated";
  if (!usage) return { reason, model, usage: null };
  const cache = { read: usage.cache_read_input_tokens ?? 0, written: usage.cache_creation_input_tokens ?? 0 };
  const inputTokens = (usage.input_tokens ?? 0) + cache.read + cache.written;
  return { reason, model, usage: { inputTokens, outputTokens: usage.output_tokens ?? 0 }, cache };
}
