/** Finds candidates that may share no word with the query: by their date, or by their collection's description. */

import { during } from "../../scope/periods.ts";
import type { Scope, Store } from "../../store/store.ts";
import type { AnalysedQuery, Described } from "../query/analyse.ts";
import { openings } from "./candidates.ts";
import { byKeyword } from "./keyword.ts";

export async function metadataCandidates(
  store: Store,
  query: AnalysedQuery,
  scope: Scope,
  described: Described,
  depth: number,
): Promise<number[]> {
  const scopes = query.period ? [during(scope, query.period)] : [];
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
