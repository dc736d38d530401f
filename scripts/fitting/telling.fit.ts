/**
 * Fits which lines tell an outcome, a history or a period, or belong to a list, and which of the notes' lists a question
 * means. Each part of a right answer is one choice among the lines. It then asks the questions with each body left out.
 */
import { resolve } from "node:path";
import { planFor, prepareEvidence } from "../../src/answer/prepare.ts";
import { askedOf } from "../../src/answer/spread/gather.ts";
import { noteLists } from "../../src/answer/spread/note-lists.ts";
import { periodLines } from "../../src/answer/spread/period.ts";
import { poolOf } from "../../src/answer/spread/pool.ts";
import { answerFrom } from "../../src/answer/write.ts";
import { wordCount } from "../../src/document/segments.ts";
import { jsonLines, readText } from "../../src/eval/lines.ts";
import { containsAnswer, givesCount, shareOfParts } from "../../src/eval/parts.ts";
import { type EvalQuestion, readQuestionFile } from "../../src/eval/question-file.ts";
import { estimateTokens } from "../../src/language/tokens.ts";
import { finalResult } from "../../src/requests.ts";
import { TELLING } from "../../src/timeline/telling.fitted.ts";
import { SETS } from "../benchmarks/sets.ts";
import { type Body, realNotes, share } from "./bodies.ts";
import { cachedModels } from "./cached-models.ts";
import { saveLeftOut } from "./left-out.ts";
import { type Choice, fitChoices, writeWeights } from "./logistic.ts";

type Name = keyof typeof TELLING;
type Asked = EvalQuestion & { body: Body };

const LINE = [
  "length",
  "distinct",
  "central",
  "repeated",
  "figure",
  "depth",
  "prose",
  "names",
  "isHeading",
  "opens",
  "goesOn",
  "closes",
];
const ENTRY = ["position", "entrySize", "settles", "leavesOpen"];
const SUBJECT = ["own", "coverage", "passage", "meaning", "isBestExcerpt"];
const COURSE = ["thread", "onCourse"];
const NAMES: Record<Name, string[]> = {
  relevance: [...SUBJECT, "repeated"],
  outcome: [...LINE, ...ENTRY, ...SUBJECT, ...COURSE, "lateness", "isAtEnd", "endsThread"],
  history: [...LINE, ...ENTRY, ...SUBJECT, ...COURSE],
  list: ["own", "coverage", "passage", "goesOn", "isHeading", "leavesOpen"],
  period: [...LINE, ...ENTRY],
  whichList: [
    "label",
    "nearest",
    "items",
    "fewItems",
    "time",
    "passage",
    "size",
    "wordiness",
    "isDated",
    "logit",
    "bias",
  ],
};
/** The questions are few. A list is chosen by few features, each from 0 to 1, which need larger weights. */
const PENALTY = { lines: 0.08, lists: 0.01 };
/** The kinds of `spread.jsonl`, and those of `questions.jsonl` that are like them. */
const MODEL_OF: Record<string, Name> = {
  ...{ outcome: "outcome", history: "history", "first-last": "history", period: "period", list: "list" },
  ...{ latest: "outcome", "list-all": "list" },
};

const bodies = await realNotes();
const providers = { writers: [null], reranker: (await cachedModels()).reranker };
const file = process.env.BRAIN_BENCH_SPREAD ?? resolve(SETS, "../more-notes/spread.jsonl");
const [questions, rows] = [await readQuestionFile(file), jsonLines(file, await readText(file))];
const spread = questions.map(
  (each, at): Asked => ({ ...each, body: bodies.find(({ name }) => name === rows[at]!.row.vault)! }),
);
const single = bodies.flatMap((body) =>
  body.questions.flatMap((each) =>
    each.answers && MODEL_OF[each.kind!] ? { ...each, body, parts: [each.answers] } : [],
  ),
);

async function choicesOf({ body: { workspace }, question, kind, parts = [], count }: Asked): Promise<[Name, Choice][]> {
  const planned = await planFor(workspace, question, {}, providers);
  const { retrieved } = await prepareEvidence(workspace, question, {}, providers, planned);
  const asked = await askedOf(workspace, planned.plan, planned.searchScope, retrieved);
  const name = MODEL_OF[kind!];
  const choices: [Name, Choice][] = [];
  if (name && (name === "period" ? asked.plan.period : asked.subject)) {
    const lines = name === "period" ? (await periodLines(asked)).lines : await poolOf(asked, asked.subject!);
    for (const part of parts) {
      const options = lines
        .filter(({ features }) => (name === "outcome" ? features.onCourse : name !== "list" || features.coverage))
        .map(({ features, text }) => ({ features, right: containsAnswer(text, part) }));
      choices.push([name, { options, weight: 1 / Math.sqrt(parts.length) }]);
    }
  }
  if (asked.subject && (name === "list" || (count !== undefined && !asked.plan.cues.records))) {
    const lists = await noteLists(asked, asked.subject);
    const texts = await workspace.store.texts(lists.map(({ document }) => document.id));
    const options = lists.map(({ features, items, document }) => {
      const text = items.map(({ start, end }) => texts.get(document.id)!.slice(start, end)).join("\n");
      const right = count === undefined ? shareOfParts(text, parts) >= 0.8 : items.length === count;
      return { features: { ...features, bias: 1 }, right };
    });
    choices.push([
      "whichList",
      { options: [...options, { features: {}, right: !options.some(({ right }) => right) }] },
    ]);
  }
  return choices;
}

const data: { family: string; name: Name; choice: Choice }[] = [];
for (const asked of [...spread, ...single])
  for (const [name, choice] of await choicesOf(asked)) data.push({ family: asked.body.family, name, choice });

function fitWithout(family?: string): typeof TELLING {
  const fitted = Object.entries(NAMES).map(([name, names]) => {
    const choices = data.flatMap((each) =>
      (name === "relevance" ? /outcome|history|^list/.test(each.name) : each.name === name) && each.family !== family
        ? each.choice
        : [],
    );
    return [name, fitChoices(choices, names, name === "whichList" ? PENALTY.lists : PENALTY.lines)];
  });
  return Object.fromEntries(fitted);
}

const leftOut = new Map(bodies.map(({ family }) => [family, fitWithout(family)]));
await saveLeftOut("telling", leftOut);
await writeWeights("src/timeline/telling.fitted.ts", "telling", { TELLING: fitWithout() });

const results: { kind: string; shown: number; sent?: number; words: number; tokens: number }[] = [];
for (const { body, question, kind = "", parts, stale, count } of process.env.BRAIN_FIT_ONLY ? [] : spread) {
  Object.assign(TELLING, leftOut.get(body.family));
  const prepared = await prepareEvidence(body.workspace, question, {}, providers);
  const { answer } = await finalResult(answerFrom(body.workspace, prepared, null));
  const sent = prepared.shown.map(({ source }) => source.text).join("\n");
  const shown = parts ? shareOfParts(answer, parts, stale) : Number(givesCount(answer, count!));
  results.push({
    kind,
    shown,
    sent: parts && shareOfParts(sent, parts),
    words: wordCount(answer),
    tokens: estimateTokens(sent),
  });
}
const figures = (some: typeof results): Record<string, string | number> => ({
  questions: some.length,
  shown: share(some.map(({ shown }) => shown)),
  sent: share(some.flatMap(({ sent }) => sent ?? [])),
  words: Math.round(Number(share(some.map(({ words }) => words)))),
  tokens: Math.round(Number(share(some.map(({ tokens }) => tokens)))),
});
const byKind = [...Map.groupBy(results, ({ kind }) => kind), ["all", results] as const];
console.log("Each body left out of the fit in turn:");
console.table(Object.fromEntries(byKind.map(([kind, some]) => [kind, figures(some)])));
process.exit(0);
