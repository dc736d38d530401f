/** Gives one claim a verdict for each place that it cites, with the source's own words. */

import { type Cited, isAtPlace } from "../../document/citations.ts";
import type { Citation, Hit } from "../../types.ts";
import { type Doubt, doubtsOf, examine, type Findings } from "./doubts.ts";
import { differsInDenial, isInLanguageOf, isQuoted, languagesOf, withPlainFigures } from "./languages.ts";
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

/** The weights are fitted on English. In other languages a claim is about something else below this share of its terms. */
const FOREIGN_COVERAGE = 0.3;
/** A claim with this share of its terms in the source is in the source's language, whatever its small words suggest. */
const SAME_LANGUAGE_COVERAGE = 0.6;
/** Below this share, what a claim adds may be the opposite of its source, and only English has a way to tell. */
const RETOLD_COVERAGE = 0.75;

function coverage({ alignment: { claim, present } }: Findings): number {
  return present.size / (claim.terms.length || 1);
}

function plainDoubts(findings: Findings): Doubt[] {
  return doubtsOf(findings, WITH_WORDS).filter(
    ({ kind }) => kind !== "unstated" || coverage(findings) < FOREIGN_COVERAGE,
  );
}

/** The doubts about a claim in its source's language, the most definite first. */
export async function doubtsAbout(findings: Findings, judge?: Judge): Promise<Doubt[]> {
  if (findings.alignment.outlines[0]!.language !== "en") return plainDoubts(findings);
  const judged = judge && (await readStretches(findings.alignment, judge));
  return doubtsOf(findings, judged ? WITH_CHECKER : WITH_WORDS, judged);
}

/** `unjudged` says why a claim that nothing speaks against is not supported either. */
type Assessment = { findings: Findings; doubt?: Doubt; unjudged?: string };

/** Outside English no checker reads a claim, and no weights were fitted, so only a close retelling counts as judged. */
function whyUnjudged(findings: Findings): string | undefined {
  if (differsInDenial(findings.alignment)) return "only one of the claim and the cited text has a negation";
  const isReworded = coverage(findings) < RETOLD_COVERAGE || doubtsOf(findings, WITH_WORDS).length > 0;
  return isReworded ? "a rewording can be judged only in English" : undefined;
}

/** All that a sentence cites is read together, since it may take a fact from each. */
async function assess(claim: string, cited: number[], checking: Checking): Promise<Assessment> {
  const sources = cited.map((at) => checking.sources[at]!);
  const own = await Promise.all(cited.map(checking.outlineAt));
  const { outlines, writtenIn, areKnown } = languagesOf(claim, checking.answer, own, sources);
  const found = examine(claim, outlines, checking.owner, writtenIn);
  const foreign =
    coverage(found) < SAME_LANGUAGE_COVERAGE && !outlines.some((each) => isInLanguageOf(each, claim, checking.answer));
  const findings = areKnown ? found : withPlainFigures(found, sources);
  if (foreign) {
    // Words cannot be compared across languages, though figures can.
    const doubt = doubtsOf(findings, WITH_WORDS).find(({ kind }) => kind === "absentFigure");
    return { findings, doubt, unjudged: "the cited text is in another language" };
  }
  const isEnglish = areKnown && outlines[0]!.language === "en";
  const [doubt] = isEnglish ? await doubtsAbout(findings, checking.judge) : plainDoubts(findings);
  if (isEnglish || isQuoted(findings.alignment)) return { findings, doubt };
  return { findings, doubt, unjudged: areKnown ? whyUnjudged(findings) : "the check cannot read this language" };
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
  const placed = placesOf(shown, checking.sources).map(({ name, sources }): Citation => {
    if (!assessed || sources.length === 0) {
      return { ...unknown, verdict: "unknown-source", reason: `${name} is not one of the sources` };
    }
    const { findings, doubt, unjudged } = assessed;
    const outlines = sources.map((at) => findings.alignment.outlines[together.indexOf(at)]!);
    const own = findings.alignment.ranked.filter(({ outline }) => outlines.includes(outline));
    const best = own.find(({ statement }) => statement === doubt?.statement) ?? own[0];
    const source = sources[best ? outlines.indexOf(best.outline) : 0]!;
    const found = { claim, source, quote: best?.statement.quote.replace(/\s+/g, " ") ?? null };
    if (doubt) return { ...found, verdict: "unsupported", reason: doubt.reason };
    if (unjudged) return { ...found, verdict: "unchecked", reason: unjudged };
    const isIdle = !best && findings.alignment.ranked.length > 0;
    return isIdle
      ? { ...found, verdict: "unsupported", reason: "the cited text seems to be about something else" }
      : { ...found, verdict: "supported" };
  });
  if (assessed?.doubt?.kind === "figure" || assessed?.doubt?.kind === "absentFigure")
    for (const each of placed) checking.wrongFigures?.add(each);
  return [...placed, ...misplaced];
}
