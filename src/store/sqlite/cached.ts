/** One question reads the same rows in several steps, and the next often reads them again. */
import type { Database } from "bun:sqlite";
import { Cache } from "../../platform/cache.ts";

type Read<Value> = (db: Database, ids: number[]) => Map<number, Value>;

/**
 * Differs after any write, by this connection or another. Both counts start again with each connection, and a reader that
 * cannot write makes a new one when the file has changed, so the connection's number is part of it.
 */
function versionOf(db: Database): string {
  const counts = ["PRAGMA data_version", "SELECT total_changes()"].map((sql) => db.query(sql).values());
  return [...counts, db.handle].join();
}

/** Reads each row once, until the index changes. Callers share the values. Not for a transaction that writes, which may be undone. */
export function cachedById<Value>(read: Read<Value>, most: number, sizeOf: (value: Value) => number): Read<Value> {
  const kept = new WeakMap<Database, { version: string; cache: Cache<number, Value> }>();
  return (db, ids) => {
    const version = versionOf(db);
    if (kept.get(db)?.version !== version) kept.set(db, { version, cache: new Cache(most, sizeOf) });
    const { cache } = kept.get(db)!;
    const missing = ids.filter((id) => cache.get(id) === undefined);
    const fresh = missing.length > 0 ? read(db, missing) : undefined;
    const found = new Map<number, Value>();
    for (const id of ids) {
      const value = cache.get(id) ?? fresh?.get(id);
      if (value !== undefined) found.set(id, value);
    }
    for (const [id, value] of fresh ?? []) cache.set(id, value);
    return found;
  };
}
