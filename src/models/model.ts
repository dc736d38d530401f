/** What the pipelines need of an embedder and a reranker, wherever these run. */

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
