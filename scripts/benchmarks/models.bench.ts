/**
 * The small models: `add` beside its baselines, what int8 changes,
 * the time to read a question's passages, a search during indexing, and the idle host.
 * - BRAIN_BENCH_NOTES: how many abstracts of scifact (default 150).
 * - BRAIN_BENCH_BASELINE: another build of brain, to time `add` against.
 * - BRAIN_BENCH_ONLY: some of `add,reading,float32`.
 * - BRAIN_TEST_LLAMA_SERVER adds that engine.
 * It downloads the reader, the checker, and 0.8 GB of float32 weights.
 */
import { readFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";
import { percentile } from "../../src/eval/metrics.ts";
import type { Judgement, ModelSpec, Span } from "../../src/ipc/model-types.ts";
import { CHECKER, PROFILES, READER } from "../../src/models/catalogue.ts";
import { openChecker } from "../../src/models/checker.ts";
import { embedTexts, judgePair, scorePassages, windows } from "../../src/models/encoding.ts";
import type { Encoder } from "../../src/models/engines/engine.ts";
import { openOnnxEncoder } from "../../src/models/engines/onnx.ts";
import { describeModel } from "../../src/models/facts.ts";
import { pullModels } from "../../src/models/manage.ts";
import { openReader } from "../../src/models/reader.ts";
import { openInstalledReranker } from "../../src/models/reranker.ts";
import { installedModel } from "../../src/models/resolve.ts";
import { readPassage } from "../../src/models/spans.ts";
import { closeWorkspace, openWorkspace } from "../../src/store/open.ts";
import { dot } from "../../src/vectors/quantise.ts";
import { modelBox } from "../../test/support/models.ts";
import { BINARY, hasShared, SHARED } from "../../test/support/sandbox.ts";
import { openWeights, publishedWeights } from "../../test/support/weights.ts";
import { processorMsOf, timeProcess } from "./timing.ts";

const { BRAIN_BENCH_NOTES = "150", BRAIN_BENCH_BASELINE: BASELINE, BRAIN_TEST_LLAMA_SERVER: SERVER } = process.env;
const ROUNDS = 3;
/** How many inputs of each model are run in float32 too. */
const SAMPLE = 60;

if (!hasShared) {
  console.log("Skipped: it needs ../shared.");
  process.exit(0);
}

const row = (name: string, value: string): void => console.log(`${name.padEnd(48)}${value}`);
const median = (values: number[]): number => percentile(values, 0.5);
const mean = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;
const lines = <T>(path: string): T[] => Bun.JSONL.parse(readFileSync(join(SHARED, path), "utf8")) as T[];
const spread = <T>(all: T[]): T[] => all.filter((_, at) => at % Math.floor(all.length / SAMPLE) === 0).slice(0, SAMPLE);

async function timed(work: () => unknown): Promise<number> {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

type Entry = { _id: string; title: string; text: string };
const notes = lines<Entry>("eval/scifact/corpus.jsonl")
  .slice(0, Number(BRAIN_BENCH_NOTES))
  .map(({ _id, title, text }) => [`${_id}.md`, `# ${title}\n\n${text}\n`]);
await using box = modelBox({ "download.ask_over_mb": 1000 }, {}, Object.fromEntries(notes));
await pullModels(box, ["fast", "reader", "checker"]);
const spec = installedModel(box.config, PROFILES.fast.embedder)!;

async function brain(args: string[]): Promise<void> {
  const { code, stderr } = await box.run(args);
  if (code !== 0) throw new Error(stderr);
}

const openEncoder = async (model: ModelSpec): Promise<Encoder> =>
  openOnnxEncoder(box.home, await describeModel(model), 0);

async function passageTexts(): Promise<string[]> {
  await brain(["add", box.notes, "--no-embed"]);
  const workspace = await openWorkspace(box.config);
  const passages = await workspace.store.unembedded(spec.id, ["notes"], 1e6);
  await closeWorkspace(workspace);
  return passages.flatMap(({ texts }) => texts);
}

type Trial = { name: string; program: string; env: Record<string, string> };

/** A whole `add` into a new index, with no host running: the time on the clock, and that of all its processes. */
async function timeAdd({ name, program, env: own }: Trial, round: number): Promise<number[]> {
  const env = { ...box.env, ...own };
  const { ms, cpuMs } = await timeProcess([program, "add", box.notes, "--index", `${name}-${round}`], env);
  const { pid, models } = JSON.parse((await timeProcess([program, "host", "status", "--json"], env)).stdout);
  const inHost = [pid, models[0].pid].filter(Boolean).reduce((sum, each) => sum + processorMsOf(each), 0);
  await timeProcess([program, "host", "stop"], env);
  return [ms, cpuMs + inHost];
}

/** Returns the tokens a second of onnxruntime, which is the last trial. They are timed alternately. */
async function compareAdds(): Promise<number> {
  const server = { BRAIN_ENGINE: "llama-server", BRAIN_LLAMA_SERVER_PATH: SERVER ?? "" };
  const trials: Trial[] = [
    BASELINE
      ? { name: "baseline", program: BASELINE, env: {} }
      : { name: "runtime", program: BINARY, env: { BRAIN_ENGINE: "runtime" } },
    ...(SERVER ? [{ name: "llama-server", program: BINARY, env: server }] : []),
    { name: "onnxruntime", program: BINARY, env: {} },
  ];
  const times: number[][][] = trials.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, trial] of trials.entries()) times[at]!.push(await timeAdd(trial, round));
  }
  const rates = times.map((runs) => [0, 1].map((kind) => (1000 * tokens) / median(runs.map((run) => run[kind]!))));
  for (const [at, { name }] of trials.entries()) {
    const [clock, processor] = rates[at]!.map(
      (rate, kind) => `${rate.toFixed(0)} (${(rate / rates[0]![kind]!).toFixed(2)}x)`,
    );
    row(`brain add, ${name}`, `${clock} tokens/s, ${processor} a processor second`);
  }
  return rates.at(-1)![0]!;
}

/** What `work` gives for each item in int8, and in float32. */
async function inBoth<T, R>(
  id: string,
  items: T[],
  work: (encoder: Encoder, item: T) => Promise<R>,
): Promise<[R, R][]> {
  const model = installedModel(box.config, id)!;
  await using int8 = await openEncoder(model);
  using weights = await openWeights(box, model, await publishedWeights(box, model));
  const float32: Encoder = { ...int8, encode: async (input, secondAt) => weights.run(input, secondAt) };
  const results: [R, R][] = [];
  for (const item of items) results.push([await work(int8, item), await work(float32, item)]);
  return results;
}

/** Questions of SQuAD 2, each with its paragraph. */
function squadPairs(): { question: string; passage: string }[] {
  const textOf = new Map(
    ["corpus", "queries"]
      .flatMap((name) => lines<Entry>(`eval/squad2/${name}.jsonl`))
      .map(({ _id, text }) => [_id, text]),
  );
  const rows = readFileSync(join(SHARED, "eval/squad2/qrels/dev.tsv"), "utf8").trim().split("\n").slice(1);
  return spread(rows).map((line) => {
    const [question, passage] = line.split("\t").map((id) => textOf.get(id)!);
    return { question: question!, passage: passage! };
  });
}

async function againstFloat32(): Promise<void> {
  const vectors = await inBoth(
    spec.id,
    spread(texts),
    async (each, text) => (await embedTexts(each, spec, [text], "passage"))[0]!,
  );
  const cosines = vectors.map(([a, b]) => dot(a, b));
  row(
    "embedder, cosine with float32",
    `mean ${mean(cosines).toFixed(4)}, least ${Math.min(...cosines).toFixed(4)} (target: mean .99)`,
  );

  const reranker = await describeModel(installedModel(box.config, PROFILES.fast.reranker)!);
  const logits = await inBoth(
    PROFILES.fast.reranker,
    squadPairs(),
    async (each, pair) => (await scorePassages(each, reranker, pair.question, [pair.passage]))[0]!,
  );
  const gaps = logits.map(([a, b]) => Math.abs(a - b));
  row("reranker, logit against float32", `mean ${mean(gaps).toFixed(2)} off, most ${Math.max(...gaps).toFixed(2)}`);

  const answer = ({ start, end, score, noAnswer }: Span): string => (score > noAnswer ? `${start}-${end}` : "none");
  const spans = await inBoth(READER, squadPairs(), (each, pair) => readPassage(each, pair.question, pair.passage));
  row(
    "reader, the same answer as float32",
    `${spans.filter(([a, b]) => answer(a) === answer(b)).length} of ${spans.length}`,
  );

  const claims = spread(lines<{ claim: string; sources: string[] }>("claims/scifact.jsonl"));
  // An abstract's conclusion is at its end.
  const judged = await inBoth(CHECKER, claims, (each, { claim, sources }) =>
    judgePair(each, { claim, source: sources[0]!.slice(-500) }),
  );
  const verdict = (judgement: Judgement): [string, number] => Object.entries(judgement).sort((a, b) => b[1] - a[1])[0]!;
  const changed = judged.filter(([a, b]) => verdict(a)[0] !== verdict(b)[0]).map(([, b]) => verdict(b)[1].toFixed(2));
  row(
    "checker, the same verdict as float32",
    `${judged.length - changed.length} of ${judged.length}; the others had [${changed.join(", ")}]`,
  );
}

async function readingTimes(): Promise<void> {
  const claim = "The treatment affects cells.";
  const jobs = {
    "reranker, 24 passages": () => openInstalledReranker(box, PROFILES.fast.reranker)!.score(claim, texts.slice(0, 24)),
    "reader, 5 passages": () => openReader(box)!.read("How does the treatment affect cells?", texts.slice(0, 5)),
    "checker, 5 passages": () => openChecker(box)!.judge(texts.slice(0, 5).map((source) => ({ source, claim }))),
  };
  await brain(["host", "stop"]);
  for (const [name, job] of Object.entries(jobs)) {
    const first = await timed(job);
    const { pid } = (await box.status())!;
    const before = processorMsOf(pid);
    const times: number[] = [];
    for (let round = 0; round < ROUNDS; round++) times.push(await timed(job));
    const used = (processorMsOf(pid) - before) / ROUNDS;
    row(
      name,
      `${median(times).toFixed(0)} ms (${used.toFixed(0)} ms of processor time); ${first.toFixed(0)} ms the first time`,
    );
  }
  row("host with these three loaded", `${((await box.status())!.memoryBytes / 1e6).toFixed(0)} MB`);
  await brain(["host", "stop"]);
}

async function searchTime(): Promise<number> {
  const times: number[] = [];
  for (let run = 0; run < 15; run++)
    times.push(await timed(() => brain(["search", "--index", "onnxruntime-0", "how does the treatment affect cells"])));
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
  await Bun.sleep(3000);
  const before = processorMsOf(pid);
  await Bun.sleep(10_000);
  row("idle host, processor time in 10 s", `${processorMsOf(pid) - before} ms`);
}

await using encoder = await openEncoder(spec);
const texts = await passageTexts();
/** Exactly what indexing gives the model. */
const inputs = (await Promise.all(texts.map((text) => encoder.tokenize(text))))
  .flatMap((each) => windows(each, spec.tokens - 2))
  .map((each) => [...encoder.frame.before, ...each, ...encoder.frame.after]);
const tokens = inputs.flat().length;
console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores; ${inputs.length} inputs, ${tokens} tokens`);
const parts = process.env.BRAIN_BENCH_ONLY ?? "add,reading,float32";
if (parts.includes("add")) {
  const speed = await compareAdds();
  await searchesDuringIndexing((1000 * box.config.settings["embedding.batch"] * tokens) / inputs.length / speed);
  await idleHost();
}
if (parts.includes("reading")) await readingTimes();
if (parts.includes("float32")) await againstFloat32();
