import { Database } from "bun:sqlite";
import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import * as sqliteVec from "sqlite-vec";

export type GoCollection = { name: string; path: string; glob?: string; context?: string };

/** An index as the Go `brain` leaves it. While it stays open, its rows are only in the write-ahead log. */
export function goIndex(file: string, collections: GoCollection[]) {
  mkdirSync(dirname(file), { recursive: true });
  const db = new Database(file);
  db.run("PRAGMA journal_mode = WAL");
  db.run("CREATE TABLE collections (id INTEGER PRIMARY KEY, name TEXT, path TEXT, glob_pattern TEXT, context TEXT)");
  // Its vectors are in a kind of table that a reader without the extension cannot open.
  if (process.platform === "linux") {
    sqliteVec.load(db);
    db.run("CREATE VIRTUAL TABLE chunk_embeddings USING vec0 (embedding float[768])");
  }
  for (const { name, path, glob = "**/*.{txt,md}", context = null } of collections) {
    db.run("INSERT INTO collections VALUES (NULL, ?, ?, ?, ?)", [name, path, glob, context]);
  }
  return db;
}
