/** SmolLM2-135M-Instruct as a GGUF file: too weak for users, but a real chat model. Run this file to get its path. */
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type GgufTensor, writeGguf } from "../../src/models/convert/gguf.ts";
import { readSafetensors, type Tensor } from "../../src/models/convert/safetensors.ts";
import { download } from "../../src/models/download.ts";
import { acquire, fileLock } from "../../src/platform/file-lock.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { MODELS } from "./sandbox.ts";

const SOURCE = "HuggingFaceTB/SmolLM2-135M-Instruct/resolve/12fd25f77366fa6b3b4b768ec3050bf629380bac";
const FILES = {
  "model.safetensors": "5af571cbf074e6d21a03528d2330792e532ca608f24ac70a143f6b369968ab8c",
  "tokenizer.json": "9ca9acddb6525a194ec8ac7a87f24fbba7232a9a15ffa1af0c1224fcd888e47c",
};
const [LAYERS, HEADS, SHARED_HEADS] = [30, 9, 3];
const CHAT_ML =
  "{% for m in messages %}{{ '<|im_start|>' + m['role'] + '\n' + m['content'] + '<|im_end|>\n' }}{% endfor %}" +
  "{% if add_generation_prompt %}{{ '<|im_start|>assistant\n' }}{% endif %}";
const LAYER_PARTS = {
  attn_norm: "input_layernorm",
  attn_q: "self_attn.q_proj",
  attn_k: "self_attn.k_proj",
  attn_v: "self_attn.v_proj",
  attn_output: "self_attn.o_proj",
  ffn_norm: "post_attention_layernorm",
  ffn_gate: "mlp.gate_proj",
  ffn_up: "mlp.up_proj",
  ffn_down: "mlp.down_proj",
};

/** Transformers rotates a head's two halves against each other; llama.cpp rotates neighbouring rows. */
function interleaved({ shape, values }: Tensor, heads: number): Tensor {
  const [rows, width] = shape as [number, number];
  const size = rows / heads;
  const out = new Float32Array(values.length);
  for (let row = 0; row < rows; row++) {
    const within = row % size;
    const from = row - within + (within >> 1) + (within % 2) * (size / 2);
    out.set(values.subarray(from * width, (from + 1) * width), row * width);
  }
  return { shape, values: out };
}

function convert(weights: Uint8Array, { model, added_tokens }) {
  const read = readSafetensors(weights);
  const tensors: GgufTensor[] = [];
  const add = (name: string, source: string, heads?: number) => {
    const tensor = read(`model.${source}.weight`);
    tensors.push({
      name: `${name}.weight`,
      ...(heads ? interleaved(tensor, heads) : tensor),
      quantize: tensor.shape.length === 2,
    });
  };
  add("token_embd", "embed_tokens");
  add("output_norm", "norm");
  for (let layer = 0; layer < LAYERS; layer++) {
    for (const [name, source] of Object.entries(LAYER_PARTS)) {
      add(`blk.${layer}.${name}`, `layers.${layer}.${source}`, { attn_q: HEADS, attn_k: SHARED_HEADS }[name]);
    }
  }
  const tokens = Object.keys(model.vocab).sort((a, b) => model.vocab[a] - model.vocab[b]);
  const special = new Set(added_tokens.map(({ id }) => id));
  const metadata = {
    "general.architecture": "llama",
    "llama.block_count": LAYERS,
    "llama.context_length": 8192,
    "llama.embedding_length": 576,
    "llama.feed_forward_length": 1536,
    "llama.attention.head_count": HEADS,
    "llama.attention.head_count_kv": SHARED_HEADS,
    "llama.attention.layer_norm_rms_epsilon": 1e-5,
    // The writer takes a whole number for an integer, and this must be a float.
    "llama.rope.freq_base": 100_000.001,
    "tokenizer.ggml.model": "gpt2",
    "tokenizer.ggml.pre": "smollm",
    "tokenizer.ggml.tokens": tokens,
    "tokenizer.ggml.token_type": Int32Array.from(tokens, (_, id) => (special.has(id) ? 3 : 1)),
    "tokenizer.ggml.merges": model.merges,
    "tokenizer.ggml.bos_token_id": 1,
    "tokenizer.ggml.eos_token_id": 2,
    "tokenizer.ggml.add_bos_token": false,
    "tokenizer.chat_template": CHAT_ML,
  };
  return writeGguf(metadata, tensors);
}

export async function chatModelFile() {
  const path = join(MODELS, "SmolLM2-135M-Instruct.Q8_0.gguf");
  if (existsSync(path)) return path;
  const folder = `${path}.source`;
  mkdirSync(folder, { recursive: true });
  await using _lock = await acquire(fileLock(`${path}.lock`), Infinity);
  if (existsSync(path)) return path;
  const config = loadConfig({ home: folder });
  for (const [name, sha256] of Object.entries(FILES)) {
    const url = `${config.settings["download.mirror"]}/${SOURCE}/${name}`;
    await download({ config, notify() {} }, { url, sha256, label: name }, join(folder, name));
  }
  const [weights, tokenizer] = Object.keys(FILES).map((name) => Bun.file(join(folder, name)));
  writeFileSync(join(folder, "converted"), convert(await weights!.bytes(), await tokenizer!.json()));
  renameSync(join(folder, "converted"), path);
  rmSync(folder, { recursive: true });
  return path;
}

if (import.meta.main) console.log(await chatModelFile());
