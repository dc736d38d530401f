/** The engine of the small encoders: onnxruntime on the CPU, in threads of this process. */
import { realpathSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import { BrainError, errorMessage, toBrainError } from "../../errors.ts";
import type { ModelSpec } from "../../ipc/model-types.ts";
import { TOKENIZER_TENSOR } from "../convert/int8.ts";
import { entryOf, readTensorTable } from "../convert/safetensors.ts";
import { loadVocabulary } from "../convert/vocabulary.ts";
import type { DescribedModel } from "../facts.ts";
import { loadBinding } from "../onnx/binding.ts";
import { Graph } from "../onnx/graph.ts";
import { prepareOnnxRuntime } from "../onnx/runtime.ts";
import { openThreadedSession } from "../onnx/threads.ts";
import { openTokenizer } from "../onnx/tokenizer.ts";
import { takesBatches, transformerFeeds, transformerGraph } from "../onnx/transformer.ts";
import { wordTableOf } from "../onnx/word-embeddings.ts";
import { damagedModel } from "../resolve.ts";
import { type Encoder, type EncoderInput, engineLost, MOST_LANES } from "./engine.ts";

/** Returns the folder of the native module, once that has been seen to load. */
export async function loadOnnxRuntime(home: string): Promise<string> {
  try {
    const folder = await prepareOnnxRuntime(home);
    loadBinding(folder);
    return folder;
  } catch (cause) {
    if (toBrainError(cause).code === "disk-full") throw toBrainError(cause);
    const message = `onnxruntime cannot be loaded (${errorMessage(cause)}).`;
    const again = Bun.isStandaloneExecutable
      ? `delete ${join(home, "runtime")} to unpack it again`
      : "install brain again";
    const fix = `${again}, or choose llama.cpp: brain config set engine runtime`;
    throw new BrainError("onnxruntime-failed", { message, fix, cause });
  }
}

export async function openOnnxEncoder(home: string, model: DescribedModel, threads: number): Promise<Encoder> {
  const runtime = await loadOnnxRuntime(home);
  const network = model.source!.network!;
  const { session, tokenizer } = await load(home, runtime, model).catch((error) => {
    throw damagedModel({ ...model, file: model.int8File! }, errorMessage(error));
  });
  async function encodeBatch(inputs: EncoderInput[]): Promise<Float32Array[]> {
    const all = await session.run(transformerFeeds(network, inputs)).catch((error) => {
      throw engineLost(model, errorMessage(error));
    });
    const size = all.length / inputs.length;
    return inputs.map((_, at) => all.subarray(at * size, (at + 1) * size));
  }
  return {
    pid: null,
    tokens: model.tokens,
    lanes: Math.min(threads || availableParallelism(), MOST_LANES),
    frame: tokenizer.frame,
    hasTokenTypes: true,
    tokenize: async (text) => tokenizer.encode(text),
    spelling: tokenizer.spelling,
    encode: async (tokens, secondAt) => (await encodeBatch([{ tokens, secondAt }]))[0]!,
    encodeBatch: takesBatches(network) ? encodeBatch : undefined,
    [Symbol.asyncDispose]: () => session[Symbol.asyncDispose](),
  };
}

async function load(home: string, runtime: string, { int8File, source }: ModelSpec) {
  // onnxruntime refuses weights behind a link that leads out of their folder.
  const [weights, network] = [realpathSync(int8File!), source!.network!];
  const table = await readTensorTable(weights);
  const graph = transformerGraph(new Graph(basename(weights), table), network);
  // The thread loads the model while this one reads the vocabulary.
  const opening = openThreadedSession(runtime, { graph, weights, words: wordTableOf(table) });
  // Its failure is seen below, perhaps a second later.
  opening.catch(() => {});
  try {
    const vocabulary = await loadVocabulary(home, int8File!, network, entryOf(table, TOKENIZER_TENSOR));
    return { tokenizer: openTokenizer(vocabulary), session: await opening };
  } catch (error) {
    await (await opening)[Symbol.asyncDispose]();
    throw error;
  }
}
