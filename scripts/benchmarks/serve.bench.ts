/**
 * 50 clients search by keywords while notes are edited and `brain index` runs, through the library and then over HTTP
 * on loopback: `serve.bench.ts [SECONDS] [NOTES]`.
 */
import { renameSync, writeFileSync } from "node:fs";
import { openBrain, type SearchResult } from "../../src/index.ts";
import { seeded } from "../../test/support/random.ts";
import { sandbox } from "../../test/support/sandbox.ts";
import { makeToken, serve } from "../../test/support/server.ts";

const [seconds, notes] = [Number(process.argv[2] ?? 60), Number(process.argv[3] ?? 1000)];
const CLIENTS = 50;
const EDIT_MS = 100;
const INDEX_MS = 2000;
/** Edits go to a few notes that every other query finds, so that a stale hit would be met. */
const BUSY_NOTES = 20;

const random = seeded(1);
const word = (): string => `w${Math.floor(5000 * random.next() ** 3).toString(36)}x`;
const words = (count: number): string => Array.from({ length: count }, word).join(" ");

await using box = sandbox({}, { BRAIN_OFFLINE: "1" });
/** For each note, when each of its revisions was replaced. */
const replaced: number[][] = [];

function write(note: number): void {
  const revision = replaced[note] ? replaced[note].length + 1 : 0;
  const busy = note < BUSY_NOTES ? "busy" : "";
  const sections = [1, 2, 3].map((part) => `## Part ${part}\n\n${busy} revision ${revision}: ${words(60)}.\n`);
  writeFileSync(`${box.dir}/draft`, sections.join("\n"));
  renameSync(`${box.dir}/draft`, `${box.notes}/${note}.md`);
  replaced[note] = revision === 0 ? [] : [...replaced[note]!, performance.now()];
}

async function load(name: string, search: (query: string) => Promise<SearchResult>): Promise<number> {
  const began = performance.now();
  const isOver = (): boolean => performance.now() - began > seconds * 1000;
  const tally = { errors: 0, stale: 0, edited: 0, times: [] as number[] };
  let edits = 0;
  // Before each search too: the library holds up this thread's timers, and would meet its edits in cheap batches.
  function editAsDue(): void {
    for (; edits < (performance.now() - began) / EDIT_MS; edits++) write(random.int(BUSY_NOTES));
  }
  async function client(): Promise<void> {
    while (!isOver()) {
      editAsDue();
      const asked = performance.now();
      try {
        for (const { path, text } of (await search(`${random.pick(["busy", word()])} ${words(2)}`)).hits) {
          const revision = Number(/revision (\d+)/.exec(text)?.[1]);
          if (revision > 0) tally.edited++;
          if (replaced[Number.parseInt(path, 10)]![revision]! < asked) tally.stale++;
        }
        tally.times.push(performance.now() - asked);
      } catch (error) {
        if (tally.errors++ === 0) console.error(error);
      }
      // The library never waits for anything, and would keep `brain index` from being started.
      await new Promise(setImmediate);
    }
  }
  async function every(milliseconds: number, work: () => unknown): Promise<void> {
    for (let due = began; !isOver(); due += milliseconds) {
      await Bun.sleep(Math.max(0, due - performance.now()));
      await work();
    }
  }
  await Promise.all([
    every(EDIT_MS, editAsDue),
    every(INDEX_MS, () => box.run(["index"])),
    ...Array.from({ length: CLIENTS }, client),
  ]);
  const { times, errors, stale, edited } = tally;
  const rate = (times.length * 1000) / (performance.now() - began);
  const p95 = times.sort((a, b) => a - b)[Math.floor(times.length * 0.95)]?.toFixed(0);
  console.log(
    `${name}: ${rate.toFixed(0)} searches/s, p95 ${p95} ms, ${errors} errors, ${stale} stale of ${edited} hits in edited notes`,
  );
  if (errors + stale > 0) process.exitCode = 1;
  return rate;
}

for (let note = 0; note < notes; note++) write(note);
await box.run(["add", box.notes, "--no-embed"]);
console.log(`${notes} notes, ${CLIENTS} clients, ${seconds} s each`);

const brain = await openBrain({ env: box.env });
const inProcess = await load("library", (query) => brain.search(query, { includePrivate: false }));
await brain.close();

await using server = await serve(box, { BRAIN_SERVE_REQUESTS_PER_MINUTE: "0" });
const http = server.as(await makeToken(box, "bench"));
const overHttp = load("HTTP", (query) => http.json("POST", "/v1/search", { query }));
const megabytes: string[] = [];
for (let sample = 0; sample < 6; sample++) {
  await Bun.sleep((seconds * 1000) / 6);
  const metrics = await (await http.send("GET", "/metrics")).text();
  megabytes.push((Number(/^process_resident_memory_bytes (\d+)/m.exec(metrics)?.[1]) / 2 ** 20).toFixed(0));
}
console.log(`HTTP reaches ${(((await overHttp) / inProcess) * 100).toFixed(0)}% of the library's rate`);
console.log(`the server's memory after each sixth of the run: ${megabytes.join(", ")} MB`);
