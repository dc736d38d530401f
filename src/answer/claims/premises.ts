/** What the checker reads: short stretches of the source, as clean text under what they stand under. */
import type { ClaimPair, Judgement } from "../../models/model.ts";
import { type Alignment, cover } from "./align.ts";
import type { Outline, Part, Statement } from "./outline.ts";
import type { Phrase } from "./phrase.ts";

/** Null when the checker cannot be asked. */
export type Judge = (pairs: ClaimPair[]) => Promise<Judgement[] | null>;
/** `statement` is the one to quote if the stretch disagrees with the claim, and no earlier stretch does. */
type Stretch = { pair: ClaimPair; statement: Statement };
export type Judged = Judgement & { statement: Statement };

/** The checker's time grows with the length of what it reads. */
const STATEMENT_WORDS = 70;
const CONTEXT_WORDS = 16;
const CLAIM_WORDS = 100;

function firstWords(text: string, most: number): string {
  return text
    .split(" ", most)
    .join(" ")
    .slice(0, 12 * most);
}

/** The checker cannot reckon, so "24 months" and "tomorrow" are given to it as the claim's "two years" and "8 May". */
function inClaimsFigures({ matches }: Alignment, part: Part): string {
  const same = new Map([...matches(part)].flatMap(([term, found]) => found.map((each) => [each, term])));
  return part.terms.reduceRight((text, each) => {
    const [from, to] = [each.figure, same.get(each)?.figure];
    if (!from || !to || to.loose) return text;
    if (from.start === from.end) return `${text.slice(0, from.start)}(${to.written}) ${text.slice(from.start)}`;
    const [was, is] = [from.amount, to.amount];
    const isConverted =
      was && is && !from.loose && (was.readings[0]!.value !== is.readings[0]!.value || was.scaled || is.scaled);
    return isConverted ? text.slice(0, from.start) + to.written + text.slice(from.end) : text;
  }, part.text);
}

/** Of a long statement, the words around those that it shares with the claim. */
function excerpt(alignment: Alignment, part: Part): string {
  const text = inClaimsFigures(alignment, part);
  if (text.split(" ").length <= STATEMENT_WORDS) return firstWords(text, STATEMENT_WORDS);
  const starts = [...alignment.matches(part).values()]
    .flat()
    .map(({ start }) => start)
    .slice(0, 200);
  const within = (from: number): number =>
    starts.filter((start) => start >= from && start < from + 5 * STATEMENT_WORDS).length;
  const from = starts.reduce((a, b) => (within(b) > within(a) ? b : a), 0);
  return firstWords(text.slice(text.lastIndexOf(" ", from - 40) + 1), STATEMENT_WORDS);
}

/** Of what stands above a statement, only the nearest and whatever adds a term of the claim: the rest distracts. */
function premise(alignment: Alignment, outline: Outline, statements: Statement[]): string {
  const { matches } = alignment;
  const covered = new Set(statements.flatMap(({ own }) => [...matches(own).keys()]));
  const adds = (phrase: Phrase): boolean => {
    const before = covered.size;
    for (const term of matches(phrase).keys()) covered.add(term);
    return covered.size > before;
  };
  const lead = ({ text }: Phrase): string =>
    firstWords(text, CONTEXT_WORDS)
      .replace(/[.:]$/, "")
      .replace(/(?<!\?)$/, ":");
  const seen = new Set<Phrase>(statements.map(({ own }) => own));
  const pieces = statements.map(({ own, context }) => {
    const above = context.toReversed().filter(({ role }) => role !== "speaker");
    const shown = above.filter((part, at) => !seen.has(part) && (adds(part) || at === 0)).reverse();
    for (const part of shown) seen.add(part);
    const speaker = context.slice(-1).filter(({ role }) => role === "speaker");
    return [...[...shown, ...speaker].map(lead), excerpt(alignment, own).replace(/(?<![.!?:])$/, ".")].join(" ");
  });
  const { title, date } = outline;
  const day = adds(date) && new Date(date.text).toLocaleDateString("en-US", { dateStyle: "long", timeZone: "UTC" });
  return [...(day ? [`On ${day}:`] : []), ...(adds(title) ? [lead(title)] : []), ...pieces].join(" ");
}

/**
 * Three stretches, which may be the same: the statements that have most of the claim between them; the best with the one
 * that follows, where the outcome or the answer often stands; and the two runners-up. None if no statement has a term.
 */
function stretchesFor(alignment: Alignment): Stretch[] {
  const [best, ...others] = alignment.ranked;
  if (!best) return [];
  const order = alignment.outlines.flatMap(({ statements }) => statements);
  const claim = firstWords(alignment.claim.text, CLAIM_WORDS);
  const stretch = (statements: Statement[]): Stretch => {
    const source = premise(
      alignment,
      best.outline,
      statements.toSorted((a, b) => order.indexOf(a) - order.indexOf(b)),
    );
    return { pair: { source, claim }, statement: statements[0]! };
  };
  const at = best.outline.statements.indexOf(best.statement);
  const joined = stretch(cover(alignment).map(({ statement }) => statement));
  return [
    joined,
    stretch(best.outline.statements.slice(at, at + 2).reverse()),
    others.length > 0 ? stretch(others.slice(0, 2).map(({ statement }) => statement)) : joined,
  ];
}

/** Has `judge` read each different pair once. */
export async function readStretches(alignment: Alignment, judge: Judge): Promise<Judged[] | undefined> {
  const stretches = stretchesFor(alignment);
  const pairs = [...new Map(stretches.map(({ pair }) => [pair.source, pair])).values()];
  const judgements = pairs.length > 0 ? await judge(pairs) : null;
  if (!judgements) return undefined;
  return stretches.map(({ pair, statement }) => ({
    statement,
    ...judgements[pairs.findIndex(({ source }) => source === pair.source)]!,
  }));
}
