/** Gives the best passages their surroundings, within a budget of tokens. */

import { estimateTokens } from "../language/tokens.ts";
import type { Found } from "../search/search.ts";
import type { StoredPassage } from "../store/documents.ts";
import type { Store } from "../store/store.ts";
import type { Source } from "../types.ts";

/** For the tags and the name around each source. */
export const FRAME_TOKENS = 30;
const WIDENED_HITS = 8;
/** The best hit takes at most this share of the budget, so that the others get their turn; less where it is in doubt. */
const LARGEST_SHARE = { strong: 0.3, thin: 0.2 };

/** A note whose best hit is weaker than this has only so many of its hits shown. */
const WEAK = { strength: 0.5, passages: 3 };

/** A note's passages, and which of them are shown. `strength` is the score of its best hit, against the best of all. */
type Note = { passages: StoredPassage[]; text: string; shown: Set<number>; strength: number };

/** `keepsAll`: each hit was asked for, as by `limit`. */
type Widening = { isSure: boolean; keepsAll: boolean };

/** A source with the ids of the passages that it is made of. */
export type Shown = { source: Source; passageIds: number[] };

/** With the number that the model is shown before each line. */
export function shownTokens(text: string): number {
  return estimateTokens(text) + 2 * (text.match(/^.*\S/gm)?.length ?? 0);
}

function cost(note: Note, places: number[]): number {
  const added = places.filter((place) => !note.shown.has(place)).map((place) => note.passages[place]!);
  return added.reduce((sum, { start, end }) => sum + shownTokens(note.text.slice(start, end)), 0);
}

/** The whole note first, then the section and the neighbours. A page is never left, since a source has one. */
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
  return [run(() => true), run(inSection), ...[3, 2, 1].map((reach) => run((_, at) => Math.abs(at - place) <= reach))];
}

function stretch(note: Note, place: number): StoredPassage[] {
  const [onPage] = surroundings(note, place) as [number[]];
  let [first, last] = [place, place];
  while (first > onPage[0]! && note.shown.has(first - 1)) first--;
  while (last < onPage.at(-1)! && note.shown.has(last + 1)) last++;
  return note.passages.slice(first, last + 1);
}

/** The headings that all of them stand under, and their date, or else their first and last. */
export function labelsOf(passages: StoredPassage[]): Pick<Source, "heading" | "date" | "dates"> {
  const [path, ...others] = passages.map(({ heading }) => heading.split(" > ")) as [string[], ...string[][]];
  const parting = path.findIndex((name, at) => others.some((other) => other[at] !== name));
  const heading = path.slice(0, parting < 0 ? undefined : parting).join(" > ");
  const dates = [...new Set(passages.flatMap(({ date }) => date ?? []))].sort();
  return dates.length > 1
    ? { heading, date: null, dates: [dates[0]!, dates.at(-1)!] }
    : { heading, date: dates[0] ?? null };
}

/**
 * `found` is best first. Passages that end up side by side become one source, in the place of the best.
 * A weak hit gets little around it.
 */
export async function widen(
  store: Store,
  found: Found[],
  budget: number,
  { isSure, keepsAll }: Widening,
): Promise<Shown[]> {
  const notes = new Map<number, Note>();
  const kept: { found: Found; note: Note; place: number }[] = [];
  let left = budget;
  const show = (note: Note, places: number[], tokens: number): void => {
    left -= tokens;
    for (const place of places) note.shown.add(place);
  };
  const strengthOf = ({ candidate }: Found): number => Math.min(1, candidate.score / (found[0]!.candidate.score || 1));
  for (const each of found) {
    const { documentId, id } = each.passage;
    // The index no longer knows what surrounds a passage of a revised note, so it stands alone.
    const key = each.revision ? -id : documentId;
    const note = notes.get(key) ?? {
      passages: each.revision ? [each.passage] : await store.passagesOf(documentId),
      text: each.noteText,
      shown: new Set(),
      strength: strengthOf(each),
    };
    notes.set(key, note);
    const place = note.passages.findIndex((passage) => passage.id === id);
    const isSpare = !keepsAll && note.strength < WEAK.strength && note.shown.size >= WEAK.passages;
    if (place < 0 || isSpare) continue;
    const tokens = cost(note, [place]) + FRAME_TOKENS + estimateTokens(each.hit.path + each.hit.title);
    if (tokens > left && kept.length > 0) continue;
    show(note, [place], tokens);
    kept.push({ found: each, note, place });
  }
  const share = !isSure ? LARGEST_SHARE.thin : notes.size === 1 ? 1 : LARGEST_SHARE.strong;
  for (const { found: each, note, place } of kept.slice(0, WIDENED_HITS)) {
    // Several weak hits in one note do not add up to all of it.
    const has = cost({ ...note, shown: new Set() }, [...note.shown]);
    const room = Math.min(left, budget * share * strengthOf(each) - has);
    const places = surroundings(note, place)
      .sort((a, b) => b.length - a.length)
      .find((each) => each.length < 2000 && cost(note, each) <= room);
    if (places) show(note, places, cost(note, places));
  }
  const covered = new Set<number>();
  return kept.flatMap(({ found: { hit, passage }, note, place }) => {
    if (covered.has(passage.id)) return [];
    const passages = stretch(note, place);
    for (const { id } of passages) covered.add(id);
    const [first, last] = [passages[0]!, passages.at(-1)!];
    const text = note.text.slice(first.start, last.end);
    const source: Source = {
      ...hit,
      ...labelsOf(passages),
      startLine: first.startLine,
      endLine: last.endLine,
      text,
      cited: false,
    };
    return { source, passageIds: passages.map(({ id }) => id) };
  });
}
