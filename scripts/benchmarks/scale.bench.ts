/**
 * Search at 100,000 and 1,000,000 passages (BRAIN_BENCH_SIZES sets others). The text is made up, with a natural spread
 * of word frequencies; the vectors are the real ones of the retrieval sets, mixed in pairs and perturbed.
 */
import { join } from "node:path";
import { beirQuestions } from "../../src/eval/beir.ts";
import { mean } from "../../src/eval/metrics.ts";
import { storedCollection } from "../../src/indexing/stored.ts";
import { openEmbedder } from "../../src/models/embedder.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { closeWorkspace, openWorkspace } from "../../src/store/open.ts";
import type { Store } from "../../src/store/store.ts";
import { cosines } from "../../src/vectors/kernels.ts";
import { toInt8, toUnit } from "../../src/vectors/quantise.ts";
import { madeUpProse } from "../../test/support/prose.ts";
import { seeded } from "../../test/support/random.ts";
import { BINARY, sandbox } from "../../test/support/sandbox.ts";
import { fill, madeUpNote, PER_NOTE } from "./made-up.ts";
import { LOCOMO, openSet, SETS } from "./sets.ts";
import { compare, printRow, shown, type Timing, timed, timeProcess } from "./timing.ts";

const SIZES = (process.env.BRAIN_BENCH_SIZES ?? "100000,1000000").split(",").map(Number);
const SEGMENTS = 4;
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
const queries = await (await openEmbedder(scifact, embedder)).embed(questions, "query");
const noise = Array.from({ length: 4096 }, () => toUnit(real[0]!.map(() => random.next() - 0.5)));

function mixedVector(): Float32Array {
  const [a, b, off] = [random.pick(real), random.pick(real), random.pick(noise)];
  const mixed = new Float32Array(a.length);
  for (let at = 0; at < a.length; at++) mixed[at] = a[at]! + 0.5 * b[at]! + 0.3 * off[at]!;
  return mixed;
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

{
  await using box = sandbox();
  const workspace = await openWorkspace(loadConfig({ env: box.env }));
  const count = real.length - (real.length % PER_NOTE);
  await fill(workspace.store, embedder, count, (place) => real[place]!);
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
  const { store } = workspace;
  await storedCollection(workspace, "made-up");
  const seconds = await fill(store, embedder, passages, mixedVector, SEGMENTS);
  const found = await recall(store, passages, 30);
  const search =
    (retrieval: string) =>
    (at: number): Promise<Timing> =>
      timeProcess([BINARY, "search", "--retrieval", retrieval, searches[at]!], box.env);
  await search("hybrid")(0);
  const [keyword, hybrid] = await compare(searches.length, search("keyword"), search("hybrid"));
  const [update] = await compare(21, (at) => timed(() => store.replaceDocuments([madeUpNote(at * 97)])));
  printRow(passages, `${seconds.toFixed(1)} s`, found, shown(keyword!), shown(hybrid!), `${update!.ms.toFixed(1)} ms`);
  await closeWorkspace(workspace);
}
