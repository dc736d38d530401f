/** Vectors as int8 blobs in an ordinary table, keyed by their passage's text and their embedder. */

import type { Database } from "bun:sqlite";
import { cosines } from "../../vectors/kernels.ts";
import { toInt8 } from "../../vectors/quantise.ts";
import { distinctInputs } from "../embedding-inputs.ts";
import { EVERYTHING } from "../scope-sql.ts";
import type { EmbeddingInput, Neighbour, PassageVectors, Scope } from "../store.ts";
import { quantised, requireDimensions } from "../stored-vectors.ts";
import { cachedById } from "./cached.ts";
import { readMeta, writeMeta } from "./database.ts";
import { statistics } from "./keywords.ts";
import * as read from "./read.ts";
import { scopeCondition } from "./scope.ts";
import { asInt8, blockOf, packBlocks, shortlist, splitVectors } from "./signs.ts";
import { readTexts } from "./texts.ts";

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
    db.run(`UPDATE passages SET vector_id = (SELECT id FROM vectors WHERE key = vector_key),
      embedded = EXISTS (SELECT 1 FROM vectors WHERE key = vector_key AND segments IS NOT NULL)`);
    writeMeta(db, "embedder", id);
    packBlocks(db, "all");
  }).immediate();
}

export function unembedded(db: Database, id: string, scope: Scope, limit: number): EmbeddingInput[] {
  return db.transaction(() => {
    const { sql, values } = read.lackingVectors(db, id, scope);
    const order = (embedder(db) ?? id) === id ? "recency DESC, id DESC" : "id DESC";
    const rows = db.query(`SELECT id FROM ${sql} ORDER BY ${order} LIMIT ?`).values(...values, limit);
    const ids = rows.flat() as number[];
    const byId = new Map(read.passages(db, ids).map((passage) => [passage.id, passage]));
    const passages = ids.map((each) => byId.get(each)!);
    const documentIds = [...new Set(passages.map((passage) => passage.documentId))];
    const [texts, blocks] = [readTexts(db, documentIds), read.blocks(db, documentIds)];
    const documents = new Map(
      read
        .documentsById(db, documentIds, {})
        .map(({ id, title }) => [id, { title, text: texts.get(id)!, blocks: blocks.get(id) ?? [] }]),
    );
    return distinctInputs(passages, documents);
  })();
}

export function putVectors(db: Database, id: string, vectors: PassageVectors[]): void {
  if (vectors.length === 0) return;
  const dimensions = vectors[0]!.vector.length;
  const rows = quantised(id, vectors);
  db.transaction(() => {
    if (db.query("SELECT 1 FROM vectors WHERE embedder = ? LIMIT 1").get(id))
      requireDimensions(id, readMeta(db, `dimensions:${id}`), dimensions);
    else if (embedder(db) === id) writeMeta(db, "centre", null);
    writeMeta(db, `dimensions:${id}`, dimensions);
    const inUse = embedder(db) === id;
    const blocks = new Set<number>();
    const add = db.query<{ id: number }, [string, string, Int8Array, Uint8Array | null]>(
      `INSERT INTO vectors (key, embedder, data, segments)
       SELECT ?1, ?2, ?3, ?4 WHERE EXISTS (SELECT 1 FROM passages WHERE vector_key = ?1)
       ON CONFLICT (key, embedder) DO UPDATE SET data = ?3, segments = ?4 WHERE segments IS NULL RETURNING id`,
    );
    const link = db.query<{ id: number }, [number, boolean, string]>(
      "UPDATE passages SET vector_id = ?, embedded = ? WHERE vector_key = ? RETURNING id",
    );
    for (const { key, whole, segments } of rows) {
      const [added] = add.all(key, id, whole, segments && new Uint8Array(Bun.concatArrayBuffers(segments)));
      if (!added || !inUse) continue;
      for (const passage of link.all(added.id, segments !== null, key)) blocks.add(blockOf(passage.id));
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

export function segmentVectors(db: Database, ids: number[]): Map<number, Int8Array[]> {
  const rows = db
    .query(`SELECT p.id, v.segments, length(v.data) FROM ${WITH_VECTOR} WHERE v.segments IS NOT NULL`)
    .values(JSON.stringify(ids)) as [number, Uint8Array, number][];
  return new Map(rows.map(([id, segments, dimensions]) => [id, splitVectors(segments, dimensions)]));
}

/** A passage's whole, or its cosine, and its segments. One statement reads both, since finding the row is most of the work. */
type Row = [id: number, whole: Uint8Array | number, segments: Uint8Array | null];

/** With `query`, sqlite-vec scores the wholes. */
function readRows(db: Database, ids: number[], query?: Int8Array): Row[] {
  const whole = query ? "1 - vec_distance_cosine(vec_int8(v.data), vec_int8(?))" : "v.data";
  return db
    .query(`SELECT p.id, ${whole}, nullif(v.segments, x'') FROM ${WITH_VECTOR}`)
    .values(...(query ? [query] : []), JSON.stringify(ids)) as Row[];
}

/** Every search of a small index reads all its rows, and more than once. */
const keptRows = cachedById(
  (db, ids) => new Map(readRows(db, ids).map((row) => [row[0], row])),
  EXACT_UP_TO,
  () => 1,
);

function rescore(db: Database, hasExtension: boolean, query: Float32Array, ids: number[]): Neighbour[] {
  const bytes = toInt8(query);
  const isSmall = statistics(db).passages <= EXACT_UP_TO;
  const withExtension = hasExtension && !isSmall;
  const rows = isSmall ? [...keptRows(db, ids).values()] : readRows(db, ids, withExtension ? bytes : undefined);
  const given = rows.map((row) => row[1]);
  // sqlite-vec rounds its distance to a float. Doing the same makes the two ways agree to the last bit.
  const wholes = withExtension
    ? (given as number[])
    : cosines(bytes, given as Uint8Array[]).map((score) => 1 - Math.fround(1 - score));
  const scores = cosines(
    bytes,
    rows.map((row) => row[2]).filter((segments) => segments !== null),
  );
  let next = 0;
  return rows.map(([id, , segments], at) => {
    let similarity = segments ? Number.NEGATIVE_INFINITY : wholes[at]!;
    for (const end = next + (segments?.length ?? 0) / bytes.length; next < end; next++)
      similarity = Math.max(similarity, scores[next]!);
    return { id, similarity, whole: wholes[at]! };
  });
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

/** Scores the passages that `choose` gives, in one snapshot. None when this embedder is not the one in use. */
export function similarities(
  db: Database,
  withExtension: boolean,
  id: string,
  query: Float32Array,
  choose: () => number[],
): Neighbour[] {
  return db.transaction(() => {
    if (embedder(db) !== id) return [];
    requireDimensions(id, readMeta(db, `dimensions:${id}`), query.length);
    return rescore(db, withExtension, query, choose());
  })();
}

export function nearest(
  db: Database,
  withExtension: boolean,
  id: string,
  query: Float32Array,
  scope: Scope,
  limit: number,
): Neighbour[] {
  return similarities(db, withExtension, id, query, () => candidates(db, query, scope, limit))
    .sort((a, b) => b.similarity - a.similarity || a.id - b.id)
    .slice(0, limit);
}
