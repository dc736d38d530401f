/** Reads of documents and passages. Each is one statement, so it sees every document whole. */

import { deserialiseBlocks } from "../../document/serialise.ts";
import type {
  DocumentFacts,
  DocumentState,
  ItemCount,
  ItemState,
  Skipped,
  StoredDocument,
  StoredPassage,
} from "../documents.ts";
import { fileLabel } from "../keys.ts";
import type { Label } from "../labels.ts";
import { type DocumentRow, documentOfRow, memoryColumn } from "../memories.ts";
import { DEADLINE, inRange, taskSql } from "../scope-sql.ts";
import type { Counts, DocumentReads, Scope } from "../store.ts";
import type { TaskFilter } from "../tasks.ts";
import { type Part, type Query, select } from "./database.ts";
import { dialect, inScope, scopeCondition } from "./scope.ts";
import { type Parameters, placeKey } from "./values.ts";

type Named = { name: string; documentId: number };

const STATE = 'collection, path, stamp, hash, recipe AS "pipelineVersion", modified';
export const PASSAGE = `p.id, p.public_id AS "publicId", p.document_id AS "documentId", p.start_offset AS start,
  p.end_offset AS "end", p.heading, p.start_line AS "startLine", p.end_line AS "endLine", p.page, p.date,
  p.search_text AS "searchText", p.vector_key AS "vectorKey"`;

/** For `skipped`, `containers` and whole `documents`: the rows of these paths, or else of the whole collection. */
export function atPaths(collection: string, paths: string[] | undefined, parameters: Parameters): string {
  if (!paths) return `collection = ${parameters.add(collection, "text")}`;
  const places = paths.map((path) => placeKey(collection, path));
  return `place = ANY (${parameters.add(places, "text[]")})`;
}

function tasksIn(filter: TaskFilter, scope: Scope, parameters: Parameters): string {
  return `brain.tasks t JOIN brain.documents d ON d.id = t.document_id
          WHERE ${taskSql(filter, dialect(parameters))} AND ${scopeCondition(scope, parameters)}`;
}

export function documentReads(query: Query): DocumentReads {
  const documents = (scope: Scope, rest: Part): Promise<StoredDocument[]> =>
    select<DocumentRow>(
      query,
      (p) => `SELECT ${STATE}, id, item, origin, title, date, day, passages, ${memoryColumn("brain.labels")}
              FROM brain.documents d WHERE ${scopeCondition(scope, p)} ${rest(p)}`,
    ).then((rows) => rows.map(documentOfRow));

  const labelled = async (kind: Label["kind"], names: string[], scope: Scope): Promise<Named[]> =>
    names.length === 0
      ? []
      : select(
          query,
          (p) => `SELECT n.value AS name, n.document_id AS "documentId" FROM brain.labels n
                  WHERE n.kind = '${kind}' AND n.value = ANY (${p.add(names, "text[]")})
                    AND ${inScope("n.document_id", scope, p)} ORDER BY 1, 2`,
        );

  async function passages(condition: Part): Promise<StoredPassage[]> {
    const sql: Part = (p) =>
      `SELECT ${PASSAGE} FROM brain.passages p WHERE ${condition(p)} ORDER BY p.document_id, p.position`;
    const rows = await select<StoredPassage>(query, sql);
    return rows.map((row) => ({ ...row, searchText: row.searchText ?? undefined }));
  }

  async function stored<T>(column: string, ids: number[], parse: (value: string) => T): Promise<Map<number, T>> {
    const sql = `SELECT document_id AS id, ${column} AS value FROM brain.texts WHERE document_id = ANY ($1::bigint[]) AND ${column} IS NOT NULL`;
    const rows = ids.length > 0 ? await query<{ id: number; value: string }>(sql, ids) : [];
    return new Map(rows.map(({ id, value }) => [id, parse(value)]));
  }

  return {
    states: (collection, paths) =>
      select<DocumentState>(
        query,
        (p) => `SELECT ${STATE} FROM brain.documents WHERE item = '' AND ${atPaths(collection, paths, p)}
                UNION ALL SELECT ${STATE} FROM brain.containers WHERE ${atPaths(collection, paths, p)}`,
      ),
    containers: (collection) =>
      query<DocumentState>(
        `SELECT ${STATE} FROM brain.containers WHERE $1::text IS NULL OR collection = $1`,
        collection ?? null,
      ),
    items: ({ collection, path }) =>
      query<ItemState>(
        'SELECT item, stamp, hash, recipe AS "pipelineVersion" FROM brain.documents WHERE container = $1',
        placeKey(collection, path),
      ),
    itemCounts: (scope) =>
      select<ItemCount>(
        query,
        (p) => `SELECT collection, path, origin, count(*) AS items, sum(passages) AS passages, max(day) AS day
                FROM brain.documents d WHERE container IS NOT NULL AND ${scopeCondition(scope, p)} GROUP BY 1, 2, 3`,
      ),
    skipped: (collection) =>
      query<Skipped>(
        `SELECT collection, path, stamp, code, reason FROM brain.skipped
         WHERE $1::text IS NULL OR collection = $1 ORDER BY 1, 2`,
        collection ?? null,
      ),
    documents: (scope, page) =>
      documents(
        scope,
        (p) => `ORDER BY ${page?.newestFirst ? "day DESC, modified DESC, path, item" : "collection, path, item"}
                LIMIT ${p.add(page?.limit ?? null, "bigint")} OFFSET ${p.add(page?.offset ?? 0, "bigint")}`,
      ),
    async documentsById(ids, scope) {
      if (ids.length === 0) return [];
      const found = await documents(scope, (p) => `AND id = ANY (${p.add(ids, "bigint[]")})`);
      const byId = new Map(found.map((document) => [document.id, document]));
      return [...new Set(ids)].flatMap((id) => byId.get(id) ?? []);
    },
    documentsByPath: (ending, scope) =>
      documents(scope, (p) => {
        const wanted = p.add(`/${ending.normalize()}`, "text");
        const label = fileLabel(ending);
        const named =
          label && `SELECT document_id FROM brain.labels WHERE kind = 'name' AND value = ${p.add(label, "text")}`;
        return `${named ? `AND id IN (${named})` : ""}
                AND item = '' AND right('/' || collection || '/' || normal_path, length(${wanted})) = ${wanted}
                ORDER BY collection, path`;
      }),
    documentsByName: (names, scope) => labelled("name", names, scope),
    documentsLinkingTo: (names, scope) => labelled("link", names, scope),
    documentsByMail: (names, scope) => labelled("mail", names, scope),
    labels: (range, scope) =>
      select(
        query,
        (p) => `SELECT n.value, n.document_id AS "documentId" FROM brain.labels n
                WHERE ${inRange("n", range, dialect(p))} AND ${inScope("n.document_id", scope, p)} ORDER BY 1, 2`,
      ),
    tasks: (filter, scope, limit) =>
      select(
        query,
        (
          p,
        ) => `SELECT t.document_id AS "documentId", t.position, t.text, t.status, t.due, t.scheduled, t.completed, t.line,
                  t.heading, t.date FROM ${tasksIn(filter, scope, p)}
                ORDER BY ${DEADLINE}, d.collection, d.path, d.item, t.position LIMIT ${p.add(limit ?? null, "bigint")}`,
      ),
    countTasks: async (filter, scope) =>
      (await select<{ n: number }>(query, (p) => `SELECT count(*) AS n FROM ${tasksIn(filter, scope, p)}`))[0]!.n,
    texts: (ids) => stored("body", ids, (text) => text),
    blocks: (ids) => stored("blocks", ids, deserialiseBlocks),
    facts: (ids) => stored("facts", ids, (json) => JSON.parse(json) as DocumentFacts),
    passages: async (ids) => (ids.length > 0 ? passages((p) => `p.id = ANY (${p.add(ids, "bigint[]")})`) : []),
    passagesOf: (documentId) => passages((p) => `p.document_id = ${p.add(documentId, "bigint")}`),
    async passageByPublicId(publicId, scope) {
      const condition: Part = (p) =>
        `p.public_id = ${p.add(publicId, "text")} AND ${inScope("p.document_id", scope, p)}`;
      return (await passages(condition))[0] ?? null;
    },
    async countDocuments(scope) {
      const sql: Part = (p) => `SELECT count(*) AS n FROM brain.documents d WHERE ${scopeCondition(scope, p)}`;
      return (await select<{ n: number }>(query, sql))[0]!.n;
    },
    async counts(scope) {
      const [counts] = await select<Counts>(
        query,
        (p) => `SELECT count(*) FILTER (WHERE item = '') + count(DISTINCT container) AS files,
                  coalesce(sum(passages), 0) AS passages, coalesce(sum(passages), 0)
                  - (SELECT count(*) FROM brain.unembedded u WHERE ${inScope("u.document_id", scope, p)}
                    AND NOT EXISTS (SELECT FROM brain.vectors WHERE key = u.vector_key AND NOT complete)) AS embedded
                FROM brain.documents d WHERE ${scopeCondition(scope, p)}`,
      );
      return counts!;
    },
  };
}
