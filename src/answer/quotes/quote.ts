/** With no model to write: the stretches of the notes that most likely answer the question, quoted and cited. */

import { citationName } from "../../document/citations.ts";
import type { Unit } from "../../document/units.ts";
import { toBrainError } from "../../errors.ts";
import { analyse } from "../../language/analyse.ts";
import type { Reader } from "../../models/model.ts";
import { openReader } from "../../models/reader.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { AskResult, Source } from "../../types.ts";
import { weightedSum } from "../../vectors/linear.ts";
import { grade } from "../gate.ts";
import type { Prepared } from "../prepare.ts";
import { eligibleStretches } from "./eligible.ts";
import { byReader, byReranker, byWords, contains, type Measured } from "./features.ts";
import { QUOTING } from "./quoting.fitted.ts";
import { linesAt, markdownOf, type Quotation, wordsOf } from "./render.ts";
import { type Stretch, wordCount } from "./stretches.ts";

export type Quoted = Required<Pick<AskResult, "answer" | "evidence" | "sources" | "citations" | "quotes">>;
/** `measured` is best first, and `all` in reading order. */
export type Reading = { measured: (Measured & { odds: number })[]; all: Stretch[]; level: keyof typeof QUOTING };

/** For the whole answer, its headings and citations included. */
const MOST_WORDS = 120;
const MOST_QUOTATIONS = 4;
/** A stretch with less than this share of the best one's odds is not worth anyone's time. Words alone judge less well. */
const LEAST_ODDS = { models: 0.02, words: 0.002 };
const UNSURE = "Not sure. The closest passages:";

/** A model that fails leaves the stretches as the step before measured them. */
export async function readStretches(
  workspace: Workspace,
  prepared: Prepared,
  reader: Reader | null,
  signal?: AbortSignal,
): Promise<Reading> {
  const { retrieved } = prepared;
  const all = await eligibleStretches(workspace.store, prepared);
  let [measured, level]: [Measured[], Reading["level"]] = [byWords(all, retrieved.query), "words"];
  // A larger reranker is too slow to ask twice, and an overview has no question for a model to answer.
  const isAsked = all.length > 0 && retrieved.query.terms.some(({ word, ofTime }) => !word.framing && !ofTime);
  try {
    if (isAsked && prepared.smallReranker) {
      [measured, level] = [await byReranker(measured, retrieved, prepared.smallReranker, signal), "reranked"];
      if (reader && !retrieved.evidence.broad)
        [measured, level] = [await byReader(measured, all, retrieved, reader, signal), "read"];
    }
  } catch (error) {
    signal?.throwIfAborted();
    const { message, fix } = toBrainError(error);
    workspace.notify({ type: "warning", message: `The quotes were chosen without a model. ${message}`, fix });
  }
  const sums = measured.map(({ features }) => weightedSum(QUOTING[level], features));
  const best = Math.max(...sums);
  const ranked = measured.map((each, at) => ({ ...each, odds: Math.exp(sums[at]! - best) }));
  return { all, level, measured: ranked.sort((a, b) => b.odds - a.odds) };
}

/** Neighbours become one quotation, in the place of the best of them. */
function quotationsOf(chosen: (Stretch & { span?: string })[]): Quotation[] {
  const joined = new Set<Stretch>();
  return chosen.flatMap((stretch) => {
    if (joined.has(stretch)) return [];
    const at = (place: number): (typeof chosen)[number] | undefined =>
      chosen.find((each) => each.from === stretch.from && each.place === place);
    let first = stretch.place;
    while (at(first - 1)) first--;
    const run = [];
    for (let next = at(first); next; next = at(next.place + 1)) run.push(next);
    for (const each of run) joined.add(each);
    return { from: stretch.from, units: run.flatMap(({ units }) => units), span: stretch.span };
  });
}

function answerOf(quotations: Quotation[], opening: string[]): string {
  return [...opening, ...quotations.map((each, at) => markdownOf(each, quotations[at - 1]))].join("\n\n");
}

/** The opening of what a stretch embeds from another note, or leads up to. */
function embeddedBy(stretch: Stretch, all: Stretch[]): Stretch[] {
  const [first = 0, last = 0] = linesAt(stretch) ?? [];
  return all.filter(({ from, place }) => {
    const { embeddedIn, embeddedAt = -1 }: Partial<Source> = from.hit;
    // An embed often stands on a line of its own, after a blank one.
    return (
      place === 0 && embeddedIn === citationName(stretch.from.hit) && embeddedAt >= first && embeddedAt <= last + 2
    );
  });
}

/** Its words in whole sentences, which a list of names or links has none of, up to what one quotation should have. */
function substanceOf({ units }: Stretch): number {
  const isSentence = ({ kind, text }: Unit): boolean =>
    kind === "sentence" && (text.match(/ \p{Ll}/gu)?.length ?? 0) >= 5;
  return Math.min(30, wordCount(units.flatMap((unit) => (isSentence(unit) ? unit.text : [])).join(" ")));
}

/** In the order in which stretches get their turn. */
function inTurn({ measured, all, level }: Reading, { retrieved, found }: Prepared): (Stretch & { span?: string })[] {
  if (retrieved.evidence.broad) {
    // Where the question's words only name the notes ("the March meetings"), what says most is quoted first.
    const { terms, language } = retrieved.query;
    const name = analyse(`${found[0]!.hit.title} ${found[0]!.hit.path}`, language).terms;
    const isAsked = terms.some((term) => !term.word.framing && !term.ofTime && !contains(name, term));
    const ordered = isAsked ? measured : measured.toSorted((a, b) => substanceOf(b) - substanceOf(a));
    const firsts = Map.groupBy(ordered, ({ from }) => `${from.passage.documentId} ${from.hit.date}`);
    if (firsts.size > 1) return [...[...firsts.values()].map(([first]) => first!), ...ordered];
    if (!isAsked) return ordered;
  }
  const newest = retrieved.query.latest ? measured.find(({ from }) => from === found[0]) : undefined;
  const best = newest ?? measured[0]!;
  // The rest of a list, or of the steps, is part of the answer.
  const rest = all.filter(({ from, place }) => from === best.from && place > best.place);
  const end = rest.findIndex(({ continues }) => !continues);
  const others = measured
    .filter(({ odds }) => odds >= LEAST_ODDS[level === "words" ? level : "models"])
    .sort((a, b) => b.odds / Math.sqrt(b.words + 8) - a.odds / Math.sqrt(a.words + 8));
  return [best, ...rest.slice(0, end < 0 ? undefined : end), ...others].flatMap((each) => [
    each,
    ...embeddedBy(each, all),
  ]);
}

/** As many as fit. Only the best quotation's span is the answer, and only where the reader takes it for one. */
function chooseQuotations(reading: Reading, prepared: Prepared, opening: string[]): Quotation[] {
  const arranged = (stretches: typeof chosen): Quotation[] => {
    const [first, ...others] = quotationsOf(stretches);
    // The newest state leads, and how it came about follows, back through time.
    if (prepared.retrieved.query.latest)
      others.sort((a, b) => (b.from.hit.date ?? "").localeCompare(a.from.hit.date ?? ""));
    return first ? [first, ...others] : [];
  };
  const chosen: (Stretch & { span?: string })[] = [];
  for (const stretch of reading.measured.length > 0 ? inTurn(reading, prepared) : []) {
    // A field speaks of its own note, so the same one in two notes is two facts.
    const repeats = (other: Stretch): boolean =>
      other.from.passage.documentId === stretch.from.passage.documentId && other.from !== stretch.from
        ? other.text.includes(stretch.text) || stretch.text.includes(other.text)
        : other.text === stretch.text && (stretch.units[0]!.kind !== "field" || other.from === stretch.from);
    if (chosen.some(repeats)) continue;
    const next = chosen.length === 0 ? stretch : { ...stretch, span: undefined };
    const quotations = arranged([...chosen, next]);
    const fits = quotations.length <= MOST_QUOTATIONS && wordCount(answerOf(quotations, opening)) <= MOST_WORDS;
    if (fits || chosen.length === 0) chosen.push(next);
  }
  return arranged(chosen);
}

export async function quote(
  workspace: Workspace,
  prepared: Prepared,
  signal?: AbortSignal,
  reader?: Reader | null,
): Promise<Quoted> {
  const wanted = reader === undefined && prepared.smallReranker && workspace.config.settings["answer.reader"];
  const installed = wanted ? openReader(workspace) : reader;
  const reading = await readStretches(workspace, prepared, installed ?? null, signal);
  const graded =
    reading.level === "read"
      ? grade(workspace.config, prepared.retrieved, reading.measured[0]!.features)
      : prepared.evidence;
  // The question has passed the gate, or was asked anyway.
  const evidence = graded === "none" && prepared.evidence !== "none" ? "thin" : graded;
  const opening = evidence === "strong" || prepared.retrieved.evidence.broad ? [] : [UNSURE];
  const quotations = chooseQuotations(reading, prepared, opening);
  if (evidence !== "strong" && quotations[0] && !(reading.measured[0]!.features.margin! > 0))
    quotations[0].span = undefined;
  const passages = [...new Set(quotations.map(({ from }) => from))];
  const quotes = quotations.map((quotation) => {
    const text = wordsOf(quotation);
    const start = quotation.span ? text.indexOf(quotation.span) : -1;
    const mark: [number, number] = [start, start + (quotation.span?.length ?? 0)];
    return { text, source: passages.indexOf(quotation.from), ...(start >= 0 && { mark }) };
  });
  return {
    answer: quotations.length > 0 ? answerOf(quotations, opening) : "The matching notes have no text to quote.",
    evidence,
    sources: (passages.length > 0 ? passages : prepared.found).map(({ hit }) => ({
      ...hit,
      cited: passages.length > 0,
    })),
    citations: quotes.map(({ text, source }) => ({ claim: text, source, verdict: "supported", quote: text })),
    quotes,
  };
}
