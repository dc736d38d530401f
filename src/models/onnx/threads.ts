/**
 * The threads that run onnxruntime, shared by all models. Each runs its own input on a session of its own, since threads
 * that share an input wait for each other, and all but stop when another program takes a core.
 */
import type { OnnxModel } from "./binding.ts";
import type { Order, Reply } from "./session.worker.ts";
import type { Feeds } from "./transformer.ts";

export interface ThreadedSession extends AsyncDisposable {
  /** Takes an idle thread, or starts one: the caller limits how many run at once. */
  run(feeds: Feeds): Promise<Float32Array>;
}

/** A thread stays when its sessions are closed: it is small, and a native module is not safely unloaded. */
const threads = new Set<Thread>();
let lastId = 0;

class Thread {
  readonly sessions = new Set<number>();
  private readonly waiting: ((reply: Reply) => void)[] = [];
  // In the binary, a worker is named from the main entry's folder.
  private readonly worker = new Worker(
    Bun.isStandaloneExecutable ? "./models/onnx/session.worker.ts" : `${import.meta.dir}/session.worker.ts`,
  ) as Bun.Worker;

  constructor() {
    threads.add(this);
    this.worker.onmessage = ({ data }) => this.settle(data);
    this.worker.onerror = ({ message }) => this.end(message);
    this.worker.addEventListener("close", () => this.end("its thread ended"));
  }

  get idle(): boolean {
    return this.waiting.length === 0;
  }

  async send(order: Order): Promise<Reply> {
    this.worker.ref();
    this.worker.postMessage(order);
    const reply = await new Promise<Reply>((resolve) => this.waiting.push(resolve));
    if (reply.error !== undefined) throw new Error(reply.error);
    return reply;
  }

  private end(error: string): void {
    threads.delete(this);
    while (!this.idle) this.settle({ error });
  }

  private settle(reply: Reply): void {
    this.waiting.shift()?.(reply);
    if (this.idle) this.worker.unref();
  }
}

/** Loads the model on one thread, so that a failure shows now. Other threads load it when they first get work. */
export async function openThreadedSession(runtime: string, model: OnnxModel): Promise<ThreadedSession> {
  const id = ++lastId;
  async function openOnIdleThread(): Promise<Thread> {
    const thread = [...threads].find((each) => each.idle) ?? new Thread();
    await thread.send({ type: "open", id, runtime, model });
    thread.sessions.add(id);
    return thread;
  }
  await openOnIdleThread();
  return {
    async run(feeds) {
      const thread = [...threads].find((each) => each.idle && each.sessions.has(id)) ?? (await openOnIdleThread());
      return (await thread.send({ type: "run", id, feeds })).output!;
    },
    async [Symbol.asyncDispose]() {
      const using = [...threads].filter((thread) => thread.sessions.delete(id));
      await Promise.allSettled(using.map((thread) => thread.send({ type: "close", id })));
    },
  };
}
