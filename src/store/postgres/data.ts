import type { DataStore, KeyValueTable } from "../data.ts";
import type { Database, Query } from "./database.ts";
import { lockNumber } from "./lock.ts";
import { DATA_TABLES } from "./schema.ts";

type Row = { key: string; value: string };

function table<T>(db: Database, kind: string): KeyValueTable<T> {
  async function read(query: Query, key: string): Promise<T | null> {
    const [row] = await query<Row>("SELECT value FROM brain.shelves WHERE kind = $1 AND key = $2", kind, key);
    return row ? (JSON.parse(row.value) as T) : null;
  }
  async function write(query: Query, key: string, value: T): Promise<void> {
    const sql = `INSERT INTO brain.shelves VALUES ($1, $2, $3)
                 ON CONFLICT (kind, key) DO UPDATE SET value = excluded.value`;
    await query(sql, kind, key, JSON.stringify(value));
  }
  async function remove(query: Query, key: string): Promise<boolean> {
    return (await query("DELETE FROM brain.shelves WHERE kind = $1 AND key = $2 RETURNING 1", kind, key)).length > 0;
  }
  /** A row lock would not do, as the key may have no row yet. */
  function holding<Result>(key: string, work: (query: Query) => Promise<Result>): Promise<Result> {
    return db.transaction(async (query) => {
      await query("SELECT pg_advisory_xact_lock($1::text::bigint)::text", lockNumber(db.address.schema, kind, key));
      return work(query);
    });
  }
  return {
    get: (key) => read(db.query, key),
    put: (key, value) => holding(key, (query) => write(query, key, value)),
    async putMany(values) {
      const sql = `INSERT INTO brain.shelves SELECT $1, * FROM unnest($2::text[], $3::text[])
                   ON CONFLICT (kind, key) DO UPDATE SET value = excluded.value`;
      const texts = Array.from(values.values(), (value) => JSON.stringify(value));
      await db.query(sql, kind, [...values.keys()], texts);
    },
    delete: (key) => holding(key, (query) => remove(query, key)),
    update: (key, change) =>
      holding(key, async (query) => {
        const value = change(await read(query, key));
        await (value === null ? remove(query, key) : write(query, key, value));
        return value;
      }),
    async list({ prefix = "", after, limit } = {}) {
      const sql = `SELECT key, value FROM brain.shelves
                   WHERE kind = $1 AND key LIKE $2 AND ($3::text IS NULL OR key > $3) ORDER BY key LIMIT $4::bigint`;
      const rows = await db.query<Row>(
        sql,
        kind,
        `${prefix.replace(/[\\%_]/g, "\\$&")}%`,
        after ?? null,
        limit ?? null,
      );
      return rows.map(({ key, value }) => ({ key, value: JSON.parse(value) as T }));
    },
  };
}

/** It shares the store's connections, and closing either closes both. */
export function postgresData(db: Database): DataStore {
  return {
    table: (kind) => table(db, kind),
    kinds: async () =>
      (await db.query<{ kind: string }>("SELECT DISTINCT kind FROM brain.shelves ORDER BY 1")).map(({ kind }) => kind),
    async compact() {
      // Other people's last conversations are only copies, and may quote a note that has just been forgotten.
      await db.query("DELETE FROM brain.sessions WHERE name LIKE '.%'");
      await db.query(`VACUUM (FULL, ANALYZE) ${DATA_TABLES}`);
    },
    close: db.close,
  };
}
