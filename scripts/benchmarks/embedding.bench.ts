/**
 * Both default embedders on one core, on what indexing gives them, beside that core's rate on nothing but int8 matrix
 * products. Each is timed input by input and in batches, alternately, by processor time.
 */
import { basename, join } from "node:path";
import type { ModelSpec } from "../../src/ipc/model-types.ts";
import { inBatches } from "../../src/models/batches.ts";
import { PROFILES } from "../../src/models/catalogue.ts";
import { readTensorTable } from "../../src/models/convert/safetensors.ts";
import { embedTexts } from "../../src/models/encoding.ts";
import type { EncoderInput } from "../../src/models/engines/engine.ts";
import { loadOnnxRuntime, openOnnxEncoder } from "../../src/models/engines/onnx.ts";
import { describeModel } from "../../src/models/facts.ts";
import { Lanes } from "../../src/models/lanes.ts";
import { pullModels } from "../../src/models/manage.ts";
import { openSession } from "../../src/models/onnx/binding.ts";
import { Graph, TYPE } from "../../src/models/onnx/graph.ts";
import { installedModel } from "../../src/models/resolve.ts";
import { closeWorkspace, openWorkspace } from "../../src/store/open.ts";
import { dot } from "../../src/vectors/quantise.ts";
import { modelBox } from "../../test/support/models.ts";
import { hasShared, MODELS, SHARED } from "../../test/support/sandbox.ts";
import { printRow } from "./timing.ts";

if (!hasShared) {
  console.log("Skipped: it needs ../shared.");
  process.exit(0);
}

const [PASSAGES, ROUNDS, WIDTH, ROWS] = [160, 3, 384, 512];

async function processorSeconds(work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** Multiplications a second with the model's largest matrices, and how many a token takes in all of them. */
async function matrixRate(home: string, { int8File }: ModelSpec): Promise<{ rate: number; perToken: number }> {
  const table = await readTensorTable(int8File!);
  const matrices = [...table].filter(([name, { dtype }]) => dtype === "I8" && /\blayers?\.\d/.test(name));
  const sizeOf = (some: typeof matrices): number => some.reduce((sum, [, { shape }]) => sum + shape[0]! * shape[1]!, 0);
  const largest = matrices.filter(([name]) => /intermediate|Wi/.test(name)).slice(0, 6);
  const graph = new Graph(basename(int8File!), table);
  const bytes = graph.op("Cast", [graph.input("rows", [ROWS, WIDTH])], { to: TYPE.U8 });
  const firstRows = largest.map(([name]) => {
    const product = graph.op("MatMulInteger", [bytes, graph.weight(name)]);
    return graph.op("Cast", [graph.op("Gather", [product, graph.integers(0)])], { to: TYPE.F32 });
  });
  const session = openSession(await loadOnnxRuntime(home), {
    graph: graph.finish(graph.op("Sum", firstRows)),
    weights: int8File!,
  });
  const feeds = { rows: { dims: [ROWS, WIDTH], data: Int32Array.from({ length: ROWS * WIDTH }, (_, at) => at % 251) } };
  const times = await Array.fromAsync({ length: 20 }, () => processorSeconds(() => session.run(feeds)));
  session.dispose();
  return { rate: (ROWS * sizeOf(largest)) / Math.min(...times), perToken: sizeOf(matrices) };
}

async function measure(profile: "fast" | "multilingual", notes: string): Promise<void> {
  await using box = modelBox(
    { "download.ask_over_mb": 1000 },
    { BRAIN_MODELS_DIR: profile === "fast" ? MODELS : join(MODELS, profile) },
  );
  await pullModels(box, [profile]);
  const spec = installedModel(box.config, PROFILES[profile].embedder)!;
  await box.run(["add", join(SHARED, notes), "--name", "notes", "--no-embed"]);
  const workspace = await openWorkspace(box.config);
  const passages = await workspace.store.unembedded(spec.id, ["notes"], PASSAGES);
  await closeWorkspace(workspace);
  const size = box.config.settings["embedding.batch"];
  const requests = [...Map.groupBy(passages, (_, at) => Math.floor(at / size)).values()].map((some) =>
    some.flatMap(({ texts }) => texts),
  );
  await using encoder = await openOnnxEncoder(box.home, await describeModel(spec), 1);
  const ways = [{ ...encoder, encodeBatch: undefined }, encoder].map((each) => ({
    encodeAll: inBatches(each, new Lanes(1), false),
    seconds: Infinity,
    vectors: [] as Float32Array[],
  }));
  let inputs: EncoderInput[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    for (const way of ways) {
      [inputs, way.vectors] = [[], []];
      const counting = (some: EncoderInput[]): Promise<ArrayLike<number>[]> => {
        inputs.push(...some);
        return way.encodeAll(some);
      };
      const seconds = await processorSeconds(async () => {
        for (const texts of requests)
          way.vectors.push(...(await embedTexts(encoder, spec, texts, "passage", counting)));
      });
      way.seconds = Math.min(way.seconds, seconds);
    }
  }
  const tokens = inputs.reduce((sum, each) => sum + each.tokens.length, 0);
  const { rate, perToken } = await matrixRate(box.home, spec);
  const speeds = ways.map(
    ({ seconds }) => `${(tokens / seconds).toFixed(0)} (${((100 * perToken * tokens) / seconds / rate).toFixed(0)}%)`,
  );
  const least = Math.min(...ways[0]!.vectors.map((each, at) => dot(each, ways[1]!.vectors[at]!)));
  printRow(
    spec.id,
    notes,
    (tokens / inputs.length).toFixed(0),
    ...speeds,
    `${(rate / 1e9).toFixed(0)} G`,
    least.toFixed(4),
  );
}

printRow(
  "Embedder",
  "Notes",
  "Tokens an input",
  "Tokens a second, one by one",
  "In batches",
  "Matrix rate",
  "Least cosine of the two",
);
await measure("fast", "notes/minutes");
await measure("fast", "notes/journal");
await measure("multilingual", "languages/de-minutes");
