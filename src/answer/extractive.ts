/** With no model to write: the few sentences of the notes that best answer the question, quoted and cited. */

import type { AnalysedQuery, Found, Retrieved, Term } from "../search/search.ts";
import { isTemplate, timeliness } from "../search/search.ts";
import { analyse, detectLanguage } from "../text/analyse.ts";
import { citationName } from "../text/citations.ts";
import { nameKey } from "../text/fold.ts";
import { type Piece, piecesOf } from "./quotable.ts";

const MOST_SENTENCES = 3;
const MOST_WORDS = 70;
const PASSAGES_READ = 6;

/** Questions that a field answers without sharing a word with them. */
const ASKS_FOR_FIELD: [question: RegExp, field: RegExp][] = [
  [/\bwho\b.*\b(?:wrote|written|made)\b/i, /^(?:authors?|by|creator|artist|maker)$/i],
  [/\bwho\b.*\b(?:in|at|stars?)\b/i, /^(?:cast|attendees|people|participants|guests?)$/i],
  [/\bwhere\b/i, /^(?:loc|location|place|address|city|country)$/i],
  [/\bwhen\b/i, /^(?:date|year|published|start|end|due)$/i],
];

type Quote = Piece & { from: Found; holds: boolean[]; score: number };

function holds(terms: string, { forms, prefix }: Term): boolean {
  return forms.some((form) => terms.includes(` ${form} `)) || (prefix !== null && terms.includes(` ${prefix}`));
}

function wordCount(text: string): number {
  return Math.max(text.split(" ").length, Math.ceil(text.replace(/[ -\u0dff]/g, "").length / 3));
}

function quotesOf(from: Found, terms: Term[]): Quote[] {
  const { text } = from.hit;
  const language = detectLanguage(text);
  const pieces = piecesOf(text, from.passage.start, from.noteText);
  return pieces.map((piece) => {
    const analysed = analyse(piece.text, language).terms;
    return { ...piece, from, holds: terms.map((term) => holds(analysed, term)), score: 0 };
  });
}

/** 1 for the field that a question asks for ("who directed…?" for `director`), less for one whose value it names. */
function fieldFit({ text, holds, from }: Quote, { text: question, terms }: AnalysedQuery): number {
  const name = text.slice(0, text.indexOf(":")).toLowerCase();
  const beyondTitle = (at: number): boolean => !from.hit.title.toLowerCase().includes(terms[at]!.word.folded);
  const named = terms.some(({ word }, at) => beyondTitle(at) && word.folded.slice(0, 5) === name.slice(0, 5));
  if (named || ASKS_FOR_FIELD.some(([asks, field]) => asks.test(question) && field.test(name))) return 1;
  if (/^title:|:\/\/|\.(?:jpe?g|png|webp)$/.test(text)) return 0.001;
  if (holds.some((held, at) => held && beyondTitle(at))) return 0.25;
  // "Who is X?" asks for what X's own note says of it, which may be nothing but fields.
  const isSubject = terms.length > 0 && nameKey(question).endsWith(nameKey(from.hit.title));
  return isSubject && !/^(?:created|modified|updated):/.test(text) && !terms.some((_, at) => beyondTitle(at))
    ? 0.3
    : 0.005;
}

/** How much of its neighbour's match a piece takes on. In a conversation the answer is in the turn after the question. */
function carriedFrom(before: Quote | undefined): number {
  if (before?.kind !== "sentence") return 0;
  return /[?:]$/.test(before.text) ? 0.8 : 0.25;
}

/** What the answer to such a question looks like. */
function expectedShape(question: string): RegExp | null {
  if (/\bhow (?:many|much|long|old|far)|percent/i.test(question))
    return /\d|\b(?:one|two|three|four|five|six|seven|eight|nine|ten)\b/i;
  return /\bwhen\b|\b(?:what|which) (?:year|date|day|century)/i.test(question)
    ? /\d|day\b|\b(?:last|next|ago)\b/
    : null;
}

function score(quotes: Quote[], query: AnalysedQuery, relevance: number): void {
  // A word that is in every sentence of the passage does not tell them apart.
  const weights = query.terms.map(({ idf, weight }, at) => {
    return (weight * Math.sqrt(idf)) / Math.sqrt(Math.max(1, quotes.filter((quote) => quote.holds[at]).length));
  });
  const total = query.terms.reduce((sum, { idf, weight }) => sum + weight * Math.sqrt(idf), 0) || 1;
  const own = quotes.map(
    (quote) => weights.reduce((sum, weight, at) => sum + (quote.holds[at] ? weight : 0), 0) / total,
  );
  const shape = expectedShape(query.text);
  for (const [at, quote] of quotes.entries()) {
    if (quote.kind === "field") {
      quote.score = fieldFit(quote, query) * relevance ** 2;
      continue;
    }
    const carried = (own[at - 1] ?? 0) * carriedFrom(quotes[at - 1]) + (own[at + 1] ?? 0) * 0.1;
    const inHeading = weights.reduce(
      (sum, weight, term) => sum + (quote.holds[term] ? 0 : weight * quote.from.candidate.tf.head[term]!),
      0,
    );
    const fit =
      (own[at]! + carried + (0.5 * inHeading) / total + 0.05 / (1 + at)) * (shape && !shape.test(quote.text) ? 0.7 : 1);
    quote.score = fit * relevance ** 2 * (quote.text.endsWith("?") ? 0.3 : 1) * (wordCount(quote.text) < 4 ? 0.6 : 1);
    // An open task is not what was done in a period.
    if (query.period && quote.text.startsWith("☐")) quote.score /= 2;
  }
}

/** The stretch of an overlong sentence that holds most of the question's words. */
function shortened(text: string, terms: Term[], most: number): string {
  const words = text.split(" ");
  if (words.length <= most) return wordCount(text) > most ? `${[...text].slice(0, 3 * most).join("")}…` : text;
  const hits = words.flatMap((word, at) => (terms.some((term) => holds(analyse(word).terms, term)) ? at : []));
  const middle = hits[Math.floor(hits.length / 2)] ?? 0;
  const first = Math.max(0, Math.min(words.length - most, middle - Math.floor(most / 2)));
  return `${first > 0 ? "…" : ""}${words.slice(first, first + most).join(" ")}${first + most < words.length ? "…" : ""}`;
}

function placeOf({ from: { hit }, start, end }: Quote): string {
  if (hit.startLine === null) return hit.page === null ? "" : `:p${hit.page}`;
  const lineAt = (offset: number): number =>
    Math.min(hit.endLine!, hit.startLine! + hit.text.slice(0, offset).split("\n").length - 1);
  return lineAt(start) === lineAt(end) ? `:${lineAt(start)}` : `:${lineAt(start)}-${lineAt(end)}`;
}

/** Those that pass, or all if none does. */
function preferring<T>(all: T[], passes: (each: T) => boolean): T[] {
  return all.some(passes) ? all.filter(passes) : all;
}

/** A blank form is no answer, nor is a note of another day to a question about "yesterday". */
function worthReading(found: Found[], query: AnalysedQuery): Found[] {
  const { period } = query;
  const filled = preferring(found, ({ hit }) => !isTemplate(hit.path, query));
  const timely = preferring(filled, ({ candidate }) => !period?.relative || timeliness(candidate.document, period) > 0);
  return timely.slice(0, PASSAGES_READ);
}

/** Best first. For a question about the notes as a whole, each note has its turn before any has a second. */
function rankQuotes(found: Found[], { query, evidence }: Retrieved): Quote[] {
  const best = Math.max(...found.map(({ candidate }) => candidate.score)) || 1;
  const passages = found.map((each) => quotesOf(each, query.terms));
  const hasSubstance = passages.flat().some(({ kind }) => kind !== "filler");
  const ranked = passages
    .flatMap((all, at) => {
      const quotes = hasSubstance ? all.filter(({ kind }) => kind !== "filler") : all;
      score(quotes, query, found[at]!.candidate.score / best);
      return quotes;
    })
    .sort((a, b) => b.score - a.score);
  // With no subject to match, the scores say nothing of worth.
  const strong = evidence.broad
    ? preferring(ranked, ({ kind }) => kind !== "field")
    : ranked.filter((quote) => quote.score >= 0.2 * ranked[0]!.score);
  if (!evidence.broad) return strong;
  const firsts = [...Map.groupBy(strong, ({ from }) => from.passage.documentId).values()].map(([first]) => first!);
  return [...new Set([...firsts, ...strong])];
}

function lineOf(quote: Quote): string {
  const citation = `[${citationName(quote.from.hit)}${placeOf(quote)}]`;
  const fence = quote.text.includes("```") ? "~~~" : "```";
  return quote.kind === "code" ? `${fence}\n${quote.text}\n${fence}\n${citation}` : `“${quote.text}” ${citation}`;
}

/** `chosen` is best first. The best stays first, unless another leads up to it; the rest follow as their notes have them. */
function inReadingOrder(chosen: Quote[], broad: boolean): Quote[] {
  const note = (quote: Quote): number =>
    chosen.findIndex(({ from }) => from.passage.documentId === quote.from.passage.documentId);
  const sorted = chosen.toSorted(
    (a, b) => note(a) - note(b) || a.from.passage.id - b.from.passage.id || a.start - b.start,
  );
  const before = sorted[sorted.indexOf(chosen[0]!) - 1];
  return broad || !before || /[?:]$/.test(before.text) ? sorted : [...new Set([chosen[0]!, ...sorted])];
}

/** A field speaks of its own note, so the same one in two notes is two facts. */
function repeats(quote: Quote, other: Quote): boolean {
  return quote.text === other.text && (quote.kind !== "field" || quote.from.hit.title === other.from.hit.title);
}

/** Each quotation with the passage that it is from, best first. */
export function extract(found: Found[], retrieved: Retrieved): { line: string; quote: string; from: Found }[] {
  const { query } = retrieved;
  const chosen: Quote[] = [];
  let left = MOST_WORDS;
  for (const quote of rankQuotes(worthReading(found, query), retrieved).slice(0, 8)) {
    // Its citation counts as a word too.
    const room = left - citationName(quote.from.hit).split(" ").length;
    if (chosen.length === 0) quote.text = shortened(quote.text, query.terms, room);
    else if (wordCount(quote.text) > room) continue;
    if (chosen.length === MOST_SENTENCES || chosen.some((each) => repeats(quote, each))) continue;
    chosen.push(quote);
    left = room - wordCount(quote.text);
  }
  return inReadingOrder(chosen, retrieved.evidence.broad).map((quote) => ({
    line: lineOf(quote),
    quote: quote.text,
    from: quote.from,
  }));
}
