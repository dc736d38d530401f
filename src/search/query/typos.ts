/** Replaces words that no note contains by the nearest that one does. */

import { editDistance } from "../../language/spelling.ts";
import { runs, tokenize } from "../../language/tokenize.ts";
import { searchTextOf } from "../../store/keys.ts";
import type { Match, Scope, Statistics, Store } from "../../store/store.ts";
import { idfOf, languagesOf, stemsOf, type Term } from "./terms.ts";

type Neighbours = [before: Term | undefined, after: Term | undefined];

const GUESS_WEIGHT = 0.7;
const LARGE_INDEX = 50_000;

/** In a short word one wrong letter is more often another word (horse, house) than a slip, unless it `fitsPhrase`. */
function isSlip(typed: string, meant: string, fitsPhrase: boolean): boolean {
  const distance = editDistance(typed, meant);
  if (distance !== 1) return distance === 2 && typed.length >= 11 && typed.slice(-2) === meant.slice(-2);
  if (fitsPhrase) return true;
  const sameLetters = [...typed].sort().join("") === [...meant].sort().join("");
  // Four letters in another order are mostly another word too (lion, loin), but for an acronym.
  if (typed.length < 5) return sameLetters && !/[aeiouy]/.test(typed);
  return (
    sameLetters || typed.length >= 8 || (typed.length !== meant.length && Math.max(typed.length, meant.length) >= 6)
  );
}

/** Whether a note has this term right after or before the query's own neighbour of the word. */
async function fitsPhrase(store: Store, form: string, [before, after]: Neighbours, scope: Scope): Promise<boolean> {
  const phrases = [
    ...(before?.forms ?? []).map((each) => [each, form]),
    ...(after?.forms ?? []).map((each) => [form, each]),
  ];
  const of = phrases.map((terms): Match => ({ type: "terms", terms }));
  return of.length > 0 && (await store.match({ type: "any", of }, scope, 1)).length > 0;
}

/** The index contains stems, so a guess is confirmed on a word as some note in scope spells it. */
async function spelling(
  store: Store,
  term: string,
  typed: string,
  neighbours: Neighbours,
  scope: Scope,
): Promise<string | undefined> {
  const passages = await store.passages(await store.match({ type: "terms", terms: [term] }, scope, 3));
  const ids = passages.map((passage) => passage.documentId);
  const [texts, documents] = [await store.texts(ids), await store.documentsById(ids, scope)];
  const all = [
    ...passages.map((passage) => `${passage.heading} ${searchTextOf(passage, texts.get(passage.documentId) ?? "")}`),
    ...documents.map(({ title, path }) => `${title} ${path}`),
  ];
  const words = runs(all.join(" ")).flatMap((run) => Object.values(tokenize(run)).flat());
  const fits = await fitsPhrase(store, term, neighbours, scope);
  return words.find((word) => word.startsWith(term.slice(0, 3)) && isSlip(typed, word, fits));
}

async function guess(store: Store, terms: Term[], term: Term, statistics: Statistics, scope: Scope): Promise<Term> {
  const thorough = terms.length <= 4 && statistics.passages < LARGE_INDEX;
  const neighbours: Neighbours = [terms[terms.indexOf(term) - 1], terms[terms.indexOf(term) + 1]];
  const typed = term.word.folded;
  const stems = stemsOf(typed, languagesOf(statistics));
  const starts = thorough ? [typed[0]!, typed[1]! + typed[0]] : [typed.slice(0, 2), typed[0]! + typed[2] + typed[1]];
  const near: [string, number][] = [];
  for (const start of new Set(starts)) {
    for (const entry of await store.vocabulary(start, Math.max(4, typed.length - 7), typed.length + 1)) {
      const [known] = entry;
      const like = (form: string): boolean => Math.abs(form.length - known.length) < 2 && editDistance(form, known) < 2;
      if (typed.startsWith(known) || stems.some(like) || like(typed.slice(0, known.length))) near.push(entry);
    }
  }
  near.sort(([a, many], [b, more]) => editDistance(a, stems[0]!) - editDistance(b, stems[0]!) || more - many);
  for (const [form, frequency] of near.slice(0, 3)) {
    const folded = await spelling(store, form, typed, neighbours, scope);
    if (!folded) continue;
    const idf = idfOf(frequency, statistics);
    return { ...term, word: { ...term.word, folded }, forms: [form], frequency, idf, weight: GUESS_WEIGHT };
  }
  return term;
}

/** `corrected` is the query with the replacements made, or undefined when there were none. */
export async function correctTypos(
  store: Store,
  query: string,
  terms: Term[],
  statistics: Statistics,
  scope: Scope,
): Promise<{ terms: Term[]; corrected?: string }> {
  const suspects = terms.filter(
    (term) => term.frequency === 0 && !term.prefix && !term.word.framing && /^[^\d]{4,40}$/.test(term.word.folded),
  );
  // Many unknown words mean another subject, not many slips.
  if (suspects.length > 2) return { terms };
  const fixed = [...terms];
  let corrected = query;
  for (const suspect of suspects) {
    const term = await guess(store, terms, suspect, statistics, scope);
    if (term === suspect) continue;
    fixed[terms.indexOf(suspect)] = term;
    const { typed } = suspect.word;
    const inPart = typed.toLowerCase().replace(suspect.word.folded, term.word.folded);
    corrected = corrected.replace(typed, () => (inPart === typed.toLowerCase() ? term.word.folded : inPart));
  }
  return { terms: fixed, corrected: corrected === query ? undefined : corrected };
}
