/**
 * Search at 100,000 and 1,000,000 passages (BRAIN_BENCH_SIZES sets others). The text is made up, with a natural spread
 * of word frequencies; the vectors are the real ones of the retrieval sets, mixed in pairs and perturbed.
 */
import { Database } from "bun:sqlite";
import { join } from "node:path";
import { getLoadablePath } from "sqlite-vec";
import { beirQuestions } from "../../src/eval/beir.ts";
import { mean } from "../../src/eval/metrics.ts";
import { storedCollection } from "../../src/indexing/stored.ts";
import { openEmbedder } from "../../src/models/embedder.ts";
import { loadConfig } from "../../src/settings/config.ts";
import type { NewDocument } from "../../src/store/documents.ts";
import { closeWorkspace, openWorkspace } from "../../src/store/open.ts";
import type { Store } from "../../src/store/store.ts";
import { cosines, SignTable } from "../../src/vectors/kernels.ts";
import { toInt8, toUnit } from "../../src/vectors/quantise.ts";
import { madeUpProse } from "../../test/support/prose.ts";
import { seeded } from "../../test/support/random.ts";
import { BINARY, sandbox } from "../../test/support/sandbox.ts";
import { LOCOMO, openSet, ROOT, SETS } from "./sets.ts";
import { compare, printRow, shown, type Timing, timeProcess } from "./timing.ts";

const SIZES = (process.env.BRAIN_BENCH_SIZES ?? "100000,1000000").split(",").map(Number);
const [PER_NOTE, PASSAGE_LENGTH, NOTES_PER_WRITE] = [10, 500, 500];
const [random, prose] = [seeded(1), madeUpProse(1)];

const real: Float32Array[] = [];
const questions: string[] = [];
for (const name of ["scifact", "cranfield", "hotpotqa", "xquad-en", ...LOCOMO]) {
  const { store } = await openSet(name);
  for (const { id } of await store.documents({})) {
    for (const vector of (await store.vectors((await store.passagesOf(id)).map((each) => each.id))).values())
      real.push(toUnit(vector));
  }
  questions.push(
    ...(await beirQuestions(join(SETS, name)))
      .slice(0, name.startsWith("locomo") ? 5 : 20)
      .map(({ question }) => question),
  );
}
const scifact = await openSet("scifact");
const embedder = (await scifact.store.embedder())!;
const queries = await openEmbedder(scifact, embedder).embed(questions, "query");
const noise = Array.from({ length: 4096 }, () => toUnit(real[0]!.map(() => random.next() - 0.5)));

function mixedVector(): Float32Array {
  const [a, b, off] = [random.pick(real), random.pick(real), random.pick(noise)];
  const mixed = new Float32Array(a.length);
  for (let at = 0; at < a.length; at++) mixed[at] = a[at]! + 0.5 * b[at]! + 0.3 * off[at]!;
  return mixed;
}

function madeUpNote(number: number): NewDocument {
  const parts = Array.from({ length: PER_NOTE }, () => prose(PASSAGE_LENGTH, " "));
  let end = 0;
  const passages = parts.map(({ length }, line) => {
    end += length + 1;
    return { start: end - length - 1, end: end - 1, heading: "", startLine: line + 1, endLine: line + 1, page: null };
  });
  const state = { collection: "made-up", path: `${number}.md`, stamp: "", hash: "", pipelineVersion: "", modified: 0 };
  return {
    ...state,
    origin: "upload",
    title: `Note ${number}`,
    text: parts.join("\n"),
    date: null,
    private: false,
    aliases: [],
    tags: [],
    fields: {},
    links: [],
    passages,
  };
}

async function timed(work: () => unknown): Promise<Timing> {
  const began = performance.now();
  await work();
  return { ms: performance.now() - began, megabytes: 0 };
}

/** The seconds that the store took to write them, with their vectors. */
async function fill(store: Store, passages: number, vectorOf: (place: number) => Float32Array): Promise<number> {
  await store.useEmbedder(embedder);
  let [ms, place] = [0, 0];
  for (let first = 0; first < passages / PER_NOTE; first += NOTES_PER_WRITE) {
    const notes = Array.from({ length: Math.min(NOTES_PER_WRITE, passages / PER_NOTE - first) }, (_, at) =>
      madeUpNote(first + at),
    );
    ms += (await timed(() => store.replaceDocuments(notes))).ms;
    const vectors = (await store.unembedded(embedder, ["made-up"], passages)).map(({ key }) => ({
      key,
      vector: vectorOf(place++),
    }));
    ms += (await timed(() => store.putVectors(embedder, vectors))).ms;
  }
  return ms / 1000;
}

/** The share of the exact ten nearest that the shortlist finds. */
async function recall(store: Store, passages: number, count: number): Promise<string> {
  const exact = queries.slice(0, count).map((): number[] => []);
  for (let first = 1; first <= passages; first += 20_000) {
    const rows = [...(await store.vectors(Array.from({ length: 20_000 }, (_, at) => first + at))).values()];
    for (const [at, best] of exact.entries())
      exact[at] = [...best, ...cosines(toInt8(queries[at]!), rows).sort().slice(-10)];
  }
  const shares: number[] = [];
  for (const [at, best] of exact.entries()) {
    const tenth = best.sort((a, b) => b - a)[9]! - 1e-6;
    shares.push(
      (await store.nearest(embedder, queries[at]!, {}, 10)).filter(({ similarity }) => similarity >= tenth).length / 10,
    );
  }
  return mean(shares)!.toFixed(3);
}

async function againstFloatScan(store: Store, index: string, folder: string, passages: number): Promise<void> {
  const db = new Database(join(folder, "float.db"));
  db.loadExtension(getLoadablePath());
  db.run(`CREATE VIRTUAL TABLE v USING vec0 (e float[${real[0]!.length}] distance_metric=cosine); BEGIN`);
  for (let at = 0; at < passages; at++) db.query("INSERT INTO v (e) VALUES (?)").run(mixedVector());
  db.run("COMMIT");
  const SCAN = "SELECT rowid FROM v WHERE e MATCH ? AND k = 10";
  const warm = await compare(
    41,
    (at) => timed(() => store.nearest(embedder, queries[at]!, {}, 10)),
    (at) => timed(() => db.query(SCAN).all(queries[at]!)),
  );
  db.close();
  // Each is timed inside a new process, from opening its file to having the answer.
  const inNew =
    (imports: string, work: string) =>
    async (at: number): Promise<Timing> => {
      const code = `${imports}; const query = new Float32Array([${queries[at]}]); const began = performance.now(); ${work}; console.log(performance.now() - began)`;
      return { ms: Number((await timeProcess([process.execPath, "-e", code], process.env)).stdout), megabytes: 0 };
    };
  const text = JSON.stringify;
  const sqlite = (file: string): string => text(join(ROOT, "src/store/sqlite", file));
  const cold = await compare(
    11,
    inNew(
      `import { openSqliteStore } from ${sqlite("store.ts")}; import ${sqlite("vectors.ts")}; import ${sqlite("extension.ts")}; import "sqlite-vec"`,
      `await (await openSqliteStore(${text(index)}, "")).nearest(${text(embedder)}, query, {}, 10)`,
    ),
    inNew(
      `import { Database } from "bun:sqlite"`,
      `const db = new Database(${text(join(folder, "float.db"))}); db.loadExtension(${text(getLoadablePath())}); db.query(${text(SCAN)}).all(query)`,
    ),
  );
  for (const [state, [ours, theirs]] of Object.entries({ warm, "in a new process": cold })) {
    console.log(
      `Top 10 of ${passages}, ${state}: ${ours!.ms.toFixed(1)} ms; sqlite-vec's float scan ${theirs!.ms.toFixed(1)} ms, ${(theirs!.ms / ours!.ms).toFixed(1)}×`,
    );
  }
}

async function kernelSpeeds(): Promise<void> {
  const bytes = Uint8Array.from({ length: 48_000_000 }, (_, at) => at * 31);
  const [table, copy] = [new SignTable(48, 1_000_000), new Uint8Array(bytes.length)];
  table.append(bytes);
  const rows = Array.from({ length: 1000 }, (_, at) => bytes.subarray(at * 384, (at + 1) * 384));
  const rescore = (): void => {
    for (let round = 0; round < 125; round++) cosines(toInt8(queries[0]!), rows);
  };
  const times = await compare(
    9,
    ...[() => table.scores(bytes.subarray(0, 144)), rescore, () => copy.set(bytes)].map((work) => () => timed(work)),
  );
  const [signs, int8, memory] = times.map(({ ms }) => (bytes.length / ms / 1e6).toFixed(1));
  console.log(`GB/s: sign scan ${signs}, int8 cosines with their copy in ${int8}, memory copy ${memory}`);
}

await kernelSpeeds();
{
  await using box = sandbox();
  const workspace = await openWorkspace(loadConfig({ env: box.env }));
  const count = real.length - (real.length % PER_NOTE);
  await fill(workspace.store, count, (place) => real[place]!);
  console.log(
    `Recall@10 on ${count} real vectors and ${queries.length} real questions: ${await recall(workspace.store, count, queries.length)}`,
  );
  await closeWorkspace(workspace);
}
printRow("Passages", "writing", "recall@10", "keyword search", "hybrid search", "one note's update");
const searches = Array.from({ length: 21 }, () => prose(40).replace(/\W+/g, " "));
for (const passages of SIZES) {
  await using box = sandbox({}, { BRAIN_SEARCH_IN_HOST: "0" });
  const workspace = await openWorkspace(loadConfig({ env: box.env }));
  const { store, config } = workspace;
  await storedCollection(workspace, "made-up");
  const seconds = await fill(store, passages, mixedVector);
  const found = await recall(store, passages, 30);
  const search =
    (retrieval: string) =>
    (at: number): Promise<Timing> =>
      timeProcess([BINARY, "search", "--retrieval", retrieval, searches[at]!], box.env);
  await search("hybrid")(0);
  const [keyword, hybrid] = await compare(searches.length, search("keyword"), search("hybrid"));
  const [update] = await compare(21, (at) => timed(() => store.replaceDocuments([madeUpNote(at * 97)])));
  printRow(passages, `${seconds.toFixed(1)} s`, found, shown(keyword!), shown(hybrid!), `${update!.ms.toFixed(1)} ms`);
  if (passages === SIZES[0]) await againstFloatScan(store, config.paths.index, box.dir, passages);
  await closeWorkspace(workspace);
}
