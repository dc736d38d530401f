/** Runs the parsers of complex formats in a worker, which is ended when one takes too long or too much memory. */

import { BrainError, errorMessage } from "../errors.ts";
import { Thread } from "../platform/thread.ts";
import type { Extracted, ReadOptions } from "./extracted.ts";
import type { ItemBatch, ItemChoice } from "./item-batches.ts";
import { MEGABYTE, pastLimit, Unreadable } from "./unreadable.ts";

export type Job = { bytes: Uint8Array; options: ReadOptions };
export type ItemJob = Job & { choice: ItemChoice };

/** `nextItems` is given the job with its first call, and returns nothing after the last batch. */
type Calls = { extract(job: Job): Extracted; nextItems(first: ItemJob | undefined): ItemBatch | undefined };

const WATCH_EVERY_MS = 25;
const IDLE_MS = 5000;

const thread = new Thread<Calls>("formats/reader.worker.ts");
let idleTimer: Timer | undefined;
let queue: Promise<unknown> = Promise.resolve();

/** Files are read one at a time, so that the time and memory that are measured belong to one. */
async function turn(): Promise<Disposable> {
  const [before, { promise, resolve }] = [queue, Promise.withResolvers<void>()];
  queue = promise;
  await before;
  clearTimeout(idleTimer);
  return {
    [Symbol.dispose]() {
      idleTimer = setTimeout(() => thread.end(), IDLE_MS).unref();
      resolve();
    },
  };
}

export async function extractInWorker(
  bytes: Uint8Array,
  options: ReadOptions,
  signal?: AbortSignal,
): Promise<Extracted> {
  using _turn = await turn();
  return await watched(() => thread.call("extract", { bytes, options }), options, signal);
}

/** The worker parses the next batch while the caller indexes this one. The caller must not read another file meanwhile. */
export async function* itemsInWorker(job: ItemJob, signal?: AbortSignal): AsyncGenerator<ItemBatch> {
  using _turn = await turn();
  const next = (first?: ItemJob): Promise<ItemBatch | undefined> =>
    watched(() => thread.call("nextItems", first), job.options, signal);
  try {
    for (let batch = await next(job); batch; ) {
      const coming = next();
      coming.catch(() => null);
      yield batch;
      batch = await coming;
    }
  } finally {
    if (!thread.isIdle) thread.end();
  }
}

async function watched<T>(
  call: () => Promise<T>,
  { limits }: ReadOptions,
  signal: AbortSignal | undefined,
): Promise<T> {
  signal?.throwIfAborted();
  const allowed = limits["limits.parse_seconds"] * 1000;
  let deadline = performance.now() + allowed;
  const ceiling = process.memoryUsage.rss() + limits["limits.parse_memory_mb"] * MEGABYTE;
  const watch = setInterval(() => {
    if (signal?.aborted) thread.end(signal.reason);
    else if (performance.now() > deadline)
      thread.end(pastLimit("takes longer to read", "limits.parse_seconds", limits));
    else if (process.memoryUsage.rss() > ceiling)
      thread.end(pastLimit("takes more memory to read", "limits.parse_memory_mb", limits));
  }, WATCH_EVERY_MS);
  thread.onMessage = () => {
    deadline = performance.now() + allowed;
  };
  try {
    return await call();
  } catch (error) {
    signal?.throwIfAborted();
    if (error instanceof BrainError && "reason" in error) throw new Unreadable(error.code, String(error.reason));
    throw new Unreadable("damaged", `made its parser fail (${errorMessage(error).split("\n").at(-1)})`);
  } finally {
    clearInterval(watch);
  }
}
