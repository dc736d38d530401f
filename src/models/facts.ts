/** What a GGUF file says about itself. */
import { statSync } from "node:fs";
import { BrainError, errorMessage } from "../errors.ts";
import type { ModelSpec, Role } from "../ipc/model-types.ts";
import { damagedModel } from "./resolve.ts";

export type ModelFacts = {
  architecture: string;
  /** XLM-RoBERTa puts two separators between a query and a passage. */
  doubleSeparator?: boolean;
  rerankTemplate?: string;
  chatTemplate?: string;
  /** The spellings of the tokens that mark turns and the like. */
  controlTokens?: string[];
  /** What the file seems made for. */
  role?: Role;
};

export type DescribedModel = ModelSpec & { facts: ModelFacts };

export const POOLINGS = [undefined, "mean", "cls", "last"] as const;
const RANK_POOLING = 4;
const CONTROL_TOKEN = 3;

/** Fills in the pooling and the length that the catalogue does not give, and refuses a file that is no whole GGUF. */
export async function describeModel(spec: ModelSpec): Promise<DescribedModel> {
  // brain wrote these files itself, and reading a vocabulary would double the time of a first search.
  const family = spec.source?.network?.family;
  if (family) return { ...spec, facts: { architecture: family, doubleSeparator: family === "roberta" } };
  const { metadata, tensorInfos } = await readHeader(spec);
  const field = <T>(key: string): T | undefined => (metadata as Record<string, unknown>)[key] as T | undefined;
  const architecture = field<string>("general.architecture") ?? "";
  const pooling = field<number>(`${architecture}.pooling_type`) ?? 0;
  const kinds = field<number[]>("tokenizer.ggml.token_type") ?? [];
  const chatTemplate = field<string>("tokenizer.chat_template");
  const ranks = pooling === RANK_POOLING || tensorInfos.some(({ name }) => name.startsWith("cls."));
  const facts: ModelFacts = {
    architecture,
    chatTemplate,
    doubleSeparator: field("tokenizer.ggml.model") === "t5",
    rerankTemplate: field("tokenizer.chat_template.rerank"),
    controlTokens: field<string[]>("tokenizer.ggml.tokens")?.filter((_, id) => kinds[id] === CONTROL_TOKEN),
    role: ranks ? "reranker" : pooling === 0 && chatTemplate ? "chat" : "embedder",
  };
  const tokens = Math.min(spec.tokens, Number(field(`${architecture}.context_length`) ?? Infinity));
  return { ...spec, tokens, pooling: spec.pooling ?? POOLINGS[pooling] ?? "mean", facts };
}

async function readHeader(spec: ModelSpec): Promise<import("@huggingface/gguf").GGUFParseOutput> {
  const { gguf } = await import("@huggingface/gguf");
  const header = await gguf(spec.file, { allowLocalFile: true }).catch((error) => {
    throw damagedModel(spec, `it is not a GGUF file (${errorMessage(error)})`);
  });
  const lastStart = header.tensorInfos.reduce((most, { offset }) => Math.max(most, Number(offset)), 0);
  if (statSync(spec.file).size <= Number(header.tensorDataOffset) + lastStart)
    throw damagedModel(spec, "it is cut short");
  return header;
}

/** llama.cpp would give numbers that mean nothing, or end the process. */
export function requireFit({ id, role, facts }: DescribedModel): void {
  const fits = role === "embedder" ? facts.role !== "reranker" : facts.role === (role === "expander" ? "chat" : role);
  if (fits || !facts.role) return;
  throw new BrainError("wrong-model", {
    message: `${id} is not a model of the kind "${role}", but "${facts.role}".`,
    fix: "brain models",
  });
}
