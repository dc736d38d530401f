/** Reads of documents and passages. */

import type { Database } from "bun:sqlite";
import type { Block } from "../../document/blocks.ts";
import { deserialiseBlocks } from "../../document/serialise.ts";
import type { DocumentState, ItemCount, ItemState, Skipped, StoredDocument, StoredPassage } from "../documents.ts";
import { fileLabel } from "../keys.ts";
import type { Label } from "../labels.ts";
import { type DocumentRow, documentOfRow, memoryColumn } from "../memories.ts";
import { DEADLINE, taskSql } from "../scope-sql.ts";
import type { Counts, DocumentReads, Scope } from "../store.ts";
import type { StoredTask, TaskFilter } from "../tasks.ts";
import { cachedById } from "./cached.ts";
import { EACH, readMeta } from "./database.ts";
import { unpack } from "./packed.ts";
import { type Condition, scopeCondition } from "./scope.ts";
import { readTexts } from "./texts.ts";

type Values = (string | number)[];
type Named = { name: string; documentId: number };

const STATE = "d.collection, d.path, d.stamp, d.hash, d.recipe AS pipelineVersion, d.modified";
const DOCUMENT = `${STATE}, d.id, d.item, d.origin, d.title, d.date, d.day, d.passages, ${memoryColumn("labels")}`;
const PASSAGE = `p.id, p.public_id AS publicId, p.document_id AS documentId, p.start_offset AS start, p.end_offset AS "end",
  p.heading, p.start_line AS startLine, p.end_line AS endLine, p.page, p.date, p.search_text AS searchText,
  p.vector_key AS vectorKey`;

export function documentsById(db: Database, ids: number[], scope: Scope): StoredDocument[] {
  // CROSS JOIN keeps the planner from walking a whole collection instead of these few ids.
  const { sql, values } = scopeCondition(scope);
  return db
    .query<DocumentRow, Values>(
      `SELECT ${DOCUMENT} FROM json_each(?) j CROSS JOIN documents d ON d.id = j.value WHERE ${sql}`,
    )
    .all(JSON.stringify([...new Set(ids)]), ...values)
    .map(documentOfRow);
}

function documentsByLabel(db: Database, kind: Label["kind"], names: string[], scope: Scope): Named[] {
  const { sql, values } = scopeCondition(scope);
  return db
    .query<Named, Values>(
      `SELECT l.value AS name, d.id AS documentId
       FROM json_each(?) j CROSS JOIN labels l ON l.kind = ? AND l.value = j.value
       CROSS JOIN documents d ON d.id = l.document_id WHERE ${sql}`,
    )
    .all(JSON.stringify([...new Set(names)]), kind, ...values);
}

export function blocks(db: Database, ids: number[]): Map<number, Block[]> {
  const rows = db.query(`SELECT * FROM blocks WHERE document_id IN ${EACH}`).values(JSON.stringify(ids)) as [
    number,
    Uint8Array,
  ][];
  return new Map(rows.map(([id, packed]) => [id, deserialiseBlocks(unpack(packed))]));
}

/** In characters: a few hundred notes. */
const [TEXT_KEPT, BLOCKS_KEPT, BLOCK_SIZE] = [2_000_000, 4_000_000, 100];
const keptTexts = cachedById(readTexts, TEXT_KEPT, ({ length }) => length);
/** Their text counts too, since what is derived from it lives as long as they do. */
const keptBlocks = cachedById(blocks, BLOCKS_KEPT, (all) => BLOCK_SIZE * (all.length + 1) + (all.at(-1)?.end ?? 0));

function selectPassages(db: Database, rest: string, ...values: Values): StoredPassage[] {
  const rows = db.query<StoredPassage, Values>(`SELECT ${PASSAGE} FROM passages p ${rest}`).all(...values);
  for (const row of rows) row.searchText ??= undefined;
  return rows;
}

export function passages(db: Database, ids: number[]): StoredPassage[] {
  return selectPassages(db, `WHERE p.id IN ${EACH}`, JSON.stringify(ids));
}

export function counts(db: Database, scope: Scope): Counts {
  const { sql, values } = scopeCondition(scope);
  return db
    .query<Counts, Values>(
      `SELECT count(*) FILTER (WHERE d.item = '')
           + count(DISTINCT d.collection || '/' || d.path) FILTER (WHERE d.item <> '') AS files,
         coalesce(sum(d.passages), 0) AS passages,
         coalesce(sum((SELECT count(vector_id) FROM passages WHERE document_id = d.id)), 0) AS embedded
       FROM documents d WHERE ${sql}`,
    )
    .get(...values)!;
}

/** Passages of some collections with no vector from this embedder. The one in use has an index for it. */
export function lackingVectors(db: Database, id: string | null, { collections, hidePrivate }: Scope): Condition {
  const inUse = id === null || id === readMeta(db, "embedder");
  const missing = inUse
    ? "INDEXED BY passages_unembedded WHERE embedded = 0"
    : "WHERE NOT EXISTS (SELECT 1 FROM vectors WHERE key = vector_key AND embedder = ? AND segments IS NOT NULL)";
  const open = scopeCondition({ hidePrivate });
  const visible = hidePrivate ? `AND EXISTS (SELECT 1 FROM documents d WHERE d.id = document_id AND ${open.sql})` : "";
  return {
    sql: `passages ${missing} AND collection IN ${EACH} ${visible}`,
    values: [...(inUse ? [] : [id]), JSON.stringify(collections), ...open.values],
  };
}

export function countUnembedded(db: Database, id: string | null, scope: Scope): number {
  const { sql, values } = lackingVectors(db, id, scope);
  return db.query<{ n: number }, string[]>(`SELECT count(*) AS n FROM ${sql}`).get(...values)!.n;
}

function tasksIn(filter: TaskFilter, scope: Scope): Condition {
  const own: string[] = [];
  const isWanted = taskSql(filter, { text: (value) => `?${own.push(value)}` });
  const { sql, values } = scopeCondition(scope);
  return {
    sql: `tasks t CROSS JOIN documents d ON d.id = t.document_id WHERE ${isWanted} AND ${sql}`,
    values: [...own, ...values],
  };
}

export function documentReads(db: Database): DocumentReads {
  return {
    async states(collection, paths) {
      const where = `collection = ?1 ${paths ? "AND path IN (SELECT value FROM json_each(?2))" : ""}`;
      const sql = `SELECT ${STATE} FROM documents d INDEXED BY whole_documents WHERE item = '' AND ${where}
                   UNION ALL SELECT ${STATE} FROM containers d WHERE ${where}`;
      return db.query<DocumentState, Values>(sql).all(collection, ...(paths ? [JSON.stringify(paths)] : []));
    },
    async containers(collection) {
      const sql = `SELECT ${STATE} FROM containers d WHERE ?1 IS NULL OR collection = ?1`;
      return db.query<DocumentState, [string | null]>(sql).all(collection ?? null);
    },
    async items({ collection, path }) {
      const sql = `SELECT item, stamp, hash, recipe AS pipelineVersion FROM documents
                   WHERE collection = ? AND path = ? AND item > ''`;
      return db.query<ItemState, Values>(sql).all(collection, path);
    },
    async itemCounts(scope) {
      const { sql, values } = scopeCondition(scope);
      return db
        .query<ItemCount, Values>(
          `SELECT c.collection, c.path, d.origin, count(*) AS items, sum(d.passages) AS passages, max(d.day) AS day
           FROM containers c CROSS JOIN documents d ON d.collection = c.collection AND d.path = c.path
           WHERE ${sql} GROUP BY 1, 2`,
        )
        .all(...values);
    },
    async skipped(collection) {
      return db
        .query<Skipped, [string | null]>("SELECT * FROM skipped WHERE ?1 IS NULL OR collection = ?1 ORDER BY 1, 2")
        .all(collection ?? null);
    },
    async documents(scope, page = { limit: -1 }) {
      const { sql, values } = scopeCondition(scope);
      const order = page.newestFirst ? "d.day DESC, d.modified DESC, d.path, d.item" : "d.collection, d.path, d.item";
      return db
        .query<DocumentRow, Values>(
          `SELECT ${DOCUMENT} FROM documents d WHERE ${sql} ORDER BY ${order} LIMIT ? OFFSET ?`,
        )
        .all(...values, page.limit, page.offset ?? 0)
        .map(documentOfRow);
    },
    documentsById: async (ids, scope) => documentsById(db, ids, scope),
    async documentsByPath(ending, scope) {
      const { sql, values } = scopeCondition(scope);
      const [wanted, label] = [`/${ending.normalize()}`, fileLabel(ending)];
      const from = label
        ? "labels l CROSS JOIN documents d ON l.kind = 'name' AND l.value = ? AND d.id = l.document_id"
        : "documents d";
      return db
        .query<DocumentRow, Values>(
          `SELECT ${DOCUMENT} FROM ${from} WHERE substr('/' || d.collection || '/' || d.normal_path, -length(?)) = ?
           AND d.item = '' AND ${sql} ORDER BY d.collection, d.path`,
        )
        .all(...(label ? [label] : []), wanted, wanted, ...values)
        .map(documentOfRow);
    },
    documentsByName: async (names, scope) => documentsByLabel(db, "name", names, scope),
    documentsLinkingTo: async (names, scope) => documentsByLabel(db, "link", names, scope),
    documentsByMail: async (names, scope) => documentsByLabel(db, "mail", names, scope),
    async labels({ kind, from, to }, scope) {
      const { sql, values } = scopeCondition(scope);
      return db
        .query<{ value: string; documentId: number }, Values>(
          `SELECT l.value, d.id AS documentId FROM labels l CROSS JOIN documents d ON d.id = l.document_id
           WHERE l.kind = ? AND l.value >= ? AND l.value < ? AND ${sql} ORDER BY 1, 2`,
        )
        .all(kind, from, to, ...values);
    },
    async tasks(filter, scope, limit) {
      const { sql, values } = tasksIn(filter, scope);
      // With any LIMIT, even -1, SQLite sorts by inserting into a tree, which takes three times as long over many rows.
      const bound = limit === undefined ? [] : [limit];
      return db
        .query<StoredTask, Values>(
          `SELECT t.document_id AS documentId, t.position, t.text, t.status, t.due, t.scheduled, t.completed, t.line,
             t.heading, t.date FROM ${sql} ORDER BY ${DEADLINE}, d.collection, d.path, d.item, t.position
           ${bound.length > 0 ? "LIMIT ?" : ""}`,
        )
        .all(...values, ...bound);
    },
    async countTasks(filter, scope) {
      const { sql, values } = tasksIn(filter, scope);
      return db.query<{ n: number }, Values>(`SELECT count(*) AS n FROM ${sql}`).get(...values)!.n;
    },
    texts: async (ids) => keptTexts(db, ids),
    blocks: async (ids) => keptBlocks(db, ids),
    async facts(ids) {
      const sql = `SELECT d.id, f.json FROM documents d LEFT JOIN facts f ON f.document_id = d.id WHERE d.id IN ${EACH}`;
      const rows = db.query(sql).values(JSON.stringify(ids)) as [number, string | null][];
      return new Map(
        rows.map(([id, json]) => [id, json ? JSON.parse(json) : { aliases: [], tags: [], fields: {}, links: [] }]),
      );
    },
    passages: async (ids) => passages(db, ids),
    passagesOf: async (documentId) => selectPassages(db, "WHERE p.document_id = ? ORDER BY p.position", documentId),
    async passageByPublicId(publicId, scope) {
      const { sql, values } = scopeCondition(scope);
      const rest = `CROSS JOIN documents d ON d.id = p.document_id WHERE p.public_id = ? AND ${sql}`;
      return selectPassages(db, rest, publicId, ...values)[0] ?? null;
    },
    async countDocuments(scope) {
      const { sql, values } = scopeCondition(scope);
      return db.query<{ n: number }, Values>(`SELECT count(*) AS n FROM documents d WHERE ${sql}`).get(...values)!.n;
    },
    counts: async (scope) => counts(db, scope),
  };
}
