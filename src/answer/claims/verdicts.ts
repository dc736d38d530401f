/** Gives one claim a verdict for each place that it cites, with the source's own words. */

import { type Cited, isAtPlace } from "../../document/citations.ts";
import { votesOf } from "../../language/analyse.ts";
import { electLanguage, LANGUAGES } from "../../language/languages.ts";
import { runs, tokenize } from "../../language/tokenize.ts";
import type { Citation, Hit } from "../../types.ts";
import { unitOf } from "./amounts.ts";
import { type Doubt, doubtsOf, examine, type Findings } from "./doubts.ts";
import { type Figure, figuresOf } from "./figures.ts";
import type { Outline } from "./outline.ts";
import { unshownPlace } from "./places.ts";
import { type Judge, readStretches } from "./premises.ts";
import type { Claim } from "./split.ts";
import { WITH_CHECKER, WITH_WORDS } from "./weights.ts";

export type Checking = {
  sources: Hit[];
  outlineAt(source: number): Promise<Outline>;
  judge?: Judge;
  owner: string;
  /** Shows the language of a claim that is too short to. */
  answer: string;
  /** Collects the verdicts that doubt a figure. */
  wrongFigures?: Set<Citation>;
};

/** "4万" and "40 bin" are 40,000, in words that we do not read. */
const FOREIGN_SCALE = /^\D{0,4}[\d.,]+ ?(?:[万萬千亿億만]|bin\b|mil|mio|mrd|tausend|тыс|млн|млрд)/i;
/** The weights are fitted on English. In other languages a claim is about something else below this share of its terms. */
const FOREIGN_COVERAGE = 0.3;
/** A claim with this share of its terms in the source is in the source's language, whatever its small words suggest. */
const SAME_LANGUAGE_COVERAGE = 0.6;

function coverage({ alignment: { claim, present } }: Findings): number {
  return present.size / (claim.terms.length || 1);
}

/** Whether two amounts have the same digits, and signs that say in any language that they differ: "$20k" and "€20M". */
function differInMarks(one: Figure, other: Figure): boolean {
  const digits = ({ written }: Figure): string => written.replace(/\D/g, "");
  const isMarked = ({ amount }: Figure): boolean =>
    Boolean(amount?.scaled || (unitOf(amount) && unitOf(amount)!.system !== "unknown"));
  return digits(one) === digits(other) && isMarked(one) && isMarked(other);
}

/** Dates and numbers in words are read in English only, so elsewhere a figure is absent only by its digits and signs. */
function withPlainFigures(findings: Findings, sources: Hit[]): Findings {
  const { text } = findings.alignment.claim;
  const source = sources.map((each) => `${each.date} ${each.text}`).join("\n");
  const numbers = new Set(source.match(/\d+/g)?.map(Number));
  const isRead = (whole: string, { start }: Figure): boolean => !FOREIGN_SCALE.test(whole.slice(start, start + 40));
  const isPlainlyAbsent = (figure: Figure): boolean =>
    figure.written.match(/\d+/g)?.some((digits) => !numbers.has(+digits)) ||
    figuresOf(source, false).some((each) => isRead(source, each) && differInMarks(each, figure));
  const figures = findings.figures.filter(
    ({ terms: [term], absent }) => !absent || (isRead(text, term!.figure!) && isPlainlyAbsent(term!.figure!)),
  );
  return { ...findings, figures };
}

/** The doubts about a claim in its source's language, the most definite first. */
export async function doubtsAbout(findings: Findings, judge?: Judge): Promise<Doubt[]> {
  if (findings.alignment.outlines[0]!.language !== "en") {
    return doubtsOf(findings, WITH_WORDS).filter(
      ({ kind }) => kind !== "unstated" || coverage(findings) < FOREIGN_COVERAGE,
    );
  }
  const judged = judge && (await readStretches(findings.alignment, judge));
  return doubtsOf(findings, judged ? WITH_CHECKER : WITH_WORDS, judged);
}

function isInLanguageOf({ language }: Outline, claim: string, answer: string): boolean {
  const elect = (text: string): ReturnType<typeof electLanguage> =>
    electLanguage(
      runs(text.slice(0, 1000)).map((run) => votesOf(run, tokenize(run))),
      [language, ...LANGUAGES],
    );
  const own = elect(claim);
  return (own.votes >= 2 ? own : elect(answer)).language === language;
}

/** All that a sentence cites is read together, since it may take a fact from each. */
async function assess(
  claim: string,
  cited: number[],
  checking: Checking,
): Promise<{ findings: Findings; doubt?: Doubt; foreign: boolean }> {
  const outlines = await Promise.all(cited.map(checking.outlineAt));
  const found = examine(claim, outlines, checking.owner);
  const foreign =
    coverage(found) < SAME_LANGUAGE_COVERAGE && !outlines.some((each) => isInLanguageOf(each, claim, checking.answer));
  const sources = cited.map((at) => checking.sources[at]!);
  const findings = foreign || outlines[0]!.language !== "en" ? withPlainFigures(found, sources) : found;
  if (!foreign) return { findings, foreign, doubt: (await doubtsAbout(findings, checking.judge))[0] };
  // Words cannot be compared across languages, though figures can.
  return { findings, foreign, doubt: doubtsOf(findings, WITH_WORDS).find(({ kind }) => kind === "absentFigure") };
}

/** The sources behind each name. A file that is cited at two places that were shown apart counts as two. */
function placesOf(cited: Cited[], sources: Hit[]): Cited[] {
  const narrowed = cited.map((each) => {
    const there = each.sources.filter((at) => isAtPlace(sources[at]!, each));
    const isRepeated = cited.some((other) => other !== each && other.sources.includes(there[0]!));
    return isRepeated ? { ...each, sources: there } : each;
  });
  return [...new Map(narrowed.map((each) => [each.sources.toSorted().join() || each.name, each])).values()];
}

export async function verdictsOn({ text: claim, cited }: Claim, checking: Checking): Promise<Citation[]> {
  const unknown = { claim, source: null, quote: null };
  if (cited.length === 0) return [{ ...unknown, verdict: "uncited", reason: "it cites no note" }];
  const unshown = new Set(cited.flatMap((each) => unshownPlace(each, checking.sources) ?? []));
  const shown = cited.filter((each) => !unshownPlace(each, checking.sources));
  const misplaced = [...unshown].map((reason): Citation => ({ ...unknown, verdict: "unknown-source", reason }));
  const together = [...new Set(cited.flatMap(({ sources }) => sources))];
  const assessed = together.length > 0 ? await assess(claim, together, checking) : undefined;
  const all = await Promise.all(together.map(checking.outlineAt));
  const placed = placesOf(shown, checking.sources).map(({ name, sources }): Citation => {
    if (!assessed || sources.length === 0) {
      return { ...unknown, verdict: "unknown-source", reason: `${name} is not one of the sources` };
    }
    const { findings, doubt, foreign } = assessed;
    const outlines = sources.map((at) => all[together.indexOf(at)]!);
    const own = findings.alignment.ranked.filter(({ outline }) => outlines.includes(outline));
    const best = own.find(({ statement }) => statement === doubt?.statement) ?? own[0];
    const source = sources[best ? outlines.indexOf(best.outline) : 0]!;
    const found = { claim, source, quote: best?.statement.quote.replace(/\s+/g, " ") ?? null };
    if (doubt) return { ...found, verdict: "unsupported", reason: doubt.reason };
    if (foreign) return { ...found, verdict: "unchecked", reason: "the cited text is in another language" };
    const isIdle = !best && findings.alignment.ranked.length > 0;
    return isIdle
      ? { ...found, verdict: "unsupported", reason: "the cited text seems to be about something else" }
      : { ...found, verdict: "supported" };
  });
  if (assessed?.doubt?.kind === "figure" || assessed?.doubt?.kind === "absentFigure")
    for (const each of placed) checking.wrongFigures?.add(each);
  return [...placed, ...misplaced];
}
