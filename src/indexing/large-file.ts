/** Indexes one file on a thread of its own, so that a server's own thread goes on answering for the seconds that takes. */
import { BrainError, type ErrorJson } from "../errors.ts";
import type { Config } from "../settings/config.ts";
import type { Collection } from "../store/collections.ts";
import type { FileOutcome, PlannedFile } from "./plan.ts";

export type Job = { config: Config; collection: Collection; file: PlannedFile };
export type Reply = { outcome: FileOutcome } | { error: ErrorJson };

/** The caller holds the index lock until this has ended. So a worker is asked to stop, and never ended in mid-write. */
export async function indexInWorker(job: Job, signal: AbortSignal): Promise<FileOutcome> {
  // In the binary, a worker is named from the main entry's folder.
  const worker = new Worker(
    Bun.isStandaloneExecutable ? "./indexing/large-file.worker.ts" : `${import.meta.dir}/large-file.worker.ts`,
  );
  const { promise, resolve, reject } = Promise.withResolvers<Reply>();
  const abort = (): void => worker.postMessage("abort");
  worker.onmessage = ({ data }) => resolve(data);
  worker.onerror = ({ message }) => reject(new Error(`Indexing ${job.file.path} failed: ${message}`));
  worker.postMessage(job);
  signal.addEventListener("abort", abort);
  try {
    const reply = await promise;
    if ("error" in reply) throw new BrainError(reply.error.code, reply.error);
    return reply.outcome;
  } finally {
    signal.removeEventListener("abort", abort);
    worker.terminate();
  }
}
