/** The `Store` and the `DataStore` on Postgres with pgvector. Each named index is a schema. */
import type { Config } from "../../settings/config.ts";
import type { DataStore } from "../data.ts";
import type { Queue, SharedStore } from "../queue.ts";
import { postgresData } from "./data.ts";
import { readMeta, writeMeta } from "./database.ts";
import { keywordStore } from "./keywords.ts";
import { namedLocks } from "./lock.ts";
import { postgresQueue } from "./queue.ts";
import { documentReads } from "./read.ts";
import { borrowDatabase, openDatabase } from "./shared.ts";
import { checkAnalysis, compact, describe, emptyIndex, problems } from "./upkeep.ts";
import { vectorStore } from "./vectors.ts";
import * as write from "./write.ts";

export async function openPostgres(config: Config): Promise<{ store: SharedStore; data: DataStore }> {
  const db = await openDatabase(config);
  const locks = namedLocks(db.address);
  const store: SharedStore = {
    ...documentReads(db.query),
    ...keywordStore(db.query),
    ...vectorStore(db),
    replaceDocuments: (documents) => write.replaceDocuments(db, documents),
    reviseDocument: (earlier, document) => write.reviseDocument(db, earlier, document),
    settleItems: (container, changes) => write.settleItems(db, container, changes),
    touchDocuments: (states) => write.touchDocuments(db, states),
    removeDocuments: (collection, paths) => write.removeDocuments(db, collection, paths),
    putSkipped: (entries) => write.putSkipped(db, entries),
    removeSkipped: (collection, paths) => write.removeSkipped(db, collection, paths),
    queue: postgresQueue(db),
    describe: () => describe(db),
    lock: locks.lock,
    meta: (key) => readMeta(db.query, key),
    setMeta: (key, value) => writeMeta(db.query, key, value),
    check: () => problems(db),
    compact: () => compact(db),
    async close() {
      await Promise.all([locks.close(), db.close()]);
    },
  };
  try {
    await checkAnalysis(db, store);
  } catch (error) {
    await store.close();
    throw error;
  }
  return { store, data: postgresData(db) };
}

export function discardPostgresIndex(config: Config): Promise<void> {
  return borrowDatabase(config, emptyIndex);
}

/** The queue alone, for callers that have only a `Config`. */
export function withQueue<T>(config: Config, work: (queue: Queue) => Promise<T>): Promise<T> {
  return borrowDatabase(config, (db) => work(postgresQueue(db)));
}
