/** Fits how keyword and vector evidence add up, so that the right note comes first. */
import { mean } from "../../src/eval/metrics.ts";
import { runQuestions } from "../../src/eval/run.ts";
import { FUSION } from "../../src/search/rank/fusion.fitted.ts";
import { firstPerNote, prepareScope, retrieve } from "../../src/search/search.ts";
import { printRow } from "../benchmarks/timing.ts";
import { type Body, groupsOf, IS_ENGLISH, publicSets, realNotes, share, weighted } from "./bodies.ts";
import { saveLeftOut, withWeights } from "./left-out.ts";
import { type Choice, fitChoices, writeWeights } from "./logistic.ts";

const FEATURES = {
  keyword: ["keyword", "note", "coverage", "named"],
  hybrid: ["keywordCovered", "noteCovered", "named", "phrases", "meaning", "whole", "support"],
};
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

/** Embedding the two largest sets with the multilingual model would take a quarter of an hour. */
const counts: Record<string, number> = IS_ENGLISH
  ? { scifact: 150, cranfield: 111, locomo: 380, hotpotqa: 53, "xquad-en": 100, squad2: 100 }
  : { "xquad-de": 60, "xquad-tr": 60, "xquad-zh": 60 };
const bodies = [...(await realNotes()), ...(await publicSets(counts))];
const leftOut = new Map<string, Record<string, unknown>>();
for (const retrieval of IS_ENGLISH ? (["keyword", "hybrid"] as const) : (["hybrid"] as const)) {
  const rows: Row[] = [];
  for (const body of bodies) rows.push(...(await choicesOf(body, retrieval)));
  const use = (family?: string): unknown => {
    const others = rows.filter((row) => row.family !== family);
    return Object.assign(FUSION, withWeights(FUSION, retrieval, fit(others, FEATURES[retrieval])))[retrieval];
  };
  const results = new Map<string, { mrr: number; ndcg: number }[]>();
  for (const [family, members] of Map.groupBy(bodies, (body) => body.family)) {
    leftOut.getOrInsert(family, {})[retrieval] = use(family);
    for (const { workspace, questions } of members) {
      const { outcomes } = await runQuestions(workspace, family, questions, { retrieval });
      for (const group of groupsOf(family))
        results.getOrInsert(group, []).push(...outcomes.map(({ measures }) => measures!));
    }
  }
  use();
  printRow(`${retrieval}, left out`, "right note first", "nDCG@10");
  for (const [group, all] of results)
    printRow(group, share(all.map(({ mrr }) => mrr === 1)), mean(all.map(({ ndcg }) => ndcg))!.toFixed(3));
}
await saveLeftOut("fusion", leftOut);
await writeWeights("src/search/rank/fusion.fitted.ts", "fusion", { FUSION });
process.exit(0);
