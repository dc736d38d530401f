/** Runs the parsers of complex formats in a worker, which is ended when one takes too long or too much memory. */

import type { Extracted, ReadOptions } from "./extracted.ts";
import { MEGABYTE, pastLimit, Unreadable } from "./unreadable.ts";

export type Job = { bytes: Uint8Array; options: ReadOptions };
export type Outcome = { extracted: Extracted } | { code: string; reason: string };

const WATCH_EVERY_MS = 25;
const IDLE_MS = 5000;

let worker: Worker | undefined;
let idleTimer: Timer | undefined;
let queue: Promise<unknown> = Promise.resolve();

/** Jobs take turns, so that the time and memory that are measured belong to one file. */
export function extractInWorker(bytes: Uint8Array, options: ReadOptions, signal?: AbortSignal): Promise<Extracted> {
  const result = queue.then(() => run({ bytes, options }, signal));
  queue = result.catch(() => undefined);
  return result;
}

function startWorker(): Worker {
  // In the binary, a worker is named from the main entry's folder.
  const path = Bun.isStandaloneExecutable ? "./formats/reader.worker.ts" : `${import.meta.dir}/reader.worker.ts`;
  return new Worker(path, { ref: false } as WorkerOptions);
}

function endWorker(): void {
  worker?.terminate();
  worker = undefined;
}

async function run(job: Job, signal: AbortSignal | undefined): Promise<Extracted> {
  signal?.throwIfAborted();
  clearTimeout(idleTimer);
  const { limits } = job.options;
  const allowed = limits["limits.parse_seconds"] * 1000;
  let deadline = performance.now() + allowed;
  const ceiling = process.memoryUsage.rss() + limits["limits.parse_memory_mb"] * MEGABYTE;
  const { promise, resolve, reject } = Promise.withResolvers<Outcome>();
  const watch = setInterval(() => {
    if (signal?.aborted) reject(signal.reason);
    else if (performance.now() > deadline) reject(pastLimit("takes longer to read", "limits.parse_seconds", limits));
    else if (process.memoryUsage.rss() > ceiling)
      reject(pastLimit("takes more memory to read", "limits.parse_memory_mb", limits));
  }, WATCH_EVERY_MS);
  worker ??= startWorker();
  worker.onmessage = ({ data }) => {
    if (data === "entry") deadline = performance.now() + allowed;
    else resolve(data);
  };
  worker.onerror = ({ message }) =>
    reject(new Unreadable("damaged", `made its parser fail (${message.split("\n").at(-1)})`));
  worker.postMessage(job);
  let outcome: Outcome;
  try {
    outcome = await promise;
  } catch (error) {
    endWorker();
    throw error;
  } finally {
    clearInterval(watch);
  }
  idleTimer = setTimeout(endWorker, IDLE_MS).unref();
  if ("extracted" in outcome) return outcome.extracted;
  throw new Unreadable(outcome.code, outcome.reason);
}
