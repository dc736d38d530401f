/** Which notes are like this text? By the words that they share, and by meaning where there are vectors. */

import { readMemory } from "../document/memory.ts";
import { analyse } from "../language/analyse.ts";
import { stopLanguages } from "../language/languages.ts";
import type { Match, Store } from "../store/store.ts";
import { meanDirection, toUnit } from "../vectors/quantise.ts";
import { byPath, type Note, notesAmong, type View } from "./notes.ts";

/** `words` is the cosine of the two texts' terms, weighed by rarity. `meaning` is that of their vectors. */
export type Likeness = { note: Note; text: string; words: number; meaning: number | null; score: number };
export type Direction = { embedder: string; vector: Float32Array };

/** The opening of a long note stands for the whole. */
const COMPARED_CHARACTERS = 30_000;
const QUERY_TERMS = 30;
const PASSAGES = 200;
const CANDIDATES = 40;

/** The stems of a text without its stop words, in order. */
export function contentTerms(text: string): string[] {
  const { terms, language } = analyse(text);
  return terms.split(" ").filter((term) => term !== "" && !stopLanguages(term).includes(language));
}

function termCounts(title: string, text: string): Map<string, number> {
  const counts = new Map<string, number>();
  const prose = text.slice(0, COMPARED_CHARACTERS).replace(/https?:\/\/\S+/g, "");
  for (const term of contentTerms(`${title}\n${prose}`)) counts.set(term, (counts.get(term) ?? 0) + 1);
  return counts;
}

/** Each text's terms as a vector of length 1. */
async function weigh(store: Store, texts: Map<string, number>[]): Promise<Map<string, number>[]> {
  const frequencies = await store.frequencies([...new Set(texts.flatMap((counts) => [...counts.keys()]))]);
  const { passages } = await store.statistics();
  // A word that no note has counts as one that a single note has, or it would drown the rest in a small index.
  const rarity = (term: string): number => Math.log(1 + passages / Math.max(1, frequencies.get(term) ?? 0));
  return texts.map((counts) => {
    const weights = [...counts].map(([term, count]) => [term, (1 + Math.log(count)) * rarity(term)] as const);
    const length = Math.sqrt(weights.reduce((sum, [, weight]) => sum + weight ** 2, 0)) || 1;
    return new Map(weights.map(([term, weight]) => [term, weight / length]));
  });
}

async function sharingWords({ store, scope }: View, own: Map<string, number>): Promise<number[]> {
  const frequencies = await store.frequencies([...own.keys()]);
  const telling = [...own].filter(([term]) => frequencies.get(term)).sort((a, b) => b[1] - a[1]);
  const of = telling.slice(0, QUERY_TERMS).map(([term]): Match => ({ type: "terms", terms: [term] }));
  return of.length > 0 ? store.match({ type: "any", of }, scope, PASSAGES) : [];
}

async function notesOfPassages(store: Store, ids: number[]): Promise<Map<number, number>> {
  const owners = new Map((await store.passages(ids)).map(({ id, documentId }) => [id, documentId]));
  const first = new Map<number, number>();
  for (const id of ids) {
    const owner = owners.get(id);
    if (owner !== undefined && !first.has(owner) && first.size < CANDIDATES) first.set(owner, id);
  }
  return first;
}

/** The most alike first. */
export async function notesLike(
  view: View,
  { title, text }: { title: string; text: string },
  direction: Direction | null,
): Promise<Likeness[]> {
  const { store, scope } = view;
  const [own] = (await weigh(store, [termCounts(title, text)])) as [Map<string, number>];
  const nearest = direction ? await store.nearest(direction.embedder, direction.vector, scope, PASSAGES) : [];
  const cosines = new Map(nearest.toSorted((a, b) => b.whole - a.whole).map(({ id, whole }) => [id, whole]));
  const byMeaning = await notesOfPassages(store, [...cosines.keys()]);
  const byWords = await notesOfPassages(store, await sharingWords(view, own));
  const ids = [...new Set([...byWords.keys(), ...byMeaning.keys()])];
  const notes = await notesAmong(
    view,
    ids.map((documentId) => ({ documentId })),
  );
  const texts = await store.texts(ids);
  const weights = await weigh(
    store,
    notes.map(({ id, title, memory }) => {
      const text = texts.get(id) ?? "";
      // All memories have the same fields, and a title that repeats their text.
      return memory ? termCounts("", readMemory(text)?.body ?? text) : termCounts(title, text);
    }),
  );
  const found = notes.map((note, at): Likeness => {
    const words = [...own].reduce((sum, [term, weight]) => sum + weight * (weights[at]!.get(term) ?? 0), 0);
    const meaning = cosines.get(byMeaning.get(note.id) ?? -1) ?? null;
    // Squared, since unrelated texts already have a cosine well above 0.
    const score = nearest.length > 0 ? (words + Math.max(0, meaning ?? 0) ** 2) / 2 : words;
    return { note, text: texts.get(note.id) ?? "", words, meaning, score };
  });
  return found.sort((a, b) => b.score - a.score || byPath(a.note, b.note));
}

/** Null when there are no vectors. */
export function directionFrom(embedder: string, vectors: ArrayLike<number>[]): Direction | null {
  return vectors.length > 0 ? { embedder, vector: toUnit(meanDirection(vectors)) } : null;
}

/** From the stored vectors, so that no model runs. */
export async function directionOf(store: Store, documentId: number): Promise<Direction | null> {
  const embedder = await store.embedder();
  if (!embedder) return null;
  const ids = (await store.passagesOf(documentId)).slice(0, PASSAGES).map(({ id }) => id);
  return directionFrom(embedder, [...(await store.vectors(ids)).values()]);
}
