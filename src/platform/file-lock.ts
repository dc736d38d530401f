import { Database } from "bun:sqlite";
import { existsSync } from "node:fs";
import { BrainError, errorCode } from "../errors.ts";

const RETRY_MS = 25;

/** Tries once. The result releases the lock; null means that it is taken. */
export type TryLock = () => (() => void) | null;

/** An open write transaction on an empty file: the system ends it with the process, so no lock is ever stale. */
export function fileLock(path: string): TryLock {
  return () => {
    const db = new Database(path, { create: true });
    try {
      // Bun's SQLite ignores the mode OFF, and a journal on disk would need room.
      db.run("PRAGMA busy_timeout = 0; PRAGMA journal_mode = MEMORY; BEGIN IMMEDIATE");
      return () => db.close();
    } catch (error) {
      db.close();
      if (errorCode(error)?.startsWith("SQLITE_BUSY")) return null;
      throw error;
    }
  };
}

export function memoryLock(held: Set<string>, name: string): TryLock {
  return () => {
    if (held.has(name)) return null;
    held.add(name);
    return () => held.delete(name);
  };
}

/** For a download, which takes as long as it takes, but gives up when it stalls: only a suspended holder lasts an hour. */
export async function downloadLock(path: string, signal?: AbortSignal): Promise<AsyncDisposable> {
  const lock = await acquire(fileLock(`${path}.lock`), 3_600_000, signal);
  if (lock) return lock;
  const message = `Another process has been downloading ${path} for an hour. It may be suspended.`;
  throw new BrainError("busy", { message, fix: "try again later, or run brain host stop" });
}

/** Whether some process has the `downloadLock` of this path. It creates no file. */
export function isDownloading(path: string): boolean {
  if (!existsSync(`${path}.lock`)) return false;
  try {
    const release = fileLock(`${path}.lock`)();
    release?.();
    return release === null;
  } catch {
    // A folder that cannot be written gets no download.
    return false;
  }
}

export async function acquire(
  attempt: TryLock | (() => Promise<(() => Promise<void>) | null>),
  waitMs: number,
  signal?: AbortSignal,
): Promise<AsyncDisposable | null> {
  const deadline = performance.now() + waitMs;
  for (;;) {
    signal?.throwIfAborted();
    const release = await attempt();
    if (release) return { [Symbol.asyncDispose]: async () => release() };
    if (performance.now() >= deadline) return null;
    await Bun.sleep(RETRY_MS);
  }
}
