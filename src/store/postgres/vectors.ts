/** Vectors, keyed by their passage's text and their embedder, and the passages that lack one. */

import { deserialiseBlocks } from "../../document/serialise.ts";
import type { StoredPassage } from "../documents.ts";
import { distinctInputs } from "../embedding-inputs.ts";
import { REORDERED } from "../embedding-order.ts";
import type { EmbeddingInput, PassageVectors, Scope, VectorStore } from "../store.ts";
import { quantised, requireDimensions } from "../stored-vectors.ts";
import { type Database, type Part, type Query, select, writeMeta } from "./database.ts";
import { embedderKey, readEmbedder, settleDimensions, stateOfEmbedder, useEmbedder } from "./embedder.ts";
import { writing } from "./lock.ts";
import { nearest, similarities, vectorText } from "./nearest.ts";
import { PASSAGE } from "./read.ts";
import { inScope } from "./scope.ts";
import { type Parameters, records } from "./values.ts";

/** Rows of `unembedded`, which the statement must call `u`, that are in a scope. */
export function pendingIn({ collections = [], hidePrivate }: Scope, parameters: Parameters): string {
  const visible = inScope("u.document_id", { hidePrivate }, parameters);
  return `u.collection = ANY (${parameters.add(collections, "text[]")}) AND ${visible}`;
}

/** A statement that selects the ids of the passages with no vector from this embedder. */
async function lacking(query: Query, id: string | null, scope: Scope): Promise<Part> {
  if (id === null || id === (await readEmbedder(query)))
    return (p) => `SELECT id FROM brain.unembedded u WHERE ${pendingIn(scope, p)}`;
  return (p) => `SELECT id FROM brain.passages p WHERE ${inScope("p.document_id", scope, p)}
    AND NOT EXISTS (SELECT FROM brain.vectors WHERE key = p.vector_key AND embedder = '${embedderKey(id)}' AND complete)`;
}

/** For the statement of `lacking`. Before any embedder is in use, every passage is in `unembedded` too. */
async function orderFor(query: Query, id: string): Promise<string> {
  const current = await readEmbedder(query);
  if (current === null) return "(SELECT recency FROM brain.unembedded u WHERE u.id = p.id) DESC, id DESC";
  return current === id ? "recency DESC, id DESC" : "id DESC";
}

/** The distinct inputs of the passages whose ids a statement selects, in its order. */
export async function inputsOf(query: Query, ids: Part): Promise<EmbeddingInput[]> {
  type Row = StoredPassage & { title: string; text: string | null; blocks: string | null };
  // A document's text and blocks come only with the first of its passages.
  const once = (column: string): string => `CASE WHEN p.id = max(p.id) OVER (PARTITION BY d.id)
    THEN (SELECT ${column} FROM brain.texts WHERE document_id = d.id) END`;
  const rows = await select<Row>(
    query,
    (p) => `SELECT ${PASSAGE}, d.title, ${once("body")} AS text, ${once("blocks")} AS blocks
      FROM unnest(ARRAY(${ids(p)})) WITH ORDINALITY AS chosen (id, place)
      JOIN brain.passages p USING (id) JOIN brain.documents d ON d.id = p.document_id ORDER BY chosen.place`,
  );
  const documents = rows.flatMap(({ documentId, title, text, blocks }) =>
    text === null ? [] : [[documentId, { title, text, blocks: deserialiseBlocks(blocks ?? "[]") }] as const],
  );
  return distinctInputs(rows, new Map(documents));
}

async function putVectors(db: Database, id: string, given: PassageVectors[]): Promise<void> {
  if (given.length === 0) return;
  const dimensions = given[0]!.vector.length;
  const distinct = new Map(quantised(id, given).map((each) => [each.key, each]));
  const rows = [...distinct.values()].flatMap(({ key, whole, segments }) =>
    [whole, ...(segments ?? [])].map((vector, segment) => ({
      key,
      segment,
      vector: vectorText(vector),
      complete: segments !== null,
    })),
  );
  if ((await stateOfEmbedder(db.query, id)).dimensions !== dimensions) await settleDimensions(db, id, dimensions);
  await writing(db, "shared", async (query) => {
    const state = await stateOfEmbedder(query, id);
    requireDimensions(id, state.dimensions, dimensions);
    // In the order of the keys, so that two writers of the same ones cannot each wait for the other.
    await query(
      `WITH added AS (
         INSERT INTO brain.vectors AS v (key, embedder, embedding, segment, complete)
         SELECT key, $2, vector::halfvec, segment, complete
         FROM json_to_recordset($1::text::json) AS r (key text, segment integer, vector text, complete boolean)
         WHERE (SELECT true FROM brain.passages WHERE vector_key = key LIMIT 1) ORDER BY key COLLATE "C", segment
         ON CONFLICT (key, embedder, segment) DO UPDATE SET embedding = excluded.embedding, complete = excluded.complete
         WHERE NOT v.complete RETURNING key, complete)
       DELETE FROM brain.unembedded WHERE $3::boolean AND vector_key = ANY (ARRAY(SELECT key FROM added WHERE complete))`,
      records(rows),
      embedderKey(id),
      state.inUse,
    );
  });
}

export async function pruneVectors(db: Database): Promise<void> {
  if ((await db.query("SELECT FROM brain.released_keys LIMIT 1")).length === 0) return;
  await writing(db, "alone", (query) =>
    query(
      `WITH released AS (DELETE FROM brain.released_keys RETURNING key)
       DELETE FROM brain.vectors v USING released r
       WHERE v.key = r.key AND NOT EXISTS (SELECT FROM brain.passages WHERE vector_key = r.key)`,
    ),
  );
}

async function vectorsOf(query: Query, ids: number[], condition: string): Promise<{ id: number; vector: Int8Array }[]> {
  const rows = await query<{ id: number; vector: string }>(
    `SELECT p.id, v.embedding::text AS vector FROM brain.passages p JOIN brain.vectors v ON v.key = p.vector_key
     WHERE p.id = ANY ($1::bigint[]) AND v.embedder = $2 AND ${condition} ORDER BY p.id, v.segment`,
    ids,
    embedderKey(await readEmbedder(query)),
  );
  return rows.map(({ id, vector }) => ({ id, vector: Int8Array.from(JSON.parse(vector) as number[]) }));
}

export function vectorStore(db: Database): VectorStore {
  const { query } = db;
  return {
    embedder: () => readEmbedder(query),
    useEmbedder: (id) => useEmbedder(db, id),
    async unembedded(id, collections, limit, hidePrivate) {
      const ids = await lacking(query, id, { collections, hidePrivate });
      const order = await orderFor(query, id);
      return inputsOf(query, (p) => `${ids(p)} ORDER BY ${order} LIMIT ${p.add(limit, "bigint")}`);
    },
    async embedFirst(documentIds) {
      const sql = `UPDATE brain.unembedded SET recency = $2::bigint WHERE id = ANY (ARRAY(
        SELECT u.id FROM brain.passages p JOIN brain.unembedded u USING (id) WHERE p.document_id = ANY ($1::bigint[])
        FOR UPDATE OF u SKIP LOCKED)) RETURNING id`;
      // A replica, or a role that may only read, has no order to change.
      const moved = await query(sql, documentIds, Date.now()).catch(() => []);
      if (moved.length > 0) await writeMeta(query, REORDERED, Date.now()).catch(() => {});
    },
    async countUnembedded(id, collections, hidePrivate) {
      const ids = await lacking(query, id, { collections, hidePrivate });
      return (await select<{ n: number }>(query, (p) => `SELECT count(*) AS n FROM (${ids(p)}) lacking`))[0]!.n;
    },
    putVectors: (id, vectors) => putVectors(db, id, vectors),
    pruneVectors: () => pruneVectors(db),
    nearest: (id, vector, scope, limit) => nearest(query, id, vector, scope, limit),
    similarities: (id, vector, ids) => similarities(query, id, vector, ids),
    vectors: async (ids) =>
      new Map((await vectorsOf(query, ids, "v.segment = 0")).map(({ id, vector }) => [id, vector])),
    async segmentVectors(ids) {
      const passages = Map.groupBy(await vectorsOf(query, ids, "v.complete"), ({ id }) => id);
      return new Map(Array.from(passages, ([id, [, ...segments]]) => [id, segments.map(({ vector }) => vector)]));
    },
  };
}
