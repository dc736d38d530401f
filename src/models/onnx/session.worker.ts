/** A thread that keeps sessions of onnxruntime and runs them, one input at a time. */
import { dlopen } from "bun:ffi";
import { errorMessage } from "../../errors.ts";
import { type OnnxModel, openSession, type Session } from "./binding.ts";
import type { Feeds } from "./transformer.ts";

export type Order =
  | { type: "open"; id: number; runtime: string; model: OnnxModel }
  | { type: "run"; id: number; feeds: Feeds }
  | { type: "close"; id: number };
export type Reply = { output?: Float32Array; error?: string };

declare const self: Worker;

const sessions = new Map<number, Session>();

function obey(order: Order): Reply {
  if (order.type === "run") return { output: sessions.get(order.id)!.run(order.feeds) };
  if (order.type === "open") sessions.set(order.id, openSession(order.runtime, order.model));
  else {
    sessions.get(order.id)?.dispose();
    sessions.delete(order.id);
  }
  returnFreedMemory();
  return {};
}

/** glibc keeps what a thread has freed, which after loading or unloading a model is 100 MB or more. */
function returnFreedMemory(): void {
  if (process.platform !== "linux") return;
  const libc = dlopen("libc.so.6", { malloc_trim: { args: ["usize"], returns: "i32" } });
  libc.symbols.malloc_trim(0);
  libc.close();
}

self.onmessage = ({ data }: MessageEvent<Order>) => {
  try {
    self.postMessage(obey(data));
  } catch (error) {
    self.postMessage({ error: errorMessage(error) } satisfies Reply);
  }
};
