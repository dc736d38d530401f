/** The models of onnxruntime in either precision, run on this thread. */
import { existsSync, mkdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { ModelSpec } from "../../src/ipc/model-types.ts";
import { readSafetensors, readTensorTable, writeSafetensors } from "../../src/models/convert/safetensors.ts";
import { download } from "../../src/models/download.ts";
import { loadOnnxRuntime } from "../../src/models/engines/onnx.ts";
import { openSession } from "../../src/models/onnx/binding.ts";
import { Graph } from "../../src/models/onnx/graph.ts";
import { transformerFeeds, transformerGraph } from "../../src/models/onnx/transformer.ts";
import { wordTableOf } from "../../src/models/onnx/word-embeddings.ts";
import type { ModelContext } from "../../src/models/resolve.ts";

/** The path of the makers' own weights in float32, which brain does not keep. */
export async function publishedWeights(context: ModelContext, { id, source }: ModelSpec): Promise<string> {
  const { paths, settings } = context.config;
  const { repo, revision, name, bytes, sha256 } = source!.weights;
  const path = join(paths.models, "float32", `${id}.safetensors`);
  const url = `${settings["download.mirror"]}/${repo}/resolve/${revision}/${name}`;
  mkdirSync(dirname(path), { recursive: true });
  if (!existsSync(path)) await download(context, { url, label: id, bytes, sha256 }, path);
  const table = await readTensorTable(path);
  if (table.values().some(({ dtype }) => dtype === "BF16")) {
    const read = readSafetensors(await Bun.file(path).bytes());
    await Bun.write(path, writeSafetensors(new Map(table.keys().map((name) => [name, read(name)]))));
  }
  return path;
}

export async function openWeights({ config }: ModelContext, { source }: ModelSpec, weights: string) {
  const network = source!.network!;
  const table = await readTensorTable(weights);
  const graph = transformerGraph(new Graph(basename(weights), table), network);
  const session = openSession(await loadOnnxRuntime(config.paths.home), { graph, weights, words: wordTableOf(table) });
  return {
    run: (tokens: number[], secondAt = tokens.length) => session.run(transformerFeeds(network, [{ tokens, secondAt }])),
    [Symbol.dispose]: session.dispose,
  };
}
