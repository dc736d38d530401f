import { BrainError } from "../errors.ts";
import type { Workspace } from "../store/workspace.ts";

const QUIET_WAIT_MS = 1500;

export function lockTimeout({ config }: Pick<Workspace, "config">, doing: string): BrainError {
  const seconds = config.settings["lock.wait_seconds"];
  return new BrainError("busy", {
    message: `Another process has been ${doing} for over ${seconds} s. It may be suspended, or have much to do.`,
    fix: "try again later, or run brain host stop, or raise the setting lock.wait_seconds",
  });
}

/** Waits up to `lock.wait_seconds`, saying so when that takes more than a moment. `doing` is what a holder does. */
export async function waitForLock(
  workspace: Workspace,
  name: string,
  doing: string,
  signal?: AbortSignal,
): Promise<AsyncDisposable> {
  const { store, notify, config } = workspace;
  const waitMs = config.settings["lock.wait_seconds"] * 1000;
  const atOnce = await store.lock(name, Math.min(waitMs, QUIET_WAIT_MS), signal);
  if (atOnce) return atOnce;
  notify({ type: "info", message: `Another process is ${doing}; waiting for it.` });
  const lock = await store.lock(name, Math.max(0, waitMs - QUIET_WAIT_MS), signal);
  if (lock) return lock;
  throw lockTimeout(workspace, doing);
}

/** The right to write documents. */
export function indexLock(workspace: Workspace, signal?: AbortSignal): Promise<AsyncDisposable> {
  return waitForLock(workspace, "index", "indexing", signal);
}
