/** With no model to write: the stretch of the notes that most likely answers the question, quoted and cited. */

import { citationName } from "../../document/citations.ts";
import { wordCount } from "../../document/segments.ts";
import { toBrainError } from "../../errors.ts";
import type { Reader } from "../../models/model.ts";
import { openReader } from "../../models/reader.ts";
import { preferring } from "../../platform/preferring.ts";
import { coverageIn } from "../../search/reading.ts";
import { type AnalysedQuery, type Found, isTemplate, type Retrieved, timeliness } from "../../search/search.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { AskResult, Source } from "../../types.ts";
import { type Features, weightedSum, weightsOf } from "../../vectors/linear.ts";
import { sum } from "../../vectors/numbers.ts";
import { grade } from "../gate.ts";
import type { Prepared } from "../prepare.ts";
import { asksForFact, DIGIT, type Piece, piecesOf } from "./pieces.ts";
import { QUOTING } from "./quoting.fitted.ts";
import { linesAt, markdownOf, type Quotation, withListAddresses, wordsOf } from "./render.ts";
import { withSpans } from "./spans.ts";
import { COMPLETE, chooseStretches, type Weighed } from "./stretches.ts";

export type Quoted = Required<Pick<AskResult, "answer" | "evidence" | "sources" | "citations" | "quotes">>;
/** `pieces` are in reading order, and `stretches` best first. */
export type Reading = { pieces: Weighed[]; stretches: Weighed[][]; level: keyof typeof QUOTING };

const PASSAGES = 12;
/** What the reader reads in two thirds of a second on two cores. */
const READ_PASSAGES = 4;
/** For the whole answer, its headings and citations included. */
const MOST_WORDS = 200;
/** The share of a question's words that a line must exceed to be marked in an answer that is not sure. */
const CLEAR_MATCH = 0.6;
const UNCOUNTED = "This is quoted, not counted: no list or entries were found to count.";
const UNSURE = "Not sure. The closest passages:";

/**
 * They were put in an order that varies what a model is shown. What one embeds shares its score, and stays behind it.
 * A linked note scores low however much it is needed.
 */
function bestOf(found: Found[]): Found[] {
  const ranked = found.toSorted((a, b) => b.candidate.score - a.candidate.score);
  return ranked.filter(({ candidate }, at) => at < PASSAGES || candidate.via !== undefined);
}

async function eligiblePieces({ store }: Workspace, { found, retrieved, lastAnswer }: Prepared): Promise<Piece[]> {
  const { query } = retrieved;
  // A blank form is no answer, nor is a note of another day to a question about "yesterday".
  const filled = preferring(found, ({ hit }) => !isTemplate(hit.path, query));
  const isDated = query.period?.relative;
  const timely = preferring(filled, ({ candidate }) => !isDated || timeliness(candidate, query.period) >= 0.6);
  const all = await piecesOf(store, bestOf(timely), retrieved);
  // A new question is not told the last answer again, unless it asks for something that stands in it.
  const said = lastAnswer?.replaceAll("*", "") ?? "";
  const isNew = ({ units, text, from }: Piece): boolean =>
    !units.every((unit) => said.includes(unit.text.replaceAll("*", ""))) ||
    coverageIn(text, query) > (from === all[0]!.from ? 0 : CLEAR_MATCH);
  const fresh = all.filter(isNew);
  // Saying it again is still better than another note that has no word of the question.
  const isRelated = ({ from, text }: Piece): boolean =>
    from.passage.documentId === all[0]!.from.passage.documentId || coverageIn(text, query) > 0;
  return fresh.some(isRelated) ? all.filter(({ from }) => fresh.some((piece) => piece.from === from)) : all;
}

export function quotingWeights({ reranker }: Retrieved): Features {
  return reranker ? weightsOf(QUOTING.reranked, reranker.id) : QUOTING.words;
}

export function weighed(pieces: Piece[], weights: Features): Weighed[] {
  const sums = pieces.map(({ features }) => weightedSum(weights, features));
  const best = Math.max(...sums);
  const odds = sums.map((each) => Math.exp(each - best));
  const total = sum(odds);
  return pieces.map((piece, at) => ({ ...piece, chance: odds[at]! / total }));
}

const likeliestFirst = (pieces: Weighed[]): Weighed[] => pieces.toSorted((a, b) => b.chance - a.chance);

/** A reader that fails leaves the pieces as they were weighed without it. */
export async function readPassages(
  workspace: Workspace,
  prepared: Prepared,
  reader: Reader | null,
  signal?: AbortSignal,
): Promise<Reading> {
  const { retrieved } = prepared;
  let level: Reading["level"] = retrieved.reranker ? "reranked" : "words";
  let pieces = weighed(await eligiblePieces(workspace, prepared), quotingWeights(retrieved));
  try {
    if (reader && pieces.length > 0) {
      const passages = [...new Set(likeliestFirst(pieces).map(({ from }) => from))].slice(0, READ_PASSAGES);
      pieces = weighed(await withSpans(pieces, passages, retrieved.question, reader, signal), QUOTING.read);
      level = "read";
    }
  } catch (error) {
    signal?.throwIfAborted();
    const { message, fix } = toBrainError(error);
    workspace.notify({ type: "warning", message: `The quotes were chosen without the reader. ${message}`, fix });
  }
  return { pieces, level, stretches: chooseStretches(pieces, asksForFact(retrieved.query)) };
}

/** The reader's opinion of the first stretch, where it has read it. */
export function readerFeatures({ stretches: [first = []] }: Reading): Features {
  const { margin, hasSpan } = likeliestFirst(first)[0]?.features ?? {};
  return margin === undefined ? {} : { margin, hasSpan: hasSpan! };
}

/** The reader's span, or else the sentence, item or row that matches best among several. A doubtful one is not marked. */
function answeringWords(stretch: Weighed[], query: AnalysedQuery, isSure: boolean): string | undefined {
  const { span, units, features } = likeliestFirst(stretch)[0]!;
  if (span && (isSure || features.margin! > 0)) return span;
  if (stretch.flatMap((piece) => piece.units).length === 1) return undefined;
  const worth = (text: string): number => coverageIn(text, query) + Number(features.figure! > 0 && DIGIT.test(text));
  const lines = units.flatMap(({ kind, text }) => (kind === "code" ? [] : text.trim()));
  // A lead-in or a mere label only repeats the question.
  const [best] = preferring(lines, (text) => wordCount(text) > 2 && !/[:?：？]$/.test(text)).sort(
    (a, b) => worth(b) - worth(a),
  );
  // A way or a reason follows the line that states the problem in the question's own words.
  const isLast = best === stretch.at(-1)!.units.at(-1)!.text.trim();
  if (!best || (!isLast && !asksForFact(query) && coverageIn(best, query) >= COMPLETE)) return undefined;
  return worth(best) > (isSure ? 0 : CLEAR_MATCH) ? best : undefined;
}

/** The opening of what a stretch embeds from another note, or leads up to. */
function embeddedBy(quotation: Quotation, pieces: Piece[]): Piece[] {
  const [first = 0, last = 0] = linesAt(quotation) ?? [];
  return pieces.filter(({ from }, at) => {
    const { embeddedIn, embeddedAt = -1 }: Partial<Source> = from.hit;
    // An embed often stands on a line of its own, after a blank one.
    const isHere = embeddedIn === citationName(quotation.from.hit) && embeddedAt >= first && embeddedAt <= last + 2;
    return isHere && pieces[at - 1]?.from !== from;
  });
}

function quotationsOf({ stretches, pieces }: Reading): Quotation[] {
  const quotationOf = (stretch: Piece[]): Quotation => {
    const [{ from, sender }, units] = [stretch[0]!, stretch.flatMap((piece) => piece.units)];
    // A lead-in at the end would promise what is not shown.
    const isLeadIn = units.length > 1 && units.at(-1)!.kind === "sentence" && /[:：]$/.test(units.at(-1)!.text);
    return {
      from,
      sender,
      units: isLeadIn && embeddedBy({ from, units }, pieces).length === 0 ? units.slice(0, -1) : units,
    };
  };
  const shown = new Set<Piece>(stretches.flat());
  return stretches
    .map(quotationOf)
    .flatMap((quotation) => [
      quotation,
      ...embeddedBy(quotation, pieces).flatMap((piece) => (shown.has(piece) ? [] : quotationOf([piece]))),
    ]);
}

export async function quote(
  workspace: Workspace,
  prepared: Prepared,
  signal?: AbortSignal,
  reader?: Reader | null,
): Promise<Quoted> {
  const { retrieved } = prepared;
  // The reader knows only English, as the notes and the question are where such a reranker has read them.
  const wanted =
    reader === undefined && prepared.smallReranker?.englishOnly && workspace.config.settings["answer.reader"];
  const reading = await readPassages(workspace, prepared, (wanted ? openReader(workspace) : reader) ?? null, signal);
  const graded =
    reading.level === "read" ? grade(workspace.config, retrieved, readerFeatures(reading)) : prepared.evidence;
  // The question has passed the gate, or was asked anyway.
  const evidence = graded === "none" && prepared.evidence !== "none" ? "thin" : graded;
  const opening = evidence === "strong" ? [] : [UNSURE];
  const closing = prepared.plan.kind === "count" ? [UNCOUNTED] : [];
  const chosen = quotationsOf(reading);
  if (chosen[0]) chosen[0].span = answeringWords(reading.stretches[0]!, retrieved.query, evidence === "strong");
  const quotations = chosen.map(withListAddresses);
  const answer = (): string =>
    [...opening, ...quotations.map((each, at) => markdownOf(each, quotations[at - 1])), ...closing].join("\n\n");
  while (quotations.length > 1 && wordCount(answer()) > MOST_WORDS) quotations.pop();
  // A list's bullets count as words too.
  while ((quotations[0]?.units.length ?? 0) > 1 && wordCount(answer()) > MOST_WORDS) quotations[0]!.units.pop();
  const passages = [...new Set(quotations.map(({ from }) => from))];
  const quotes = quotations.map((quotation) => {
    const text = wordsOf(quotation);
    const start = quotation.span ? text.indexOf(quotation.span) : -1;
    const mark: [number, number] = [start, start + (quotation.span?.length ?? 0)];
    return { text, source: passages.indexOf(quotation.from), ...(start >= 0 && { mark }) };
  });
  return {
    answer: quotations.length > 0 ? answer() : "The matching notes have no text to quote.",
    evidence,
    sources: (passages.length > 0 ? passages : prepared.found).map(({ hit }) => ({
      ...hit,
      cited: passages.length > 0,
    })),
    citations: quotes.map(({ text, source }) => ({ claim: text, source, verdict: "supported", quote: text })),
    quotes,
  };
}
