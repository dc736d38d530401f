/** The models that a program may hand to `openBrain` in place of ours. */

type Custom = {
  name: string;
  /** True when no text leaves this machine. Without it the model counts as remote, and is sent no private note. */
  local?: boolean;
};

/** Its `name` is stored with the index. Give another when the vectors change, and `index` embeds the notes again. */
export type CustomEmbedder = Custom & {
  /** One vector for each text, in their order and all of one length. They need not be normalised. */
  embed(texts: string[], as: "query" | "passage", signal?: AbortSignal): Promise<ArrayLike<number>[]>;
};

export type CustomReranker = Custom & {
  /** How well each passage answers the query, in their order, as logits: 0 is even odds. */
  score(query: string, passages: string[], signal?: AbortSignal): Promise<number[]>;
};

export type CustomPrompt = {
  system: string;
  messages: { role: "user" | "assistant"; content: string }[];
  maxTokens: number;
};

export type CustomProvider = Custom & {
  /** How many tokens prompt and reply may hold together. Default 8,192. */
  contextTokens?: number;
  /** The reply, whole or piece by piece. It should stop when `signal` aborts. */
  reply(prompt: CustomPrompt, signal: AbortSignal): AsyncIterable<string> | Promise<string>;
};

export type CustomModels = {
  /** Embeds notes and queries, in this process. Without it, others search this index by keywords. */
  embedder?: CustomEmbedder;
  /** Reorders the best passages wherever our reranker would. */
  reranker?: CustomReranker;
  /** Writes the answers, unless a call names a `model`. */
  provider?: CustomProvider;
};
