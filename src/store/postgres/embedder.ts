/** Which embedder an index uses, and the HNSW index over its vectors. */

import { shortHash } from "../keys.ts";
import { requireDimensions } from "../stored-vectors.ts";
import { type Database, type Query, readMeta, writeMeta } from "./database.ts";
import { writing } from "./lock.ts";

/** `dimensions` is null until the embedder has stored a vector. */
export type EmbedderState = { inUse: boolean; dimensions: number | null };

/** HNSW takes no more. A longer vector is found by its beginning, and scored whole. */
const MOST_INDEXED = 4000;
/** A graph that does not fit is built many times more slowly. */
const BUILD_MEMORY_KB = 512 * 1024;

/** What `vectors.embedder` contains. It is safe to write into a statement. */
export function embedderKey(id: string | null): string {
  return id === null ? "" : shortHash(id);
}

export function readEmbedder(query: Query): Promise<string | null> {
  return readMeta(query, "embedder");
}

export async function stateOfEmbedder(query: Query, id: string): Promise<EmbedderState> {
  const [state] = await query<EmbedderState>(
    `SELECT EXISTS (SELECT FROM brain.meta WHERE key = 'embedder' AND value = $1) AS "inUse",
       (SELECT value::integer FROM brain.meta WHERE key = $2) AS dimensions`,
    JSON.stringify(id),
    `dimensions:${id}`,
  );
  return state!;
}

/** A vector as the HNSW index sees it. A search uses that index only when it orders by the very same expression. */
export function indexed(vector: string, dimensions: number): string {
  if (dimensions <= MOST_INDEXED) return `(${vector}::halfvec(${dimensions}))`;
  return `(subvector(${vector}, 1, ${MOST_INDEXED})::halfvec(${MOST_INDEXED}))`;
}

/** Building blocks no search, while dropping blocks them all until the commit, so the old graph goes last. */
async function replaceGraph(query: Query, id: string, dimensions: number | null): Promise<void> {
  if (dimensions !== null) {
    await query(
      `SELECT set_config(name, greatest(setting::integer, $1)::text, true) FROM pg_settings
       WHERE name = 'maintenance_work_mem'`,
      BUILD_MEMORY_KB,
    );
    // A parallel build keeps the graph in shared memory, of which a container has very little.
    await query("SET LOCAL max_parallel_maintenance_workers = 0");
    await query(
      `CREATE INDEX next_graph ON brain.vectors USING hnsw (${indexed("embedding", dimensions)} halfvec_cosine_ops)
       WHERE embedder = '${embedderKey(id)}'`,
    );
    await query("ANALYZE brain.vectors");
  }
  await query("DROP INDEX IF EXISTS brain.graph; ALTER INDEX IF EXISTS brain.next_graph RENAME TO graph");
}

/** Records the length of an embedder's vectors, which can change only while it has none. */
export function settleDimensions(db: Database, id: string, dimensions: number): Promise<void> {
  return writing(db, "alone", async (query) => {
    const state = await stateOfEmbedder(query, id);
    if (state.dimensions === dimensions) return;
    const some = await query("SELECT FROM brain.vectors WHERE embedder = $1 LIMIT 1", embedderKey(id));
    if (some.length > 0) requireDimensions(id, state.dimensions, dimensions);
    await writeMeta(query, `dimensions:${id}`, dimensions);
    if (state.inUse) await replaceGraph(query, id, dimensions);
  });
}

export function useEmbedder(db: Database, id: string): Promise<void> {
  return writing(db, "alone", async (query) => {
    const { inUse, dimensions } = await stateOfEmbedder(query, id);
    if (inUse) return;
    await query("DELETE FROM brain.vectors WHERE embedder <> $1", embedderKey(id));
    // A passage that stays pending keeps its place in the order.
    await query(
      `DELETE FROM brain.jobs WHERE kind = 'embed'; UPDATE brain.unembedded SET job_id = NULL WHERE job_id IS NOT NULL;
       DELETE FROM brain.unembedded u WHERE EXISTS (SELECT FROM brain.vectors WHERE key = u.vector_key AND complete)`,
    );
    await query(
      `INSERT INTO brain.unembedded SELECT p.id, d.id, d.collection, p.vector_key, NULL, d.recency
       FROM brain.passages p JOIN brain.documents d ON d.id = p.document_id
       WHERE NOT EXISTS (SELECT FROM brain.vectors WHERE key = p.vector_key AND complete) ON CONFLICT DO NOTHING`,
    );
    await writeMeta(query, "embedder", id);
    await replaceGraph(query, id, dimensions);
  });
}
