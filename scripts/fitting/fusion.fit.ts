/** Fits how keyword and vector evidence add up, so that the right note comes first. */
import { mean } from "../../src/eval/metrics.ts";
import { runQuestions } from "../../src/eval/run.ts";
import { FUSION } from "../../src/search/rank/fusion.fitted.ts";
import { firstPerNote, prepareScope, retrieve } from "../../src/search/search.ts";
import { printRow } from "../benchmarks/timing.ts";
import { type Body, publicSets, REAL, realNotes, share, weighted } from "./bodies.ts";
import { saveLeftOut } from "./left-out.ts";
import { type Choice, fitChoices, writeWeights } from "./logistic.ts";

const WORDS = ["keyword", "note", "coverage", "named"];
const FEATURES = { keyword: WORDS, hybrid: [...WORDS, "phrases", "meaning", "whole", "support"] };
const NOTES_COMPARED = 25;

type Row = Choice & { family: string };
type Way = keyof typeof FEATURES;

/** The features are a candidate's own signals, so the fit sees just what a search does. */
async function choicesOf({ workspace, family, questions }: Body, retrieval: Way): Promise<Row[]> {
  const scope = await prepareScope(workspace, { retrieval });
  const rows: Row[] = [];
  for (const { question, expected } of questions) {
    const { candidates, query } = await retrieve(workspace, question, scope, { retrieval }, 10);
    const notes = firstPerNote(candidates, ({ document }) => document.id, NOTES_COMPARED);
    const options = notes.map(({ signals, document }) => ({ features: signals, right: document.path in expected }));
    // The notes of a time are chosen by their dates, after fusion.
    if (query.broad) continue;
    // Each right note has to beat the wrong ones by itself, or only the first of several would count.
    const wrong = options.filter(({ right }) => !right);
    for (const option of options) if (option.right) rows.push({ family, options: [option, ...wrong] });
  }
  return rows;
}

/** More evidence must never lower a score, so a feature whose weight is not positive is dropped. */
function fit(rows: Row[], names: string[]): Record<string, number> {
  const weights = fitChoices(weighted(rows), names);
  const weakest = names.reduce((least, name) => (weights[name]! < weights[least]! ? name : least));
  return weights[weakest]! > 0.2
    ? weights
    : fit(
        rows,
        names.filter((name) => name !== weakest),
      );
}

const counts = { scifact: 150, cranfield: 111, locomo: 380, hotpotqa: 53, "xquad-en": 100, squad2: 100 };
const bodies = [...(await realNotes()), ...(await publicSets(counts))];
const fitted: Record<string, Record<string, number>> = {};
const leftOut = new Map<string, Record<string, unknown>>();
for (const retrieval of ["keyword", "hybrid"] as const) {
  const rows: Row[] = [];
  for (const body of bodies) rows.push(...(await choicesOf(body, retrieval)));
  fitted[retrieval] = fit(rows, FEATURES[retrieval]);
  console.log(retrieval, fitted[retrieval]);
  printRow("Left out", "right note first", "nDCG@10");
  const real: boolean[] = [];
  for (const [family, members] of Map.groupBy(bodies, (body) => body.family)) {
    Object.assign(FUSION, {
      [retrieval]: fit(
        rows.filter((row) => row.family !== family),
        FEATURES[retrieval],
      ),
    });
    leftOut.getOrInsert(family, {})[retrieval] = FUSION[retrieval];
    const measures = [];
    for (const { workspace, questions } of members) {
      const { outcomes } = await runQuestions(workspace, family, questions, { retrieval });
      measures.push(...outcomes.map((outcome) => outcome.measures!));
    }
    printRow(family, share(measures.map(({ mrr }) => mrr === 1)), mean(measures.map(({ ndcg }) => ndcg))!.toFixed(3));
    if (REAL.includes(family)) real.push(...measures.map(({ mrr }) => mrr === 1));
  }
  printRow("real notes", share(real));
}
await saveLeftOut("fusion", leftOut);
await writeWeights("src/search/rank/fusion.fitted.ts", "fusion", { FUSION: fitted });
process.exit(0);
