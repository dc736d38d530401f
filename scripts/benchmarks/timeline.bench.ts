/**
 * Timelines against a keyword search on 50,000 made-up notes of ten years (BRAIN_BENCH_SIZES sets another number). The
 * target is at most five searches' time. All are timed alternately in this process, warm: as they are called, and with
 * the folder watched, which spares them its walk. BRAIN_BENCH_KEEP names a folder that keeps the notes and their index.
 */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { addSource } from "../../src/indexing/sources.ts";
import { readSummary } from "../../src/origins/summary.ts";
import { search } from "../../src/search/search.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { closeWorkspace, openWorkspace } from "../../src/store/open.ts";
import type { Workspace } from "../../src/store/workspace.ts";
import { timeline } from "../../src/timeline/timeline.ts";
import { madeUpProse } from "../../test/support/prose.ts";
import { sandbox, writeFiles } from "../../test/support/sandbox.ts";
import { compare, printRow, type Timing, timed } from "./timing.ts";

const NOTES = Number(process.env.BRAIN_BENCH_SIZES ?? 50_000);
const [DAYS, ROUNDS] = [3650, 7];
/** Each subject is in one note of so many. */
const SUBJECTS = { pelican: 2500, harbour: 10 };

await using box = sandbox();
const folder = process.env.BRAIN_BENCH_KEEP ?? box.dir;
const env = { ...box.env, BRAIN_HOME: join(folder, "home"), BRAIN_FRESH_WATCH: "false" };
const isNew = !existsSync(join(env.BRAIN_HOME, "indexes"));
const workspace = await openWorkspace(loadConfig({ env }));
if (isNew) {
  const prose = madeUpProse(1);
  for (let at = 0; at < NOTES; at++) {
    const day = new Date(Date.UTC(2015, 0, 1 + Math.floor((at * DAYS) / NOTES))).toISOString().slice(0, 10);
    const items = Object.entries(SUBJECTS).flatMap(([word, every]) =>
      at % every ? [] : `- ${word} ${prose(60, " ")}`,
    );
    const text = `# ${prose(20, " ")}\n\n${prose(700)}\n\n${items.join("\n")}`;
    writeFiles(join(folder, "notes"), { [`${day.slice(0, 7)}/${day} n${at}.md`]: text });
  }
  await addSource(workspace, join(folder, "notes"), { embed: false });
}

const words = madeUpProse(1)(2000).match(/[a-z]+/g)!;
const trials: Record<string, (on: Workspace, round: number) => Promise<unknown>> = {
  "A keyword search for three words": (on, round) =>
    search(on, words.slice(3 * round, 3 * round + 3).join(" "), { retrieval: "keyword" }),
  "A timeline of a rare subject": (on) => timeline(on, "pelican"),
  "A timeline of a common subject": (on) => timeline(on, "harbour"),
  "A timeline of a month": (on) => timeline(on, "", { since: "2020-03", until: "2020-03" }),
};
// What a host that watches the folder would report.
const listings = { notes: (await readSummary(workspace.store, "notes"))!.fingerprint! };
const watched: Workspace = {
  ...workspace,
  config: loadConfig({ env: { ...env, BRAIN_FRESH_WATCH: "true" } }),
  watchedFingerprints: async () => ({ listings, isBusy: false }),
};
const columns: Timing[][] = [];
for (const on of [workspace, watched]) {
  const timers = Object.values(trials).map((trial) => (round: number) => timed(() => trial(on, round)));
  await compare(2, ...timers);
  columns.push(await compare(ROUNDS, ...timers));
}
await closeWorkspace(workspace);

printRow(`${NOTES} notes`, "Median", "In searches", "Watched", "In searches");
printRow("---", "---", "---", "---", "---");
for (const [at, name] of Object.keys(trials).entries()) {
  const cells = (times: Timing[]): string[] => [
    `${times[at]!.ms.toFixed(1)} ms`,
    (times[at]!.ms / times[0]!.ms).toFixed(1),
  ];
  printRow(name, ...columns.flatMap(cells));
}
