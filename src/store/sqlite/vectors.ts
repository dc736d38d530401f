/** Vectors as int8 blobs in an ordinary table, keyed by their exact input and their embedder. */

import type { Database } from "bun:sqlite";
import { BrainError } from "../../errors.ts";
import { cosines } from "../../vectors/kernels.ts";
import { toInt8 } from "../../vectors/quantise.ts";
import { vectorInput } from "../prepare.ts";
import type { EmbeddingInput, Neighbour, Scope } from "../store.ts";
import { readMeta, writeMeta } from "./database.ts";
import { statistics } from "./keywords.ts";
import * as read from "./read.ts";
import { EVERYTHING, scopeCondition } from "./scope.ts";
import { asInt8, blockOf, packBlocks, shortlist } from "./signs.ts";

/** Up to this many passages, scoring them all costs no more than a shortlist does. */
const EXACT_UP_TO = 1000;
const WITH_VECTOR = "json_each(?) j CROSS JOIN passages p ON p.id = j.value CROSS JOIN vectors v ON v.id = p.vector_id";

function embedder(db: Database): string | null {
  return readMeta(db, "embedder");
}

export function useEmbedder(db: Database, id: string): void {
  if (embedder(db) === id) return;
  db.transaction(() => {
    db.query("DELETE FROM vectors WHERE embedder != ?").run(id);
    db.run("UPDATE passages SET vector_id = (SELECT id FROM vectors WHERE key = vector_key)");
    writeMeta(db, "embedder", id);
    packBlocks(db, "all");
  }).immediate();
}

export function unembedded(db: Database, id: string, scope: Scope, limit: number): EmbeddingInput[] {
  return db.transaction(() => {
    const { sql, values } = read.lackingVectors(db, id, scope);
    const rows = db.query(`SELECT id, vector_key FROM ${sql} ORDER BY id DESC LIMIT ?`).values(...values, limit);
    const keys = new Map(rows as [number, string][]);
    const passages = read.passages(db, [...keys.keys()]).sort((a, b) => b.id - a.id);
    const documentIds = passages.map((passage) => passage.documentId);
    const texts = read.texts(db, documentIds);
    const titles = new Map(read.documentsById(db, documentIds, {}).map((each) => [each.id, each.title]));
    const inputs = new Map<string, string>();
    for (const passage of passages) {
      inputs.set(
        keys.get(passage.id)!,
        vectorInput(titles.get(passage.documentId)!, passage, texts.get(passage.documentId)!),
      );
    }
    return [...inputs].map(([key, text]) => ({ key, text }));
  })();
}

function requireDimensions(db: Database, id: string, given: number): void {
  const stored = readMeta<number>(db, `dimensions:${id}`) ?? given;
  if (stored === given) return;
  throw new BrainError("embedder-changed", {
    message: `${id} now gives vectors of ${given} dimensions, but the index contains its vectors of ${stored}.`,
    fix: "brain index --rebuild",
  });
}

export function putVectors(db: Database, id: string, vectors: { key: string; vector: Float32Array }[]): void {
  if (vectors.length === 0) return;
  const dimensions = vectors[0]!.vector.length;
  const rows = vectors.map(({ key, vector }) => ({ key, data: toInt8(vector) }));
  if (rows.some(({ data }) => data.length !== dimensions || data.every((value) => value === 0))) {
    throw new BrainError("bad-vectors", { message: `${id} gave an empty vector, or vectors of unequal lengths.` });
  }
  db.transaction(() => {
    if (db.query("SELECT 1 FROM vectors WHERE embedder = ? LIMIT 1").get(id)) requireDimensions(db, id, dimensions);
    else if (embedder(db) === id) writeMeta(db, "centre", null);
    writeMeta(db, `dimensions:${id}`, dimensions);
    const inUse = embedder(db) === id;
    const blocks = new Set<number>();
    const add = db.query<{ id: number }, [string, string, Int8Array]>(
      `INSERT OR IGNORE INTO vectors (key, embedder, data)
       SELECT ?1, ?2, ?3 WHERE EXISTS (SELECT 1 FROM passages WHERE vector_key = ?1) RETURNING id`,
    );
    const link = db.query<{ id: number }, [number, string]>(
      "UPDATE passages SET vector_id = ? WHERE vector_key = ? RETURNING id",
    );
    for (const { key, data } of rows) {
      const [added] = add.all(key, id, data);
      if (added && inUse) for (const passage of link.all(added.id, key)) blocks.add(blockOf(passage.id));
    }
    packBlocks(db, blocks);
  }).immediate();
}

export function pruneVectors(db: Database): void {
  if (!db.query("SELECT 1 FROM released_keys LIMIT 1").get()) return;
  db.transaction(() => {
    db.run(`DELETE FROM vectors WHERE key IN
      (SELECT key FROM released_keys WHERE NOT EXISTS (SELECT 1 FROM passages WHERE vector_key = released_keys.key))`);
    db.run("DELETE FROM released_keys");
  }).immediate();
}

export function vectors(db: Database, ids: number[]): Map<number, Int8Array> {
  const rows = db.query(`SELECT p.id, v.data FROM ${WITH_VECTOR}`).values(JSON.stringify(ids));
  return new Map((rows as [number, Uint8Array][]).map(([id, data]) => [id, asInt8(data)]));
}

function rescore(db: Database, withExtension: boolean, query: Float32Array, ids: number[]): Neighbour[] {
  const bytes = toInt8(query);
  if (withExtension) {
    const similarity = "1 - vec_distance_cosine(vec_int8(v.data), vec_int8(?))";
    return db
      .query<Neighbour, [Int8Array, string]>(`SELECT p.id, ${similarity} AS similarity FROM ${WITH_VECTOR}`)
      .all(bytes, JSON.stringify(ids));
  }
  const rows = vectors(db, ids);
  const scores = cosines(bytes, [...rows.values()]);
  // sqlite-vec rounds its distance to a float. Doing the same makes the two ways agree to the last bit.
  return [...rows.keys()].map((id, at) => ({ id, similarity: 1 - Math.fround(1 - scores[at]!) }));
}

export function similarities(
  db: Database,
  withExtension: boolean,
  id: string,
  query: Float32Array,
  ids: number[],
): Neighbour[] {
  return db.transaction(() => {
    if (embedder(db) !== id) return [];
    requireDimensions(db, id, query.length);
    return rescore(db, withExtension, query, ids);
  })();
}

function candidates(db: Database, query: Float32Array, scope: Scope, limit: number): number[] {
  const { sql, values } = scopeCondition(scope);
  if (statistics(db).passages > EXACT_UP_TO) {
    // A wide scope passes most of an unfiltered list, which is far cheaper than listing all that the scope contains.
    const wide = shortlist(db, query, limit);
    if (sql === EVERYTHING) return wide;
    const inScope = db
      .query(
        `SELECT p.id FROM json_each(?) j CROSS JOIN passages p ON p.id = j.value
         CROSS JOIN documents d ON d.id = p.document_id WHERE ${sql}`,
      )
      .values(JSON.stringify(wide), ...values)
      .flat() as number[];
    if (inScope.length >= 0.7 * wide.length) return inScope;
  }
  const all = db
    .query(`SELECT p.id FROM documents d CROSS JOIN passages p ON p.document_id = d.id WHERE ${sql}`)
    .values(...values)
    .flat() as number[];
  return all.length <= EXACT_UP_TO ? all : shortlist(db, query, limit, new Set(all));
}

export function nearest(
  db: Database,
  withExtension: boolean,
  id: string,
  query: Float32Array,
  scope: Scope,
  limit: number,
): Neighbour[] {
  return db.transaction(() => {
    if (embedder(db) !== id) return [];
    requireDimensions(db, id, query.length);
    return rescore(db, withExtension, query, candidates(db, query, scope, limit))
      .sort((a, b) => b.similarity - a.similarity || a.id - b.id)
      .slice(0, limit);
  })();
}
