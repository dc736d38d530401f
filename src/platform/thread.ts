/** Calls functions on another thread. The worker's file passes them to `serveCalls`. */
import { BrainError, type ErrorJson, toBrainError } from "../errors.ts";

export type Calls = Record<string, (input: never, signal: AbortSignal) => unknown>;

type Request = { id: number; name?: string; input?: unknown };
/** `reason` is that of a document which could not be read. */
type Reply = { id: number; result?: unknown; error?: ErrorJson & { reason?: string } };

/** It starts with the first call, again after a crash, and keeps the process alive only while a call is open. */
export class Thread<Served extends Calls> implements Disposable {
  /** Gets what the worker posts besides its replies. */
  onMessage?: (message: unknown) => void;
  /** Called when the worker has ended, and its state is lost. */
  onEnd?: () => void;
  private worker: Bun.Worker | undefined;
  private readonly open = new Map<number, PromiseWithResolvers<unknown>>();
  private sent = 0;

  /** `path` is the worker's file, from `src/`. */
  constructor(private readonly path: string) {}

  get isIdle(): boolean {
    return this.open.size === 0;
  }

  /** An abort is passed on to the function, which decides when to stop. */
  async call<Name extends keyof Served & string>(
    name: Name,
    input: Parameters<Served[Name]>[0],
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<Served[Name]>>> {
    signal?.throwIfAborted();
    const worker = this.worker ?? this.start();
    const id = this.sent++;
    const abort = (): void => worker.postMessage({ id } satisfies Request);
    worker.postMessage({ id, name, input } satisfies Request);
    worker.ref();
    this.open.set(id, Promise.withResolvers());
    signal?.addEventListener("abort", abort);
    try {
      return (await this.open.get(id)!.promise) as Awaited<ReturnType<Served[Name]>>;
    } finally {
      signal?.removeEventListener("abort", abort);
    }
  }

  /** Ends the worker at once, and fails the open calls. */
  end(cause: unknown = new Error("Its thread ended.")): void {
    const { worker } = this;
    this.worker = undefined;
    worker?.terminate();
    for (const { reject } of this.open.values()) reject(cause);
    this.open.clear();
    if (worker) this.onEnd?.();
  }

  [Symbol.dispose](): void {
    this.end();
  }

  private start(): Bun.Worker {
    // In the binary, a worker is named from the main entry's folder.
    const worker = new Worker(
      `${Bun.isStandaloneExecutable ? "." : `${import.meta.dir}/..`}/${this.path}`,
    ) as Bun.Worker;
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      const call = this.open.get(data.id);
      if (!call) return this.onMessage?.(data);
      this.open.delete(data.id);
      if (this.isIdle) worker.unref();
      const { error, result } = data;
      if (error)
        call.reject(Object.assign(new BrainError(error.code, error), error.reason && { reason: error.reason }));
      else call.resolve(result);
    };
    worker.onerror = ({ message }) => this.worker === worker && this.end(new Error(message));
    worker.addEventListener("close", () => this.worker === worker && this.end());
    this.worker = worker;
    return worker;
  }
}

declare const self: Worker;

export function serveCalls(calls: Calls): void {
  const running = new Map<number, AbortController>();
  self.onmessage = async ({ data: { id, name, input } }: MessageEvent<Request>) => {
    if (name === undefined) return running.get(id)?.abort();
    const { signal } = running.getOrInsert(id, new AbortController());
    try {
      self.postMessage({ id, result: await calls[name]!(input as never, signal) } satisfies Reply);
    } catch (cause) {
      self.postMessage({
        id,
        error: { ...toBrainError(cause).toJSON(), reason: Object(cause).reason },
      } satisfies Reply);
    } finally {
      running.delete(id);
    }
  };
}
