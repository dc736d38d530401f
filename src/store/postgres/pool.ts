/** A pool of connections that notices when the server behind it has vanished without closing them. */
import { SQL } from "bun";
import type { Address } from "./address.ts";
import { databaseFailure, stateOf } from "./failures.ts";

export type Pool = { use<T>(work: (sql: SQL) => Promise<T>): Promise<T>; close(): Promise<void> };

const CONNECT_SECONDS = 10;
/** Work that takes longer may be slow, or may be waiting on a dead connection. A new connection tells which. */
const PATIENCE_MS = 3000;

/** Sent with the login, so that they cost no round trip and hold again after every reconnection. */
const SESSION = {
  client_min_messages: "error",
  default_transaction_isolation: "read committed",
  // Compiling takes longer than any of our statements, and the best plan depends on the scope and the words.
  jit: "off",
  plan_cache_mode: "force_custom_plan",
  random_page_cost: "1.1",
  max_parallel_workers_per_gather: "0",
  // At 200, one query in twelve stayed in a wrong cluster of 100,000 vectors and found none of its neighbours.
  "hnsw.ef_search": "600",
  "hnsw.iterative_scan": "relaxed_order",
  // A machine that freezes or vanishes must not keep its locks.
  idle_in_transaction_session_timeout: "120s",
  tcp_keepalives_idle: "30",
  tcp_keepalives_interval: "10",
  tcp_keepalives_count: "3",
};

/** `name` is how the server lists these connections. */
function open(address: Address, max: number): { sql: SQL; name: string } {
  const name = `brain ${crypto.randomUUID().slice(0, 8)}`;
  const connection = { ...SESSION, application_name: name };
  try {
    const options = { max, connection, bigint: true, connectionTimeout: CONNECT_SECONDS };
    return { name, sql: new SQL({ adapter: "postgres", url: address.url, ...options }) };
  } catch (error) {
    throw databaseFailure(error, address);
  }
}

/** True when no server answers, or when the one that does, as after a failover, does not know the connections. */
async function isOrphaned(address: Address, name: string): Promise<boolean> {
  const { sql } = open(address, 1);
  try {
    return (await sql`SELECT 1 FROM pg_stat_activity WHERE application_name = ${name}`).length === 0;
  } catch (error) {
    return stateOf(error) === "";
  } finally {
    await sql.close({ timeout: 0 });
  }
}

export function openPool(address: Address, connections: number): Pool {
  let current = open(address, connections);
  let isProbing = false;
  let isClosed = false;

  async function replaceIfOrphaned(): Promise<void> {
    if (isProbing) return;
    isProbing = true;
    const isLost = await isOrphaned(address, current.name);
    isProbing = false;
    if (!isLost || isClosed) return;
    const { sql } = current;
    current = open(address, connections);
    await sql.close({ timeout: 0 });
  }

  return {
    async use(work) {
      const watch = setInterval(replaceIfOrphaned, PATIENCE_MS).unref();
      try {
        return await work(current.sql);
      } finally {
        clearInterval(watch);
      }
    },
    close() {
      isClosed = true;
      return current.sql.close({ timeout: 1 });
    },
  };
}
