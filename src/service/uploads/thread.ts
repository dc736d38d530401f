/** Reads uploads on a thread of its own: analysing a long text takes seconds, and requests must not wait. */

import { BrainError, type ErrorJson } from "../../errors.ts";
import type { Config } from "../../settings/config.ts";
import type { Tasks } from "./upload.worker.ts";

export type { JobInput } from "./upload.worker.ts";

export type Task = keyof Tasks;
export type Input<T extends Task> = Parameters<Tasks[T]>[1];
export type Result<T extends Task> = Awaited<ReturnType<Tasks[T]>>;

/** The fault is the file's, and not the server's. */
export class UnreadableUpload extends BrainError {}

/** It takes one task at a time, and starts with the first. */
export class UploadThread {
  private worker: Worker | undefined;

  async run<T extends Task>(task: T, config: Config, input: Input<T>, signal: AbortSignal): Promise<Result<T>> {
    signal.throwIfAborted();
    // In the binary, a worker is named from the main entry's folder.
    const path = Bun.isStandaloneExecutable
      ? "./service/uploads/upload.worker.ts"
      : `${import.meta.dir}/upload.worker.ts`;
    this.worker ??= new Worker(path);
    const { worker } = this;
    const { promise, resolve, reject } = Promise.withResolvers<
      { result: Result<T> } | { error: ErrorJson; isUnreadable: boolean }
    >();
    const cancel = (): void => worker.postMessage("cancel");
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = ({ message }) => {
      this.end();
      reject(new Error(message));
    };
    signal.addEventListener("abort", cancel);
    worker.postMessage({ task, input, config: { ...config, env: { ...config.env } } });
    const outcome = await promise.finally(() => signal.removeEventListener("abort", cancel));
    if ("error" in outcome)
      throw new (outcome.isUnreadable ? UnreadableUpload : BrainError)(outcome.error.code, outcome.error);
    return outcome.result;
  }

  end(): void {
    this.worker?.terminate();
    this.worker = undefined;
  }
}
