/** Finds candidates that may share no word with the query: by their date, or by their collection's description. */

import { during } from "../../language/periods.ts";
import type { Scope, Store } from "../../store/store.ts";
import type { AnalysedQuery, Described } from "../query/analyse.ts";
import type { Candidate } from "./candidates.ts";
import { type List, openings } from "./candidates.ts";
import { byKeyword } from "./keyword.ts";

/** Where many notes match alike, the newest must still be among the candidates. */
const RECENT_NOTES = 10;
const MOST_ENTRIES = 200;

export async function metadataCandidates(
  store: Store,
  query: AnalysedQuery,
  scope: Scope,
  described: Described,
  depth: number,
): Promise<number[]> {
  const scopes = query.period ? [during(scope, query.period)] : [];
  if (query.latest) {
    const since = (await store.documents(scope, { limit: RECENT_NOTES, newestFirst: true })).at(-1)?.day;
    if (since) scopes.push(during(scope, { since, until: "9999-12-31" }));
  }
  const collections = [...described].flatMap(([name, terms]) => (terms.size > 0 ? name : []));
  if (collections.length > 0) scopes.push({ ...scope, collections });
  const ids: number[] = [];
  for (const narrow of scopes) {
    const matching = await byKeyword(store, query, narrow, depth);
    const newest = matching.length < depth ? await store.documents(narrow, { limit: depth, newestFirst: true }) : [];
    ids.push(...matching, ...(await openings(store, newest)));
  }
  return ids;
}

/** The entries of long logs that lie within the bounds, or without bounds their newest. A store filters only whole notes. */
export async function datedEntries(store: Store, lists: List[], scope: Scope): Promise<number[]> {
  const { since = "0", until = "9" } = scope;
  const found = await store.passageTerms([...new Set(lists.flatMap(({ ids }) => ids))], 0);
  const noteIds = found.map(({ documentId }) => documentId);
  const entries: { id: number; date: string }[] = [];
  for (const document of await store.documentsById([...new Set(noteIds)], scope)) {
    for (const { id, date } of document.passages > 1 ? await store.passagesOf(document.id) : []) {
      if (date && date !== document.date && date >= since && date <= until) entries.push({ id, date });
    }
  }
  return entries
    .sort((a, b) => b.date.localeCompare(a.date))
    .slice(0, MOST_ENTRIES)
    .map(({ id }) => id);
}

/** Gives each candidate the date of its heading, and drops those that the scope's bounds then leave out. */
export async function withEntryDates(
  store: Store,
  pool: Candidate[],
  { since = "0", until = "9" }: Scope,
): Promise<Candidate[]> {
  const dates = new Map((await store.passages(pool.map(({ id }) => id))).map(({ id, date }) => [id, date]));
  return pool.flatMap((candidate) => {
    const date = dates.get(candidate.id) ?? null;
    const day = date ?? candidate.document.day;
    return day >= since && day <= until ? { ...candidate, date } : [];
  });
}
