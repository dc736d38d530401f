/** Gives the best passages their surroundings, within a budget of tokens. */

import { estimateTokens } from "../language/tokens.ts";
import type { Found } from "../search/search.ts";
import type { StoredPassage } from "../store/documents.ts";
import type { Store } from "../store/store.ts";
import type { Source } from "../types.ts";

/** For the tags and the name around each source. */
export const FRAME_TOKENS = 30;
const WIDENED_HITS = 6;
/** No one hit takes more than this share of the budget, so that the others get their turn. */
const LARGEST_SHARE = 0.3;

/** A note's passages, and which of them are shown. */
type Note = { passages: StoredPassage[]; text: string; shown: Set<number> };

/** A source with the ids of the passages that it is made of. */
export type Shown = { source: Source; passageIds: number[] };

function cost(note: Note, places: number[]): number {
  const added = places.filter((place) => !note.shown.has(place)).map((place) => note.passages[place]!);
  return added.reduce((sum, { start, end }) => sum + estimateTokens(note.text.slice(start, end)) + 1, 0);
}

/** The whole note, the section, then the neighbours. A page is never left, since a source has one. */
function surroundings({ passages }: Note, place: number): number[][] {
  const { heading, page } = passages[place]!;
  const run = (belongs: (passage: StoredPassage, at: number) => boolean): number[] => {
    const inside = (at: number): boolean => passages[at]?.page === page && belongs(passages[at]!, at);
    let [first, last] = [place, place];
    while (inside(first - 1)) first--;
    while (inside(last + 1)) last++;
    return Array.from({ length: last - first + 1 }, (_, at) => first + at);
  };
  const inSection = (passage: StoredPassage): boolean => `${passage.heading} > `.startsWith(`${heading} > `);
  return [run(() => true), run(inSection), run((_, at) => Math.abs(at - place) <= 1)];
}

function stretch(note: Note, place: number): StoredPassage[] {
  const [onPage] = surroundings(note, place) as [number[]];
  let [first, last] = [place, place];
  while (first > onPage[0]! && note.shown.has(first - 1)) first--;
  while (last < onPage.at(-1)! && note.shown.has(last + 1)) last++;
  return note.passages.slice(first, last + 1);
}

/**
 * `found` is best first. Passages that end up side by side become one source, in the place of the best.
 * For a `broad` question no passage is better than another, so all are widened while there is room.
 */
export async function widen(store: Store, found: Found[], budget: number, broad = false): Promise<Shown[]> {
  const notes = new Map<number, Note>();
  const kept: { found: Found; note: Note; place: number }[] = [];
  let left = budget;
  const show = (note: Note, places: number[], tokens: number): void => {
    left -= tokens;
    for (const place of places) note.shown.add(place);
  };
  for (const each of found) {
    const { documentId, id } = each.passage;
    // The index no longer knows what surrounds a passage of a revised note, so it stands alone.
    const key = each.revision ? -id : documentId;
    const note = notes.get(key) ?? {
      passages: each.revision ? [each.passage] : await store.passagesOf(documentId),
      text: each.noteText,
      shown: new Set(),
    };
    notes.set(key, note);
    const place = note.passages.findIndex((passage) => passage.id === id);
    if (place < 0) continue;
    const tokens = cost(note, [place]) + FRAME_TOKENS + estimateTokens(each.hit.path + each.hit.title);
    if (tokens > left && kept.length > 0) continue;
    show(note, [place], tokens);
    kept.push({ found: each, note, place });
  }
  for (const { note, place } of broad ? kept : kept.slice(0, WIDENED_HITS)) {
    const room = notes.size === 1 ? left : Math.min(left, budget * LARGEST_SHARE);
    const places = surroundings(note, place).find((each) => each.length < 2000 && cost(note, each) <= room);
    if (places) show(note, places, cost(note, places));
  }
  const covered = new Set<number>();
  return kept.flatMap(({ found: { hit, passage }, note, place }) => {
    if (covered.has(passage.id)) return [];
    const passages = stretch(note, place);
    for (const { id } of passages) covered.add(id);
    const [first, last] = [passages[0]!, passages.at(-1)!];
    const text = note.text.slice(first.start, last.end);
    const source = { ...hit, startLine: first.startLine, endLine: last.endLine, text, cited: false };
    return { source, passageIds: passages.map(({ id }) => id) };
  });
}
