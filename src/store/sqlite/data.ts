import type { Database } from "bun:sqlite";
import { BrainError, errorCode, errorMessage } from "../../errors.ts";
import type { DataStore, KeyValueTable } from "../data.ts";
import { openDatabase, vacuum } from "./database.ts";
import { DATA_MIGRATIONS } from "./schema.ts";

function table<T>(db: Database, kind: string): KeyValueTable<T> {
  const read = (key: string): T | null => {
    const sql = "SELECT value FROM shelves WHERE kind = ? AND key = ?";
    const row = db.query<{ value: string }, string[]>(sql).get(kind, key);
    return row ? (JSON.parse(row.value) as T) : null;
  };
  const write = (key: string, value: T): void => {
    db.query("INSERT OR REPLACE INTO shelves VALUES (?, ?, ?)").run(kind, key, JSON.stringify(value));
  };
  const remove = (key: string): boolean =>
    db.query("DELETE FROM shelves WHERE kind = ? AND key = ?").run(kind, key).changes > 0;
  return {
    get: async (key) => read(key),
    put: async (key, value) => write(key, value),
    putMany: async (values) =>
      db
        .transaction(() => {
          for (const [key, value] of values) write(key, value);
        })
        .immediate(),
    delete: async (key) => remove(key),
    update: async (key, change) =>
      db
        .transaction(() => {
          const value = change(read(key));
          if (value === null) remove(key);
          else write(key, value);
          return value;
        })
        .immediate(),
    list: async ({ prefix = "", after, limit = -1 } = {}) =>
      db
        .query<{ key: string; value: string }, (string | number | null)[]>(
          `SELECT key, value FROM shelves
           WHERE kind = ?1 AND key >= max(?2, coalesce(?3, '')) AND key < ?2 || x'ff' AND key IS NOT ?3
           ORDER BY key LIMIT ?4`,
        )
        .all(kind, prefix, after ?? null, limit)
        .map(({ key, value }) => ({ key, value: JSON.parse(value) as T })),
  };
}

export function openSqliteData(path: string): DataStore {
  let db: Database;
  try {
    db = openDatabase(path, DATA_MIGRATIONS, "FULL");
  } catch (cause) {
    if (!/^SQLITE_(CORRUPT|NOTADB)/.test(errorCode(cause) ?? "")) throw cause;
    throw new BrainError("data-damaged", {
      message: `${path}, which lists the collections, is damaged (${errorMessage(cause)}).`,
      fix: "restore that file from a backup, or move it away and run brain add again",
      cause,
    });
  }
  return {
    table: (kind) => table(db, kind),
    kinds: async () => db.query("SELECT DISTINCT kind FROM shelves ORDER BY 1").values().flat() as string[],
    compact: async () => vacuum(db),
    close: async () => db.close(),
  };
}
