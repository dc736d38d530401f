/** The small reranker and the reader, with every output kept on disk, so that fitting again runs no model. */
import { Database } from "bun:sqlite";
import { join } from "node:path";
import { pullModels } from "../../src/models/manage.ts";
import type { Reader, Reranker } from "../../src/models/model.ts";
import { openReader } from "../../src/models/reader.ts";
import { openInstalledReranker } from "../../src/models/reranker.ts";
import { config } from "../benchmarks/sets.ts";
import { IS_ENGLISH, MODELS } from "./bodies.ts";

type Run<T> = (question: string, passages: string[]) => Promise<T[]>;

function cached<T>(db: Database, model: string, run: Run<T>): Run<T> {
  const read = db.query<{ value: string }, [string]>("SELECT value FROM outputs WHERE key = ?");
  return async (question, passages) => {
    const keyOf = (passage: string): string => Bun.hash(`${model}\0${question}\0${passage}`).toString(36);
    const missing = passages.filter((passage) => !read.get(keyOf(passage)));
    for (const [at, value] of (missing.length > 0 ? await run(question, missing) : []).entries()) {
      db.run("INSERT OR REPLACE INTO outputs VALUES (?, ?)", [keyOf(missing[at]!), JSON.stringify(value)]);
    }
    return passages.map((passage) => JSON.parse(read.get(keyOf(passage))!.value));
  };
}

export async function cachedModels(): Promise<{ reranker: Reranker; reader: Reader | null }> {
  const context = { config, notify: (): void => {}, confirm: async (): Promise<boolean> => true };
  await pullModels(context, IS_ENGLISH ? ["fast", "reader"] : ["multilingual"]);
  const [reranker, reader] = [openInstalledReranker(context, MODELS.reranker)!, openReader(context)];
  const db = new Database(join(config.paths.home, "outputs.db"));
  db.run(
    "PRAGMA synchronous = OFF; PRAGMA busy_timeout = 10000; CREATE TABLE IF NOT EXISTS outputs (key TEXT PRIMARY KEY, value TEXT)",
  );
  return {
    reranker: { ...reranker, score: cached(db, reranker.id, reranker.score) },
    reader: reader && { ...reader, read: cached(db, reader.id, reader.read) },
  };
}
