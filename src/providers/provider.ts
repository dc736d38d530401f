/** Whatever writes text for brain. A vendor's wire format stays in its own file. */
import type { BrainError } from "../errors.ts";
import type { Usage } from "../types.ts";

export type Prompt = {
  system: string;
  /** Alternating, ending with the user's. Only the last one differs from the turn before, so the rest can be cached. */
  messages: { role: "user" | "assistant"; content: string }[];
  maxTokens: number;
};

/** Every stream ends with exactly one `done` or `error`, and never throws. */
export type ReplyEvent =
  | { type: "text"; text: string }
  | {
      type: "done";
      reason: "complete" | "truncated" | "cancelled";
      /** Who really answered, which an alias or a fallback hides until now. */
      provider: string;
      model: string;
      usage: Usage | null;
    }
  | { type: "error"; error: BrainError };

export interface Provider {
  readonly name: string;
  readonly model: string;
  /** The address or program that a prompt goes to. */
  readonly destination: string;
  /** Whether a prompt may leave this machine, through a fallback too. Private notes are kept from such a provider. */
  readonly remote: boolean;
  /** How many tokens prompt and reply may hold together. */
  contextTokens(signal?: AbortSignal): Promise<number>;
  reply(prompt: Prompt, signal?: AbortSignal): AsyncIterable<ReplyEvent>;
}

/** What a model is wanted for. Each task may have its own in the settings. */
export type Task = "answer" | "expand" | "deep" | "verify" | "brief" | "ingest" | "extract";
