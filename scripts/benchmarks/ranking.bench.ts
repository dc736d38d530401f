/** nDCG@10 on each set, as `brain eval` measures it. With BRAIN_BENCH_RERANK=1, `--rerank` too (about an hour). */
import { join } from "node:path";
import { beirQuestions } from "../../src/eval/beir.ts";
import { mean } from "../../src/eval/metrics.ts";
import { runQuestions } from "../../src/eval/run.ts";
import type { SearchOptions } from "../../src/requests.ts";
import { LOCOMO, openSet, SETS, XQUAD } from "./sets.ts";
import { printRow } from "./timing.ts";

const ways: Record<string, SearchOptions> = { keywords: { retrieval: "keyword" }, hybrid: {} };
if (process.env.BRAIN_BENCH_RERANK) ways.rerank = { rerank: true };

printRow("Set", ...Object.keys(ways));
for (const group of [["scifact"], ["cranfield"], LOCOMO, ["hotpotqa"], ...XQUAD.map((name) => [name])]) {
  const figures: string[] = [];
  for (const [way, options] of Object.entries(ways)) {
    const values: number[] = [];
    for (const name of group) {
      values.push((await runQuestions(await openSet(name), way, await beirQuestions(join(SETS, name)), options)).ndcg!);
    }
    figures.push(mean(values)!.toFixed(3));
  }
  printRow(group.length > 1 ? "locomo (mean of 5)" : group[0]!, ...figures);
}
