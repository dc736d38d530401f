import type { Workspace } from "../store/workspace.ts";

const QUIET_WAIT_MS = 1500;

/** Waits for the right to write documents, saying so when that takes more than a moment. */
export async function indexLock({ store, notify }: Workspace, signal?: AbortSignal): Promise<AsyncDisposable> {
  const lock = await store.lock("index", QUIET_WAIT_MS, signal);
  if (lock) return lock;
  notify({ type: "info", message: "Another process is indexing; waiting for it." });
  return (await store.lock("index", Infinity, signal))!;
}
