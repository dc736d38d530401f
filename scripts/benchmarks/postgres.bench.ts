/**
 * Recall and speed of one index in SQLite and in Postgres. The text is made up, from the words of this project's docs
 * and a long tail of invented ones. The vectors are real ones of those docs, mixed in pairs and perturbed.
 * `BRAIN_BENCH_PASSAGES` sets the size.
 */
import { readFileSync } from "node:fs";
import { mean, percentile } from "../../src/eval/metrics.ts";
import { storedCollection } from "../../src/indexing/stored.ts";
import { chosenEmbedder, openEmbedder } from "../../src/models/embedder.ts";
import type { SearchOptions } from "../../src/requests.ts";
import { search } from "../../src/search/search.ts";
import { copyIndex } from "../../src/service/copy-index.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { closeWorkspace, openWorkspace, withDatabase } from "../../src/store/open.ts";
import { embeddingInput, vectorKeyOf } from "../../src/store/prepare.ts";
import { databaseStatus } from "../../src/store/workers.ts";
import type { Workspace } from "../../src/store/workspace.ts";
import { dot, toUnit } from "../../src/vectors/quantise.ts";
import { note } from "../../test/support/documents.ts";
import { seeded } from "../../test/support/random.ts";
import { ROOT, sandbox } from "../../test/support/sandbox.ts";
import { benchmarkPostgres } from "./postgres-server.ts";

const PASSAGES = Number(process.env.BRAIN_BENCH_PASSAGES ?? 100_000);
const [PER_NOTE, NOTES_PER_WRITE, QUERIES, SEEDS] = [10, 200, 50, 500];
const random = seeded(7);

await using postgres = await benchmarkPostgres();
await using box = sandbox();
const config = loadConfig({ env: box.env });
const sqlite = await openWorkspace(config);
const embedder = await openEmbedder(sqlite, chosenEmbedder(config).id, { download: true });

const lines = [...new Bun.Glob("docs/*.md").scanSync({ cwd: ROOT, absolute: true })]
  .sort()
  .flatMap((file) => readFileSync(file, "utf8").split("\n"))
  .map((line) => (line.match(/[a-z]{2,}/gi) ?? []).slice(0, 20))
  .filter((words) => words.length >= 10);
const sentences = Array.from(
  { length: Math.min(SEEDS, lines.length) },
  () => lines.splice(random.int(lines.length), 1)[0]!,
);
const seeds = await embedder.embed(
  sentences.map((words) => words.join(" ")),
  "passage",
);

function madeUpPassage(): { text: string; vector: Float32Array } {
  const [a, b, share] = [random.int(seeds.length), random.int(seeds.length), random.next()];
  const real = Array.from({ length: 30 }, () => random.pick(sentences[random.next() < share ? a : b]!));
  const invented = Array.from({ length: 50 }, () => `w${Math.floor(100_000 ** random.next()).toString(36)}`);
  const noise = toUnit(seeds[a]!.map(() => random.next() - 0.5));
  const vector = noise.map((value, at) => share * seeds[a]![at]! + (1 - share) * seeds[b]![at]! + 0.5 * value);
  return { text: [...real, ...invented].join(" "), vector: toUnit(vector) };
}

/** One note in a hundred is in `small`, and one in ten in `tenth`. Passage ids count from 1 in both stores. */
const truth: { collection: string; vector: Float32Array }[] = [];
await sqlite.store.useEmbedder(embedder.id);
for (const name of ["large", "tenth", "small"]) await storedCollection(sqlite, name);
for (let first = 0; first < PASSAGES / PER_NOTE; first += NOTES_PER_WRITE) {
  const notes = Array.from({ length: Math.min(NOTES_PER_WRITE, PASSAGES / PER_NOTE - first) }, (_, at) => ({
    collection: at % 100 === 1 ? "small" : at % 10 === 0 ? "tenth" : "large",
    title: `n${first + at}`,
    passages: Array.from({ length: PER_NOTE }, madeUpPassage),
  }));
  await sqlite.store.replaceDocuments(
    notes.map(({ collection, title, passages }) =>
      note(`${collection}/${title}.md`, passages.map(({ text }) => text).join("\n"), { title, origin: "upload" }),
    ),
  );
  const rows = notes.flatMap(({ collection, title, passages }) =>
    passages.map(({ text, vector }) => ({ collection, vector, key: vectorKeyOf(embeddingInput(title, "", text)) })),
  );
  await sqlite.store.putVectors(embedder.id, rows);
  truth.push(...rows);
}

const copyStarted = performance.now();
await copyIndex(sqlite, postgres.url);
const copySeconds = (performance.now() - copyStarted) / 1000;
// Otherwise autovacuum would do this in the middle of the timings.
await postgres.admin("brain", "VACUUM ANALYZE");
const shared = await openWorkspace(withDatabase(config, postgres.url));
const megabytes = (await databaseStatus(shared.store))!.bytes / 1e6;
console.log(`${PASSAGES} made-up passages, with vectors perturbed from ${seeds.length} real ones; ${QUERIES} queries.`);
console.log(`The copy took ${copySeconds.toFixed(0)} s and holds ${megabytes.toFixed(0)} MB.\n`);

const queries = sentences.slice(0, QUERIES).map((words) => words.slice(2, 8).join(" "));
const queryVectors = await embedder.embed(queries, "query");
const exactOrders = queryVectors.map((query) => {
  const cosines = truth.map(({ vector }) => dot(query, vector));
  return Uint32Array.from(truth.keys()).sort((a, b) => cosines[b]! - cosines[a]!);
});

async function recall({ store }: Workspace, collections?: string[]): Promise<string> {
  const shares: number[] = [];
  for (const [at, query] of queryVectors.entries()) {
    const exact = exactOrders[at]!.filter((row) => collections?.includes(truth[row]!.collection) ?? true).slice(0, 10);
    const found = (await store.nearest(embedder.id, query, { collections }, 100)).slice(0, 10);
    shares.push(found.filter(({ id }) => exact.includes(id - 1)).length / 10);
  }
  return mean(shares)!.toFixed(3);
}

/** The stores are timed alternately, so that a busy moment of the machine hits both. */
async function medians(options: SearchOptions): Promise<[number, number]> {
  const times: [number[], number[]] = [[], []];
  for (const query of [...queries.slice(0, 10), ...queries]) {
    for (const [at, workspace] of [sqlite, shared].entries()) {
      const started = performance.now();
      await search(workspace, query, options);
      times[at]!.push(performance.now() - started);
    }
  }
  return [percentile(times[0].slice(10), 0.5), percentile(times[1].slice(10), 0.5)];
}

console.log("| Search | Recall@10, SQLite | Recall@10, Postgres | Median, SQLite | Median, Postgres | Ratio |");
console.log("|---|---|---|---|---|---|");
for (const [name, options] of Object.entries<SearchOptions>({
  hybrid: {},
  "hybrid, a tenth of the notes": { collections: ["tenth"] },
  "hybrid, a hundredth": { collections: ["small"] },
  keyword: { retrieval: "keyword" },
})) {
  const { retrieval, collections } = options;
  const recalls = retrieval ? ["", ""] : [await recall(sqlite, collections), await recall(shared, collections)];
  const [local, remote] = await medians(options);
  const speed = [`${local.toFixed(1)} ms`, `${remote.toFixed(1)} ms`, (remote / local).toFixed(1)];
  console.log(`| ${[name, ...recalls, ...speed].join(" | ")} |`);
}
await closeWorkspace(shared);
await closeWorkspace(sqlite);
