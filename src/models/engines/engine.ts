/** What runs a model. Encoders work on tokens, so that every engine gives a model exactly the same input. */

import { BrainError } from "../../errors.ts";
import type { Writing, Written } from "../../ipc/model-types.ts";
import type { DescribedModel } from "../facts.ts";

/** `threads` 0 leaves the number to the engine. */
export type EngineOptions = { gpu: boolean; threads: number };

export interface Running extends AsyncDisposable {
  /** How many inputs are worth running at the same time. */
  readonly lanes: number;
  /** Of its own process, if it has one. */
  readonly pid: number | null;
}

/** The second text of a pair starts at `secondAt`. */
export type EncoderInput = { tokens: number[]; secondAt?: number };

export interface Encoder extends Running {
  /** The longest input, with its frame. */
  readonly tokens: number;
  /** The special tokens before and after a text. */
  readonly frame: { before: number[]; after: number[] };
  /** Without the frame. Text that looks like a special token stays text, unless `special`. */
  tokenize(text: string, special?: boolean): Promise<number[]>;
  /** A token as the vocabulary spells it. */
  spelling?(token: number): string;
  /** Whether `encode` heeds `secondAt`. llama.cpp gives every token the first type. */
  readonly hasTokenTypes?: boolean;
  /** The model's output, unscaled: a vector, or logits. The second text of a pair starts at `secondAt`. */
  encode(tokens: number[], secondAt?: number): Promise<ArrayLike<number>>;
  /** The same for several inputs in one run, where the engine and the model can. */
  readonly encodeBatch?: (inputs: EncoderInput[]) => Promise<ArrayLike<number>[]>;
}

export interface Writer extends Running {
  /** `onText` gets "" as a sign of life while a long prompt is read. */
  write(writing: Writing, onText: (text: string) => void, signal: AbortSignal): Promise<Written>;
}

/** What runs a GGUF file. */
export interface Engine {
  readonly name: "runtime" | "llama-server";
  encoder(model: DescribedModel, options: EngineOptions): Promise<Encoder>;
  writer(model: DescribedModel, options: EngineOptions): Promise<Writer>;
}

/** Each lane has its own copy of a model's working memory. */
export const MOST_LANES = 8;

/** llama.cpp starts Metal even with no layer on it, and fails if that does, unless it is told of no device. */
export const WITHOUT_METAL = { GGML_METAL_DEVICES: "0" };

/** What Qwen's makers advise for their instruct models, and what qmd uses for its expander. */
export const SAMPLING = { topK: 20, topP: 0.8 };

export function promptTooLong({ id, tokens }: DescribedModel): BrainError {
  const fix = `brain config set 'per_model."${id}".context_tokens' ${2 * tokens}`;
  return new BrainError("prompt-too-long", { message: `The prompt does not fit the ${tokens} tokens of ${id}.`, fix });
}

/** The engine died or broke in mid-run, and a new one may do better. */
export function engineLost(model: DescribedModel, why: string): BrainError {
  return new BrainError("engine-lost", { message: `The engine of ${model.id} failed: ${why}`, fix: "brain doctor" });
}
