import type { Database } from "bun:sqlite";
import { existsSync, readFileSync, statSync } from "node:fs";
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

/** What each kind of value is to a user. The others are not worth a mention. */
const KINDS = { collections: "collections", stored: "uploads and records", tokens: "tokens", privacy: "private rules" };

const CONTENTS = "the collections, uploads, tokens and what is private or forgotten";

function readableKinds(db: Database): string[] {
  return Object.entries(KINDS).flatMap(([kind, name]) => {
    try {
      const count = db.query("SELECT length(value) FROM shelves WHERE kind = ?").values(kind).length;
      return count > 0 ? `${name} (${count})` : [];
    } catch {
      return [];
    }
  });
}

/** For a file that did not open, and so may not have been migrated. SQLite keeps `user_version` at byte 60. */
function formatInHeader(path: string): number {
  const bytes = readFileSync(path);
  const format = bytes.length >= 64 ? bytes.readUInt32BE(60) : 0;
  return format >= 1 && format <= DATA_MIGRATIONS.length ? format : DATA_MIGRATIONS.length;
}

/** `.recover` never copies the journal mode, and before SQLite 3.40 not the format's number either. */
function recoverCommand(path: string, format: number): string {
  const settings = `PRAGMA user_version=${format}; PRAGMA journal_mode=WAL;`;
  return `sqlite3 old.db .recover ".print ${settings}" | sqlite3 ${JSON.stringify(path)}`;
}

/** This file cannot be rebuilt from the notes, so its damage must not be taken for the index's. */
function damaged(path: string, db: Database | undefined, problem: string): BrainError {
  const readable = db ? readableKinds(db) : [];
  const rest = readable.length > 0 ? ` Still readable in it: ${readable.join(", ")}.` : "";
  const recover = recoverCommand(path, db ? DATA_MIGRATIONS.length : formatInHeader(path));
  return new BrainError("data-damaged", {
    message: `${path}, which has ${CONTENTS}, is damaged (${problem}).${rest} The notes' own files are not affected.`,
    fix: `restore it from a backup; or move it to old.db and save what is left: ${recover}; or move it away and run brain add again`,
  });
}

function isCorruption(error: unknown): boolean {
  return /^SQLITE_(CORRUPT|NOTADB)/.test(errorCode(error) ?? "");
}

/**
 * SQLite takes an empty file for a new one. This file is written before its index, so beside an index an empty one has
 * lost what it had, and to go on would bring forgotten notes back and end the saved private rules.
 */
export function refuseEmptied(path: string, indexPath: string): void {
  if (!existsSync(indexPath) || statSync(path, { throwIfNoEntry: false })?.size !== 0) return;
  throw new BrainError("data-damaged", {
    message: `${path}, which has ${CONTENTS}, is damaged (it is empty). The notes' own files are not affected.`,
    fix: "restore it from a backup; or delete it, run brain add again, and forget again what you had forgotten",
  });
}

export function openSqliteData(path: string): DataStore {
  let db: Database;
  try {
    db = openDatabase(path, DATA_MIGRATIONS, "FULL");
  } catch (error) {
    throw isCorruption(error) ? damaged(path, undefined, errorMessage(error)) : error;
  }
  const guarded = <Methods extends object>(methods: Methods): Methods => {
    const guard =
      (method: (...args: unknown[]) => Promise<unknown>) =>
      (...args: unknown[]): Promise<unknown> =>
        method(...args).catch((error) => {
          throw isCorruption(error) ? damaged(path, db, errorMessage(error)) : error;
        });
    return Object.fromEntries(Object.entries(methods).map(([name, method]) => [name, guard(method)])) as Methods;
  };
  return {
    table: (kind) => guarded(table(db, kind)),
    ...guarded({
      kinds: async () => db.query("SELECT DISTINCT kind FROM shelves ORDER BY 1").values().flat() as string[],
      compact: async () => vacuum(db),
      async verify() {
        const [[verdict]] = db.query("PRAGMA integrity_check(1)").values() as [[string]];
        if (verdict !== "ok") throw damaged(path, db, verdict.replace(/^\*.*\n/, ""));
      },
    }),
    close: async () => db.close(),
  };
}
