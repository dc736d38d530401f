/** The models that brain knows by name: where their files come from, and how they want their input. */
import type { HubFile, ModelSpec, Network } from "../ipc/model-types.ts";

type Pin = [repo: string, name: string, revision: string, bytes: number, sha256: string];
type Origin = Pick<ModelSpec, "file" | "int8File" | "source">;

function gguf(...[repo, name, revision, bytes, sha256]: Pin): Origin {
  return { file: name, source: { weights: { repo, name, revision, bytes, sha256 } } };
}

type Shape = Omit<Network, "tokenizer" | "frame"> & Partial<Pick<Network, "frame">>;
type FilePin = [name: string, bytes: number, sha256: string];

const BERT_VOCABULARY: FilePin = [
  "vocab.txt",
  231_508,
  "07eced375cec144d27c900241f3e339478dec958f92fddbc551f295c992038a3",
];

/** A model that is converted on this machine. llama.cpp can run only those of the BERT family. */
function safetensors(
  repo: string,
  revision: string,
  bytes: number,
  sha256: string,
  shape: Shape,
  tokenizer: FilePin = BERT_VOCABULARY,
): Origin {
  const pinned = (...[name, bytes, sha256]: FilePin): HubFile => ({ repo, revision, name, bytes, sha256 });
  const name = repo.split("/")[1];
  const int8File = `${name}.int8.v1.safetensors`;
  return {
    file: shape.family === "bert" ? `${name}.Q8_0.v1.gguf` : int8File,
    int8File,
    source: {
      weights: pinned("model.safetensors", bytes, sha256),
      network: {
        frame: shape.family === "roberta" ? ["<s>", "</s>"] : ["[CLS]", "[SEP]"],
        ...shape,
        tokenizer: pinned(...tokenizer),
      },
    },
  };
}

export const READER = "tinyroberta-squad2";
export const CHECKER = "nli-deberta-v3-xsmall";
export const CHAT_MODEL = "Qwen3-4B-Instruct-2507";
export const EXPANDER = "qmd-query-expansion-1.7B";

export const CATALOGUE: ModelSpec[] = [
  {
    id: "all-MiniLM-L6-v2",
    role: "embedder",
    profile: "fast",
    tokens: 256,
    englishOnly: true,
    pooling: "mean",
    ...safetensors(
      "sentence-transformers/all-MiniLM-L6-v2",
      "1110a243fdf4706b3f48f1d95db1a4f5529b4d41",
      90_868_376,
      "53aa51172d142c89d9012cce15ae4d6cc0ca6895895114379cacb4fab128d9db",
      { family: "bert", layers: 6, heads: 12, output: "mean" },
    ),
  },
  {
    id: "e5-small-v2",
    role: "embedder",
    tokens: 512,
    englishOnly: true,
    pooling: "mean",
    prefixes: { query: "query: ", passage: "passage: " },
    ...safetensors(
      "intfloat/e5-small-v2",
      "ffb93f3bd4047442299a41ebb6fa998a38507c52",
      133_466_304,
      "45bfa60070649aae2244fbc9d508537779b93b6f353c17b0f95ceccb1c5116c1",
      { family: "bert", layers: 12, heads: 12, output: "mean" },
    ),
  },
  {
    id: "nomic-embed-text-v1.5",
    role: "embedder",
    profile: "standard",
    tokens: 2048,
    englishOnly: true,
    pooling: "mean",
    prefixes: { query: "search_query: ", passage: "search_document: " },
    ...gguf(
      "nomic-ai/nomic-embed-text-v1.5-GGUF",
      "nomic-embed-text-v1.5.Q8_0.gguf",
      "0188c9bf409793f810680a5a431e7b899c46104c",
      146_146_432,
      "3e24342164b3d94991ba9692fdc0dd08e3fd7362e0aacc396a9a5c54a544c3b7",
    ),
  },
  {
    id: "granite-embedding-97m-multilingual-r2",
    role: "embedder",
    profile: "multilingual",
    tokens: 512,
    englishOnly: false,
    pooling: "cls",
    standIn: "granite-embedding-97M-multilingual-r2-Q8_0.gguf",
    ...safetensors(
      "ibm-granite/granite-embedding-97m-multilingual-r2",
      "d0638e6c9b1f30388df3fd3187951b547c422883",
      194_889_568,
      "f3ea88b230492811046145513710e76b4cc8c2ad49e8708da0e7247e548903be",
      {
        family: "modernbert",
        layers: 12,
        heads: 12,
        output: "first",
        thetas: [150_000, 160_000],
        frame: ["<|startoftext|>", "<|return|>"],
      },
      ["tokenizer.json", 25_301_672, "4f2842d568e2724370aec203652a42ac783c7937f8347a1a2cc7506d71f1582f"],
    ),
  },
  {
    id: "embeddinggemma-300m",
    role: "embedder",
    tokens: 512,
    englishOnly: false,
    pooling: "mean",
    prefixes: { query: "task: search result | query: ", passage: "title: none | text: " },
    ...gguf(
      "ggml-org/embeddinggemma-300M-GGUF",
      "embeddinggemma-300M-Q8_0.gguf",
      "0f741b5a6585bd53aeb15cd1372c56f2a0f65e12",
      333_590_944,
      "b5ce9d77a3fc4b3b39ccb5643c36777911cc4eb46a66962eadfa3f5f60490d63",
    ),
  },
  {
    id: "ms-marco-MiniLM-L6-v2",
    role: "reranker",
    profile: "fast",
    tokens: 512,
    englishOnly: true,
    passageOffset: 30_522,
    ...safetensors(
      "cross-encoder/ms-marco-MiniLM-L6-v2",
      "233902d25c440f23af6f7d6e94d2946bac0bee0a",
      90_870_598,
      "821d1aa69520101d6e0737f78a042ae25b19e5cb9160701909d10434f4aeb0ae",
      { family: "bert", layers: 6, heads: 12, output: "classes" },
    ),
  },
  {
    id: "mmarco-mMiniLMv2-L12-H384-v1",
    role: "reranker",
    profile: "multilingual",
    tokens: 512,
    englishOnly: false,
    ...safetensors(
      "cross-encoder/mmarco-mMiniLMv2-L12-H384-v1",
      "1427fd652930e4ba29e8149678df786c240d8825",
      470_592_698,
      "5daeca2481a76b5976a2bdc32f0a78532b6716da4f8cd3ff59460ef8d2f359b4",
      { family: "roberta", layers: 12, heads: 12, output: "classes" },
      ["tokenizer.json", 17_082_660, "62c24cdc13d4c9952d63718d6c9fa4c287974249e16b7ade6d5a85e7bbb75626"],
    ),
  },
  {
    id: "bge-reranker-v2-m3",
    role: "reranker",
    profile: "standard",
    tokens: 512,
    englishOnly: false,
    ...gguf(
      "gpustack/bge-reranker-v2-m3-GGUF",
      "bge-reranker-v2-m3-Q4_K_M.gguf",
      "3093af03b1a635e67b084b1d8c03c5f5e020fd05",
      438_376_864,
      "e186a244ed455b4ab66ec64339ce7427a6ae13f5c0b5e544de96e50f0f8b3673",
    ),
  },
  {
    id: READER,
    role: "reader",
    tokens: 384,
    englishOnly: true,
    ...safetensors(
      "deepset/tinyroberta-squad2",
      "12b287c9df677e28b07f0a023850dba68c997dbf",
      326_133_904,
      "39955cbf5f636762a2ef642b718c8c6e172d153c94a13de40b37efd00822cd80",
      { family: "roberta", layers: 6, heads: 12, output: "span" },
      ["tokenizer.json", 1_355_881, "33465117406b9007673e8ba283f7f1383d9b5094df947481af60eec94ed7d7bd"],
    ),
  },
  {
    id: CHECKER,
    role: "checker",
    tokens: 512,
    englishOnly: true,
    ...safetensors(
      "cross-encoder/nli-deberta-v3-xsmall",
      "a150876415327c80daeff35ca6f68f5ed8cf5c24",
      283_353_172,
      "4e4fc4977f8d29d2a164255c8f69b9d6c158deeb309bb5e70445b94666ccd9e9",
      { family: "deberta", layers: 12, heads: 6, output: "classes" },
      ["tokenizer.json", 8_656_624, "5124ef2ead1a10a717703bc436de7f353da76d6340e4587719b42b1693707964"],
    ),
  },
  {
    id: EXPANDER,
    role: "expander",
    tokens: 2048,
    englishOnly: true,
    ...gguf(
      "tobil/qmd-query-expansion-1.7B-gguf",
      "qmd-query-expansion-1.7B-q4_k_m.gguf",
      "7816de0b72572c6c860ca1eddf97ba9e7fb8cc65",
      1_282_438_912,
      "000dfb1c06efa6a049e9f64ba921c3740e2454f62abab6fa10e77bd30bb2bcc0",
    ),
  },
  {
    id: CHAT_MODEL,
    role: "chat",
    tokens: 8192,
    englishOnly: false,
    ...gguf(
      "unsloth/Qwen3-4B-Instruct-2507-GGUF",
      "Qwen3-4B-Instruct-2507-Q4_K_M.gguf",
      "a06e946bb6b655725eafa393f4a9745d460374c9",
      2_497_281_120,
      "3605803b982cb64aead44f6c1b2ae36e3acdb41d8e46c8a94c6533bc4c67e597",
    ),
  },
];

function modelsOf(profile: ModelSpec["profile"]): { embedder: string; reranker: string } {
  const idOf = (role: string): string => CATALOGUE.find((spec) => spec.profile === profile && spec.role === role)!.id;
  return { embedder: idOf("embedder"), reranker: idOf("reranker") };
}

export const PROFILES = {
  fast: modelsOf("fast"),
  standard: modelsOf("standard"),
  multilingual: modelsOf("multilingual"),
};

/** Those that are quick enough to read for every question. */
export const SMALL_RERANKERS: string[] = [PROFILES.fast.reranker, PROFILES.multilingual.reranker];

export function catalogued(name: string): ModelSpec | undefined {
  return CATALOGUE.find((spec) => spec.id.toLowerCase() === name.toLowerCase());
}

export function profileOf(id?: string | null): ModelSpec["profile"] {
  return catalogued(id ?? "")?.profile;
}

const FAMILIES: [RegExp, query: string, passage: string][] = [
  [/nomic-embed-text/i, "search_query: ", "search_document: "],
  [/\be5-(small|base|large)(?!-instruct)/i, "query: ", "passage: "],
  [/embeddinggemma/i, "task: search result | query: ", "title: none | text: "],
  [/bge-(small|base|large)-en|mxbai-embed/i, "Represent this sentence for searching relevant passages: ", ""],
  [/qwen3-embedding/i, "Instruct: Given a question, retrieve passages that answer it\nQuery:", ""],
];

/** For an embedder outside the catalogue, judged by its name. Changing a row changes the vectors of indexes in use. */
export function prefixesOfFamily(name: string): { query: string; passage: string } {
  const last = name.slice(name.lastIndexOf("/") + 1);
  const [, query = "", passage = ""] = FAMILIES.find(([pattern]) => pattern.test(last)) ?? [];
  return { query, passage };
}

/** With its tokenizer. Null for a file of the user's, or one whose size is not known beforehand. */
export function downloadBytes({ source }: ModelSpec): number | null {
  return source?.weights.bytes ? source.weights.bytes + (source.network?.tokenizer.bytes ?? 0) : null;
}

/** For a model of the catalogue. Rounded as `brain models` shows it. */
export function megabytesOf(spec: ModelSpec): number {
  return Math.round(downloadBytes(spec)! / 1e6);
}
