/**
 * The ten nearest of 100,000 vectors, beside `sqlite-vec`'s scan of floats. Neither's time depends on the values, so they
 * are random; `scale.bench.ts` measures recall. Both files are kept under `.cache/` for the next run.
 */
import { Database } from "bun:sqlite";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { getLoadablePath } from "sqlite-vec";
import { openSqliteStore } from "../../src/store/sqlite/store.ts";
import { cosines, signScores } from "../../src/vectors/kernels.ts";
import { toInt8 } from "../../src/vectors/quantise.ts";
import { ROOT } from "../../test/support/sandbox.ts";
import { fill, randomVector } from "./made-up.ts";
import { compare, type Timing, timed, timeProcess } from "./timing.ts";

const [COUNT, DIMENSIONS, EMBEDDER] = [100_000, 384, "random"];
const PLACE = join(ROOT, ".cache/vectors");
const [INDEX, FLOATS, WRITTEN] = [join(PLACE, "index.db"), join(PLACE, "float.db"), join(PLACE, "written")];
const SCAN = "SELECT rowid FROM v WHERE e MATCH ? AND k = 10";

if (!existsSync(WRITTEN)) rmSync(PLACE, { recursive: true, force: true });
const store = await openSqliteStore(INDEX, "");
const db = new Database(FLOATS);
db.loadExtension(getLoadablePath());
if (!existsSync(WRITTEN)) {
  await fill(store, EMBEDDER, COUNT, () => randomVector(DIMENSIONS));
  db.run(`CREATE VIRTUAL TABLE v USING vec0 (e float[${DIMENSIONS}] distance_metric=cosine); BEGIN`);
  for (let at = 0; at < COUNT; at++) db.query("INSERT INTO v (e) VALUES (?)").run(randomVector(DIMENSIONS));
  db.run("COMMIT");
  await Bun.write(WRITTEN, "");
}

const queries = Array.from({ length: 21 }, () => randomVector(DIMENSIONS));
const warm = await compare(
  queries.length,
  (at) => timed(() => store.nearest(EMBEDDER, queries[at]!, {}, 10)),
  (at) => timed(() => db.query(SCAN).all(queries[at]!)),
);
db.close();
await store.close();

/** Timed inside a new process, from opening the file to having the answer. */
const inNewProcess =
  (imports: string, work: string) =>
  async (at: number): Promise<Timing> => {
    const code = `${imports}; const query = new Float32Array([${queries[at]}]); const began = performance.now(); ${work}; console.log(performance.now() - began)`;
    return { ms: Number((await timeProcess([process.execPath, "-e", code], process.env)).stdout), megabytes: 0 };
  };
const text = JSON.stringify;
const sqlite = (file: string): string => text(join(ROOT, "src/store/sqlite", file));
const cold = await compare(
  queries.length,
  inNewProcess(
    `import { openSqliteStore } from ${sqlite("store.ts")}; import ${sqlite("vectors.ts")}; import ${sqlite("extension.ts")}; import "sqlite-vec"`,
    `await (await openSqliteStore(${text(INDEX)}, "")).nearest(${text(EMBEDDER)}, query, {}, 10)`,
  ),
  inNewProcess(
    `import { Database } from "bun:sqlite"`,
    `const db = new Database(${text(FLOATS)}); db.loadExtension(${text(getLoadablePath())}); db.query(${text(SCAN)}).all(query)`,
  ),
);
for (const [state, [ours, theirs]] of Object.entries({ warm, "in a new process": cold })) {
  const versus = `sqlite-vec's float scan ${theirs!.ms.toFixed(1)} ms, ${(theirs!.ms / ours!.ms).toFixed(1)}×`;
  console.log(`Top 10 of ${COUNT}, ${state}: ${ours!.ms.toFixed(1)} ms; ${versus}`);
}

const bytes = new Uint8Array(48_000_000).map((_, at) => at * 31);
const copy = new Uint8Array(bytes.length);
const blocks = Array.from({ length: 1000 }, (_, at) => bytes.subarray(at * 48_000, (at + 1) * 48_000));
const rows = Array.from({ length: 1000 }, (_, at) => bytes.subarray(at * 384, (at + 1) * 384));
const rescore = (): void => {
  for (let round = 0; round < 125; round++) cosines(toInt8(queries[0]!), rows);
};
const times = await compare(
  9,
  ...[() => signScores(bytes.subarray(0, 144), { count: 1_000_000, blocks }), rescore, () => copy.set(bytes)].map(
    (work) => () => timed(work),
  ),
);
const [signs, int8, memory] = times.map(({ ms }) => (bytes.length / ms / 1e6).toFixed(1));
console.log(`GB/s: sign scan ${signs} and int8 cosines ${int8}, with their copy in; memory copy ${memory}`);
