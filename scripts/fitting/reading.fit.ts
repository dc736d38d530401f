/** Fits what `ask` does after the gate: the order of passages once they are read, the choice of quotes, and how sure it is. */
import { CONFIDENCE } from "../../src/answer/confidence.fitted.ts";
import { retrieveInContext } from "../../src/answer/follow-up.ts";
import { answerFeatures } from "../../src/answer/gate.ts";
import { type Prepared, prepareEvidence } from "../../src/answer/prepare.ts";
import { quote, readStretches } from "../../src/answer/quotes/quote.ts";
import { QUOTING } from "../../src/answer/quotes/quoting.fitted.ts";
import { containsAnswer } from "../../src/eval/answers.ts";
import type { EvalQuestion } from "../../src/eval/question-file.ts";
import { estimateTokens } from "../../src/language/tokens.ts";
import { READING } from "../../src/search/rank/reading.fitted.ts";
import { hitsOf, prepareScope, refine } from "../../src/search/search.ts";
import { type Features, weightedSum } from "../../src/vectors/linear.ts";
import { printRow } from "../benchmarks/timing.ts";
import { type Body, publicSets, REAL, realNotes, share, weighted } from "./bodies.ts";
import { cachedModels } from "./cached-models.ts";
import { type Choice, type Example, fitChoices, fitLogistic, writeWeights } from "./logistic.ts";

const PASSAGE = ["logit", "firstStage", "meaning", "period"];
const WORDS = ["passage", "note", "period", "words", "above", "length", "figure"];
const STRETCH = {
  words: WORDS,
  shortlist: WORDS,
  reranked: [...WORDS, "logit"],
  read: [...WORDS, "logit", "margin", "hasSpan", "spanMargin"],
};
const LEAD = ["scoreLead", "logWords"];
const SURE = {
  words: [...LEAD, "coverage", "phrases"],
  reranked: [...LEAD, "logit"],
  read: ["margin", "hasSpan", "quoteLogit"],
};
/** The threshold calls this share of the near misses on real notes thin. */
const DOUBTED = 0.84;

type Level = keyof typeof SURE;
type Asked = { body: Body; family: string; asked: EvalQuestion };
type Row = Choice & { family: string };

const LEVELS: Level[] = ["words", "reranked", "read"];
const bodies = [...(await realNotes()), ...(await publicSets({ squad2: 84, mtrag: 141 }))];
const { reranker, reader } = await cachedModels();
const all: Asked[] = bodies.flatMap((body) =>
  [...body.questions, ...(body.family === "mtrag" ? [] : body.nearMisses)].map((asked) => ({
    body,
    family: body.family,
    asked,
  })),
);
const isAnswerable = ({ asked }: Asked): boolean => Object.keys(asked.expected).length > 0;
const quotable = all.filter(({ family }) => family !== "mtrag");
const families = [...new Set(all.map(({ family }) => family))];
const without = <T extends { family: string }>(rows: T[], family?: string): T[] =>
  rows.filter((row) => row.family !== family);

function prepare({ body, asked: { question, turns } }: Asked, level: Level): Promise<Prepared> {
  const options = { turns, ...(level === "words" && { retrieval: "keyword" as const }) };
  return prepareEvidence(body.workspace, question, options, { writers: [null], reranker });
}

/** A passage of the right note is half right, and one that has the answer too is right. */
async function passageRows({ body: { workspace }, family, asked }: Asked): Promise<Row[]> {
  const scope = await prepareScope(workspace, {});
  const first = await retrieveInContext(workspace, asked.question, scope, { turns: asked.turns }, 20);
  const retrieved = await refine(workspace, first, { read: true }, reranker);
  const candidates = retrieved.candidates.filter(({ signals }) => "logit" in signals);
  const found = await hitsOf(workspace, retrieved, scope, { limit: candidates.length, candidates });
  const inNote = found.map(({ hit, candidate }) => ({
    features: candidate.signals,
    right: hit.path in asked.expected,
  }));
  const withAnswer = inNote.map((option, at) => ({
    ...option,
    right: option.right && containsAnswer(found[at]!.hit.text, asked.answers ?? [""]),
  }));
  return [inNote, withAnswer].map((options) => ({ family, options }));
}

async function stretchRows(each: Asked, level: keyof typeof STRETCH): Promise<Row[]> {
  const prepared = await prepare(each, level === "shortlist" ? "reranked" : level);
  const models = level === "shortlist" ? { ...prepared, smallReranker: undefined } : prepared;
  const { measured } = await readStretches(each.body.workspace, models, level === "read" ? reader : null);
  const inNote = measured.map(({ features, from }) => ({ features, right: from.hit.path in each.asked.expected }));
  const withAnswer = measured.map(({ features, text }) => ({
    features,
    right: containsAnswer(text, each.asked.answers!),
  }));
  return [inNote, withAnswer].map((options) => ({ family: each.family, options }));
}

type Outcome = Asked &
  Example & {
    refused: boolean;
    firstSource: boolean;
    inFirstFive: boolean;
    firstQuote: boolean;
    sent: boolean;
    tokens: number;
  };

async function outcomeOf(each: Asked, level: Level): Promise<Outcome> {
  const { body, asked } = each;
  const prepared = await prepare(each, level);
  const refused = prepared.shown.length === 0;
  const models = level === "read" ? reader : null;
  const isQuoted = !refused && each.family !== "mtrag";
  const quoted = isQuoted ? await quote(body.workspace, prepared, undefined, models) : null;
  const best: Features | undefined = isQuoted
    ? (await readStretches(body.workspace, prepared, models)).measured[0]?.features
    : undefined;
  const has = (text = ""): boolean => containsAnswer(text, asked.answers ?? []);
  const shown = prepared.shown.map(({ source }) => source);
  const sent = shown.map(({ text }) => text).join("\n");
  return {
    ...{ ...each, refused, features: answerFeatures(prepared.retrieved, best), label: has(quoted?.answer) },
    firstSource: ((quoted?.sources ?? shown)[0]?.path ?? "") in asked.expected,
    inFirstFive: shown.slice(0, 5).some(({ path }) => path in asked.expected),
    ...{ firstQuote: has(quoted?.quotes[0]?.text), sent: has(sent), tokens: estimateTokens(sent) },
  };
}

function fitConfidence(outcomes: Outcome[], names: string[]): Features {
  const read = outcomes.filter(({ refused, family }) => !refused && family !== "mtrag");
  const weights = fitLogistic(weighted(read), names, 5e-3);
  const misses = outcomes.filter((each) => REAL.includes(each.family) && !isAnswerable(each));
  const odds = misses
    .map(({ refused, features }) => (refused ? -99 : weightedSum(weights, features)))
    .sort((a, b) => a - b);
  const at = Math.floor(DOUBTED * odds.length);
  return { ...weights, bias: Number((weights.bias! - (odds[at]! + odds[at + 1]!) / 2).toFixed(3)) };
}

function report(label: string, outcomes: (Outcome & { strong: boolean })[]): void {
  const [own, misses] = [outcomes.filter(isAnswerable), outcomes.filter((each) => !isAnswerable(each))];
  const of = (key: "firstSource" | "inFirstFive" | "sent" | "label" | "firstQuote" | "strong"): string =>
    share(own.map((each) => each[key]));
  printRow(
    ...[label, share(own.map(({ refused }) => !refused)), of("firstSource"), of("inFirstFive"), of("sent")],
    ...[Number(share(own.map(({ tokens }) => tokens))).toFixed(0), of("label"), of("firstQuote"), of("strong")],
    ...[
      share(outcomes.flatMap(({ strong, label }) => (strong ? label : []))),
      share(misses.map(({ strong }) => !strong)),
    ],
  );
}

const passages: Row[] = [];
for (const each of all.filter(isAnswerable)) passages.push(...(await passageRows(each)));
const useReading = (leftOut?: string): void =>
  void Object.assign(READING, fitChoices(weighted(without(passages, leftOut)), PASSAGE));
useReading();

// Each level's shortlist is made by the one before, so they are fitted in turn.
const stretches = new Map<keyof typeof STRETCH, Row[]>();
const useQuoting = (leftOut?: string): void => {
  for (const [level, rows] of stretches)
    Object.assign(QUOTING, { [level]: fitChoices(weighted(without(rows, leftOut)), STRETCH[level], 3e-3) });
};
for (const level of Object.keys(STRETCH) as (keyof typeof STRETCH)[]) {
  const rows: Row[] = [];
  for (const each of quotable.filter(isAnswerable)) rows.push(...(await stretchRows(each, level)));
  stretches.set(level, rows);
  useQuoting();
}

for (const level of LEVELS) {
  const outcomes: Outcome[] = [];
  for (const family of families) {
    useReading(family);
    useQuoting(family);
    for (const each of all) if (each.family === family) outcomes.push(await outcomeOf(each, level));
  }
  const graded = families.flatMap((family) => {
    const weights = fitConfidence(without(outcomes, family), SURE[level]);
    return outcomes.flatMap((each) =>
      each.family === family ? { ...each, strong: !each.refused && weightedSum(weights, each.features) >= 0 } : [],
    );
  });
  printRow(
    `${level}, left out`,
    "answered",
    "first source",
    "in first 5",
    "sent",
    "tokens",
    "quoted",
    "first quote",
    "strong",
    "strong and right",
    "near misses doubted",
  );
  const real = graded.filter(({ family }) => REAL.includes(family));
  report("real notes", real);
  report(
    "  latest",
    real.filter(({ asked }) => asked.kind === "latest"),
  );
  for (const family of families)
    report(
      family,
      graded.filter((each) => each.family === family),
    );
  Object.assign(CONFIDENCE, { [level]: fitConfidence(outcomes, SURE[level]) });
}
useReading();
useQuoting();
await writeWeights("src/search/rank/reading.fitted.ts", "reading", { READING });
await writeWeights("src/answer/quotes/quoting.fitted.ts", "reading", { QUOTING });
await writeWeights("src/answer/confidence.fitted.ts", "reading", { CONFIDENCE });
process.exit(0);
