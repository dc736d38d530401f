/** Checking, shrinking, renewing and emptying an index. */
import { BrainError } from "../../errors.ts";
import { ANALYSER_VERSION } from "../../language/analyse.ts";
import type { Store } from "../store.ts";
import { type Database, readMeta } from "./database.ts";
import { embedderKey, readEmbedder } from "./embedder.ts";
import { readStatistics } from "./keywords.ts";
import { writing } from "./lock.ts";
import { INDEX_TABLES } from "./schema.ts";
import { pruneVectors } from "./vectors.ts";

/** Each is true when something is wrong. */
const FAULTS = {
  "the count of passages is wrong": `(SELECT coalesce(sum(passages), 0) FROM brain.documents) <> $1::bigint
    OR (SELECT count(*) FROM brain.passages) <> $1 OR (SELECT count(*) FROM brain.terms) <> $1`,
  "a document has lost its text": `EXISTS (
    SELECT FROM brain.documents WHERE NOT EXISTS (SELECT FROM brain.texts WHERE document_id = id))`,
  "the vocabulary does not agree with the passages": `(SELECT coalesce(sum(passages), 0) FROM brain.vocabulary)
    <> (SELECT coalesce(sum(length(words)), 0) FROM brain.terms)`,
  "the list of passages without a vector is wrong": `EXISTS (
    SELECT FROM brain.passages p FULL JOIN brain.unembedded u USING (id)
      LEFT JOIN brain.vectors v ON v.key = p.vector_key AND v.embedder = $2 AND v.segment = 0 AND v.complete
    WHERE p.id IS NULL OR (u.id IS NULL) = (v.key IS NULL))`,
};

export function problems(db: Database): Promise<string[]> {
  return db.transaction(async (query) => {
    await query("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ");
    const columns = Object.entries(FAULTS).map(([fault, test]) => `${test} AS "${fault}"`);
    const [found] = await query<Record<string, boolean>>(
      `SELECT ${columns.join(", ")}`,
      (await readStatistics(query)).passages,
      embedderKey(await readEmbedder(query)),
    );
    return Object.keys(FAULTS).filter((fault) => found![fault]);
  });
}

export async function compact(db: Database): Promise<void> {
  await pruneVectors(db);
  await db.query("DELETE FROM brain.jobs WHERE state = 'done'");
  await db.query(`VACUUM (FULL, ANALYZE) ${INDEX_TABLES}`);
  // Vectors contain no text, and rewriting them would stop all searches for as long as the graph takes to build.
  await db.query("VACUUM (ANALYZE) brain.vectors");
}

/** Leaves the collections, uploads and history, and the last ids, which are never used again. */
export async function emptyIndex(db: Database): Promise<void> {
  await writing(db, "alone", (query) =>
    query(`TRUNCATE ${INDEX_TABLES}, brain.vectors; DROP INDEX IF EXISTS brain.graph`),
  );
}

export async function checkAnalysis(db: Database, store: Store): Promise<void> {
  const isCurrent = async (): Promise<boolean> => {
    const version = (await readMeta<number>(db.query, "analyser")) ?? 0;
    if (version <= ANALYSER_VERSION) return version === ANALYSER_VERSION;
    // Machines with different versions would otherwise undo each other's work at every start.
    const message = `A newer brain has indexed ${db.address.schema} at ${db.address.shown}. It was left as it is.`;
    throw new BrainError("newer-format", { message, fix: "install the latest brain" });
  };
  if (!(await isCurrent())) await (await import("../whole.ts")).renewAnalysis(store, isCurrent);
}

export async function describe({ query, address }: Database): Promise<{ location: string; bytes: number }> {
  const [size] = await query<{ bytes: number }>(
    `SELECT sum(pg_total_relation_size(oid))::bigint AS bytes FROM pg_class
     WHERE relnamespace = $1::text::regnamespace AND relkind = 'r'`,
    address.schema,
  );
  return { location: `${address.shown}, schema ${address.schema}`, bytes: size!.bytes };
}
