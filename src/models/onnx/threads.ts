/**
 * The threads that run onnxruntime, shared by all models. Each runs its own input on a session of its own, since threads
 * that share an input wait for each other, and all but stop when another program takes a core.
 */
import { Thread } from "../../platform/thread.ts";
import type { OnnxModel } from "./binding.ts";
import type { Feeds } from "./graph.ts";
import type { SessionCalls } from "./session.worker.ts";

export interface ThreadedSession extends AsyncDisposable {
  /** Takes an idle thread, or starts one: the caller limits how many run at once. */
  run(feeds: Feeds): Promise<Float32Array>;
}

/** Each with its open sessions. A thread stays when they are closed: it is small, and a native module is not safely unloaded. */
const threads = new Map<Thread<SessionCalls>, Set<number>>();
let lastId = 0;

function idleThread(session?: number): Thread<SessionCalls> | undefined {
  return threads.keys().find((each) => each.isIdle && (session === undefined || threads.get(each)!.has(session)));
}

/** Loads the model on one thread, so that a failure shows now. Other threads load it when they first get work. */
export async function openThreadedSession(runtime: string, model: OnnxModel): Promise<ThreadedSession> {
  const id = ++lastId;
  async function openOnIdleThread(): Promise<Thread<SessionCalls>> {
    const thread = idleThread() ?? new Thread("models/onnx/session.worker.ts");
    const sessions = threads.getOrInsert(thread, new Set());
    thread.onEnd = () => threads.delete(thread);
    await thread.call("open", { id, runtime, model });
    sessions.add(id);
    return thread;
  }
  await openOnIdleThread();
  return {
    run: async (feeds) => (idleThread(id) ?? (await openOnIdleThread())).call("run", { id, feeds }),
    async [Symbol.asyncDispose]() {
      await Promise.allSettled(
        [...threads].flatMap(([thread, sessions]) => (sessions.delete(id) ? thread.call("close", id) : [])),
      );
    },
  };
}
