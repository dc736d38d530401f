/** Turns the int8 file of a small BERT model into a Q8_0 GGUF file, for llama.cpp. */

import type { Network } from "../../ipc/model-types.ts";
import { type GgufTensor, type Metadata, writeGguf } from "./gguf.ts";
import { readInt8 } from "./int8.ts";
import type { Tensor } from "./safetensors.ts";

const POOLING = { mean: 1, rank: 4 };
const TOKEN = { normal: 1, control: 3, unused: 5 };
const LAYER_PARTS = {
  attn_q: "attention.self.query",
  attn_k: "attention.self.key",
  attn_v: "attention.self.value",
  attn_output: "attention.output.dense",
  attn_output_norm: "attention.output.LayerNorm",
  ffn_up: "intermediate.dense",
  ffn_down: "output.dense",
  layer_output_norm: "output.LayerNorm",
};

export function convertBert(int8File: Uint8Array, shape: Network): Uint8Array {
  const crossEncoder = shape.output === "classes";
  const { read: readFile, tokenizer: vocabulary } = readInt8(int8File);
  const read = (name: string): Tensor => readFile(crossEncoder ? `bert.${name}` : name);
  const words = read("embeddings.word_embeddings.weight");
  const types = read("embeddings.token_type_embeddings.weight");
  const positions = read("embeddings.position_embeddings.weight");
  const tensors: GgufTensor[] = [
    { name: "token_embd.weight", ...(crossEncoder ? withSecondSegment(words, types) : words), quantize: true },
    { name: "token_types.weight", ...types, quantize: false },
    { name: "position_embd.weight", ...positions, quantize: false },
  ];
  const add = (name: string, source: string, from = read): void => {
    const weight = from(`${source}.weight`);
    const quantize = name.startsWith("blk.") && weight.shape.length === 2;
    tensors.push({ name: `${name}.weight`, ...weight, quantize });
    tensors.push({ name: `${name}.bias`, ...from(`${source}.bias`), quantize: false });
  };
  add("token_embd_norm", "embeddings.LayerNorm");
  for (let layer = 0; layer < shape.layers; layer++) {
    for (const [name, source] of Object.entries(LAYER_PARTS)) {
      add(`blk.${layer}.${name}`, `encoder.layer.${layer}.${source}`);
    }
  }
  if (crossEncoder) {
    add("cls", "pooler.dense");
    add("cls.output", "classifier", readFile);
  }
  const metadata: Metadata = {
    "general.architecture": "bert",
    "bert.block_count": shape.layers,
    "bert.context_length": positions.shape[0]!,
    "bert.embedding_length": words.shape[1]!,
    "bert.feed_forward_length": read("encoder.layer.0.intermediate.dense.bias").shape[0]!,
    "bert.attention.head_count": shape.heads,
    "bert.attention.layer_norm_epsilon": 1e-12,
    "bert.attention.causal": false,
    "bert.pooling_type": crossEncoder ? POOLING.rank : POOLING.mean,
    ...tokenizerMetadata(vocabulary.trimEnd().split("\n"), crossEncoder),
  };
  return writeGguf(metadata, tensors);
}

/**
 * A cross-encoder needs token type 1 on the passage, and llama.cpp adds type 0 to every token. So the vocabulary gets
 * a second copy whose rows carry the difference, and the passage is sent with the ids of that copy.
 */
function withSecondSegment(words: Tensor, types: Tensor): Tensor {
  const [rows, width] = words.shape as [number, number];
  const values = new Float32Array(2 * rows * width);
  values.set(words.values);
  for (let at = 0; at < rows * width; at++) {
    values[rows * width + at] = words.values[at]! + types.values[width + (at % width)]! - types.values[at % width]!;
  }
  return { shape: [2 * rows, width], values };
}

function tokenizerMetadata(pieces: string[], secondSegment: boolean): Metadata {
  const isControl = (piece: string): boolean => /^\[.+\]$/.test(piece);
  const tokens = pieces.map((piece) =>
    isControl(piece) ? piece : piece.startsWith("##") ? piece.slice(2) : `▁${piece}`,
  );
  // A thousand control tokens would each be searched for in every text, so the reserved ones are marked unused.
  const kinds = pieces.map((piece) =>
    piece.startsWith("[unused") ? TOKEN.unused : isControl(piece) ? TOKEN.control : TOKEN.normal,
  );
  // The tokenizer splits at spaces, so no text can yield a piece that contains one.
  const copies = secondSegment ? pieces.map((_, id) => ` ${id}`) : [];
  return {
    "tokenizer.ggml.model": "bert",
    "tokenizer.ggml.pre": "default",
    "tokenizer.ggml.tokens": tokens.concat(copies),
    "tokenizer.ggml.token_type": Int32Array.from(kinds.concat(copies.map(() => TOKEN.unused))),
    "tokenizer.ggml.token_type_count": 2,
    "tokenizer.ggml.unknown_token_id": pieces.indexOf("[UNK]"),
    "tokenizer.ggml.seperator_token_id": pieces.indexOf("[SEP]"),
    "tokenizer.ggml.eos_token_id": pieces.indexOf("[SEP]"),
    "tokenizer.ggml.bos_token_id": pieces.indexOf("[CLS]"),
    "tokenizer.ggml.padding_token_id": pieces.indexOf("[PAD]"),
    "tokenizer.ggml.mask_token_id": pieces.indexOf("[MASK]"),
  };
}
