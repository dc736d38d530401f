/** What each constant of ranking earns: the figures with it turned off. BRAIN_BENCH_TRY=name=value,… tries others. */
import { mean } from "../../src/eval/metrics.ts";
import { runQuestions } from "../../src/eval/run.ts";
import { WEIGHTS } from "../../src/search/query/weights.ts";
import { publicSets, REAL, realNotes, share } from "../fitting/bodies.ts";
import { printRow } from "./timing.ts";

const OFF = "head=0 adjacent=0 related=0 framing=1 dateWord=1 feedback=0 period=0 neighbourBoost=0 hop=0";
const retrieval = process.env.BRAIN_BENCH_KEYWORDS ? "keyword" : "hybrid";
const bodies = [...(await realNotes()), ...(await publicSets({ cranfield: 111, locomo: 380, hotpotqa: 53 }))];
const groups = Map.groupBy(bodies, ({ family }) => (REAL.includes(family) ? "real notes" : family));
const defaults = { ...WEIGHTS };

printRow("Change", ...[...groups.keys()].map((name) => `${name}: first, nDCG@10`));
for (const change of ["", ...(process.env.BRAIN_BENCH_TRY ?? OFF).split(" ").filter(Boolean)]) {
  const pairs = change.split(",").flatMap((each) => (each ? [each.split("=")] : []));
  Object.assign(WEIGHTS, defaults, Object.fromEntries(pairs.map(([name, value]) => [name, Number(value)])));
  const cells: string[] = [];
  for (const members of groups.values()) {
    const measures = [];
    for (const { workspace, questions } of members) {
      const { outcomes } = await runQuestions(workspace, change, questions, { retrieval });
      measures.push(...outcomes.map((outcome) => outcome.measures!));
    }
    cells.push(`${share(measures.map(({ mrr }) => mrr === 1))}, ${mean(measures.map(({ ndcg }) => ndcg))!.toFixed(3)}`);
  }
  printRow(change || "none", ...cells);
}
process.exit(0);
