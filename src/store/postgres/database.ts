/** Connections to one index in Postgres. Statements call its schema `brain`, whatever its real name. */
import type { SQL } from "bun";
import type { Address } from "./address.ts";
import { databaseFailure } from "./failures.ts";
import { openPool } from "./pool.ts";
import { decodeRow, encode, Parameters, type Value } from "./values.ts";

/** Runs one statement. Every failure is a `BrainError`. */
export type Query = <Row = unknown>(sql: string, ...values: Value[]) => Promise<Row[]>;

/** Makes a part of a statement, adding the parameters that it needs. */
export type Part = (parameters: Parameters) => string;

export type Database = {
  address: Address;
  query: Query;
  transaction<T>(work: (query: Query) => Promise<T>): Promise<T>;
  close(): Promise<void>;
};

function queryOn(connection: SQL, address: Address): Query {
  return async <Row>(sql: string, ...values: Value[]): Promise<Row[]> => {
    try {
      const rows = await connection.unsafe(sql.replaceAll("brain.", `${address.schema}.`), values.map(encode));
      return Array.from(rows, (row: Record<string, unknown>) => {
        decodeRow(row);
        return row as Row;
      });
    } catch (error) {
      throw databaseFailure(error, address);
    }
  };
}

/** Connects on first use, and again after a connection is lost. */
export function connect(address: Address, connections: number): Database {
  const pool = openPool(address, connections);
  return {
    address,
    query: (sql, ...values) => pool.use((connections) => queryOn(connections, address)(sql, ...values)),
    async transaction<T>(work: (query: Query) => Promise<T>): Promise<T> {
      let own: { error: unknown } | undefined;
      try {
        const { result } = await pool.use((sql) =>
          sql.begin(async (connection) => {
            try {
              return { result: await work(queryOn(connection, address)) };
            } catch (error) {
              own = { error };
              throw error;
            }
          }),
        );
        return result;
      } catch (error) {
        throw own ? own.error : databaseFailure(error, address);
      }
    },
    close: pool.close,
  };
}

export function select<Row>(query: Query, statement: Part): Promise<Row[]> {
  const parameters = new Parameters();
  const sql = statement(parameters);
  return query<Row>(sql, ...parameters.values);
}

export async function readMeta<T>(query: Query, key: string): Promise<T | null> {
  const [row] = await query<{ value: string }>("SELECT value FROM brain.meta WHERE key = $1", key);
  return row ? (JSON.parse(row.value) as T) : null;
}

export async function writeMeta(query: Query, key: string, value: unknown): Promise<void> {
  const sql = "INSERT INTO brain.meta VALUES ($1, $2) ON CONFLICT (key) DO UPDATE SET value = excluded.value";
  await query(sql, key, JSON.stringify(value));
}
