/** Weighs what words, structure and the checker say of one claim, and names the reason to doubt it. */
import type { LanguageCode } from "../../language/all.ts";
import type { Language } from "../../language/languages.ts";
import { type Features, weightedSum } from "../../vectors/linear.ts";
import { largest, sum } from "../../vectors/numbers.ts";
import { type Alignment, align, cover } from "./align.ts";
import { figureMismatches, type Mismatch, nameMismatches } from "./details.ts";
import type { Outline, Statement } from "./outline.ts";
import { type Phrase, phraseOf, type Term } from "./phrase.ts";
import { negation, opposite, type Reversal } from "./polarity.ts";
import type { Judged } from "./premises.ts";

/** All that can be told of a claim without a model. */
export type Findings = {
  alignment: Alignment;
  figures: Mismatch[];
  names: Mismatch[];
  reversals: (Reversal | undefined)[];
};

/** For the first three the source has another in its place: `name` by its layout, and `nameInProse` by its wording. */
export type Kind = "figure" | "name" | "nameInProse" | "absentFigure" | "absentName" | "contradicted" | "unstated";
export type Doubt = { kind: Kind; reason: string; statement?: Statement; byChecker?: boolean };

/** Two logistic models, and the score above which each kind of doubt is raised. */
export type Weights = { contradicted: Features; unstated: Features; thresholds: Record<Kind, number> };

const LONGEST_CLAIM = 2000;
const LABEL = /^[^\d:—–]{1,40}(?::| [—–-]) (?=.*\p{L})/u;
/** Up to this many terms, a claim's length says nothing. */
const SHORT_CLAIM = 6;
/** From this many on, the checker calls a claim contradicted for a part that it was not shown. */
const LONG_CLAIM = 10;
/** A claim's first terms are mostly its subject, and its last ones are where a writer adds something. */
const END_TERMS = 3;
/** Log-odds below this are all one "no", for a contradiction and for another subject alike. */
const NO_ENTAILMENT = -3;
/** Few of the sources that the weights were fitted on have more statements. */
const LONG_SOURCE = 300;
/** Others, such as "APOE4" and "K8s", are codes, and the same thing often goes by several. */
const PLAIN_NAME = /^(?:\p{Lu}[\p{Ll}'’]*(?: |$))+$/u;
const UNREAD = { entailment: 0, contradiction: 0 };
const QUOTED_CHARACTERS = 200;

/** `owner` is a name that may stand in a claim without being in its source. */
function claimOf(text: string, language: Language, writtenIn: LanguageCode | undefined, owner: string): Phrase {
  const own = new Set(phraseOf(owner, language, "en").terms.map(({ word }) => word));
  const whole = phraseOf(text.slice(0, LONGEST_CLAIM), language, writtenIn);
  const terms = whole.terms.filter(({ word }) => !own.has(word));
  const names = whole.names.filter((name) => name.terms.every((term) => terms.includes(term)));
  return { ...whole, terms, names, initials: terms.map(({ word }) => word[0] ?? " ").join("") };
}

export function examine(claim: string, outlines: Outline[], owner = "", writtenIn = outlines[0]!.readIn): Findings {
  const aligned = (text: string): Alignment => align(claimOf(text, outlines[0]!.language, writtenIn, owner), outlines);
  const whole = aligned(claim);
  // A label in the writer's own words, as in "Key outcome: …", claims nothing.
  const label = LABEL.exec(claim)?.[0].length ?? 0;
  const isOwnLabel = whole.claim.terms.some((term) => term.start < label && !whole.present.has(term));
  const alignment = isOwnLabel ? aligned(claim.slice(label)) : whole;
  return {
    alignment,
    figures: figureMismatches(alignment),
    names: nameMismatches(alignment),
    reversals: [negation(alignment), opposite(alignment)],
  };
}

/** The longest run of the claim's terms that the source lacks. */
function longestGap({ claim, present }: Alignment): Term[] {
  let [longest, run]: [Term[], Term[]] = [[], []];
  for (const term of claim.terms) {
    run = present.has(term) ? [] : [...run, term];
    if (run.length > longest.length) longest = run;
  }
  return longest;
}

/** The share of the claim's neighbouring terms that are neighbours in the source too. */
function pairCoverage({ claim, matches, ranked }: Alignment): number {
  const isPair = (own: Phrase, first: Term, second: Term): boolean => {
    const places = (term: Term): number[] => (matches(own).get(term) ?? []).map((each) => own.terms.indexOf(each));
    return places(first).some((one) => places(second).some((other) => Math.abs(one - other) <= 2));
  };
  const close = ranked.slice(0, 20);
  const pairs = claim.terms
    .slice(1)
    .filter((term, at) => close.some(({ statement }) => isPair(statement.own, claim.terms[at]!, term)));
  return (pairs.length + 1) / (claim.terms.length + 1);
}

function logOdds(probability: number): number {
  return Math.log((probability + 1e-3) / (1 - probability + 1e-3));
}

export function featuresOf({ alignment, names, reversals }: Findings, judged: Judged[] = []): Features {
  const { claim, outlines, present, global, ranked } = alignment;
  // Longer words are rarer, and say more about a subject.
  const mass = (terms: Term[]): number => sum(terms.map(({ word }) => Math.min(10, word.length || 6)));
  const share = (has: (term: Term) => boolean): number => (mass(claim.terms.filter(has)) + 1) / (mass(claim.terms) + 1);
  const inBest = (chosen: Alignment["ranked"]): number =>
    share((term) => global.has(term) || chosen.some(({ terms }) => terms.has(term)));
  const lacking = (terms: Term[]): number => terms.filter((term) => !present.has(term)).length / END_TERMS;
  const entailment = logOdds(largest(judged.slice(0, 2).map((each) => each.entailment)));
  const [joined = UNREAD, followed = UNREAD, runnersUp = UNREAD] = judged;
  const absent = names.filter((name) => name.absent);
  const unknown = absent.flatMap(({ terms }) => terms);
  return {
    sourceCoverage: share((term) => present.has(term)),
    statementCoverage: inBest(ranked.slice(0, 1)),
    jointCoverage: inBest(cover(alignment)),
    pairCoverage: pairCoverage(alignment),
    restCoverage: share((term) => global.has(term) || ranked[0]?.terms.has(term) || unknown.includes(term)),
    logLength: Math.log(Math.max(1, claim.terms.length / SHORT_CLAIM)),
    logLongLength: Math.log(Math.max(1, claim.terms.length / LONG_CLAIM)),
    logClauses: Math.log(1 + (claim.terms.at(-1)?.clause ?? 0)),
    // A long source has many of a claim's words by chance.
    logStatements: Math.log(1 + Math.min(LONG_SOURCE, sum(outlines.map(({ statements }) => statements.length)))),
    logGap: Math.log(1 + longestGap(alignment).length),
    absentName: Number(absent.some(({ written }) => PLAIN_NAME.test(written))),
    absentCode: Number(absent.some(({ written }) => !PLAIN_NAME.test(written))),
    absentStart: lacking(claim.terms.slice(0, END_TERMS)),
    absentEnd: lacking(claim.terms.slice(-END_TERMS)),
    negation: reversals[0]?.strength ?? 0,
    opposite: reversals[1]?.strength ?? 0,
    entailment,
    clearEntailment: Math.max(0, entailment - NO_ENTAILMENT),
    contradiction: (logOdds(joined.contradiction) + logOdds(followed.contradiction)) / 2,
    runnersUpEntailment: logOdds(runnersUp.entailment),
    runnersUpContradiction: logOdds(runnersUp.contradiction),
  };
}

/** A rival is likelier to be meant where the source does not have the detail at all. */
function displacement({ absent, margin }: Mismatch): number {
  return absent ? 2 * margin : margin;
}

function isInProse({ rival }: Mismatch): boolean {
  return rival?.part.role === "sentence";
}

export function scoresOf(
  findings: Findings,
  features: Features,
  weights: Omit<Weights, "thresholds">,
): Record<Kind, number> {
  return {
    figure: largest(findings.figures.map(displacement)),
    absentFigure: Number(findings.figures.some(({ absent }) => absent)),
    name: largest(findings.names.filter((each) => !isInProse(each)).map(displacement)),
    nameInProse: largest(findings.names.filter(isInProse).map(displacement)),
    // A loose paraphrase may name a thing in its own way, but a close retelling of one statement has no cause to.
    absentName: features.entailment! > 0 || !findings.names.some(({ absent }) => absent) ? 0 : features.restCoverage!,
    contradicted: weightedSum(weights.contradicted, features),
    unstated: weightedSum(weights.unstated, features),
  };
}

function inQuotes(text: string): string {
  return `“${text.length > QUOTED_CHARACTERS ? `${text.slice(0, QUOTED_CHARACTERS).replace(/ \S*$/, "")}…` : text}”`;
}

function displaced(mismatches: Mismatch[]): Omit<Doubt, "kind"> {
  const { written, rival } = mismatches.reduce((a, b) => (displacement(b) > displacement(a) ? b : a));
  return {
    reason: `the cited text has ${inQuotes(rival!.written)} here, not ${inQuotes(written)}`,
    statement: rival!.statement,
  };
}

function explain(
  kind: Kind,
  { alignment, figures, names, reversals }: Findings,
  judged: Judged[],
): Omit<Doubt, "kind"> {
  if (kind === "figure") return displaced(figures);
  if (kind === "name" || kind === "nameInProse")
    return displaced(names.filter((each) => isInProse(each) === (kind !== "name")));
  const most = largest(judged.map(({ contradiction }) => contradiction));
  const disagreeing =
    kind === "contradicted"
      ? (judged.find(({ contradiction }) => contradiction >= most / 2) ?? reversals.find(Boolean))
      : undefined;
  const statement = (disagreeing ?? alignment.ranked[0])?.statement;
  if (kind === "contradicted" && statement) {
    const lead =
      statement.own.role === "sentence" ? [] : statement.context.slice(-1).map(({ text }) => text.replace(/[.:]$/, ""));
    return {
      reason: `the cited text seems to disagree: ${inQuotes([...lead, statement.own.text].join(": "))}`,
      statement,
    };
  }
  const gap = longestGap(alignment);
  const missing = (kind === "absentFigure" ? figures : kind === "absentName" ? names : []).find(
    ({ absent }) => absent,
  )?.written;
  const words = missing ?? (gap[0] && alignment.claim.text.slice(gap[0].start, gap.at(-1)!.end));
  if (words) return { reason: `${inQuotes(words)} is not in the cited text` };
  return {
    reason: `the cited text does not seem to say this${statement ? `, only ${inQuotes(statement.own.text)}` : ""}`,
  };
}

/** Every doubt that passes its threshold, the most definite first. */
export function doubtsOf(findings: Findings, weights: Weights, judged?: Judged[]): Doubt[] {
  const scores = scoresOf(findings, featuresOf(findings, judged), weights);
  return (Object.keys(scores) as Kind[])
    .filter((kind) => scores[kind] > weights.thresholds[kind])
    .map((kind) => ({ kind, byChecker: judged !== undefined, ...explain(kind, findings, judged ?? []) }));
}
