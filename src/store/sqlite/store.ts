/** The `Store` on one SQLite file. Keyword searches load neither the code that writes nor the code for vectors. */
import type { Database } from "bun:sqlite";
import { rmSync } from "node:fs";
import { errorMessage } from "../../errors.ts";
import { ANALYSER_VERSION } from "../../language/analyse.ts";
import { acquire, fileLock, memoryLock } from "../../platform/file-lock.ts";
import { REORDERED } from "../embedding-order.ts";
import type { Store } from "../store.ts";
import { EACH, IN_MEMORY, mapFile, openDatabase, readMeta, tryWrite, vacuum, writeMeta } from "./database.ts";
import type { ExtensionState } from "./extension.ts";
import * as keywords from "./keywords.ts";
import * as read from "./read.ts";
import { INDEX_MIGRATIONS } from "./schema.ts";

export type SqliteStore = Store & { sqliteVec(): Promise<ExtensionState> };

const write = (): Promise<typeof import("./write.ts")> => import("./write.ts");
const vectors = (): Promise<typeof import("./vectors.ts")> => import("./vectors.ts");

function problems(db: Database): string[] {
  try {
    const found = (db.query("PRAGMA integrity_check(10)").values().flat() as string[]).filter((row) => row !== "ok");
    db.run("INSERT INTO keywords (keywords, rank) VALUES ('integrity-check', 1)");
    const { passages, embedded } = read.counts(db, {});
    const blocks = db.query("SELECT ids FROM sign_blocks").values().flat() as Uint8Array[];
    const packed = new Set(new Uint32Array(Bun.concatArrayBuffers(blocks))).size;
    if (passages !== keywords.statistics(db).passages) found.push("the count of passages is wrong");
    const indexed = db.query<{ n: number }, []>("SELECT count(*) AS n FROM keywords_docsize").get()!.n;
    if (indexed !== passages) found.push(`there are ${passages} passages, but ${indexed} can be found by keywords`);
    if (packed !== embedded) found.push(`${embedded} passages are embedded, but ${packed} have sign bits`);
    return found;
  } catch (error) {
    return [errorMessage(error)];
  }
}

function embedFirst(db: Database, documentIds: number[]): void {
  const [pending, ids] = [`document_id IN ${EACH} AND +embedded = 0`, JSON.stringify(documentIds)];
  if (!db.query(`SELECT 1 FROM passages WHERE ${pending} LIMIT 1`).get(ids)) return;
  tryWrite(db, () => {
    db.query(`UPDATE passages SET recency = ? WHERE ${pending}`).run(Date.now(), ids);
    writeMeta(db, REORDERED, Date.now());
  });
}

/** `libraryFolder` is where sqlite-vec may be unpacked; null leaves all scoring to the WASM kernel. */
export async function openSqliteStore(path: string, libraryFolder: string | null): Promise<SqliteStore> {
  const db = openDatabase(path, INDEX_MIGRATIONS, "NORMAL");
  const held = new Set<string>();
  let extension: Promise<ExtensionState> | undefined;
  const sqliteVec = (): Promise<ExtensionState> => {
    extension ??= import("./extension.ts").then(({ loadSqliteVec }) => loadSqliteVec(db, libraryFolder));
    return extension;
  };
  const store: SqliteStore = {
    ...read.documentReads(db),
    ...keywords.keywordStore(db),
    sqliteVec,
    replaceDocuments: async (documents) => (await write()).replaceDocuments(db, documents),
    reviseDocument: async (earlier, document) => (await write()).reviseDocument(db, earlier, document),
    settleItems: async (container, changes) => (await write()).settleItems(db, container, changes),
    touchDocuments: async (states) => (await write()).touchDocuments(db, states),
    removeDocuments: async (collection, paths) => (await write()).removeDocuments(db, collection, paths),
    putSkipped: async (entries) => (await write()).putSkipped(db, entries),
    removeSkipped: async (collection, paths) => (await write()).removeSkipped(db, collection, paths),

    embedder: async () => readMeta(db, "embedder"),
    countUnembedded: async (embedder, collections, hidePrivate) =>
      read.countUnembedded(db, embedder, { collections, hidePrivate }),
    embedFirst: async (ids) => embedFirst(db, ids),
    useEmbedder: async (embedder) => (await vectors()).useEmbedder(db, embedder),
    unembedded: async (embedder, collections, limit, hidePrivate) =>
      (await vectors()).unembedded(db, embedder, { collections, hidePrivate }, limit),
    putVectors: async (embedder, entries) => (await vectors()).putVectors(db, embedder, entries),
    pruneVectors: async () => (await vectors()).pruneVectors(db),
    vectors: async (ids) => (await vectors()).vectors(db, ids),
    segmentVectors: async (ids) => (await vectors()).segmentVectors(db, ids),
    nearest: async (embedder, query, scope, limit) =>
      (await vectors()).nearest(mapFile(db), (await sqliteVec()).loaded, embedder, query, scope, limit),
    similarities: async (embedder, query, ids) =>
      (await vectors()).similarities(db, (await sqliteVec()).loaded, embedder, query, () => ids),

    lock: (name, waitMs, signal) =>
      acquire(path === IN_MEMORY ? memoryLock(held, name) : fileLock(`${path}.${name}.lock`), waitMs, signal),
    meta: async (key) => readMeta(db, key),
    setMeta: async (key, value) => writeMeta(db, key, value),
    check: async () => db.transaction(() => problems(db)).immediate(),
    async compact() {
      (await vectors()).pruneVectors(db);
      (await write()).rewriteKeywords(db);
      vacuum(db);
    },
    close: async () => db.close(),
  };
  const isCurrent = async (): Promise<boolean> => readMeta(db, "analyser") === ANALYSER_VERSION;
  try {
    if (!(await isCurrent())) await (await import("../whole.ts")).renewAnalysis(store, isCurrent);
  } catch (error) {
    db.close();
    throw error;
  }
  return store;
}

export function deleteSqliteStore(path: string): void {
  for (const suffix of ["-wal", "-shm", ""]) rmSync(path + suffix, { force: true });
}
