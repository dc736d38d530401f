/** Searches by vector. */

import { toInt8 } from "../../vectors/quantise.ts";
import type { Neighbour, Scope } from "../store.ts";
import { requireDimensions } from "../stored-vectors.ts";
import { type Part, type Query, select } from "./database.ts";
import { embedderKey, indexed, stateOfEmbedder } from "./embedder.ts";
import { inScope, scopeCondition } from "./scope.ts";
import type { Parameters } from "./values.ts";

/** Up to this many passages, scoring them all costs no more than walking the graph past those out of scope. */
const EXACT_UP_TO = 2000;

/** A passage that is near has several rows that are: its whole and some of its segments. */
const ROWS_PER_PASSAGE = 5;

/** Whole numbers up to 127 are exact in half precision, so both stores contain the same vectors and rank alike. */
export function vectorText(vector: Int8Array): string {
  return `[${vector.join(",")}]`;
}

function halfvec(vector: Float32Array, parameters: Parameters): string {
  return `${parameters.add(vectorText(toInt8(vector)), "text")}::halfvec`;
}

/** The passages that meet a condition, with their cosines. It gives the planner no order that the graph could serve. */
function scored(id: string, vector: string, condition: string): string {
  return `SELECT id, coalesce(max(cosine) FILTER (WHERE segment > 0), max(cosine)) AS similarity,
      max(cosine) FILTER (WHERE segment = 0) AS whole
    FROM (SELECT p.id, v.segment, 1 - (v.embedding <=> ${vector}) AS cosine
      FROM brain.passages p JOIN brain.vectors v ON v.key = p.vector_key AND v.embedder = '${embedderKey(id)}'
      WHERE ${condition}) cosines GROUP BY id`;
}

async function isSearchable(query: Query, id: string, vector: Float32Array): Promise<boolean> {
  const state = await stateOfEmbedder(query, id);
  if (state.inUse) requireDimensions(id, state.dimensions, vector.length);
  return state.inUse && state.dimensions !== null;
}

export async function similarities(
  query: Query,
  id: string,
  vector: Float32Array,
  ids: number[],
): Promise<Neighbour[]> {
  if (!(await isSearchable(query, id, vector))) return [];
  return select(query, (p) => scored(id, halfvec(vector, p), `p.id = ANY (${p.add(ids, "bigint[]")})`));
}

async function isNarrow(query: Query, scope: Scope): Promise<boolean> {
  const [size] = await select<{ passages: number | null }>(
    query,
    (p) => `SELECT sum(passages) AS passages FROM (
      SELECT passages FROM brain.documents d WHERE passages > 0 AND ${scopeCondition(scope, p)} LIMIT ${EXACT_UP_TO + 1}) few`,
  );
  return (size!.passages ?? 0) <= EXACT_UP_TO;
}

/** The scope is a subquery in the graph's own scan, which therefore goes on until enough have passed it. */
function throughGraph(id: string, vector: Float32Array, scope: Scope, limit: number, p: Parameters): string {
  const target = halfvec(vector, p);
  const passages = `FROM brain.passages p WHERE p.vector_key = v.key AND ${inScope("p.document_id", scope, p)}`;
  const near = `SELECT unnest(ids) FROM (
    SELECT ids FROM brain.vectors v, LATERAL (SELECT array_agg(p.id) AS ids ${passages}) found
    WHERE v.embedder = '${embedderKey(id)}' AND ids IS NOT NULL
    ORDER BY ${indexed("v.embedding", vector.length)} <=> ${indexed(target, vector.length)}
    LIMIT ${p.add(ROWS_PER_PASSAGE * limit, "bigint")}) near`;
  return scored(id, target, `p.id = ANY (ARRAY(${near}))`);
}

export async function nearest(
  query: Query,
  id: string,
  vector: Float32Array,
  scope: Scope,
  limit: number,
): Promise<Neighbour[]> {
  const [searchable, narrow] = await Promise.all([isSearchable(query, id, vector), isNarrow(query, scope)]);
  if (!searchable) return [];
  const best = (source: Part): Promise<Neighbour[]> =>
    select(query, (p) => `${source(p)} ORDER BY similarity DESC, id LIMIT ${p.add(limit, "bigint")}`);
  const found = narrow ? [] : await best((p) => throughGraph(id, vector, scope, limit, p));
  // The walk gives up after hnsw.max_scan_tuples, which a scope far from the query can use up.
  if (found.length === limit) return found;
  return best((p) => scored(id, halfvec(vector, p), inScope("p.document_id", scope, p)));
}
