/** Vectors, keyed by their exact input and their embedder, and the passages that lack one. */

import { BrainError } from "../../errors.ts";
import { toInt8 } from "../../vectors/quantise.ts";
import type { StoredPassage } from "../documents.ts";
import { vectorInput } from "../prepare.ts";
import type { EmbeddingInput, Scope, VectorStore } from "../store.ts";
import { type Database, type Part, type Query, select } from "./database.ts";
import {
  embedderKey,
  readEmbedder,
  requireDimensions,
  settleDimensions,
  stateOfEmbedder,
  useEmbedder,
} from "./embedder.ts";
import { writing } from "./lock.ts";
import { nearest, similarities, vectorText } from "./nearest.ts";
import { PASSAGE } from "./read.ts";
import { inScope } from "./scope.ts";
import type { Parameters } from "./values.ts";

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
    AND NOT EXISTS (SELECT FROM brain.vectors WHERE key = p.vector_key AND embedder = '${embedderKey(id)}')`;
}

/** The distinct inputs of the passages whose ids a statement selects, the last indexed first. */
export async function inputsOf(query: Query, ids: Part): Promise<EmbeddingInput[]> {
  type Row = StoredPassage & { key: string; title: string; text: string | null };
  // A document's text comes only with the first of its passages.
  const rows = await select<Row>(
    query,
    (p) => `SELECT ${PASSAGE}, p.vector_key AS key, d.title,
        CASE WHEN p.id = max(p.id) OVER (PARTITION BY d.id)
          THEN (SELECT body FROM brain.texts WHERE document_id = d.id) END AS text
      FROM brain.passages p JOIN brain.documents d ON d.id = p.document_id
      WHERE p.id = ANY (ARRAY(${ids(p)})) ORDER BY p.id DESC`,
  );
  const inputs = new Map<string, EmbeddingInput>();
  let text = "";
  for (const row of rows) {
    text = row.text ?? text;
    inputs.set(row.key, { key: row.key, text: vectorInput(row.title, row, text) });
  }
  return [...inputs.values()];
}

async function putVectors(db: Database, id: string, given: { key: string; vector: Float32Array }[]): Promise<void> {
  if (given.length === 0) return;
  const dimensions = given[0]!.vector.length;
  const vectors = given.map(({ vector }) => toInt8(vector));
  if (!vectors.every((vector) => vector.length === dimensions && vector.some((value) => value !== 0))) {
    throw new BrainError("bad-vectors", { message: `${id} gave an empty vector, or vectors of unequal lengths.` });
  }
  if ((await stateOfEmbedder(db.query, id)).dimensions !== dimensions) await settleDimensions(db, id, dimensions);
  await writing(db, "shared", async (query) => {
    const state = await stateOfEmbedder(query, id);
    requireDimensions(id, state, dimensions);
    // In the order of the keys, so that two writers of the same ones cannot each wait for the other.
    await query(
      `WITH added AS (
         INSERT INTO brain.vectors SELECT key, $3, vector::halfvec FROM unnest($1::text[], $2::text[]) AS r (key, vector)
         WHERE (SELECT true FROM brain.passages WHERE vector_key = key LIMIT 1) ORDER BY key COLLATE "C"
         ON CONFLICT DO NOTHING RETURNING key)
       DELETE FROM brain.unembedded WHERE $4::boolean AND vector_key = ANY (ARRAY(SELECT key FROM added))`,
      given.map(({ key }) => key),
      vectors.map(vectorText),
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

export function vectorStore(db: Database): VectorStore {
  const { query } = db;
  return {
    embedder: () => readEmbedder(query),
    useEmbedder: (id) => useEmbedder(db, id),
    async unembedded(id, collections, limit, hidePrivate) {
      const ids = await lacking(query, id, { collections, hidePrivate });
      return inputsOf(query, (p) => `${ids(p)} ORDER BY id DESC LIMIT ${p.add(limit, "bigint")}`);
    },
    async countUnembedded(id, collections, hidePrivate) {
      const ids = await lacking(query, id, { collections, hidePrivate });
      return (await select<{ n: number }>(query, (p) => `SELECT count(*) AS n FROM (${ids(p)}) lacking`))[0]!.n;
    },
    putVectors: (id, vectors) => putVectors(db, id, vectors),
    pruneVectors: () => pruneVectors(db),
    nearest: (id, vector, scope, limit) => nearest(query, id, vector, scope, limit),
    similarities: (id, vector, ids) => similarities(query, id, vector, ids),
    async vectors(ids) {
      const rows = await query<{ id: number; vector: string }>(
        `SELECT p.id, v.embedding::text AS vector FROM brain.passages p JOIN brain.vectors v ON v.key = p.vector_key
         WHERE p.id = ANY ($1::bigint[]) AND v.embedder = $2`,
        ids,
        embedderKey(await readEmbedder(query)),
      );
      return new Map(rows.map(({ id, vector }) => [id, Int8Array.from(JSON.parse(vector) as number[])]));
    },
  };
}
