/** Puts uploads into the index from a thread of its own: analysing a long text takes seconds, and requests must not wait. */

import { BrainError, type ErrorJson } from "../../errors.ts";
import type { Fields } from "../../indexing/stored-entries.ts";
import type { Config } from "../../settings/config.ts";

export type JobInput = { title?: string; fields?: Fields } & (
  | { path: string; base64: string }
  | { path?: string; url: string }
);

export type Order = { config: Config; collection: string; input: JobInput };
export type Outcome = { path: string } | { error: ErrorJson };

/** It takes one order at a time, and starts with the first. */
export class UploadThread {
  private worker: Worker | undefined;

  /** Returns the document's path. */
  async put(order: Order, signal: AbortSignal): Promise<string> {
    signal.throwIfAborted();
    // In the binary, a worker is named from the main entry's folder.
    const path = Bun.isStandaloneExecutable
      ? "./service/uploads/upload.worker.ts"
      : `${import.meta.dir}/upload.worker.ts`;
    this.worker ??= new Worker(path);
    const { worker } = this;
    const { promise, resolve, reject } = Promise.withResolvers<Outcome>();
    const cancel = (): void => worker.postMessage("cancel");
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = ({ message }) => {
      this.end();
      reject(new Error(message));
    };
    signal.addEventListener("abort", cancel);
    worker.postMessage({ ...order, config: { ...order.config, env: { ...order.config.env } } });
    const outcome = await promise.finally(() => signal.removeEventListener("abort", cancel));
    if ("error" in outcome) throw new BrainError(outcome.error.code, outcome.error);
    return outcome.path;
  }

  end(): void {
    this.worker?.terminate();
    this.worker = undefined;
  }
}
