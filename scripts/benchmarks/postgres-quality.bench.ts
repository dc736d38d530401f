/** nDCG@10 of the same index in SQLite and in Postgres, on the BEIR sets in ../shared/eval. Each is embedded once. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { loadConfig } from "../../src/config.ts";
import { beirQuestions, isBeirFolder } from "../../src/eval/beir.ts";
import { openBeirSet } from "../../src/eval/evaluate.ts";
import { runQuestions } from "../../src/eval/run.ts";
import { closeWorkspace, openWorkspace, withDatabase } from "../../src/open.ts";
import { copyIndex } from "../../src/store/copy.ts";
import { POSTGRES_BIN, startPostgres } from "../../test/support/postgres.ts";
import { hasShared, MODELS, ROOT, SHARED } from "../../test/support/sandbox.ts";

if (!POSTGRES_BIN || !hasShared) {
  console.log("Skipped: it needs ../shared/eval, and BRAIN_TEST_POSTGRES_BIN or Postgres with pgvector on the PATH.");
  process.exit(0);
}

await using postgres = await startPostgres();
const env = { ...process.env, BRAIN_MODELS_DIR: MODELS, BRAIN_DATABASE_URL: "" };
const config = loadConfig({ home: join(ROOT, ".cache/eval-home"), env });
console.log("| Set | Hybrid, SQLite | Hybrid, Postgres | Keyword, SQLite | Keyword, Postgres |\n|---|---|---|---|---|");
for (const name of readdirSync(join(SHARED, "eval")).sort()) {
  const folder = join(SHARED, "eval", name);
  if (!isBeirFolder(folder)) continue;
  const sqlite = await openBeirSet(folder, { name, config, options: {} }, () => {});
  await copyIndex(sqlite, postgres.url);
  const shared = await openWorkspace(withDatabase(sqlite.config, postgres.url));
  const questions = await beirQuestions(folder);
  const figures: string[] = [];
  for (const retrieval of ["hybrid", "keyword"] as const) {
    for (const workspace of [sqlite, shared]) {
      figures.push((await runQuestions(workspace, name, questions, { retrieval })).ndcg!.toFixed(3));
    }
  }
  console.log(`| ${name} | ${figures.join(" | ")} |`);
  await closeWorkspace(shared);
  await closeWorkspace(sqlite);
}
