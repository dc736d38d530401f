/** What speaks for a stretch as the answer, as named features: its words, and what the small models make of it. */

import { headed } from "../../document/units.ts";
import { analyse } from "../../language/analyse.ts";
import type { Reader, Reranker } from "../../models/model.ts";
import type { AnalysedQuery, Found, Retrieved, Term } from "../../search/search.ts";
import { shareOf, timeliness } from "../../search/search.ts";
import { type Features, weightedSum } from "../../vectors/linear.ts";
import { QUOTING } from "./quoting.fitted.ts";
import type { Stretch } from "./stretches.ts";

/** `span` is the answer's own words, where the reader found them in this stretch. */
export type Measured = Stretch & { features: Features; span?: string };

/** What two cores read in a third of a second, and in two thirds. */
const RERANKED = 22;
const READ_PASSAGES = 4;
const ASKS_FIGURE =
  /\b(?:when|how (?:many|much|long|old|far|big|often)|(?:what|which) (?:year|date|day|time|version))\b/i;

export function contains(terms: string, { forms, related, prefix }: Term): boolean {
  return (
    [...forms, ...related].some((form) => terms.includes(` ${form} `)) ||
    (prefix !== null && terms.includes(` ${prefix}`))
  );
}

function titlesOf({ from: { hit }, units }: Stretch): string[] {
  return [hit.title, hit.heading, units[0]!.parent ?? ""];
}

export function byWords(stretches: Stretch[], query: AnalysedQuery): Measured[] {
  const best = Math.max(...stretches.map(({ from }) => from.candidate.score));
  const worstFirst = stretches.map(({ from }) => from).sort((a, b) => a.candidate.score - b.candidate.score);
  const bestOfNote = new Map(worstFirst.map(({ passage, candidate }) => [passage.documentId, candidate.score]));
  const terms = stretches.map(({ text }) => analyse(text, query.language).terms);
  return stretches.map((stretch, at) => {
    const above = analyse(titlesOf(stretch).join("\n"), query.language).terms;
    const features = {
      passage: Math.log(stretch.from.candidate.score / best),
      note: Math.log(bestOfNote.get(stretch.from.passage.documentId)! / best),
      period: timeliness(stretch.from.candidate, query.period),
      // What the headings say is true of every stretch under them, so it tells none apart.
      words: shareOf(query.terms, (term) => Number(contains(terms[at]!, term)) * (contains(above, term) ? 0.5 : 1)),
      above: shareOf(query.terms, (term) => contains(above, term) && !contains(terms[at]!, term)),
      length: Math.log(stretch.words),
      figure: Number(ASKS_FIGURE.test(query.text) && /\d/.test(stretch.text)),
    };
    return { ...stretch, features };
  });
}

function likeliestFirst(measured: Measured[], weights: Features): Measured[] {
  return measured.toSorted((a, b) => weightedSum(weights, b.features) - weightedSum(weights, a.features));
}

/** Only the likeliest by their words are read, and kept. */
export async function byReranker(
  all: Measured[],
  { question }: Retrieved,
  reranker: Reranker,
  signal?: AbortSignal,
): Promise<Measured[]> {
  const read = likeliestFirst(all, QUOTING.shortlist).slice(0, RERANKED);
  const logits = await reranker.score(
    question,
    read.map((each) => headed(titlesOf(each), each.text)),
    signal,
  );
  return read.map((each, at) => ({ ...each, features: { ...each.features, logit: logits[at]! } }));
}

/** `all` are the stretches in reading order, of which the reader gets whole passages. */
export async function byReader(
  measured: Measured[],
  all: Stretch[],
  { question }: Retrieved,
  reader: Reader,
  signal?: AbortSignal,
): Promise<Measured[]> {
  const passages = [...new Set(likeliestFirst(measured, QUOTING.reranked).map(({ from }) => from))].slice(
    0,
    READ_PASSAGES,
  );
  const parts = passages.map((passage) => all.filter(({ from }) => from === passage));
  const texts = parts.map((stretches) => stretches.map(({ text }) => text).join("\n"));
  const spans = await reader.read(question, texts, signal);
  const found = new Map<Found, { place: number; span: string; margin: number }>();
  for (const [at, { start, end, score, noAnswer }] of spans.entries()) {
    let offset = 0;
    const inside = parts[at]!.find(({ text }) => {
      offset += text.length + 1;
      return offset > start;
    });
    const span = texts[at]!.slice(start, Math.min(end, offset - 1)).trim();
    if (inside) found.set(passages[at]!, { place: inside.place, span, margin: score - noAnswer });
  }
  const worst = Math.min(...spans.map(({ score, noAnswer }) => score - noAnswer));
  return measured.map((each) => {
    const { place = -1, span, margin = worst } = found.get(each.from) ?? {};
    const hasSpan = place === each.place;
    const features = { margin, hasSpan: Number(hasSpan), spanMargin: hasSpan ? margin - worst : 0 };
    return { ...each, span: hasSpan ? span : undefined, features: { ...each.features, ...features } };
  });
}
