/** How a model, and work for it, is described to the host. */

export type Role = "embedder" | "reranker" | "expander" | "chat";

/** A file on Hugging Face. Only the user's own choices come without a size and a checksum. */
export type HubFile = { repo: string; revision: string; name: string; bytes?: number; sha256?: string };

export type ModelSpec = {
  id: string;
  role: Role;
  /** The GGUF file: a name inside the models folder, or an absolute path. */
  file: string;
  /** Absent for a file of the user's own. With `bert`, the weights are converted on this machine. */
  source?: { weights: HubFile; bert?: BertShape & { vocabulary: HubFile } };
  /** The longest input, special tokens included. */
  tokens: number;
  englishOnly: boolean;
  pooling?: "mean" | "cls" | "last";
  prefixes?: { query: string; passage: string };
  /** What to add to the ids of a passage's tokens; see `withSecondSegment`. */
  passageOffset?: number;
};

export type BertShape = { layers: number; heads: number; crossEncoder: boolean };

export type Writing = {
  messages: { role: "system" | "user" | "assistant"; content: string }[];
  maxTokens: number;
  temperature: number;
  /** In GBNF. */
  grammar?: string;
};

export type Written = { reason: "complete" | "truncated"; inputTokens: number; outputTokens: number };

export type LoadedModel = { id: string; engine: string; pid: number | null; gpuAllowed: boolean; busy: boolean };
