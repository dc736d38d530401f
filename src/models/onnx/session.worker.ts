/** A thread that keeps sessions of onnxruntime and runs them, one input at a time. */

import { dlopen } from "bun:ffi";
import { serveCalls } from "../../platform/thread.ts";
import { type OnnxModel, openSession, type Session } from "./binding.ts";
import type { Feeds } from "./graph.ts";

const sessions = new Map<number, Session>();

const CALLS = {
  open({ id, runtime, model }: { id: number; runtime: string; model: OnnxModel }): void {
    sessions.set(id, openSession(runtime, model));
    returnFreedMemory();
  },
  run: ({ id, feeds }: { id: number; feeds: Feeds }): Float32Array => sessions.get(id)!.run(feeds),
  close(id: number): void {
    sessions.get(id)?.dispose();
    sessions.delete(id);
    returnFreedMemory();
  },
};

export type SessionCalls = typeof CALLS;

/** glibc keeps what a thread has freed, which after loading or unloading a model is 100 MB or more. */
function returnFreedMemory(): void {
  if (process.platform !== "linux") return;
  const libc = dlopen("libc.so.6", { malloc_trim: { args: ["usize"], returns: "i32" } });
  libc.symbols.malloc_trim(0);
  libc.close();
}

serveCalls(CALLS);
