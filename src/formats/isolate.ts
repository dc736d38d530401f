/** Runs the parsers of complex formats in a worker, which is ended when one takes too long or too much memory. */

import { BrainError, errorMessage } from "../errors.ts";
import { Thread } from "../platform/thread.ts";
import type { Extracted, ReadOptions } from "./extracted.ts";
import { MEGABYTE, pastLimit, Unreadable } from "./unreadable.ts";

export type Job = { bytes: Uint8Array; options: ReadOptions };

const WATCH_EVERY_MS = 25;
const IDLE_MS = 5000;

const thread = new Thread<{ extract(job: Job): Extracted }>("formats/reader.worker.ts");
let idleTimer: Timer | undefined;
let queue: Promise<unknown> = Promise.resolve();

/** Jobs run one at a time, so that the time and memory that are measured belong to one file. */
export function extractInWorker(bytes: Uint8Array, options: ReadOptions, signal?: AbortSignal): Promise<Extracted> {
  const result = queue.then(() => run({ bytes, options }, signal));
  queue = result.catch(() => undefined);
  return result;
}

async function run(job: Job, signal: AbortSignal | undefined): Promise<Extracted> {
  signal?.throwIfAborted();
  clearTimeout(idleTimer);
  const { limits } = job.options;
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
    return await thread.call("extract", job);
  } catch (error) {
    signal?.throwIfAborted();
    if (error instanceof BrainError && "reason" in error) throw new Unreadable(error.code, String(error.reason));
    throw new Unreadable("damaged", `made its parser fail (${errorMessage(error).split("\n").at(-1)})`);
  } finally {
    clearInterval(watch);
    idleTimer = setTimeout(() => thread.end(), IDLE_MS).unref();
  }
}
