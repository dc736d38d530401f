/** What freshness adds to a keyword search, whole process: `fresh.bench.ts [FILES]`. */

import { loadConfig } from "../../src/settings/config.ts";
import { collectionTable } from "../../src/store/collections.ts";
import { closeWorkspace, openWorkspace } from "../../src/store/open.ts";
import { madeUpProse } from "../../test/support/prose.ts";
import { BINARY, sandbox } from "../../test/support/sandbox.ts";

const count = Number(process.argv[2] ?? 5183);
const RUNS = 31;

const prose = madeUpProse(1);
const notes = Object.fromEntries(
  Array.from({ length: count }, (_, at) => [`${at}.md`, `# Note ${at}\n\n${prose(1400)}`]),
);
const query = prose(40).split(" ").slice(0, 4);
await using alone = sandbox(notes);
// The search stays in its own process, as the baseline's does, so that the difference is freshness alone.
await using hosted = sandbox({}, { BRAIN_SEARCH_IN_HOST: "0" });
await using unchecked = sandbox();
for (const box of [alone, hosted, unchecked]) await box.run(["add", alone.notes, "--no-embed"]);

// The baseline is the same index, with a collection that has no folder to keep up with.
const workspace = await openWorkspace(loadConfig({ env: unchecked.env }));
await collectionTable(workspace.data).update("notes", (each) => each && { ...each, kind: "stored", root: null });
await closeWorkspace(workspace);
await using _host = Bun.spawn([BINARY, "host"], { env: hosted.env });
while (!(await hosted.json(["host", "status"])).running) await Bun.sleep(50);

const searchIn = (env: Record<string, string>) => (): void => {
  if (!Bun.spawnSync([BINARY, "search", ...query], { env }).success) throw new Error("the search failed");
};
const WALK = `const { readdirSync, statSync } = require("node:fs"); const began = performance.now();
  for (const name of readdirSync(Bun.argv[1])) statSync(Bun.argv[1] + "/" + name); console.log(performance.now() - began)`;
const timed = (work: () => void) => (): number => {
  const began = performance.now();
  work();
  return performance.now() - began;
};
const measures = [
  ...[unchecked, hosted, alone].map(({ env }) => timed(searchIn(env))),
  // In a process of its own, as the search's walk is.
  () => Number(Bun.spawnSync([process.execPath, "-e", WALK, alone.notes]).stdout),
];
// Taking turns, so that a busy moment slows all alike.
const rounds = Array.from({ length: RUNS }, () => measures.map((measure) => measure()));
const median = (column: number): number => rounds.map((round) => round[column]!).sort((a, b) => a - b)[RUNS >> 1]!;
const [base, watched, walked, bare] = [median(0), median(1), median(2), median(3)];

console.log(`${count} made-up notes, median of ${RUNS} runs`);
console.log(`search with nothing to check: ${base.toFixed(1)} ms; a bare stat walk: ${bare.toFixed(1)} ms`);
console.log(
  `a host watching: ${watched.toFixed(1)} ms, which adds ${(100 * (watched / base - 1)).toFixed(0)}% (target: 25%)`,
);
console.log(
  `no host: ${walked.toFixed(1)} ms, which adds ${((walked - base) / bare).toFixed(2)} times the bare walk (target: 1.5)`,
);
