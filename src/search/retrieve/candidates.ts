/** Reads the passages that the lists found, with the rest of their notes, and measures each. */
import type { StoredDocument } from "../../store/documents.ts";
import type { PassageTerms, Scope, Store } from "../../store/store.ts";
import type { AnalysedQuery } from "../query/analyse.ts";
import { merged, noteScoreOf, passageScoreOf, REACH, type TermFrequencies, termFrequencies } from "./bm25.ts";
import { allowed } from "./keyword.ts";

export type Candidate = Readonly<{
  id: number;
  document: StoredDocument;
  /** Its own date: that of its dated heading where the query is about time, else its note's. */
  date: string | null;
  terms: PassageTerms;
  tf: TermFrequencies;
  /** The term frequencies of its note, or in a long note of the part around its best passage. */
  noteTf: TermFrequencies;
  passageScore: number;
  noteScore: number;
  /** Of its closest segment with the query; null where there is no vector. */
  cosine: number | null;
  /** How far it stands out, from 0: by that cosine, and with the query moved toward its best hits, by that segment and by its whole. */
  vectorScore: number;
  feedbackScore: number;
  wholeScore: number;
  /** What the later stages make of it: the score that it is ranked by, and what went into that. */
  score: number;
  signals: Record<string, number>;
  via?: string;
  /** What a reranker made of runs of its parts. */
  excerpts?: { first: number; last: number; logit: number }[];
}>;

/** What a ranking stage returns for a candidate that it moves. */
export function rescored(candidate: Candidate, score: number, signals: Candidate["signals"]): Candidate {
  return { ...candidate, score, signals: { ...candidate.signals, ...signals } };
}

export function firstPerNote<T>(items: T[], noteOf: (item: T) => number, limit: number): T[] {
  const seen = new Set<number>();
  return items.filter((item) => seen.size < limit && !seen.has(noteOf(item)) && seen.add(noteOf(item)));
}

/** The first passage of each note. */
export async function openings(store: Store, notes: { id: number }[]): Promise<number[]> {
  const ids: number[] = [];
  for (const { id } of notes) ids.push(...(await store.passagesOf(id)).slice(0, 1).map((passage) => passage.id));
  return ids;
}

/** Passages, best first. A list that is `byKeyword` is in the store's rough order, and is put in ours. */
export type List = { ids: number[]; byKeyword?: boolean };

type Measured = Pick<Candidate, "terms" | "tf" | "passageScore">;

/** For each list's best notes, the passage that it found best there. */
function anchorsOf(lists: List[], measured: Map<number, Measured>, notes: number): Map<number, number> {
  const anchors = new Map<number, number>();
  for (const { ids, byKeyword } of lists) {
    const found = ids.flatMap((id) => measured.get(id) ?? []);
    if (byKeyword) found.sort((a, b) => b.passageScore - a.passageScore);
    for (const { terms } of firstPerNote(found, (each) => each.terms.documentId, notes)) {
      if (!anchors.has(terms.documentId)) anchors.set(terms.documentId, terms.id);
    }
  }
  return anchors;
}

function candidateOf(
  { terms, tf, passageScore }: Measured,
  { document, noteTf, noteScore }: Pick<Candidate, "document" | "noteTf" | "noteScore">,
): Candidate {
  const unscored = { cosine: null, vectorScore: 0, wholeScore: 0, feedbackScore: 0, score: 0, signals: {} };
  return { id: terms.id, document, date: document.date, terms, tf, noteTf, passageScore, noteScore, ...unscored };
}

function candidatesOf(
  query: AnalysedQuery,
  document: StoredDocument,
  anchor: number,
  passages: Measured[],
): Candidate[] {
  const { statistics, terms } = query;
  const { position } = passages.find((each) => each.terms.id === anchor)!.terms;
  const noteTf = merged(passages.flatMap((each) => (Math.abs(each.terms.position - position) <= REACH ? each.tf : [])));
  const noteScore = noteScoreOf(terms, noteTf, statistics);
  return passages.map((each) => candidateOf(each, { document, noteTf, noteScore }));
}

/** The passages of each list's best `notes` notes, leaving out those that are `known` already. */
export async function gather(
  store: Store,
  query: AnalysedQuery,
  scope: Scope,
  lists: List[],
  notes: number,
  known: Candidate[] = [],
): Promise<Candidate[]> {
  const measured = new Map<number, Measured>(known.map((candidate) => [candidate.id, candidate]));
  const read = async (ids: number[], reach: number): Promise<void> => {
    for (const terms of ids.length > 0 ? await store.passageTerms(ids, reach) : []) {
      if (measured.has(terms.id)) continue;
      const tf = termFrequencies(query.terms, terms);
      measured.set(terms.id, { terms, tf, passageScore: passageScoreOf(query.terms, tf, query.statistics) });
    }
  };
  await read(
    [...new Set(lists.flatMap(({ ids }) => ids))].filter((id) => !measured.has(id)),
    0,
  );
  const anchors = anchorsOf(lists, measured, notes);
  // A passage that joins a known note shares that note's figures.
  const siblings = new Map(known.map((candidate) => [candidate.document.id, candidate]));
  const knownIds = new Set(known.map(({ id }) => id));
  const joining = [...measured.values()].flatMap((each): Candidate[] => {
    const sibling = !knownIds.has(each.terms.id) && siblings.get(each.terms.documentId);
    return sibling ? [candidateOf(each, sibling)] : [];
  });
  for (const id of siblings.keys()) anchors.delete(id);
  if (anchors.size === 0) return allowed(store, query, joining);
  const documents = await store.documentsById([...anchors.keys()], scope);
  await read(
    documents.flatMap(({ id, passages }) => (passages > 1 ? anchors.get(id)! : [])),
    REACH,
  );
  const byNote = Map.groupBy(measured.values(), (each) => each.terms.documentId);
  const found = documents.flatMap((each) => candidatesOf(query, each, anchors.get(each.id)!, byNote.get(each.id)!));
  return allowed(store, query, [...found, ...joining]);
}
