/** A lock among processes that ends with its holder, so that a crash leaves nothing stale. SQLite does the locking. */
import { Database } from "bun:sqlite";
import { errorCode } from "../errors.ts";

export function tryLock(path: string): Disposable | null {
  const database = new Database(path);
  try {
    database.run("PRAGMA journal_mode = OFF; BEGIN IMMEDIATE");
    return { [Symbol.dispose]: () => database.close() };
  } catch (error) {
    database.close();
    if (errorCode(error)?.startsWith("SQLITE_BUSY")) return null;
    throw error;
  }
}

export async function waitForLock(path: string, signal?: AbortSignal): Promise<Disposable> {
  for (;;) {
    signal?.throwIfAborted();
    const lock = tryLock(path);
    if (lock) return lock;
    await Bun.sleep(50);
  }
}
