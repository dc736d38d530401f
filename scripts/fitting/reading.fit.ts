/**
 * Fits what `ask` does after the gate: the order of passages once they are read, the choice of quotes, and how sure it is.
 * Each step is fitted on what the steps before it give with the question's own family left out of them.
 */
import { CONFIDENCE } from "../../src/answer/confidence.fitted.ts";
import { retrieveInContext } from "../../src/answer/follow-up.ts";
import { answerFeatures, SURE as SURE_FROM } from "../../src/answer/gate.ts";
import { type Prepared, prepareEvidence } from "../../src/answer/prepare.ts";
import { sourceElement } from "../../src/answer/prompt.ts";
import { quote, readerFeatures, readPassages } from "../../src/answer/quotes/quote.ts";
import { QUOTING } from "../../src/answer/quotes/quoting.fitted.ts";
import { renderSpread } from "../../src/answer/spread/render.ts";
import { wordCount } from "../../src/document/segments.ts";
import { containsAnswer } from "../../src/eval/parts.ts";
import type { EvalQuestion } from "../../src/eval/question-file.ts";
import { estimateTokens } from "../../src/language/tokens.ts";
import { GATE } from "../../src/search/confidence/gate.fitted.ts";
import { FUSION } from "../../src/search/rank/fusion.fitted.ts";
import { READING } from "../../src/search/rank/reading.fitted.ts";
import { hitsOf, prepareScope, refine } from "../../src/search/search.ts";
import { TELLING } from "../../src/timeline/telling.fitted.ts";
import { type Features, weightedSum } from "../../src/vectors/linear.ts";
import { printRow } from "../benchmarks/timing.ts";
import { type Body, groupsOf, IS_ENGLISH, MODELS, publicSets, REAL, realNotes, share, weighted } from "./bodies.ts";
import { cachedModels } from "./cached-models.ts";
import { leavingOut } from "./left-out.ts";
import { type Choice, type Example, fitChoices, fitLogistic, writeWeights } from "./logistic.ts";

const PASSAGE = ["logit", "firstStage", "meaningInDoubt", "period", "named"];
const WORDS = ["passage", "coverage", "figure", "opens", "length"];
const RERANKED = [...WORDS, "closeness", "excerpt"];
const PIECE = { words: WORDS, reranked: RERANKED, read: [...RERANKED, "margin", "hasSpan", "spanMargin"] };
const SURE = {
  words: ["lead", "logWords", "coverage", "phrases"],
  reranked: ["lead", "logWords", "logit"],
  read: ["lead", "logWords", "logit", "margin", "hasSpan"],
};
/** The threshold calls this share of the answers on real notes `strong`. Words alone know less. */
const STRONG = { words: 0.2, reranked: 0.46, read: 0.46 };
/** A piece of the right note counts this much, against one that has the answer. */
const IN_NOTE = 0.3;

type Level = keyof typeof SURE;
type Asked = { body: Body; family: string; asked: EvalQuestion };
type Ready = Asked & { prepared: Prepared };
type Row = Choice & { family: string; share: number };
type Outcome = Ready &
  Example &
  Record<"refused" | "firstSource" | "inFirstFive" | "firstQuote" | "sent", boolean> &
  Record<"tokens" | "words", number>;

const bodies = [...(await realNotes()), ...(await publicSets(IS_ENGLISH ? { squad2: 84, mtrag: 141 } : {}))];
const { reranker, reader } = await cachedModels();
const all: Asked[] = bodies.flatMap((body) =>
  [...body.questions, ...(body.family === "mtrag" ? [] : body.nearMisses)].map((asked) => ({
    body,
    family: body.family,
    asked,
  })),
);
const isAnswerable = ({ asked }: Asked): boolean => Object.keys(asked.expected).length > 0;
const isQuoted = ({ family, prepared: { spread, shown } }: Ready): boolean =>
  family !== "mtrag" && !spread && shown.length > 0;
const without = <T extends { family: string }>(rows: T[], family?: string): T[] =>
  rows.filter((row) => row.family !== family);
const fit = (rows: Row[], names: string[], family?: string): Features =>
  fitChoices(
    weighted(without(rows, family)).map((row) => ({ ...row, weight: row.weight * row.share })),
    names,
    5e-4,
  );
const earlier = [await leavingOut("fusion", FUSION), await leavingOut("gate", GATE)];
// Which lines tell an outcome is fitted on the English bodies alone.
if (IS_ENGLISH) earlier.push(await leavingOut("telling", TELLING));

/** `leaveOut` is called before each family's turn. */
async function byFamily<Item extends Asked, Result>(
  items: Item[],
  leaveOut: (family: string) => unknown,
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const [family, own] of Map.groupBy(items, (item) => item.family)) {
    for (const use of earlier) use(family);
    leaveOut(family);
    for (const item of own) results.push(await work(item));
  }
  return results;
}

/** A passage of the right note is half right, and one that has the answer too is right. */
async function passageRows({ body: { workspace }, family, asked }: Asked): Promise<Row[]> {
  const scope = await prepareScope(workspace, {});
  const first = await retrieveInContext(workspace, asked.question, scope, { turns: asked.turns }, 20);
  const retrieved = await refine(workspace, first, { read: true }, reranker);
  const candidates = retrieved.candidates.filter(({ signals }) => "logit" in signals);
  const found = await hitsOf(workspace, retrieved, scope, { limit: candidates.length, candidates });
  return [[""], asked.answers ?? [""]].map((answers) => ({
    family,
    share: 1,
    options: found.map(({ hit, candidate }) => ({
      features: candidate.signals,
      right: hit.path in asked.expected && containsAnswer(hit.text, answers),
    })),
  }));
}

async function pieceRows({ body, family, asked, prepared }: Ready, level: Level): Promise<Row[]> {
  const { pieces } = await readPassages(body.workspace, prepared, level === "read" ? reader : null);
  const inNote = pieces.map(({ features, from }) => ({ features, right: from.hit.path in asked.expected }));
  const withAnswer = pieces.map(({ features, text }) => ({ features, right: containsAnswer(text, asked.answers!) }));
  return [
    { family, options: inNote, share: IN_NOTE },
    { family, options: withAnswer, share: 1 },
  ];
}

async function outcomeOf(each: Ready, level: Level): Promise<Outcome> {
  const { body, asked, prepared } = each;
  const models = level === "read" ? reader : null;
  const spread = prepared.spread && renderSpread(prepared.spread);
  const quoted = isQuoted(each) ? await quote(body.workspace, prepared, undefined, models) : spread;
  const features = isQuoted(each) ? readerFeatures(await readPassages(body.workspace, prepared, models)) : {};
  const has = (text = ""): boolean => containsAnswer(text, asked.answers ?? []);
  const shown = prepared.shown.map(({ source }) => source);
  return {
    ...{ ...each, refused: shown.length === 0 && !spread, features: answerFeatures(prepared.retrieved, features) },
    firstSource: ((quoted?.sources ?? shown)[0]?.path ?? "") in asked.expected,
    inFirstFive: shown.slice(0, 5).some(({ path }) => path in asked.expected),
    ...{ label: has(quoted?.answer), firstQuote: has(quoted?.quotes[0]?.text), words: wordCount(quoted?.answer ?? "") },
    sent: has(shown.map(({ text }) => text).join("\n")),
    tokens: estimateTokens(shown.map(sourceElement).join("\n")),
  };
}

function oddsOf({ refused, features, prepared }: Outcome, weights: Features): number {
  // A count or a date that was looked up is `strong` whatever the weights.
  if (prepared.spread?.finding) return 99;
  return refused || prepared.retrieved.evidence.confidence < SURE_FROM ? -99 : weightedSum(weights, features);
}

function fitConfidence(outcomes: Outcome[], level: Level): Features {
  const read = outcomes.filter(({ refused, family }) => !refused && family !== "mtrag");
  const weights = fitLogistic(weighted(read), SURE[level], 2e-3);
  const odds = outcomes
    .filter((each) => REAL.includes(each.family) && isAnswerable(each))
    .map((each) => oddsOf(each, weights))
    .sort((a, b) => b - a);
  return { ...weights, bias: Number((weights.bias! - odds[Math.floor(STRONG[level] * odds.length)]!).toFixed(3)) };
}

const COLUMNS =
  "answered,first source,in first 5,sent,tokens,quoted,first quote,words,strong,strong and right,near misses doubted";

function report(label: string, outcomes: (Outcome & { strong: boolean })[]): void {
  const [own, misses] = [outcomes.filter(isAnswerable), outcomes.filter((each) => !isAnswerable(each))];
  const of = (key: "firstSource" | "inFirstFive" | "sent" | "label" | "firstQuote" | "strong"): string =>
    share(own.map((each) => each[key]));
  const mean = (key: "tokens" | "words"): string => Number(share(own.map((each) => each[key]))).toFixed(0);
  printRow(
    ...[label, share(own.map(({ refused }) => !refused)), of("firstSource"), of("inFirstFive"), of("sent")],
    ...[mean("tokens"), of("label"), of("firstQuote"), mean("words"), of("strong")],
    share(outcomes.flatMap(({ strong, label }) => (strong ? label : []))),
    share(misses.map(({ strong }) => !strong)),
  );
}

function reportLevel(level: Level, outcomes: Outcome[]): void {
  const graded = [...Map.groupBy(outcomes, ({ family }) => family)].flatMap(([family, own]) => {
    const weights = fitConfidence(without(outcomes, family), level);
    return own.map((each) => ({ ...each, strong: oddsOf(each, weights) >= 0 }));
  });
  printRow(`${level}, left out`, ...COLUMNS.split(","));
  for (const group of new Set(graded.flatMap(({ family }) => groupsOf(family)))) {
    const own = graded.filter(({ family }) => groupsOf(family).includes(group));
    report(group, own);
    if (group !== "real notes") continue;
    for (const [way, some] of Map.groupBy(own, ({ prepared }) => (prepared.spread ? "dated lines" : "one passage")))
      report(`  ${way}`, some);
    for (const [kind, some] of Map.groupBy(own.filter(isAnswerable), ({ asked }) => asked.kind))
      report(`  ${kind}`, some);
  }
}

const passages = (await byFamily(all.filter(isAnswerable), () => {}, passageRows)).flat();
const useReading = (family?: string): unknown =>
  Object.assign(READING, { [MODELS.reranker]: fit(passages, PASSAGE, family) });
const prepareAll = (retrieval: "keyword" | "hybrid"): Promise<Ready[]> =>
  byFamily(all, useReading, async (each) => {
    const { question, turns } = each.asked;
    const providers = { writers: [null], reranker };
    return { ...each, prepared: await prepareEvidence(each.body.workspace, question, { turns, retrieval }, providers) };
  });
const [keyword, hybrid] = [IS_ENGLISH ? await prepareAll("keyword") : [], await prepareAll("hybrid")];

const general = (await publicSets(IS_ENGLISH ? { locomo: 50, "xquad-en": 50 } : {})).flatMap(({ questions }) =>
  questions.map(({ question }) => question),
);
const strangers: Asked[] = bodies.flatMap((body) =>
  (body.unrelated ?? (REAL.includes(body.family) ? general : [])).map((question) => ({
    body,
    family: body.family,
    asked: { id: question, question, expected: {} },
  })),
);
const refusals = await byFamily(strangers, useReading, async ({ body, asked }) => {
  const { evidence } = await prepareEvidence(body.workspace, asked.question, {}, { writers: [null], reranker });
  return evidence === "none";
});
printRow("unrelated questions refused, left out", share(refusals));

function put(table: { reranked: object }, level: Level, weights: Features): void {
  Object.assign(level === "reranked" ? table.reranked : table, {
    [level === "reranked" ? MODELS.reranker : level]: weights,
  });
}

// The reader is given the passages that the level before it chooses, so they are fitted in turn.
for (const level of IS_ENGLISH ? (["words", "reranked", "read"] as const) : (["reranked"] as const)) {
  const ready = level === "words" ? keyword : hybrid;
  const quotable = ready.filter((each) => isQuoted(each) && isAnswerable(each));
  const rows = (
    await byFamily(
      quotable,
      () => {},
      (each) => pieceRows(each, level),
    )
  ).flat();
  const useQuoting = (family?: string): void => put(QUOTING, level, fit(rows, PIECE[level], family));
  const outcomes = await byFamily(ready, useQuoting, (each) => outcomeOf(each, level));
  reportLevel(level, outcomes);
  useQuoting();
  put(CONFIDENCE, level, fitConfidence(outcomes, level));
}
useReading();
await writeWeights("src/search/rank/reading.fitted.ts", "reading", { READING });
await writeWeights("src/answer/quotes/quoting.fitted.ts", "reading", { QUOTING });
await writeWeights("src/answer/confidence.fitted.ts", "reading", { CONFIDENCE });
process.exit(0);
