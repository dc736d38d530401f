/** The tables behind the history and the sessions. */
import type { Config } from "../../settings/config.ts";
import { addressOf } from "./address.ts";
import type { Query } from "./database.ts";
import { borrowDatabase } from "./shared.ts";

type Table<T> = {
  /** Newest first. */
  names(): Promise<string[]>;
  get(name: string): Promise<T | null>;
  /** False when the name is taken. */
  add(name: string, value: T): Promise<boolean>;
  put(name: string, value: T): Promise<void>;
  delete(name: string): Promise<void>;
};

export type ArchiveTables<Entry, Session> = { location: string; history: Table<Entry>; sessions: Table<Session> };

function table<T>(query: Query, source: string, order: string): Table<T> {
  const insert = (name: string, value: T, orElse: string): Promise<unknown[]> =>
    query(
      `INSERT INTO ${source} VALUES ($1, $2, clock_timestamp()) ON CONFLICT (name) DO ${orElse} RETURNING 1`,
      name,
      JSON.stringify(value),
    );
  return {
    names: async () =>
      (await query<{ name: string }>(`SELECT name FROM ${source} ORDER BY ${order}`)).map(({ name }) => name),
    async get(name) {
      const [row] = await query<{ value: string }>(`SELECT value FROM ${source} WHERE name = $1`, name);
      return row ? (JSON.parse(row.value) as T) : null;
    },
    add: async (name, value) => (await insert(name, value, "NOTHING")).length > 0,
    put: async (name, value) => void (await insert(name, value, "UPDATE SET value = $2, saved = excluded.saved")),
    delete: async (name) => void (await query(`DELETE FROM ${source} WHERE name = $1`, name)),
  };
}

export function archiveTables<Entry, Session>(config: Config): ArchiveTables<Entry, Session> {
  const { shown, schema } = addressOf(config.settings["database.url"], config.index);
  const query: Query = (sql, ...values) => borrowDatabase(config, (db) => db.query(sql, ...values));
  return {
    location: `${shown}, table ${schema}.history`,
    // An entry's name begins with its date, to the second.
    history: table(query, "brain.history", "left(name, 19) DESC, saved DESC"),
    sessions: table(query, "brain.sessions", "saved DESC"),
  };
}
