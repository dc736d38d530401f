/** Advisory locks. Postgres ends them with their connection, so none is ever stale. */
import { acquire } from "../../platform/file-lock.ts";
import type { Store } from "../store.ts";
import type { Address } from "./address.ts";
import { connect, type Database, type Query } from "./database.ts";

/** Postgres knows a lock by a number, and the numbers are shared by the whole database. */
export function lockNumber(...names: string[]): string {
  return String(BigInt.asIntN(64, Bun.hash.xxHash3(["brain", ...names].join("\0"))));
}

/**
 * A transaction that changes the index. Those that write documents run one at a time, as they all change the same
 * figures. Those that only add vectors run beside each other, so that workers do not queue up.
 */
export function writing<T>(db: Database, how: "alone" | "shared", work: (query: Query) => Promise<T>): Promise<T> {
  const take = how === "alone" ? "pg_advisory_xact_lock" : "pg_advisory_xact_lock_shared";
  return db.transaction(async (query) => {
    await query(`SELECT ${take}($1::text::bigint)::text`, lockNumber(db.address.schema));
    return work(query);
  });
}

/** `Store.lock`, on a connection of its own: a lock that is held for an hour must not take one from the pool. */
export function namedLocks(address: Address): Pick<Store, "lock" | "close"> {
  const db = connect(address, 1);
  /** A session is given its own lock again, so holders within this store are told apart here. */
  const held = new Set<string>();
  const call = async (action: string, name: string): Promise<boolean> => {
    const sql = `SELECT ${action}($1::text::bigint) AS done`;
    return (await db.query<{ done: boolean }>(sql, lockNumber(address.schema, name)))[0]!.done;
  };

  async function take(name: string): Promise<boolean> {
    if (held.has(name)) return false;
    held.add(name);
    let isTaken = false;
    try {
      isTaken = await call("pg_try_advisory_lock", name);
      return isTaken;
    } finally {
      if (!isTaken) held.delete(name);
    }
  }

  async function release(name: string): Promise<void> {
    // This fails only when the connection is lost, and the lock has then gone with it.
    await call("pg_advisory_unlock", name).catch(() => {});
    held.delete(name);
  }

  return {
    lock: (name, waitMs, signal) =>
      acquire(async () => ((await take(name)) ? () => release(name) : null), waitMs, signal),
    close: db.close,
  };
}
