/** What the pipelines need of each kind of model, wherever it runs. */
import type { ClaimPair, Judgement, Span } from "../ipc/model-types.ts";

export type { ClaimPair, Judgement, Span };

export interface Embedder {
  /** Stored with the index, and enough to open the same embedder again. */
  readonly id: string;
  /** True when it is known to understand English alone. */
  readonly englishOnly: boolean;
  /** True when texts leave this machine. Private notes are kept from it. */
  readonly remote?: boolean;
  /** Unit vectors in the order of the texts, with the model's own prefix added and overlong texts coped with. */
  embed(texts: string[], as: "query" | "passage", signal?: AbortSignal): Promise<Float32Array[]>;
}

export interface Reranker {
  readonly id: string;
  readonly englishOnly: boolean;
  /** True when texts leave this machine. Private notes are kept from it. */
  readonly remote?: boolean;
  /** How well each passage answers the query, in their order, always as logits: 0 is even odds. */
  score(query: string, passages: string[], signal?: AbortSignal): Promise<number[]>;
}

/** Finds an answer's own words. It always runs on this machine. */
export interface Reader {
  readonly id: string;
  readonly englishOnly: boolean;
  /** The best span of each passage, in their order. A long passage is read in overlapping windows. */
  read(question: string, passages: string[], signal?: AbortSignal): Promise<Span[]>;
}

/** Judges claims against their sources. It always runs on this machine. */
export interface Checker {
  readonly id: string;
  readonly englishOnly: boolean;
  /** In the order of the pairs. A pair has 512 tokens, and the end of a source that does not fit is not read. */
  judge(pairs: ClaimPair[], signal?: AbortSignal): Promise<Judgement[]>;
}
