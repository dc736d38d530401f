/** One pool for each index in a process, however many workspaces and archives use it. */
import type { Config } from "../../settings/config.ts";
import { addressOf } from "./address.ts";
import { connect, type Database } from "./database.ts";
import { migrate } from "./migrate.ts";

type Shared = { db: Database; migrated: Promise<void>; users: number };

const pools = new Map<string, Shared>();

/** The configured index, in the present format. Its connections end when the last user closes it. */
export async function openDatabase({ settings, index }: Config): Promise<Database> {
  const address = addressOf(settings["database.url"], index);
  const key = `${address.schema} ${address.url}`;
  if (!pools.has(key)) {
    const db = connect(address, settings["database.connections"]);
    pools.set(key, { db, migrated: migrate(db), users: 0 });
  }
  const shared = pools.get(key)!;
  shared.users++;
  let isOpen = true;
  const close = async (): Promise<void> => {
    if (!isOpen) return;
    isOpen = false;
    if (--shared.users > 0) return;
    pools.delete(key);
    await shared.db.close();
  };
  try {
    await shared.migrated;
  } catch (error) {
    await close();
    throw error;
  }
  return { ...shared.db, close };
}

const LINGER_MS = 1000;

/** For callers that have only a `Config` and nothing to close. The connections stay a moment, for the next call. */
export async function borrowDatabase<T>(config: Config, work: (db: Database) => Promise<T>): Promise<T> {
  const db = await openDatabase(config);
  try {
    return await work(db);
  } finally {
    setTimeout(db.close, LINGER_MS).unref();
  }
}
