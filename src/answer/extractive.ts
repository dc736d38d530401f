/** With no model to write: the few sentences of the notes that best answer the question, quoted and cited. */
import type { Found } from "../search/hits.ts";
import type { Plan } from "../search/plan.ts";
import type { Term } from "../search/terms.ts";
import { analyse, detectLanguage } from "../text/analyse.ts";
import { sentencesOf, withoutMarkup } from "../text/sentences.ts";
import { citationName } from "./cited-names.ts";

const MOST_SENTENCES = 3;
const MOST_WORDS = 70;
const PASSAGES_READ = 6;

type Quote = { text: string; from: Found; start: number; end: number; holds: boolean[]; score: number };

function holds(terms: string, { forms, prefix }: Term): boolean {
  return forms.some((form) => terms.includes(` ${form} `)) || (prefix !== null && terms.includes(` ${prefix}`));
}

function wordCount(text: string): number {
  return Math.max(text.split(" ").length, Math.ceil(text.replace(/[ -\u0dff]/g, "").length / 3));
}

function quotesOf(from: Found, terms: Term[]): Quote[] {
  const { text } = from.hit;
  const language = detectLanguage(text);
  const all = sentencesOf(text).map(({ text: written, start, end }) => {
    const analysed = analyse(written, language).terms;
    return {
      written,
      text: withoutMarkup(written),
      from,
      start,
      end,
      holds: terms.map((term) => holds(analysed, term)),
      score: 0,
    };
  });
  const prose = all.filter(({ written, text }) => !written.startsWith("#") && !/^[\w -]+:$/.test(text));
  return prose.length > 0 ? prose : all;
}

/** What the answer to such a question looks like. */
function expectedShape(question: string): RegExp | null {
  if (/\bhow (?:many|much|long|old|far)|percent/i.test(question))
    return /\d|\b(?:one|two|three|four|five|six|seven|eight|nine|ten)\b/i;
  return /\bwhen\b|\b(?:what|which) (?:year|date|day|century)/i.test(question)
    ? /\d|day\b|\b(?:last|next|ago)\b/
    : null;
}

function score(quotes: Quote[], plan: Plan, relevance: number): void {
  // A word that is in every sentence of the passage does not tell them apart.
  const weights = plan.terms.map(({ idf, weight }, at) => {
    return (weight * Math.sqrt(idf)) / Math.sqrt(Math.max(1, quotes.filter((quote) => quote.holds[at]).length));
  });
  const total = plan.terms.reduce((sum, { idf, weight }) => sum + weight * Math.sqrt(idf), 0) || 1;
  const own = quotes.map(
    (quote) => weights.reduce((sum, weight, at) => sum + (quote.holds[at] ? weight : 0), 0) / total,
  );
  const shape = expectedShape(plan.text);
  for (const [at, quote] of quotes.entries()) {
    // In a conversation the words of the question stand in one turn, and its answer in the next.
    const carried = (own[at - 1] ?? 0) * (quotes[at - 1]?.text.endsWith("?") ? 0.8 : 0.25) + (own[at + 1] ?? 0) * 0.1;
    const inHeading = weights.reduce(
      (sum, weight, term) => sum + (quote.holds[term] ? 0 : weight * quote.from.candidate.tally.head[term]!),
      0,
    );
    const fit =
      (own[at]! + carried + (0.5 * inHeading) / total + 0.05 / (1 + at)) * (shape && !shape.test(quote.text) ? 0.7 : 1);
    quote.score = fit * relevance ** 2 * (quote.text.endsWith("?") ? 0.3 : 1) * (wordCount(quote.text) < 4 ? 0.6 : 1);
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

/** Each quotation with the passage that it is from, best first. */
export function extract(found: Found[], plan: Plan): { line: string; quote: string; from: Found }[] {
  const best = Math.max(...found.map(({ candidate }) => candidate.score)) || 1;
  const ranked = found
    .slice(0, PASSAGES_READ)
    .flatMap((each) => {
      const quotes = quotesOf(each, plan.terms);
      score(quotes, plan, each.candidate.score / best);
      return quotes;
    })
    .sort((a, b) => b.score - a.score);
  const chosen: Quote[] = [];
  let left = MOST_WORDS;
  for (const quote of ranked.slice(0, 8)) {
    // Its citation counts as a word too.
    const room = left - citationName(quote.from.hit).split(" ").length;
    if (chosen.length === 0) quote.text = shortened(quote.text, plan.terms, room);
    else if (wordCount(quote.text) > room || quote.score < 0.2 * ranked[0]!.score) continue;
    if (chosen.length === MOST_SENTENCES || chosen.some(({ text }) => text === quote.text)) continue;
    chosen.push(quote);
    left = room - wordCount(quote.text);
  }
  const order = (quote: Quote): number => chosen.findIndex(({ from }) => from === quote.from);
  return chosen
    .toSorted((a, b) => order(a) - order(b) || a.start - b.start)
    .map((quote) => ({
      line: `“${quote.text}” [${citationName(quote.from.hit)}${placeOf(quote)}]`,
      quote: quote.text,
      from: quote.from,
    }));
}
