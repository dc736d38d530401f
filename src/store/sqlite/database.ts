/** Opens one of brain's SQLite files and brings it to the present format. */
import { Database } from "bun:sqlite";
import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { BrainError, errorCode } from "../../errors.ts";
import { isUnwritable, readUntilWritable } from "./read-only.ts";

export const IN_MEMORY = ":memory:";

/** The SQL that takes format N to N + 1 stands at position N. A released one is never edited. */
export type Migrations = readonly string[];

const BUSY_MS = 30_000;
/** Long enough for a batch of vectors to be stored. */
const BRIEFLY_BUSY_MS = 50;

function formatOf(db: Database): number {
  return db.query<{ user_version: number }, []>("PRAGMA user_version").get()!.user_version;
}

function migrate(db: Database, path: string, migrations: Migrations): void {
  const format = formatOf(db);
  if (format === migrations.length) return;
  if (format > migrations.length) {
    throw new BrainError("newer-format", {
      message: `${path} has format ${format}, from a newer brain; this one reads up to ${migrations.length}. It was left as it is.`,
      fix: "install the latest brain",
    });
  }
  useWal(db);
  db.transaction(() => {
    // Read again under the write lock: another process may have got here first.
    for (const sql of migrations.slice(formatOf(db))) db.run(sql);
    db.run(`PRAGMA user_version = ${migrations.length}`);
  }).immediate();
}

/** Changing the journal mode ignores the busy timeout, so processes that create one file together must retry. */
function useWal(db: Database): void {
  for (let waited = 0; ; waited += 10) {
    try {
      db.run("PRAGMA journal_mode = WAL");
      return;
    } catch (error) {
      if (!errorCode(error)?.startsWith("SQLITE_BUSY") || waited > BUSY_MS) throw error;
      Bun.sleepSync(10);
    }
  }
}

/** Where nothing can be written, as on a full disk, a file in the present format can still be read. */
export function openDatabase(path: string, migrations: Migrations, synchronous: "NORMAL" | "FULL"): Database {
  const open = (): Database => openWritable(path, migrations, synchronous);
  try {
    return open();
  } catch (error) {
    let db: Database | undefined;
    try {
      db = isUnwritable(error) ? readUntilWritable(path, BUSY_MS, open) : undefined;
      if (db && formatOf(db) === migrations.length) return db;
    } catch {
      // The first error names the cause.
    }
    db?.close();
    throw error;
  }
}

function openWritable(path: string, migrations: Migrations, synchronous: "NORMAL" | "FULL"): Database {
  if (path !== IN_MEMORY) mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  const db = new Database(path, { create: true, strict: true });
  try {
    db.run(`PRAGMA busy_timeout = ${BUSY_MS}; PRAGMA synchronous = ${synchronous}`);
    migrate(db, path, migrations);
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

const mapped = new WeakSet<Database>();

/**
 * Reads through a memory map from now on, which spares a system call and a copy for each page. Only searches ask for it:
 * in a run of indexing, the whole file would come to count as the process's memory.
 */
export function mapFile(db: Database): Database {
  if (!mapped.has(db)) db.run(`PRAGMA mmap_size = ${2 ** 31}`);
  mapped.add(db);
  return db;
}

/** A write that is not worth a wait. It is dropped while another process writes at length, and where nothing can be written. */
export function tryWrite(db: Database, write: () => void): void {
  db.run(`PRAGMA busy_timeout = ${BRIEFLY_BUSY_MS}`);
  try {
    write();
  } catch (error) {
    if (!errorCode(error)?.startsWith("SQLITE_BUSY") && !isUnwritable(error)) throw error;
  } finally {
    db.run(`PRAGMA busy_timeout = ${BUSY_MS}`);
  }
}

/** Rewrites the file and empties its log, so that neither contains deleted rows. */
export function vacuum(db: Database): void {
  db.run("VACUUM");
  if (db.query<{ busy: number }, []>("PRAGMA wal_checkpoint(TRUNCATE)").get()?.busy) {
    const message = `Another program is reading ${db.filename}, so removed text may remain in its log.`;
    throw new BrainError("index-busy", { message, fix: "close that program, then run brain index --compact" });
  }
}

export function readMeta<T>(db: Database, key: string): T | null {
  const row = db.query<{ value: string }, [string]>("SELECT value FROM meta WHERE key = ?").get(key);
  return row ? (JSON.parse(row.value) as T) : null;
}

export function writeMeta(db: Database, key: string, value: unknown): void {
  db.query("INSERT OR REPLACE INTO meta VALUES (?, ?)").run(key, JSON.stringify(value));
}

/** Binds a whole list to one parameter, as JSON, so that a statement is the same for lists of any length. */
export const EACH = "(SELECT value FROM json_each(?))";
