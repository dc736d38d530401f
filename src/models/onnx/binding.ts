/** onnxruntime's native module, loaded without the library around it, which cannot find it from inside a binary. */
import { dirname, join } from "node:path";
import { Tensor } from "onnxruntime-common";
import type { Feeds } from "./graph.ts";
import { openWordEmbeddings, type WordTable } from "./word-embeddings.ts";

type NativeSession = {
  loadModel(model: ArrayBufferLike, offset: number, length: number, options: object): void;
  run(feeds: Record<string, Tensor>, fetches: { output: null }, options: object): { output: Tensor };
  dispose(): void;
};
type Binding = {
  initOrtOnce(logLevel: number, tensor: typeof Tensor, isMainThread: boolean): void;
  InferenceSession: new () => NativeSession;
};

/** `run` blocks its thread. */
export type Session = { run(feeds: Feeds): Float32Array; dispose(): void };
/** A graph, and the path of the file that has its weights. With `words`, the graph gets the rows that the feed `ids` names. */
export type OnnxModel = { graph: Uint8Array; weights: string; words?: WordTable };

const BINDING_FILE = "onnxruntime_binding.node";
const LOG_FATAL = 4;

let binding: Binding | undefined;

/** `folder` is what `prepareOnnxRuntime` returns. */
export function loadBinding(folder: string): Binding {
  if (binding) return binding;
  const module = { exports: {} as Binding };
  process.dlopen(module, join(folder, BINDING_FILE));
  module.exports.initOrtOnce(LOG_FATAL, Tensor, Bun.isMainThread);
  binding = module.exports;
  return binding;
}

export function openSession(folder: string, { graph, weights, words }: OnnxModel, options: object = {}): Session {
  const session = new (loadBinding(folder).InferenceSession)();
  session.loadModel(graph.buffer, graph.byteOffset, graph.byteLength, {
    intraOpNumThreads: 1,
    // Constants are folded. The graph has its fused operators already.
    graphOptimizationLevel: "basic",
    // A plan of memory is kept for each length of input, and hardly two inputs have the same.
    enableMemPattern: false,
    extra: { session: { model_external_initializers_file_folder_path: dirname(weights) } },
    ...options,
  });
  const embeddings = words && openWordEmbeddings(weights, words);
  function input(name: string, { data, dims }: Feeds[string]): [string, Tensor] {
    if (name !== "ids" || !embeddings) return [name, new Tensor("int32", data, dims)];
    return ["words", new Tensor("float32", embeddings.rowsOf(data), [...dims, embeddings.width])];
  }
  return {
    run(feeds) {
      const tensors = Object.entries(feeds).map(([name, feed]) => input(name, feed));
      return session.run(Object.fromEntries(tensors), { output: null }, {}).output.data as Float32Array;
    },
    dispose() {
      session.dispose();
      embeddings?.close();
    },
  };
}
