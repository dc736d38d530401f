/**
 * Fits the claim check, with the checker and without, and reports each set or body of notes as left out of the fit.
 * `BRAIN_FIT_VERBOSE=1` lists the claims that it gets wrong.
 */
import { appendFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import {
  doubtsOf,
  examine,
  type Findings,
  featuresOf,
  type Kind,
  scoresOf,
  type Weights,
} from "../../src/answer/claims/doubts.ts";
import { outlineOf, type SourceText } from "../../src/answer/claims/outline.ts";
import { type Judged, readStretches } from "../../src/answer/claims/premises.ts";
import { claimsOf } from "../../src/answer/claims/split.ts";
import { buildDocument } from "../../src/indexing/document.ts";
import { stopHost } from "../../src/ipc/start.ts";
import { openChecker } from "../../src/models/checker.ts";
import { pullModels } from "../../src/models/manage.ts";
import type { ClaimPair, Judgement } from "../../src/models/model.ts";
import type { Features } from "../../src/vectors/linear.ts";
import { sum } from "../../src/vectors/numbers.ts";
import { config, ROOT, SETS } from "../benchmarks/sets.ts";
import { type Example, fitLogistic, writeWeights } from "./logistic.ts";

const SHARED = resolve(SETS, "..");
const context = { config, notify: (): void => {} };
const CACHE = join(ROOT, ".cache/fit/checker.jsonl");

/** `partial` claims are supported in part. `group` is what is left out together, and `how` the way a claim is false. */
type Label = "supported" | "contradicted" | "unsupported" | "partial";
type Labelled = { set: string; group: string; label: Label; how?: string; claim: string; sources: SourceText[] };
type Case = Labelled & { findings: Findings; features: Features; judged?: Judged[] };

/**
 * The share of each set's true claims that may be flagged. Wikipedia's sentences often go beyond the page they cite.
 * SciFact's share leaves room under 10% for claims that the fit has not seen.
 */
const FALSE_ALARMS: Record<string, number> = {
  notes: 0.04,
  "more notes": 0.045,
  scifact: 0.06,
  wice: 0.18,
  expertqa: 0.045,
};
const COVERAGE = ["sourceCoverage", "statementCoverage", "jointCoverage", "pairCoverage"];
const ABSENCES = ["absentName", "absentCode", "absentStart", "absentEnd"];
const WORDS = {
  contradicted: ["negation", "opposite"],
  unstated: [...COVERAGE, "logLength", "logStatements", "logGap", ...ABSENCES],
};
const JUDGED = ["contradiction", "clearEntailment", "runnersUpContradiction"];
const CHECKER = {
  contradicted: [...WORDS.contradicted, ...JUDGED, "logLongLength", "logClauses"],
  unstated: [...WORDS.unstated, "contradiction", "entailment", "runnersUpEntailment"],
};
/** The features that can only speak for a claim, and those that can only speak against it. */
const REASSURING = /coverage|entailment/i;
const ALARMING = /contradiction|negation|opposite|absent|gap/i;
const HELD_OUT = "held-out notes";
const FOLDS = 5;

async function linesOf<Row>(path: string): Promise<Row[]> {
  return existsSync(path) ? (Bun.JSONL.parse(await Bun.file(path).text()) as Row[]) : [];
}

async function noteClaim(set: string, file: string, how: string | undefined, claim: string): Promise<Labelled> {
  const [group = "", ...rest] = file.split("/");
  const bytes = await Bun.file(join(SHARED, "notes", file)).bytes();
  const path = rest.join("/");
  const input = { collection: group, path, origin: "file", bytes, modified: 0, stamp: "" } as const;
  const { text, title, date } = await buildDocument(config, input);
  const label = !how ? "supported" : how === "invented-detail" ? "unsupported" : "contradicted";
  return { set, group, label, how, claim, sources: [{ text, title, date, path, heading: "" }] };
}

async function labelled(): Promise<Labelled[]> {
  const all: Labelled[] = [];
  type NoteRow = { vault: string; path: string; how?: string; claim: string };
  for (const { vault, path, how, claim } of await linesOf<NoteRow>(join(SHARED, "notes/claims.jsonl"))) {
    all.push(await noteClaim("notes", `${vault}/${path}`, how, claim));
  }
  for (const [set, name] of [
    ["more notes", "note-claims"],
    [HELD_OUT, "note-claims-held-out"],
  ] as const) {
    for (const line of readFileSync(join(ROOT, `test/fixtures/${name}.tsv`), "utf8")
      .trim()
      .split("\n")
      .slice(1)) {
      const [file, how, claim] = line.split("\t") as [string, string, string];
      all.push(await noteClaim(set, file, how === "true" ? undefined : how, claim));
    }
  }
  for (const set of ["scifact", "wice", "expertqa"]) {
    const rows = await linesOf<{ claim: string; sources: string[]; label: Label }>(join(SHARED, `claims/${set}.jsonl`));
    for (const { claim, sources, label } of rows) {
      const texts = sources.map((text) => ({ text, title: "", heading: "", path: "", date: null }));
      // Not even large models can tell ExpertQA's partly supported claims.
      if (set !== "expertqa" || label === "supported") all.push({ set, group: set, label, claim, sources: texts });
    }
  }
  return all;
}

const known = new Map(await linesOf<[string, Judgement]>(CACHE));

/** The checker, with its judgements kept on disk by their input. */
async function judge(pairs: ClaimPair[]): Promise<Judgement[]> {
  const keyOf = ({ source, claim }: ClaimPair): string => Bun.hash(`${source}\n${claim}`).toString(36);
  const missing = pairs.filter((pair) => !known.has(keyOf(pair)));
  for (const [at, judgement] of (await openChecker(context)!.judge(missing)).entries()) {
    known.set(keyOf(missing[at]!), judgement);
    appendFileSync(CACHE, `${JSON.stringify([keyOf(missing[at]!), judgement])}\n`);
  }
  return pairs.map((pair) => known.get(keyOf(pair))!);
}

/** To pass a claim that its source contradicts is the worst miss, and one that it supports in part the least. */
const IMPORTANCE: Record<Label, number> = { supported: 1, contradicted: 2, unsupported: 1, partial: 0.15 };

/** Each set counts alike, whatever its size. */
function balanced(cases: Case[]): (each: Case) => number {
  const groups = Map.groupBy(cases, ({ set, label }) => `${set} ${label}`);
  return ({ set, label }) => IMPORTANCE[label] / Math.max(30, groups.get(`${set} ${label}`)!.length);
}

type Scored = { label: Label; set: string; weight: number; scores: Record<Kind, number> };
type Thresholds = Weights["thresholds"];

/** These flag only what is always flagged: an absent figure, and an absent name in a claim that is otherwise all there. */
const HIGHEST: Thresholds = {
  figure: 2,
  absentFigure: 0.5,
  name: 2,
  nameInProse: 2,
  absentName: 0.95,
  contradicted: 20,
  unstated: 20,
};

/** Under this margin a rival has a word or two in common with the claim, and naming it would be no reason. */
const LEAST_MARGIN = 0.1;

function isFlagged({ scores }: Scored, thresholds: Thresholds): boolean {
  return (Object.keys(thresholds) as Kind[]).some((kind) => scores[kind] > thresholds[kind]);
}

/**
 * The threshold of one kind that gains most, with the others as they are and every set within its share of false
 * alarms. It lies midway between two scores.
 */
function bestThreshold(all: Scored[], thresholds: Thresholds, kind: Kind, alarmCost: number): number {
  const others = { ...thresholds, [kind]: HIGHEST[kind] };
  const spare = new Map<string, number>();
  for (const each of all.filter(({ label }) => label === "supported")) {
    spare.set(each.set, (spare.get(each.set) ?? 0) + FALSE_ALARMS[each.set]! - Number(isFlagged(each, others)));
  }
  const open = all.filter((each) => !isFlagged(each, others)).sort((a, b) => b.scores[kind] - a.scores[kind]);
  let [gain, most, best] = [0, 0, HIGHEST[kind]];
  for (const [at, { label, set, weight, scores }] of open.slice(0, -1).entries()) {
    if (label === "supported" && spare.set(set, spare.get(set)! - 1).get(set)! < -1e-6) break;
    if (["figure", "name", "nameInProse"].includes(kind) && scores[kind] < LEAST_MARGIN) break;
    gain += label === "supported" ? -alarmCost * weight : weight;
    const next = open[at + 1]!.scores[kind];
    if (gain > most && scores[kind] - next > 0.002)
      [most, best] = [gain, Number(((scores[kind] + next) / 2).toFixed(3))];
  }
  return best;
}

/** Coordinate descent, with false alarms ever cheaper, so that the surest kinds of doubt have the first call on them. */
function fitThresholds(all: Scored[]): Thresholds {
  const thresholds = { ...HIGHEST };
  for (const alarmCost of [8, 4, 2, 1, 0.5]) {
    for (const kind of ["contradicted", "figure", "name", "nameInProse", "unstated", "absentName"] as const) {
      thresholds[kind] = bestThreshold(all, thresholds, kind, alarmCost);
    }
  }
  return thresholds;
}

/** Sets differ in more than their labels, and a weight of the wrong sign has learnt that. Its feature is dropped. */
function fitSigned(examples: Example[], names: string[]): Features {
  const weights = fitLogistic(examples, names);
  const wrongBy = (name: string): number =>
    weights[name]! * (Number(REASSURING.test(name)) - Number(ALARMING.test(name)));
  const [worst] = names.filter((name) => wrongBy(name) > 0).sort((a, b) => wrongBy(b) - wrongBy(a));
  return worst
    ? fitSigned(
        examples,
        names.filter((name) => name !== worst),
      )
    : weights;
}

function fit(all: Case[], names: typeof WORDS): Weights {
  const cases = all.filter(({ set }) => set !== HELD_OUT);
  const weight = balanced(cases);
  const model = (features: string[], ...labels: Label[]): Features => {
    // A claim with an absent figure is flagged whatever the models say, and would only teach them what figures look like.
    const some = cases.filter(
      ({ label, findings }) =>
        (label === "supported" || labels.includes(label)) && !findings.figures.some(({ absent }) => absent),
    );
    const examples = some.map((each) => ({
      features: each.features,
      label: each.label !== "supported",
      weight: weight(each),
    }));
    return fitSigned(examples, features);
  };
  const models = {
    contradicted: model(names.contradicted, "contradicted"),
    unstated: model(names.unstated, "unsupported", "partial"),
  };
  const scored = cases.map((each) => ({
    ...each,
    weight: weight(each),
    scores: scoresOf(each.findings, each.features, models),
  }));
  return { ...models, thresholds: fitThresholds(scored) };
}

function report(title: string, cases: Case[], names: typeof WORDS): Weights {
  const weights = fit(cases, names);
  const groups = new Set(cases.map(({ group }) => group));
  const without = new Map(
    groups.values().map((left) => [
      left,
      fit(
        cases.filter(({ group }) => group !== left),
        names,
      ),
    ]),
  );
  const folds = Array.from({ length: FOLDS }, (_, fold) =>
    fit(
      cases.filter((_, at) => at % FOLDS !== fold),
      names,
    ),
  );
  const doubts = (each: Case, by: Weights): ReturnType<typeof doubtsOf> => doubtsOf(each.findings, by, each.judged);
  const row = (some: Case[]): Record<string, string | number> => {
    const share = (by: (each: Case) => Weights): string =>
      `${((100 * sum(some.map((each) => Number(doubts(each, by(each)).length > 0)))) / some.length).toFixed(0)}%`;
    const kinds = Map.groupBy(
      some.flatMap((each) => doubts(each, weights)[0]?.kind ?? []),
      (kind) => kind,
    );
    return {
      claims: some.length,
      "its set left out": share(({ group }) => without.get(group)!),
      "its fifth left out": share((each) => folds[cases.indexOf(each) % FOLDS]!),
      fitted: share(() => weights),
      by: [...kinds].map(([kind, { length }]) => `${kind} ${length}`).join(", "),
    };
  };
  const rows = [
    ...Map.groupBy(cases, ({ set, label, how }) => `${set}: ${how ? "false" : label}`),
    ...Map.groupBy(
      cases.filter(({ how }) => how),
      ({ how }) => `all notes: ${how}`,
    ),
  ];
  console.log(title);
  console.table(Object.fromEntries(rows.map(([name, some]) => [name, row(some)])));
  for (const each of process.env.BRAIN_FIT_VERBOSE ? cases : []) {
    const [doubt] = doubts(each, weights);
    if (each.label !== "partial" && (each.label === "supported") === (doubt !== undefined))
      console.log([title, each.set, each.how ?? each.label, each.claim, doubt?.kind, doubt?.reason].join(" | "));
  }
  return weights;
}

const all = await labelled();
const source = { collection: "c", path: "a.md" };
const skipped = all.filter(({ claim }) => claimsOf(`${claim} [a.md]`, [source]).claims.length === 0);
console.log(`${skipped.length} of ${all.length} cited sentences get no verdict.`);
for (const { claim } of process.env.BRAIN_FIT_VERBOSE ? skipped : []) console.log(`No verdict | ${claim}`);
const cases = all.map((each): Case => {
  const findings = examine(
    each.claim,
    each.sources.map((source) => outlineOf(source)),
  );
  return { ...each, findings, features: featuresOf(findings) };
});
await pullModels(context, ["checker"]);
mkdirSync(dirname(CACHE), { recursive: true });
const read: Case[] = [];
for (const each of cases) {
  const judged = await readStretches(each.findings.alignment, judge);
  read.push({ ...each, judged, features: featuresOf(each.findings, judged) });
}
await stopHost(config);
await writeWeights("src/answer/claims/weights.ts", "claims", {
  WITH_WORDS: report("Words", cases, WORDS),
  WITH_CHECKER: report("Checker", read, CHECKER),
});
