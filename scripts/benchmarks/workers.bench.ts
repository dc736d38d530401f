/** How much sooner several workers finish than one, with an embedding service that takes a fixed time for a batch. */

import { storedCollection } from "../../src/indexing/stored.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { closeWorkspace, openWorkspace } from "../../src/store/open.ts";
import { note } from "../../test/support/documents.ts";
import { eventually } from "../../test/support/models.ts";
import { machine, slowEmbedder, startWorker } from "../../test/support/team.ts";
import { benchmarkPostgres } from "./postgres-server.ts";

const [BATCHES, BATCH, DELAY_MS] = [80, 32, 1000];

await using postgres = await benchmarkPostgres();
using service = slowEmbedder();
await using box = machine(postgres.url, {}, service.env);

/** From the moment that the passages are indexed, with the workers waiting, to the last vector. */
async function secondsWith(count: number): Promise<number> {
  const index = `workers_${count}`;
  const workspace = await openWorkspace(loadConfig({ env: box.env, index }));
  const { store } = workspace;
  await storedCollection(workspace, "c");
  await store.useEmbedder(service.env.BRAIN_EMBEDDER);
  await using workers = new AsyncDisposableStack();
  for (let at = 0; at < count; at++) workers.use(await startWorker(box, ["--index", index]));
  const lines = (at: number): string[] => Array.from({ length: BATCH }, (_, line) => `Note ${at}, passage ${line}.`);
  await store.replaceDocuments(Array.from({ length: BATCHES }, (_, at) => note(`c/${at}.md`, lines(at).join("\n"))));
  const started = performance.now();
  await eventually(async () => (await store.countUnembedded(null, ["c"])) === 0);
  const seconds = (performance.now() - started) / 1000;
  await closeWorkspace(workspace);
  return seconds;
}

service.before = () => Bun.sleep(DELAY_MS).then(() => undefined);
console.log(`${BATCHES * BATCH} passages; the service takes ${DELAY_MS} ms for ${BATCH}.\n`);
console.log("| Workers | Seconds | Times sooner |\n|---|---|---|");
let alone: number | undefined;
for (const count of [1, 2, 4]) {
  const seconds = await secondsWith(count);
  alone ??= seconds;
  console.log(`| ${count} | ${seconds.toFixed(1)} | ${(alone / seconds).toFixed(2)} |`);
}
