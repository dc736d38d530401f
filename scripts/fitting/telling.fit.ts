/**
 * Fits which topics are on a subject, which lines tell an outcome, a history or a period, or belong to a list, and which
 * of the notes' lists a question means. Each part of a right answer is one choice among the lines. It then asks the
 * questions with each body left out.
 */
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { planFor, prepareEvidence } from "../../src/answer/prepare.ts";
import { askedOf } from "../../src/answer/spread/gather.ts";
import { topicsOf } from "../../src/answer/spread/matter.ts";
import { noteLists } from "../../src/answer/spread/note-lists.ts";
import { periodLines } from "../../src/answer/spread/period.ts";
import { linesAbout, poolOf } from "../../src/answer/spread/pool.ts";
import type { Asked as Gathering } from "../../src/answer/spread/spread.ts";
import { answerFrom } from "../../src/answer/write.ts";
import { wordCount } from "../../src/document/segments.ts";
import { jsonLines, readText } from "../../src/eval/lines.ts";
import { containsAnswer, givesCount, shareOfParts } from "../../src/eval/parts.ts";
import { type EvalQuestion, readQuestionFile } from "../../src/eval/question-file.ts";
import { estimateTokens } from "../../src/language/tokens.ts";
import { type AskOptions, finalResult } from "../../src/requests.ts";
import { TELLING } from "../../src/timeline/telling.fitted.ts";
import { SETS } from "../benchmarks/sets.ts";
import { type Body, folderOf, realNotes, share } from "./bodies.ts";
import { cachedModels } from "./cached-models.ts";
import { household } from "./household.ts";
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
const OUTCOME = [
  ...["repeated", "figure", "prose", "names", "isHeading", "goesOn", "linesLeft", "settles", "leavesOpen", "reverses"],
  ...["own", "coverage", "thread", "echo", "recent", "isOldest", "isAtEnd", "saidAfter"],
];
const NAMES: Record<Name, string[]> = {
  matter: ["own", "coverage", "whole", "label", "size", "passage", "meaning", "excerpt"],
  outcome: [...OUTCOME, "stance", "meaning", "isBestExcerpt", "resembles"],
  outcomeByWords: [...OUTCOME, "passage"],
  history: [...LINE, ...ENTRY, ...SUBJECT, "thread"],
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
/** The questions are few. A list or a topic is chosen by few features, which need larger weights. */
const PENALTY = { lines: 0.02, few: 0.01 };
const KEYWORDS: AskOptions = { retrieval: "keyword" };
/** The kinds of `spread.jsonl`, and those of `questions.jsonl` that are like them. */
const MODEL_OF: Record<string, Name> = {
  ...{ outcome: "outcome", history: "history", "first-last": "history", period: "period", list: "list" },
  ...{ latest: "outcome", "list-all": "list" },
};

const [real, madeUp] = [await realNotes(), await household()];
const bodies = [...real, madeUp];
const providers = { writers: [null], reranker: (await cachedModels()).reranker };
const file = process.env.BRAIN_BENCH_SPREAD ?? resolve(SETS, "../more-notes/spread.jsonl");
const [questions, rows] = [await readQuestionFile(file), jsonLines(file, await readText(file))];
const spread = questions.map(
  (each, at): Asked => ({ ...each, body: bodies.find(({ name }) => name === rows[at]!.row.vault)! }),
);

/** Our own, model-labelled questions name each string by its place in the notes: `path:byte+length`. */
async function ownQuestions(): Promise<Asked[]> {
  const path = resolve(import.meta.dir, "courses.jsonl");
  const all: Asked[] = [];
  for (const { row } of jsonLines(path, await readText(path))) {
    const {
      vault,
      kind,
      question,
      parts,
      stale = [],
    } = row as { vault: string; kind: string; question: string; parts: string[][]; stale?: string[] };
    const body = bodies.find(({ name }) => name === vault)!;
    const root = folderOf(vault);
    const read = (place: string): string => {
      const [, file, start, length] = /^(.*):(\d+)\+(\d+)$/.exec(place)!;
      return readFileSync(resolve(root, vault, file!)).toString("utf8", Number(start), Number(start) + Number(length));
    };
    all.push({
      id: question,
      expected: {},
      body,
      kind,
      question,
      parts: parts.map((part) => part.map(read)),
      stale: stale.map(read),
    });
  }
  return all;
}

const own = [...(await ownQuestions()), ...madeUp.questions.map((each) => ({ ...each, body: madeUp }))];
const single = bodies.flatMap((body) =>
  body.questions.flatMap((each) => (each.answers ? { ...each, body, parts: [each.answers] } : [])),
);

async function gather({ body: { workspace }, question }: Asked, options: AskOptions = {}): Promise<Gathering> {
  const planned = await planFor(workspace, question, options, providers);
  const { retrieved } = await prepareEvidence(workspace, question, options, providers, planned);
  return askedOf(workspace, planned.plan, planned.searchScope, retrieved);
}

const gathered = new Map<Asked, Gathering>();
// A count of some of a list's items does not tell which list is meant, so the household's are only asked.
for (const each of [...spread, ...own.filter(({ count }) => count === undefined), ...single])
  gathered.set(each, await gather(each));

/** Questions about one fact also show where a matter is, and there are more of them. */
async function topicChoices({ kind, parts = [], stale = [] }: Asked, asked: Gathering): Promise<[Name, Choice][]> {
  if (!asked.subject || kind === "period") return [];
  const options = topicsOf(await linesAbout(asked, asked.subject), asked.subject).map(({ features, lines }) => ({
    features,
    right: containsAnswer(lines.map(({ text }) => text).join(" "), [...parts.flat(), ...stale]),
  }));
  return [["matter", { options }]];
}

async function lineChoices(
  { body: { workspace }, kind, parts = [], count }: Asked,
  asked: Gathering,
): Promise<[Name, Choice][]> {
  const name = MODEL_OF[kind!];
  const choices: [Name, Choice][] = [];
  if (name && (name === "period" ? asked.plan.period : asked.subject)) {
    const lines = name === "period" ? (await periodLines(asked)).lines : await poolOf(asked, asked.subject!);
    for (const part of parts) {
      const options = lines
        .filter(({ features }) => name !== "list" || features.coverage)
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

function fitWithout(family?: string): typeof TELLING {
  const fitted = Object.entries(NAMES).map(([name, names]) => {
    const choices = data.flatMap((each) => (each.name === name && each.family !== family ? each.choice : []));
    const penalty = name === "whichList" || name === "matter" ? PENALTY.few : PENALTY.lines;
    return [name, choices.length > 0 ? fitChoices(choices, names, penalty) : {}];
  });
  return Object.fromEntries(fitted);
}

async function byWordsToo(each: Asked, asked: Gathering): Promise<[Name, Choice][]> {
  const isOutcome = MODEL_OF[each.kind!] === "outcome";
  const byWords = isOutcome ? await lineChoices(each, await gather(each, KEYWORDS)) : [];
  return [
    ...(await lineChoices(each, asked)),
    ...byWords.map(([, choice]): [Name, Choice] => ["outcomeByWords", choice]),
  ];
}

// The lines' features depend on the topics' weights, which are therefore fitted first.
let leftOut = new Map<string, typeof TELLING>();
for (const choicesOf of [topicChoices, byWordsToo]) {
  for (const [each, asked] of gathered) {
    const { family } = each.body;
    Object.assign(TELLING, leftOut.get(family));
    for (const [name, choice] of await choicesOf(each, asked)) data.push({ family, name, choice });
  }
  leftOut = new Map(bodies.map(({ family }) => [family, fitWithout(family)]));
}
await saveLeftOut("telling", leftOut);
await writeWeights("src/timeline/telling.fitted.ts", "telling", { TELLING: fitWithout() });

const results: { kind: string; shown: number; sent?: number; words: number; tokens: number }[] = [];
for (const each of [...spread, ...own]) {
  const { body, question, kind = "", parts, stale, count } = each;
  Object.assign(TELLING, leftOut.get(body.family));
  const prepared = await prepareEvidence(body.workspace, question, {}, providers);
  const { answer } = await finalResult(answerFrom(body.workspace, prepared, null));
  const sent = prepared.shown.map(({ source }) => source.text).join("\n");
  const shown = parts ? shareOfParts(answer, parts, stale) : Number(givesCount(answer, count!));
  results.push({
    kind: body === madeUp ? `${kind}, household` : own.includes(each) ? `${kind}, ours` : kind,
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
const byKind = [
  ...Map.groupBy(results, ({ kind }) => kind),
  ["all but ours", results.slice(0, spread.length)] as const,
];
console.log("Each body left out of the fit in turn:");
console.table(Object.fromEntries(byKind.map(([kind, some]) => [kind, figures(some)])));
process.exit(0);
