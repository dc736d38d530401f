/**
 * The embedding path: the bare engines, whole commands, a search during indexing, and the idle host.
 * BRAIN_BENCH_NOTES: how many abstracts of scifact (default 150). BRAIN_TEST_LLAMA_SERVER adds that engine and, through
 * the llama-quantize beside it, other number formats. BRAIN_BENCH_PYTHON, a Python with onnxruntime, adds that.
 */
import { existsSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { dirname, join } from "node:path";
import { $ } from "bun";
import { PROFILES } from "../../src/models/catalogue.ts";
import { download } from "../../src/models/download.ts";
import { windows } from "../../src/models/encoding.ts";
import { loadAddon } from "../../src/models/engines/addon.ts";
import type { ContextOptions } from "../../src/models/engines/addon-types.ts";
import type { Encoder } from "../../src/models/engines/engine.ts";
import { createContext, decode, runtimeEngine } from "../../src/models/engines/runtime.ts";
import { serverEngine } from "../../src/models/engines/server.ts";
import { describeModel } from "../../src/models/facts.ts";
import { Lanes } from "../../src/models/lanes.ts";
import { readyModel, resolveModel } from "../../src/models/resolve.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { closeWorkspace, openWorkspace } from "../../src/store/open.ts";
import { hasShared, MODELS, SHARED, sandbox } from "../../test/support/sandbox.ts";

const { BRAIN_BENCH_NOTES = "150", BRAIN_BENCH_PYTHON: PYTHON, BRAIN_TEST_LLAMA_SERVER: SERVER } = process.env;
const CORES = availableParallelism();
const ONNX = `
import json, sys, time, numpy, onnxruntime
session = onnxruntime.InferenceSession(sys.argv[1])
inputs = [numpy.array([ids]) for ids in json.load(sys.stdin)]
began = time.perf_counter()
for ids in inputs: session.run(None, dict(input_ids=ids, attention_mask=ids * 0 + 1, token_type_ids=ids * 0))
print((time.perf_counter() - began) * 1000)`;

if (!hasShared) {
  console.log("Skipped: it needs ../shared/eval/scifact.");
  process.exit(0);
}

const row = (name: string, value: string): void => console.log(`${name.padEnd(58)}${value}`);
const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1]!;
const rate = (inputs: number[][], ms: number): number => Math.round((inputs.flat().length / ms) * 1000);

async function timed(work: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

const corpus = Bun.JSONL.parse(await Bun.file(join(SHARED, "eval/scifact/corpus.jsonl")).text()) as Record<
  string,
  string
>[];
const notes = corpus
  .slice(0, Number(BRAIN_BENCH_NOTES))
  .map(({ _id, title, text }) => [`${_id}.md`, `# ${title}\n\n${text}\n`]);
await using box = sandbox(Object.fromEntries(notes), { BRAIN_ENGINE: "runtime" });
const context = { config: loadConfig({ env: box.env }), notify(): void {} };
const spec = await describeModel(
  await readyModel(context, resolveModel(PROFILES.fast.embedder, "embedder"), { download: true }),
);

async function brain(args: string[], env: Record<string, string> = {}): Promise<void> {
  const { code, stderr } = await box.run(args, { env });
  if (code !== 0) throw new Error(stderr);
}

/** Exactly what indexing gives the model. */
async function modelInputs(encoder: Encoder): Promise<number[][]> {
  await brain(["add", box.notes, "--no-embed"]);
  const workspace = await openWorkspace(context.config);
  const passages = await workspace.store.unembedded(spec.id, ["notes"], 1e6);
  await closeWorkspace(workspace);
  const tokens = await Promise.all(passages.map(({ text }) => encoder.tokenize(text)));
  return tokens
    .flatMap((each) => windows(each, spec.tokens - 2))
    .map((each) => [...encoder.frame.before, ...each, ...encoder.frame.after]);
}

/** The same passages through the command, into a new index, with a warm host. */
async function compare(name: string, encoder: Encoder, env: Record<string, string>): Promise<number> {
  const bare = rate(inputs, await timed(() => new Lanes(encoder.lanes).map(inputs, false, encoder.encode)));
  await brain(["doctor"], env);
  const whole = rate(inputs, await timed(() => brain(["add", box.notes, "--index", name], env)));
  row(`${name}, bare`, `${bare} tokens/s`);
  row(`${name}, brain add`, `${whole} tokens/s (${Math.round((100 * whole) / bare)}% of bare; target 90%)`);
  return whole;
}

async function variant(name: string, file: string, lanes: number, options: Partial<ContextOptions>): Promise<void> {
  const addon = await loadAddon(box.home);
  const model = new addon.AddonModel(file, { addonExports: addon, useMmap: true, gpuLayers: 0 });
  await model.init();
  const queue = [...sample];
  const lane = async (): Promise<void> => {
    const own = await createContext(
      { addon, model, spec, cores: CORES, onGpu: false },
      { batchSize: spec.tokens, embeddings: true, threads: 1, ...options },
    );
    for (let input = queue.pop(); input; input = queue.pop()) await decode(spec, own, 0, input, input.keys());
    await own.dispose();
  };
  row(`  ${name}`, `${rate(sample, await timed(() => Promise.all(Array.from({ length: lanes }, lane))))} tokens/s`);
  await model.dispose();
}

async function profile(): Promise<void> {
  console.log(`The first ${sample.length} inputs:`);
  await variant("as shipped: Q8_0, an input a core, flash attention", spec.file, CORES, {});
  await variant("all cores on one input", spec.file, 1, { threads: CORES });
  await variant("no flash attention", spec.file, CORES, { flashAttention: false });
  const quantize = join(dirname(SERVER ?? "/"), "llama-quantize");
  for (const format of existsSync(quantize) ? ["F32", "F16", "Q4_0"] : []) {
    await $`${quantize} --allow-requantize ${spec.file} ${join(box.dir, format)} ${format}`.quiet();
    await variant(format, join(box.dir, format), CORES, {});
  }
  if (!PYTHON) return row("  onnxruntime", "skipped: set BRAIN_BENCH_PYTHON");
  const file = join(MODELS, "all-MiniLM-L6-v2.onnx");
  const url = `${context.config.settings["download.mirror"]}/Xenova/all-MiniLM-L6-v2/resolve/main/onnx/model.onnx`;
  if (!existsSync(file)) await download(context, { url, label: "ONNX" }, file);
  const ms = Number(await $`${PYTHON} -c ${ONNX} ${file} < ${Response.json(sample)}`.text());
  row("  onnxruntime, float32, its default threads", `${rate(sample, ms)} tokens/s`);
}

async function searchTime(): Promise<number> {
  const times: number[] = [];
  for (let run = 0; run < 15; run++)
    times.push(await timed(() => brain(["search", "--index", "runtime", "how does the treatment affect cells"])));
  return median(times);
}

async function searchesDuringIndexing(batchMs: number): Promise<void> {
  const idle = await searchTime();
  row("hybrid search, idle host", `${idle.toFixed(0)} ms`);
  for (const [index, flags] of [
    ["foreground", []],
    ["background", ["--background"]],
  ] as const) {
    const adding = brain(["add", box.notes, "--index", index, ...flags]);
    const progress = (): Promise<{ embedded: number; passages: number }> => box.json(["status", "--index", index]);
    while ((await progress()).embedded < 32) await Bun.sleep(100);
    const busy = await searchTime();
    const { embedded, passages } = await progress();
    const note = embedded < passages ? `target ${(3 * idle + batchMs).toFixed(0)}` : "not valid: indexing ended first";
    row(`hybrid search, indexing in the ${index}`, `${busy.toFixed(0)} ms (${note})`);
    await adding;
  }
  while ((await box.json(["host", "status"])).embedding.length > 0) await Bun.sleep(200);
}

async function idleHost(): Promise<void> {
  const { pid } = await box.json(["host", "status"]);
  const ticks = async (): Promise<number> => {
    const fields = (await Bun.file(`/proc/${pid}/stat`).text()).split(" ");
    return Number(fields[13]) + Number(fields[14]);
  };
  await Bun.sleep(3000);
  const before = await ticks();
  await Bun.sleep(10_000);
  row("idle host, processor time in 10 s", `${((await ticks()) - before) * 10} ms`);
}

await using runtime = await runtimeEngine(box.home).encoder(spec, { gpu: true, threads: 0 });
const inputs = await modelInputs(runtime);
const sample = inputs.slice(0, 60);
console.log(`${cpus()[0]?.model}, ${CORES} cores; ${inputs.length} inputs, ${inputs.flat().length} tokens`);
const speed = await compare("runtime", runtime, {});
if (SERVER) {
  await using server = await serverEngine(context.config, SERVER).encoder(spec, { gpu: true, threads: 0 });
  await compare("llama-server", server, { BRAIN_ENGINE: "llama-server", BRAIN_LLAMA_SERVER_PATH: SERVER });
}
await profile();
await searchesDuringIndexing(
  (1000 * context.config.settings["embedding.batch"] * inputs.flat().length) / inputs.length / speed,
);
if (process.platform === "linux") await idleHost();
