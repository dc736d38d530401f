/** nDCG@10 of each set's index in SQLite, and of its copy in Postgres. */
import { join } from "node:path";
import { beirQuestions } from "../../src/eval/beir.ts";
import { runQuestions } from "../../src/eval/run.ts";
import { copyIndex } from "../../src/service/copy-index.ts";
import { closeWorkspace, openWorkspace, withDatabase } from "../../src/store/open.ts";
import { benchmarkPostgres } from "./postgres-server.ts";
import { LOCOMO, openSet, SETS, XQUAD } from "./sets.ts";
import { printRow } from "./timing.ts";

await using postgres = await benchmarkPostgres();
printRow("Set", "Hybrid, SQLite", "Hybrid, Postgres", "Keywords, SQLite", "Keywords, Postgres");
for (const name of ["scifact", "cranfield", "hotpotqa", ...LOCOMO, ...XQUAD]) {
  const sqlite = await openSet(name);
  await copyIndex(sqlite, postgres.url);
  const shared = await openWorkspace(withDatabase(sqlite.config, postgres.url));
  const questions = await beirQuestions(join(SETS, name));
  const figures: string[] = [];
  for (const retrieval of ["hybrid", "keyword"] as const) {
    for (const workspace of [sqlite, shared]) {
      figures.push((await runQuestions(workspace, name, questions, { retrieval })).ndcg!.toFixed(3));
    }
  }
  printRow(name, ...figures);
  await closeWorkspace(shared);
}
