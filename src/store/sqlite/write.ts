/** Writes of documents. Each exported function is one transaction. */

import type { Database } from "bun:sqlite";
import { serialiseBlocks } from "../../document/serialise.ts";
import { dayOf } from "../../language/days.ts";
import {
  type DocumentState,
  type Earlier,
  type ItemChanges,
  type NewDocument,
  type NoteName,
  recencyOf,
  type Skipped,
} from "../documents.ts";
import { type Prepared, prepare } from "../prepare.ts";
import { revisionOf } from "../revise.ts";
import { count } from "../statistics.ts";
import type { Scope, Statistics } from "../store.ts";
import { tasksOf } from "../tasks.ts";
import { EACH, readMeta, writeMeta } from "./database.ts";
import { statistics } from "./keywords.ts";
import { pack, packTerms, unpackTerms } from "./packed.ts";
import { scopeCondition } from "./scope.ts";
import { blockOf, packBlocks } from "./signs.ts";
import { insertText, removeTexts, reviseText } from "./texts.ts";

/** What a transaction has changed so far, beyond its rows. */
type Changes = { statistics: Statistics; blocks: Set<number>; embedder: string | null };
type Written = Prepared & { documentId: number };

function change<T>(db: Database, work: (changes: Changes) => T): T {
  // With the default 2 MB, a batch spills pages to the log and writes many of them twice.
  db.run("PRAGMA cache_size = -16000");
  return db
    .transaction(() => {
      const changes: Changes = { statistics: statistics(db), blocks: new Set(), embedder: readMeta(db, "embedder") };
      const result = work(changes);
      writeMeta(db, "statistics", changes.statistics);
      packBlocks(db, changes.blocks);
      return result;
    })
    .immediate();
}

/**
 * FTS5 writes a new segment whenever a rowid is lower than the one before, and after any statement that could change
 * several rows. So all deletions come first, in order, and every statement on `keywords` changes one row.
 */
function removePassages(db: Database, changes: Changes, column: "id" | "document_id", ids: number[]): void {
  const [list, chosen] = [JSON.stringify(ids), `passages WHERE ${column} IN ${EACH}`];
  type Row = { id: number; language: string; length: number; vectorId: number | null };
  const passages = db
    .query<Row, [string]>(`SELECT id, language, length, vector_id AS vectorId FROM ${chosen} ORDER BY id`)
    .all(list);
  count(changes.statistics, passages, -1);
  const terms = db.query<{ terms: Uint8Array }, [number]>("SELECT terms FROM passage_terms WHERE id = ?");
  const unindex = db.query("INSERT INTO keywords (keywords, rowid, head, body) VALUES ('delete', ?, ?, ?)");
  for (const passage of passages) {
    unindex.run(passage.id, ...unpackTerms(terms.get(passage.id)!.terms));
    if (passage.vectorId !== null) changes.blocks.add(blockOf(passage.id));
  }
  for (const sql of [
    `INSERT OR IGNORE INTO released_keys SELECT vector_key FROM ${chosen}`,
    `DELETE FROM passage_terms WHERE id IN (SELECT id FROM ${chosen})`,
    `DELETE FROM ${chosen}`,
  ]) {
    db.query(sql).run(list);
  }
}

/** All but their passages. */
function removeDocumentRows(db: Database, ids: number[]): void {
  const list = JSON.stringify(ids);
  const textIds = db.query(`SELECT DISTINCT text_id FROM documents WHERE id IN ${EACH}`).values(list).flat();
  for (const sql of [
    `DELETE FROM labels WHERE document_id IN ${EACH}`,
    `DELETE FROM tasks WHERE document_id IN ${EACH}`,
    `DELETE FROM blocks WHERE document_id IN ${EACH}`,
    `DELETE FROM facts WHERE document_id IN ${EACH}`,
    `DELETE FROM documents WHERE id IN ${EACH}`,
  ]) {
    db.query(sql).run(list);
  }
  removeTexts(db, textIds as number[]);
}

function remove(db: Database, changes: Changes, ids: number[]): void {
  if (ids.length === 0) return;
  changes.statistics.documents -= ids.length;
  removePassages(db, changes, "document_id", ids);
  removeDocumentRows(db, ids);
}

function insertDocument(db: Database, { document, facts, labels }: Prepared, textId: number): number {
  const { collection, path, origin, stamp, hash, pipelineVersion, modified } = document;
  const { title, date, item = "" } = document;
  const state = [collection, path, path.normalize(), origin, stamp, hash, pipelineVersion, modified];
  const about = [title, date, date ?? dayOf(modified), Number(document.private), document.passages.length];
  const id = Number(
    db
      .query("INSERT INTO documents VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")
      .run(...state, ...about, textId, item).lastInsertRowid,
  );
  db.query("INSERT INTO blocks VALUES (?, ?)").run(id, pack(serialiseBlocks(document.blocks)));
  const addTask = db.query("INSERT INTO tasks VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
  for (const [at, { status, due, scheduled, completed, date, line, heading, text }] of tasksOf(document).entries())
    addTask.run(id, at, status, due, scheduled, completed, date, line, heading.toWellFormed(), text.toWellFormed());
  if (Object.values(facts).some((value = []) => Object.keys(value).length > 0))
    db.query("INSERT INTO facts VALUES (?, ?)").run(id, JSON.stringify(facts));
  const addLabel = db.query("INSERT OR IGNORE INTO labels VALUES (?, ?, ?)");
  for (const { kind, value } of labels) addLabel.run(kind, value, id);
  if (item) db.query("INSERT OR IGNORE INTO containers VALUES (?, ?, '', '', '', ?)").run(collection, path, modified);
  else
    for (const table of ["skipped", "containers"])
      db.query(`DELETE FROM ${table} WHERE collection = ? AND path = ?`).run(collection, path);
  return id;
}

function insertPassages(db: Database, changes: Changes, written: Written[]): void {
  const findVector = db.query<{ id: number; isComplete: number }, string[]>(
    "SELECT id, segments IS NOT NULL AS isComplete FROM vectors WHERE key = ? AND embedder = ?",
  );
  const addPassage = db.query(
    "INSERT INTO passages VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
  );
  const addTerms = db.query("INSERT INTO passage_terms VALUES (?, ?)");
  const added: [number, string, string][] = [];
  for (const { documentId, document, passages } of written) {
    const recency = recencyOf(document);
    count(changes.statistics, passages, 1);
    for (const passage of passages) {
      const { publicId, start, end, heading, startLine, endLine, page, language, length, vectorKey } = passage;
      const vector = changes.embedder ? findVector.get(vectorKey, changes.embedder) : null;
      const place = [documentId, document.collection, publicId, start, end, heading, startLine, endLine, page];
      const row = addPassage.run(
        ...place,
        language,
        length,
        vectorKey,
        vector?.id ?? null,
        passage.searchText ?? null,
        passage.date,
        vector?.isComplete ?? 0,
        passage.position,
        recency,
      );
      const id = Number(row.lastInsertRowid);
      addTerms.run(id, packTerms(passage));
      added.push([id, passage.head, passage.body]);
      if (vector) changes.blocks.add(blockOf(id));
    }
  }
  const index = db.query("INSERT INTO keywords (rowid, head, body) VALUES (?, ?, ?)");
  for (const row of added) index.run(...row);
}

function idsOf(db: Database, scope: Scope): number[] {
  const { sql, values } = scopeCondition(scope);
  return db
    .query(`SELECT d.id FROM documents d WHERE ${sql}`)
    .values(...values)
    .flat() as number[];
}

export function replaceDocuments(db: Database, documents: NewDocument[]): void {
  const latest = [
    ...new Map(documents.map((each) => [`${each.collection}\0${each.path}\0${each.item}`, each])).values(),
  ];
  // Analysis is most of the work, and is done before the write lock is taken.
  const prepared = latest.map((each) => prepare(each));
  const notes = latest.flatMap((each): NoteName[] => (each.item ? [each, { ...each, item: "" }] : [each]));
  change(db, (changes) => {
    remove(db, changes, idsOf(db, { notes }));
    const written = prepared.map((each) => ({
      ...each,
      documentId: insertDocument(db, each, insertText(db, each.document.text)),
    }));
    changes.statistics.documents += written.length;
    insertPassages(db, changes, written);
  });
}

export function reviseDocument(db: Database, earlier: Earlier, document: NewDocument): void {
  const revision = revisionOf(earlier, document);
  const isDone =
    revision &&
    change(db, (changes) => {
      if (idsOf(db, { ids: [earlier.id] }).length === 0) return false;
      removePassages(db, changes, "id", revision.gone);
      const textId = reviseText(db, earlier.id, document.text, revision.edits);
      removeDocumentRows(db, [earlier.id]);
      const documentId = insertDocument(db, revision, textId ?? insertText(db, document.text));
      const move = db.query(
        `UPDATE passages SET document_id = $documentId, position = position + $positions,
         start_offset = start_offset + $offset, end_offset = end_offset + $offset,
         start_line = start_line + $lines, end_line = end_line + $lines
       WHERE document_id = $from AND position BETWEEN $first AND $last`,
      );
      for (const run of revision.kept) move.run({ ...run, documentId, from: earlier.id });
      insertPassages(db, changes, [{ ...revision, documentId }]);
      return true;
    });
  if (!isDone) replaceDocuments(db, [document]);
}

export function settleItems(db: Database, container: DocumentState, { gone, moved }: ItemChanges): void {
  const { collection, path, stamp, hash, pipelineVersion, modified } = container;
  change(db, (changes) => {
    remove(db, changes, idsOf(db, { notes: ["", ...gone].map((item) => ({ collection, path, item })) }));
    const move = db.query("UPDATE documents SET stamp = ? WHERE collection = ? AND path = ? AND item = ?");
    for (const each of moved) move.run(each.stamp, collection, path, each.item);
    const state = [collection, path, stamp, hash, pipelineVersion, modified];
    db.query("INSERT OR REPLACE INTO containers VALUES (?, ?, ?, ?, ?, ?)").run(...state);
    removeSkipped(db, collection, [path]);
  });
}

function removeRows(db: Database, table: "skipped" | "containers", collection: string, paths?: string[]): void {
  const sql = `DELETE FROM ${table} WHERE collection = ? ${paths ? `AND path IN ${EACH}` : ""}`;
  db.query(sql).run(collection, ...(paths ? [JSON.stringify(paths)] : []));
}

export function removeDocuments(db: Database, collection: string, paths?: string[]): void {
  const scope = paths ? { notes: paths.map((path) => ({ collection, path })) } : { collections: [collection] };
  change(db, (changes) => {
    remove(db, changes, idsOf(db, scope));
    removeRows(db, "containers", collection, paths);
    removeSkipped(db, collection, paths);
  });
}

export function touchDocuments(db: Database, states: DocumentState[]): void {
  const touch = db.query(
    "UPDATE documents SET stamp = ?, modified = ?, day = coalesce(date, ?) WHERE collection = ? AND path = ? AND item = ''",
  );
  const touchContainer = db.query("UPDATE containers SET stamp = ?, modified = ? WHERE collection = ? AND path = ?");
  db.transaction(() => {
    for (const { stamp, modified, collection, path } of states) {
      touch.run(stamp, modified, dayOf(modified), collection, path);
      touchContainer.run(stamp, modified, collection, path);
    }
  }).immediate();
}

export function putSkipped(db: Database, entries: Skipped[]): void {
  const put = db.query("INSERT OR REPLACE INTO skipped VALUES (?, ?, ?, ?, ?)");
  db.transaction(() => {
    for (const { collection, path, stamp, code, reason } of entries) put.run(collection, path, stamp, code, reason);
  }).immediate();
}

export function removeSkipped(db: Database, collection: string, paths?: string[]): void {
  removeRows(db, "skipped", collection, paths);
}

/** FTS5 only marks what is deleted, so the words of removed notes stay in its file until it is written anew. */
export function rewriteKeywords(db: Database): void {
  db.transaction(() => {
    db.run("INSERT INTO keywords (keywords) VALUES ('delete-all')");
    const index = db.query("INSERT INTO keywords (rowid, head, body) VALUES (?, ?, ?)");
    const rows = db.query<{ id: number; terms: Uint8Array }, []>("SELECT * FROM passage_terms ORDER BY id");
    for (const { id, terms } of rows.iterate()) index.run(id, ...unpackTerms(terms));
    db.run("INSERT INTO keywords (keywords) VALUES ('optimize')");
  }).immediate();
}
