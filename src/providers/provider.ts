/** Whatever writes text for brain. A vendor's wire format stays in its own file. */

import type { BrainError } from "../errors.ts";
import type { Recipient } from "../history/sent.ts";
import type { Usage } from "../types.ts";

export type Prompt = {
  system: string;
  /** Alternating, ending with the user's. Only the last one differs from the turn before, so the rest can be cached. */
  messages: { role: "user" | "assistant"; content: string }[];
  maxTokens: number;
  /** Only for a provider that `takesTools`. */
  tools?: ToolOffer;
};

/** `schema` is the JSON Schema of its arguments. */
export type ToolSpec = { name: string; description: string; schema: Record<string, unknown> };

/** `arguments` is as the model wrote it, and may not be JSON. */
export type ToolCall = { id: string; name: string; arguments: string };

/** A reply that asks for tools. */
export type ToolRequest = {
  calls: ToolCall[];
  /** What the model wrote with the calls. It was not streamed as text. */
  preamble: string;
  /** What the vendor wants back unchanged, such as signed reasoning. Only its own file reads it. */
  echo?: unknown;
};

export type ToolResult = { text: string; isError: boolean };

/** `results` are in the order of the calls. `text` is all that the model wrote, streamed or not. */
export type ToolRound = { request: ToolRequest; text: string; results: ToolResult[] };

export type ToolOffer = {
  specs: ToolSpec[];
  /** What has followed the last message. Each request repeats the one before it, so that it can be cached. */
  rounds: ToolRound[];
  /** How likely the reply is to call a tool. With `never` it must answer. */
  calls: "likely" | "unlikely" | "never";
  /** An opening longer than this, or slower, is taken for the answer and streamed. */
  preamble: { characters: number; ms?: number };
  /** The same question and evidence with no tools, for a fallback, which cannot continue another model's calls. */
  plain: Prompt;
};

declare const CLEARED: unique symbol;

/** Only `privacy/outbound.ts` makes one. Before each remote request, `clear` gives what may be sent, or throws. */
export type ClearedPrompt = Prompt & { [CLEARED]: true; clear(recipient: Recipient, prompt: Prompt): Promise<Prompt> };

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
      /** With `truncated`: the limit that an answer ran into. */
      limit?: BrainError;
      request?: ToolRequest;
    }
  | { type: "error"; error: BrainError };

export interface Provider {
  readonly name: string;
  readonly model: string;
  /** The address or program that a prompt goes to. */
  readonly destination: string;
  /** Whether a prompt may leave this machine, through a fallback too. Private notes are kept from such a provider. */
  readonly remote: boolean;
  /** Whether its protocol has tools. A server may still refuse them, with the error `tools-rejected`. */
  readonly takesTools?: boolean;
  /** How many tokens prompt and reply may hold together. */
  contextTokens(signal?: AbortSignal): Promise<number>;
  /** Loads its SDK ahead of the first reply. It sends nothing. */
  load?(): Promise<unknown>;
  reply(prompt: ClearedPrompt, signal?: AbortSignal): AsyncIterable<ReplyEvent>;
}

/** What a model is wanted for. Each task may have its own in the settings. */
export type Task = "answer" | "expand" | "deep" | "verify" | "brief" | "ingest" | "extract";
