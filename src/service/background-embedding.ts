/** The two ways in which the host embeds: briefly by itself, and at length in a process of low priority. */

import { readdirSync } from "node:fs";
import { constants, getPriority, setPriority } from "node:os";
import { BrainError } from "../errors.ts";
import { embedAtLowPriority, embedPending, nextEmbedder } from "../indexing/embed.ts";
import { chosenEmbedder, embedderName, openEmbedder } from "../models/embedder.ts";
import type { Embedder } from "../models/model.ts";
import { ModelPool } from "../models/pool.ts";
import { isServed } from "../models/resolve.ts";
import type { Config } from "../settings/config.ts";
import { hasSavedSettings } from "../settings/saved.ts";
import { openWorkspace } from "../store/open.ts";

/** Whether nothing is left to do. */
export async function embedBriefly(config: Config, budgetMs: number, signal: AbortSignal): Promise<boolean> {
  await using workspace = await openWorkspace(config);
  const id = (await workspace.store.embedder()) ?? chosenEmbedder(config).id;
  // Its address may have come from a variable, and the default one may be another company's.
  if (isServed(embedderName(id)) && !hasSavedSettings(config)) {
    const message = `The index has no saved settings that say where ${embedderName(id)} is.`;
    throw new BrainError("no-saved-settings", { message, fix: "brain index" });
  }
  const { pending } = await embedPending(workspace, { budgetMs, signal, download: true });
  const isChanging = (await workspace.store.embedder()) !== null && (await nextEmbedder(workspace)) !== null;
  return pending === 0 && !isChanging;
}

/** Reads the index's `Config` as a line from stdin, and stops when stdin ends, as it does when the host dies. */
export async function runWorker(stop: AbortSignal): Promise<void> {
  const lines = console[Symbol.asyncIterator]();
  const config: Config = JSON.parse((await lines.next()).value);
  const orphaned = new AbortController();
  void lines.next().finally(() => orphaned.abort());
  await using workspace = await openWorkspace(config);
  const pool = new ModelPool(true);
  const open = (id: string): Promise<Embedder> =>
    openEmbedder(workspace, id, { download: true, run: (...job) => pool.embed(workspace, ...job) });
  try {
    lowerPriority();
    await embedAtLowPriority(workspace, { signal: AbortSignal.any([stop, orphaned.signal]), open });
  } finally {
    await pool.close();
  }
}

/** On Linux each thread has its own priority, which the threads and programs that it starts inherit. */
function lowerPriority(): void {
  const low = Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL);
  const threads = process.platform === "linux" ? readdirSync("/proc/self/task") : ["0"];
  for (const thread of threads) {
    try {
      setPriority(Number(thread), low);
    } catch {
      // The thread has ended since it was listed.
    }
  }
}
