/** Reads the passages that the lists found, with the rest of their notes, and measures each. */
import type { StoredDocument } from "../store/documents.ts";
import type { PassageTerms, Scope, Store } from "../store/store.ts";
import { averageLength, bm25, merged, type Tally, tallier } from "./bm25.ts";
import { allowed } from "./keyword.ts";
import type { Meaning } from "./meaning.ts";
import type { Plan } from "./plan.ts";
import { WEIGHTS } from "./weights.ts";

export type Candidate = {
  id: number;
  document: StoredDocument;
  terms: PassageTerms;
  tally: Tally;
  /** The tally of its note, or in a long note of the part around its best passage. */
  noteTally: Tally;
  passageScore: number;
  noteScore: number;
  /** Null where there is no vector. */
  cosine: number | null;
  /** What the later stages make of it: the score that it is ranked by, and what went into that. */
  score: number;
  signals: Record<string, number>;
  via?: string;
};

/** A note is read this many passages either way, so that a book costs no more than a long note. */
const REACH = 12;

export function passageScorer(plan: Plan): (tally: Tally) => number {
  const average = averageLength(plan.statistics);
  return (tally) => bm25(plan.terms, tally, average, WEIGHTS.saturation, WEIGHTS.lengthPenalty);
}

export function firstPerNote<T>(items: T[], noteOf: (item: T) => number, limit: number): T[] {
  const seen = new Set<number>();
  return items.filter((item) => seen.size < limit && !seen.has(noteOf(item)) && seen.add(noteOf(item)));
}

/** Each list gives its best `notes` notes; lists that are `byKeyword` are put in our own order first. */
export async function gather(
  store: Store,
  plan: Plan,
  scope: Scope,
  meaning: Meaning | null,
  lists: { ids: number[]; byKeyword?: boolean }[],
  notes: number,
): Promise<Candidate[]> {
  const [tally, score] = [tallier(plan.terms), passageScorer(plan)];
  type Measured = { terms: PassageTerms; tally: Tally; score: number };
  const measured = new Map<number, Measured>();
  const measure = (rows: PassageTerms[]): void => {
    for (const terms of rows) {
      if (measured.has(terms.id)) continue;
      const counted = tally(terms);
      measured.set(terms.id, { terms, tally: counted, score: score(counted) });
    }
  };
  measure(await store.passageTerms([...new Set(lists.flatMap(({ ids }) => ids))], 0));
  const anchors = new Map<number, number>();
  for (const { ids, byKeyword } of lists) {
    const found = ids.flatMap((id) => measured.get(id) ?? []);
    if (byKeyword) found.sort((a, b) => b.score - a.score);
    for (const { terms } of firstPerNote(found, (each) => each.terms.documentId, notes)) {
      if (!anchors.has(terms.documentId)) anchors.set(terms.documentId, terms.id);
    }
  }
  const documents = await store.documentsById([...anchors.keys()], scope);
  const longer = documents.filter((document) => document.passages > 1);
  measure(
    await store.passageTerms(
      longer.map((document) => anchors.get(document.id)!),
      REACH,
    ),
  );

  const byNote = Map.groupBy(measured.values(), (each) => each.terms.documentId);
  const noteTallies = documents.map((document) => {
    const near = byNote
      .get(document.id)!
      .filter(({ terms }) => Math.abs(terms.id - anchors.get(document.id)!) <= REACH);
    return merged(near.map((each) => each.tally));
  });
  const perNote = Math.min(2 * REACH + 1, plan.statistics.passages / Math.max(1, plan.statistics.documents));
  const noteLength = averageLength(plan.statistics) * Math.max(1, perNote);
  const candidates = documents.flatMap((document, at) => {
    const noteTally = noteTallies[at]!;
    const noteScore = bm25(plan.terms, noteTally, noteLength, WEIGHTS.noteSaturation, WEIGHTS.noteLengthPenalty);
    return byNote.get(document.id)!.map(({ terms, tally, score }): Candidate => {
      const scores = { passageScore: score, noteScore, cosine: null, score: 0, signals: {} };
      return { id: terms.id, document, terms, tally, noteTally, ...scores };
    });
  });
  const permitted = await allowed(
    store,
    plan,
    candidates.map(({ id }) => id),
  );
  const kept = candidates.filter(({ id }) => permitted.has(id));
  if (meaning) {
    const found = await store.similarities(meaning.embedder.id, meaning.vector, [...permitted]);
    const cosines = new Map(found.map(({ id, similarity }) => [id, similarity]));
    for (const candidate of kept) candidate.cosine = cosines.get(candidate.id) ?? null;
  }
  return kept;
}
