/**
 * Reads a database where nothing can be written, as on a full disk. An ordinary connection cannot: before its first read
 * it creates a log and 32 KB of shared memory beside the file.
 */

import { constants, Database } from "bun:sqlite";
import { statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { errorCode } from "../../errors.ts";
import { sizeOf } from "../../platform/files.ts";

/** `isCurrent` is false once it may miss what another process has written. */
type Connection = { db: Database; isWritable?: true; isCurrent(): boolean };

const WRITES = /^\s*(?:INSERT|UPDATE|DELETE|REPLACE|VACUUM|PRAGMA wal_checkpoint)/i;
const SHARED_BYTES = 32_768;

export function isUnwritable(error: unknown): boolean {
  return /^SQLITE_(?:FULL|IOERR_SHM(?:SIZE|OPEN)|READONLY|CANTOPEN)/.test(errorCode(error) ?? "");
}

function reader(path: string, busyMs: number): Connection {
  const log = `${path}-wal`;
  const stamp = (): string => [path, log].map((file) => statSync(file, { throwIfNoEntry: false })?.ctimeMs).join();
  const first = stamp();
  // With `readonly_shm`, SQLite indexes the log in its own memory and still obeys locks. It needs both files to exist.
  // `immutable` ignores the log, and so is right only for as long as it is empty. Shared memory that is not
  // whole belongs to no writer, only to another process that found the disk full.
  const isImmutable = sizeOf(log) === 0 && sizeOf(`${path}-shm`) < SHARED_BYTES;
  const address = `${pathToFileURL(path)}?${isImmutable ? "immutable" : "readonly_shm"}=1`;
  const db = new Database(address, constants.SQLITE_OPEN_READONLY | constants.SQLITE_OPEN_URI);
  db.run(`PRAGMA busy_timeout = ${busyMs}`);
  return { db, isCurrent: () => !isImmutable || stamp() === first };
}

/**
 * A connection that only reads, until something is to be written. Then it tries `openWritable` again: the write fails
 * with the true cause, and a process that stays up recovers by itself once there is room.
 */
export function readUntilWritable(path: string, busyMs: number, openWritable: () => Database): Database {
  let now = reader(path, busyMs);
  let extension: Parameters<Database["loadExtension"]> | undefined;
  const reconnect = (toWrite: boolean): void => {
    // Connections of one process share their shared memory, so a new one would be read-only too.
    now.db.close();
    try {
      now = toWrite ? { db: openWritable(), isWritable: true, isCurrent: () => true } : reader(path, busyMs);
    } catch (error) {
      now = reader(path, busyMs);
      throw error;
    } finally {
      if (extension) now.db.loadExtension(...extension);
    }
  };
  const connection = (toWrite: boolean): Database => {
    if (!now.isWritable && !now.db.inTransaction && (toWrite || !now.isCurrent())) reconnect(toWrite);
    return now.db;
  };
  const own = {
    query: (sql: string) => connection(WRITES.test(sql)).query(sql),
    run: (sql: string, ...values: never[]) => connection(WRITES.test(sql)).run(sql, ...values),
    // Every transaction that writes is an immediate one.
    transaction: (work: () => unknown) =>
      Object.assign(() => connection(false).transaction(work)(), {
        immediate: () => connection(true).transaction(work).immediate(),
      }),
    loadExtension(...given: Parameters<Database["loadExtension"]>): void {
      now.db.loadExtension(...given);
      extension = given;
    },
  };
  return new Proxy(now.db, {
    get(_, name) {
      const value: unknown = Object.hasOwn(own, name) ? Reflect.get(own, name) : Reflect.get(now.db, name);
      return typeof value === "function" ? value.bind(now.db) : value;
    },
  });
}
