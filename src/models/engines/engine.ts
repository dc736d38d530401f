/** What runs a GGUF file. Engines work on tokens, so that each gives a model exactly the same input. */
import type { ModelSpec } from "../catalogue.ts";

export type EngineOptions = { gpu: boolean; threads: number };

export interface Encoder extends AsyncDisposable {
  /** The longest input: the smaller of the model's own limit and the description's. */
  readonly tokens: number;
  /** The special tokens before and after a text. */
  readonly frame: { before: number[]; after: number[] };
  /** How many inputs are worth running at the same time. */
  readonly lanes: number;
  /** Without the frame. Text that looks like a special token stays text, unless `special`. */
  tokenize(text: string, special?: boolean): Promise<number[]>;
  /** The pooled output, unscaled: an embedder's vector, or a reranker's score. */
  encode(tokens: number[]): Promise<ArrayLike<number>>;
}

export interface Engine {
  readonly name: "runtime" | "llama-server";
  encoder(model: ModelSpec, options: EngineOptions): Promise<Encoder>;
}
