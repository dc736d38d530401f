/** A pool of connections that notices when the server behind it has vanished without closing them. */
import { SQL } from "bun";
import type { Address } from "./address.ts";
import { databaseFailure, stateOf } from "./failures.ts";

export type Pool = { use<T>(work: (sql: SQL) => Promise<T>): Promise<T>; close(): Promise<void> };

const CONNECT_SECONDS = 10;
/** Work that takes longer may be slow, or may be waiting on a dead connection. A new connection tells which. */
const PATIENCE_MS = 3000;

/** Set after each login. Sent with it they would save a round trip, but PgBouncer refuses what it does not know. */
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

/** Tells a session from every other, also after a failover. Its name would not do, since a pooler may change that. */
const SESSION_ID = "concat(pid, ' ', extract(epoch FROM backend_start)) AS id";

const CONFIGURE = [
  ...Object.entries(SESSION).map(([name, value]) => `SET ${name} = '${value}'`),
  `SELECT ${SESSION_ID} FROM pg_stat_activity WHERE pid = pg_backend_pid()`,
].join("; ");

/** The driver's own pool does not tell which of its connections are new, so each of ours is a pool of one. */
class Connection {
  readonly sql: SQL;
  /** Null until it has logged in and is configured. */
  session: string | null = null;

  /** `name` is how the server lists it. */
  constructor(address: Address, name: string) {
    const options = {
      max: 1,
      bigint: true,
      connectionTimeout: CONNECT_SECONDS,
      connection: { application_name: name },
    };
    const onclose = (): void => {
      this.session = null;
    };
    try {
      this.sql = new SQL({ adapter: "postgres", url: address.url, ...options, onclose });
    } catch (error) {
      throw databaseFailure(error, address);
    }
  }

  async configure(): Promise<void> {
    this.session ??= (await this.sql.unsafe(CONFIGURE).simple()).flat().at(-1).id;
  }
}

/** Each connection logs in when it is first needed, and serves one piece of work at a time. */
class Connections {
  private readonly all: Connection[];
  private readonly idle: Connection[];
  private readonly waiting: ((connection: Connection) => void)[] = [];

  constructor(
    private readonly address: Address,
    count: number,
  ) {
    this.all = Array.from({ length: count }, () => new Connection(address, "brain"));
    this.idle = [...this.all];
  }

  has(id: string): boolean {
    return this.all.some(({ session }) => session === id);
  }

  async use<T>(work: (sql: SQL) => Promise<T>): Promise<T> {
    const connection = this.idle.pop() ?? (await new Promise<Connection>((resolve) => this.waiting.push(resolve)));
    try {
      await connection.configure().catch((error) => Promise.reject(databaseFailure(error, this.address)));
      return await work(connection.sql);
    } finally {
      const next = this.waiting.shift();
      if (next) next(connection);
      else this.idle.push(connection);
    }
  }

  async close(timeout: number): Promise<void> {
    await Promise.all(this.all.map(({ sql }) => sql.close({ timeout })));
  }
}

/** True when no server answers, or when the one that does, as after a failover, does not know the connections. */
async function isOrphaned(address: Address, connections: Connections): Promise<boolean> {
  const { sql } = new Connection(address, "brain probe");
  try {
    // A pooler may give the probe the very session that it has taken from us.
    const others: { id: string }[] = await sql.unsafe(
      `SELECT ${SESSION_ID} FROM pg_stat_activity WHERE pid <> pg_backend_pid()`,
    );
    return !others.some(({ id }) => connections.has(id));
  } catch (error) {
    return stateOf(error) === "";
  } finally {
    await sql.close({ timeout: 0 });
  }
}

export function openPool(address: Address, connections: number): Pool {
  let current = new Connections(address, connections);
  let isProbing = false;
  let isClosed = false;

  async function replaceIfOrphaned(): Promise<void> {
    if (isProbing) return;
    isProbing = true;
    const isLost = await isOrphaned(address, current);
    isProbing = false;
    if (!isLost || isClosed) return;
    const lost = current;
    current = new Connections(address, connections);
    await lost.close(0);
  }

  return {
    async use(work) {
      const watch = setInterval(replaceIfOrphaned, PATIENCE_MS).unref();
      try {
        return await current.use(work);
      } finally {
        clearInterval(watch);
      }
    },
    close() {
      isClosed = true;
      return current.close(1);
    },
  };
}
