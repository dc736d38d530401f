/** How a model, and work for it, is described to the host. */

export type Role = "embedder" | "reranker" | "expander" | "chat" | "reader" | "checker";

/** A file on Hugging Face. Only the user's own choices come without a size and a checksum. */
export type HubFile = { repo: string; revision: string; name: string; bytes?: number; sha256?: string };

export type ModelSpec = {
  id: string;
  role: Role;
  /** The profile whose embedder or reranker it is. */
  profile?: "fast" | "standard" | "multilingual";
  /** A name inside the models folder, or an absolute path. It is the GGUF file, unless llama.cpp cannot run the model. */
  file: string;
  /** The file for onnxruntime. In a request to the host it is absent unless that engine is to be tried. */
  int8File?: string;
  /** A GGUF file of the same weights, which llama.cpp runs where it is there and the file for onnxruntime is not. */
  standIn?: string;
  /** Absent for a file of the user's own. With `network`, the weights are converted on this machine. */
  source?: { weights: HubFile; network?: Network };
  /** The longest input, special tokens included. */
  tokens: number;
  englishOnly: boolean;
  pooling?: "mean" | "cls" | "last";
  prefixes?: { query: string; passage: string };
  /** What to add to the ids of a passage's tokens; see `withSecondSegment`. */
  passageOffset?: number;
};

/** What a safetensors file does not say about the encoder in it. */
export type Network = {
  family: "bert" | "roberta" | "deberta" | "modernbert";
  layers: number;
  heads: number;
  output: "mean" | "first" | "classes" | "span";
  /** The bases of the rotary positions of global and of local layers. */
  thetas?: [number, number];
  /** The spellings of the tokens that stand before and after a text. */
  frame: [string, string];
  tokenizer: HubFile;
};

/** The words of a passage that answer a question best. They are an answer when `score` exceeds `noAnswer`. */
export type Span = {
  /** In UTF-16 units, as `slice` takes them. */
  start: number;
  end: number;
  /** The sum of the start and the end logit. */
  score: number;
  /** The same sum for "the passage has no answer". */
  noAnswer: number;
};

export type ClaimPair = { source: string; claim: string };

/** The probabilities that the source implies the claim, leaves it open, or denies it. They add up to 1. */
export type Judgement = { entailment: number; neutral: number; contradiction: number };

export type Writing = {
  messages: { role: "system" | "user" | "assistant"; content: string }[];
  maxTokens: number;
  temperature: number;
  /** In GBNF. */
  grammar?: string;
};

export type Written = { reason: "complete" | "truncated"; inputTokens: number; outputTokens: number };

export type LoadedModel = { id: string; engine: string; pid: number | null; gpuAllowed: boolean; busy: boolean };
