/** Writes of documents. Each is one transaction, with as many statements for a thousand documents as for one. */

import { dayOf } from "../../language/days.ts";
import type { DocumentState, Earlier, ItemChanges, NewDocument, Skipped } from "../documents.ts";
import { revisionOf } from "../revise.ts";
import { count } from "../statistics.ts";
import type { Statistics } from "../store.ts";
import { type Database, type Part, type Query, select, writeMeta } from "./database.ts";
import { embedderKey, readEmbedder } from "./embedder.ts";
import { readStatistics } from "./keywords.ts";
import { writing } from "./lock.ts";
import { atPaths } from "./read.ts";
import { type Rows, revisedRows, rowsOf } from "./rows.ts";
import { scopeCondition } from "./scope.ts";
import { placeKey, records } from "./values.ts";

/** In how many rows of `source` each term stands. */
function frequenciesIn(source: string): string {
  return `SELECT term COLLATE "C" AS term, count(*) AS n
          FROM (SELECT unnest(tsvector_to_array(words)) AS term FROM ${source}) each_term GROUP BY 1`;
}

/** What is known of these files besides their documents. */
async function clearFiles(query: Query, places: Part): Promise<void> {
  await select(
    query,
    (p) => `WITH skips AS (DELETE FROM brain.skipped WHERE ${places(p)}),
              failures AS (DELETE FROM brain.jobs WHERE state = 'failed' AND ${places(p)})
            DELETE FROM brain.containers WHERE ${places(p)}`,
  );
}

function isAmong(column: string, places: string[]): Part {
  return (p) => `${column} = ANY (${p.add(places, "text[]")})`;
}

/** Removes the texts, tasks and labels of documents whose own rows are gone, and all of their passages or else those given. */
async function removeParts(query: Query, statistics: Statistics, documents: number[], only?: number[]): Promise<void> {
  const passages = await query<Rows["passages"][number]>(
    `WITH texts AS (DELETE FROM brain.texts WHERE document_id = ANY ($1::bigint[])),
       tasks AS (DELETE FROM brain.tasks WHERE document_id = ANY ($1)),
       labels AS (DELETE FROM brain.labels WHERE document_id = ANY ($1)),
       passages AS (
         DELETE FROM brain.passages WHERE ${only ? "id" : "document_id"} = ANY ($2::bigint[]) RETURNING id, vector_key),
       released AS (INSERT INTO brain.released_keys SELECT vector_key FROM passages ON CONFLICT DO NOTHING),
       pending AS (DELETE FROM brain.unembedded WHERE id = ANY (ARRAY(SELECT id FROM passages))),
       terms AS (DELETE FROM brain.terms WHERE id = ANY (ARRAY(SELECT id FROM passages)) RETURNING *),
       lost AS (${frequenciesIn("terms")}),
       ended AS (DELETE FROM brain.vocabulary v USING lost WHERE v.term = lost.term AND v.passages <= n),
       lessened AS (
         UPDATE brain.vocabulary v SET passages = passages - n FROM lost WHERE v.term = lost.term AND v.passages > n)
     SELECT language, length FROM terms`,
    documents,
    only ?? documents,
  );
  count(statistics, passages, -1);
}

async function remove(query: Query, statistics: Statistics, condition: Part): Promise<void> {
  const sql: Part = (p) => `DELETE FROM brain.documents d WHERE ${condition(p)} RETURNING id`;
  const gone = (await select<{ id: number }>(query, sql)).map(({ id }) => id);
  if (gone.length === 0) return;
  statistics.documents -= gone.length;
  await removeParts(query, statistics, gone);
}

/** $5 is the first id of a document that is revised, and else 0. */
const INSERT = `
  WITH d AS (
    SELECT r.*, r.id + last_ids.document AS new_id FROM brain.last_ids, json_to_recordset($1::text::json) AS r (
      id bigint, place text, collection text, path text, "normalPath" text, origin text, stamp text, hash text,
      "pipelineVersion" text, modified float8, title text, date text, day text, private boolean, passages integer, text text,
      facts text, blocks text, item text, container text, recency bigint, tasks json)),
  p AS (
    SELECT r.*, r.id + last_ids.passage AS new_id, r."documentId" + last_ids.document AS document_id
    FROM brain.last_ids, json_to_recordset($2::text::json) AS r (
      id bigint, "documentId" bigint, collection text, "publicId" text, "vectorKey" text, start integer,
      "end" integer, "startLine" integer, "endLine" integer, page integer, heading text, "searchText" text, date text,
      length integer, language text, head text, body text, words tsvector, position integer)),
  documents AS (
    INSERT INTO brain.documents SELECT new_id, place, collection, path, "normalPath", origin, stamp, hash, "pipelineVersion",
      modified, title, date, day, private, passages, item, container, coalesce(nullif($5::bigint, 0), new_id), recency
    FROM d),
  containers AS (
    INSERT INTO brain.containers SELECT container, collection, path, '', '', '', modified FROM d WHERE item <> ''
    ON CONFLICT DO NOTHING),
  texts AS (INSERT INTO brain.texts SELECT new_id, text, facts, blocks FROM d),
  tasks AS (
    INSERT INTO brain.tasks SELECT d.new_id, t.* FROM d, json_to_recordset(d.tasks) AS t (
      position integer, status text, due text, scheduled text, completed text, date text, line integer, heading text,
      text text)),
  labels AS (
    INSERT INTO brain.labels SELECT kind, value, "documentId" + last_ids.document
    FROM brain.last_ids, json_to_recordset($3::text::json) AS r (kind text, value text, "documentId" bigint)
    ON CONFLICT DO NOTHING),
  passages AS (
    INSERT INTO brain.passages SELECT new_id, document_id, "publicId", "vectorKey", start, "end", "startLine",
      "endLine", page, heading, "searchText", date, position FROM p),
  terms AS (
    INSERT INTO brain.terms SELECT new_id, coalesce(nullif($5, 0), document_id), length, language, head, body, words FROM p),
  vocabulary AS (
    INSERT INTO brain.vocabulary AS v ${frequenciesIn("p")}
    ON CONFLICT (term) DO UPDATE SET passages = v.passages + excluded.passages),
  pending AS (
    INSERT INTO brain.unembedded SELECT p.new_id, document_id, p.collection, "vectorKey", NULL, d.recency
    FROM p JOIN d ON d.new_id = document_id
    WHERE (SELECT true FROM brain.vectors WHERE key = "vectorKey" AND embedder = $4 AND segment = 0 AND complete) IS NULL)
  UPDATE brain.last_ids SET document = document + (SELECT count(*) FROM d), passage = passage + (SELECT count(*) FROM p)`;

/** The planner's figures are renewed whenever the index doubles, as autovacuum comes too late for the next search. */
function hasDoubled(before: number, after: number): boolean {
  return Math.floor(Math.log2(after / 100)) > Math.max(-1, Math.floor(Math.log2(before / 100)));
}

export async function replaceDocuments(db: Database, documents: NewDocument[]): Promise<void> {
  // Analysis is done before the write lock is taken.
  const rows = rowsOf(documents);
  const places = rows.documents.map(({ place }) => place);
  const wholeFiles = rows.documents.flatMap(({ place, container }) => (container ? [] : place));
  const containers = new Set(rows.documents.flatMap(({ container }) => container ?? []));
  const lists = [rows.documents, rows.passages, rows.labels].map(records);
  const isGrown = await writing(db, "alone", async (query) => {
    const statistics = await readStatistics(query);
    const before = statistics.passages;
    await clearFiles(query, isAmong("place", wholeFiles));
    await remove(
      query,
      statistics,
      (p) => `${isAmong("place", [...places, ...containers])(p)} OR ${isAmong("container", wholeFiles)(p)}`,
    );
    await query(INSERT, ...lists, embedderKey(await readEmbedder(query)), 0);
    statistics.documents += places.length;
    count(statistics, rows.passages, 1);
    await writeMeta(query, "statistics", statistics);
    return hasDoubled(before, statistics.passages);
  });
  if (!isGrown) return;
  await db.query(
    "ANALYZE (SKIP_LOCKED) brain.documents, brain.labels, brain.tasks, brain.passages, brain.terms, brain.unembedded",
  );
}

/** Hands the remaining passages of the document $1 to the one that was inserted last. */
const MOVE = `
  WITH pending AS (
    UPDATE brain.unembedded SET document_id = (SELECT document FROM brain.last_ids) WHERE document_id = $1::bigint)
  UPDATE brain.passages p SET document_id = (SELECT document FROM brain.last_ids), position = position + r.positions,
    start_offset = start_offset + r.offset, end_offset = end_offset + r.offset,
    start_line = start_line + r.lines, end_line = end_line + r.lines
  FROM json_to_recordset($2::text::json) AS r (first int, last int, positions int, "offset" int, lines int)
  WHERE p.document_id = $1 AND p.position BETWEEN r.first AND r.last`;

export async function reviseDocument(db: Database, earlier: Earlier, document: NewDocument): Promise<void> {
  const revision = revisionOf(earlier, document);
  if (!revision) return replaceDocuments(db, [document]);
  const rows = revisedRows(revision);
  const lists = [rows.documents, rows.passages, rows.labels].map(records);
  const isDone = await writing(db, "alone", async (query) => {
    const sql = "DELETE FROM brain.documents WHERE id = $1::bigint RETURNING first_id AS id";
    const [first] = await query<{ id: number }>(sql, earlier.id);
    if (!first) return false;
    const statistics = await readStatistics(query);
    await clearFiles(query, isAmong("place", [rows.documents[0]!.place]));
    await removeParts(query, statistics, [earlier.id], revision.gone);
    await query(INSERT, ...lists, embedderKey(await readEmbedder(query)), first.id);
    await query(MOVE, earlier.id, records(revision.kept));
    count(statistics, rows.passages, 1);
    await writeMeta(query, "statistics", statistics);
    return true;
  });
  if (!isDone) await replaceDocuments(db, [document]);
}

export function settleItems(db: Database, container: DocumentState, { gone, moved }: ItemChanges): Promise<void> {
  const { collection, path, stamp, hash, pipelineVersion, modified } = container;
  const placeOf = (item = ""): string => placeKey(collection, path, item);
  return writing(db, "alone", async (query) => {
    const statistics = await readStatistics(query);
    await clearFiles(query, isAmong("place", [placeOf()]));
    await remove(query, statistics, isAmong("place", ["", ...gone].map(placeOf)));
    await query(
      `UPDATE brain.documents d SET stamp = r.stamp
       FROM json_to_recordset($1::text::json) AS r (place text, stamp text) WHERE d.place = r.place`,
      records(moved.map((each) => ({ place: placeOf(each.item), stamp: each.stamp }))),
    );
    const state = [placeOf(), collection, path, stamp, hash, pipelineVersion, modified];
    await query("INSERT INTO brain.containers VALUES ($1, $2, $3, $4, $5, $6, $7::float8)", ...state);
    await writeMeta(query, "statistics", statistics);
  });
}

export function removeDocuments(db: Database, collection: string, paths?: string[]): Promise<void> {
  const scope = paths ? { notes: paths.map((path) => ({ collection, path })) } : { collections: [collection] };
  return writing(db, "alone", async (query) => {
    const statistics = await readStatistics(query);
    await clearFiles(query, (p) => atPaths(collection, paths, p));
    await remove(query, statistics, (p) => scopeCondition(scope, p));
    await writeMeta(query, "statistics", statistics);
  });
}

/** One row for each place, the later of two, as a statement may change a row only once. */
function placed<T extends { collection: string; path: string }>(entries: T[]): string {
  const latest = new Map(entries.map((entry) => [placeKey(entry.collection, entry.path), entry]));
  return records([...latest].map(([place, entry]) => ({ ...entry, place })));
}

export async function touchDocuments(db: Database, states: DocumentState[]): Promise<void> {
  const sql = `WITH r AS (
      SELECT * FROM json_to_recordset($1::text::json) AS r (place text, stamp text, modified float8, day text)),
    containers AS (UPDATE brain.containers c SET stamp = r.stamp, modified = r.modified FROM r WHERE c.place = r.place)
    UPDATE brain.documents d SET stamp = r.stamp, modified = r.modified, day = coalesce(d.date, r.day) FROM r
    WHERE d.place = r.place`;
  const rows = placed(states.map((state) => ({ ...state, day: dayOf(state.modified) })));
  await writing(db, "alone", (query) => query(sql, rows));
}

export async function putSkipped(db: Database, entries: Skipped[]): Promise<void> {
  const sql = `INSERT INTO brain.skipped SELECT * FROM json_populate_recordset(NULL::brain.skipped, $1::text::json)
    ON CONFLICT (place) DO UPDATE SET stamp = excluded.stamp, code = excluded.code, reason = excluded.reason`;
  await writing(db, "alone", (query) => query(sql, placed(entries)));
}

export async function removeSkipped(db: Database, collection: string, paths: string[]): Promise<void> {
  await writing(db, "alone", (query) =>
    select(query, (p) => `DELETE FROM brain.skipped WHERE ${atPaths(collection, paths, p)}`),
  );
}
