/** Connections to one index in Postgres. Statements call its schema `brain`, whatever its real name. */
import { SQL } from "bun";
import type { Address } from "./address.ts";
import { databaseFailure } from "./failures.ts";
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

const CONNECT_SECONDS = 10;

/** Sent with the login, so that they cost no round trip and hold again after every reconnection. */
const SESSION = {
  application_name: "brain",
  client_min_messages: "error",
  default_transaction_isolation: "read committed",
  // Compiling takes longer than any of our statements, and the best plan depends on the scope and the words.
  jit: "off",
  plan_cache_mode: "force_custom_plan",
  random_page_cost: "1.1",
  max_parallel_workers_per_gather: "0",
  "hnsw.ef_search": "200",
  "hnsw.iterative_scan": "relaxed_order",
  // A machine that freezes or vanishes must not keep its locks.
  idle_in_transaction_session_timeout: "120s",
  tcp_keepalives_idle: "30",
  tcp_keepalives_interval: "10",
  tcp_keepalives_count: "3",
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

function openPool(address: Address, max: number): SQL {
  try {
    const options = { max, bigint: true, connectionTimeout: CONNECT_SECONDS, connection: SESSION };
    return new SQL({ adapter: "postgres", url: address.url, ...options });
  } catch (error) {
    throw databaseFailure(error, address);
  }
}

/** Connects on first use, and again after a connection is lost. */
export function connect(address: Address, connections: number): Database {
  const pool = openPool(address, connections);
  return {
    address,
    query: queryOn(pool, address),
    async transaction<T>(work: (query: Query) => Promise<T>): Promise<T> {
      let own: { error: unknown } | undefined;
      try {
        const { result } = await pool.begin(async (connection) => {
          try {
            return { result: await work(queryOn(connection, address)) };
          } catch (error) {
            own = { error };
            throw error;
          }
        });
        return result;
      } catch (error) {
        throw own ? own.error : databaseFailure(error, address);
      }
    },
    close: () => pool.close({ timeout: 1 }),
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
