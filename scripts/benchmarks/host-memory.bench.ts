/** Whether the host grows with use: its memory over many different searches. `host-memory.bench.ts [QUERIES]`. */

import { callHost } from "../../src/ipc/call.ts";
import { stopHost } from "../../src/ipc/start.ts";
import { search } from "../../src/search/search.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { closeWorkspace, openWorkspace } from "../../src/store/open.ts";
import { madeUpProse } from "../../test/support/prose.ts";
import { sandbox } from "../../test/support/sandbox.ts";

const QUERIES = Number(process.argv[2] ?? 10_000);
const SAMPLES = 10;
/** The first samples hold what loading and compiling cost once. */
const WARM_AFTER = 2;
const ALLOWED_GROWTH = 1.1;

const prose = madeUpProse(1);
await using box = sandbox(Object.fromEntries(Array.from({ length: 20 }, (_, at) => [`${at}.md`, prose(300)])));
const { code, stderr } = await box.run(["add", box.notes]);
if (code !== 0) throw new Error(stderr);
const config = loadConfig({ env: box.env });
const workspace = await openWorkspace(config);
const samples: { pid: number; memoryBytes: number }[] = [];
for (let sample = 1; sample <= SAMPLES; sample++) {
  for (let query = 0; query < QUERIES / SAMPLES; query++) await search(workspace, prose(20), {});
  const status = await callHost(workspace, "status", null);
  if (status.models.length === 0) throw new Error("The searches did not use the host's model.");
  samples.push(status);
  console.log(
    `${String((sample * QUERIES) / SAMPLES).padStart(7)} searches  ${(status.memoryBytes / 1e6).toFixed(1)} MB`,
  );
}
await closeWorkspace(workspace);
await stopHost(config);
const growth = samples.at(-1)!.memoryBytes / samples[WARM_AFTER - 1]!.memoryBytes;
console.log(`At the end it uses ${growth.toFixed(2)} times what it did when warm.`);
if (new Set(samples.map(({ pid }) => pid)).size > 1) throw new Error("The host was replaced during the run.");
if (growth > ALLOWED_GROWTH) throw new Error("The host has grown.");
