/** What other processes ask about an index's workers. With SQLite there never are any. */
import { type FailedJob, isShared, type Worker } from "./queue.ts";
import type { Store } from "./store.ts";

export type DatabaseStatus = {
  location: string;
  bytes: number;
  workers: Worker[];
  /** `open`: waiting or under way. */
  jobs: { open: number; failed: FailedJob[] };
};

const POLL_MS = 100;
/** Workers look for jobs several times a second, so by then they have left what they cannot do. */
const IDLE_MS = 2000;
/** Enough that no worker runs dry while the asker writes what the others have read. */
const DOCUMENTS_PER_WORKER = 4;

async function workersOf(store: Store): Promise<Worker[]> {
  return isShared(store) ? store.queue.workers() : [];
}

/** How many documents are worth reading at the same time. */
export async function documentsAtOnce(store: Store): Promise<number> {
  return Math.max(1, DOCUMENTS_PER_WORKER * (await workersOf(store)).length);
}

/** How many workers embed with this embedder. */
export async function workersFor(store: Store, embedder: string): Promise<number> {
  return (await workersOf(store)).filter((worker) => worker.embedder === embedder).length;
}

/** Returns when `left` gives 0, or when no worker with this embedder is at work. */
export async function waitForWorkers(
  store: Store,
  embedder: string,
  left: () => Promise<number>,
  signal?: AbortSignal,
): Promise<void> {
  if (!isShared(store)) return;
  let lastBusy = performance.now();
  while (performance.now() - lastBusy < IDLE_MS && (await workersFor(store, embedder)) > 0) {
    signal?.throwIfAborted();
    const started = performance.now();
    if ((await left()) === 0) return;
    // Counting a large backlog takes time, which the database is better off giving to the workers.
    const pause = Math.max(POLL_MS, 10 * (performance.now() - started));
    await Bun.sleep(Math.min(pause, IDLE_MS / 4));
    if ((await store.queue.open()) > 0) lastBusy = performance.now();
  }
}

/** Null for an index in SQLite. */
export async function databaseStatus(store: Store): Promise<DatabaseStatus | null> {
  if (!isShared(store)) return null;
  const jobs = { open: await store.queue.open(), failed: await store.queue.failed() };
  return { ...(await store.describe()), workers: await store.queue.workers(), jobs };
}
