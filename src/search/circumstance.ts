/** Finds candidates that may share no word with the query: by their date, or by their collection's description. */
import type { Scope, Store } from "../store/store.ts";
import type { Described } from "./boosts.ts";
import { openings } from "./candidates.ts";
import { byKeyword } from "./keyword.ts";
import { during } from "./periods.ts";
import type { Plan } from "./plan.ts";

export async function byCircumstance(
  store: Store,
  plan: Plan,
  scope: Scope,
  described: Described,
  depth: number,
): Promise<number[]> {
  const scopes = plan.period ? [during(scope, plan.period)] : [];
  const collections = [...described].flatMap(([name, terms]) => (terms.size > 0 ? name : []));
  if (collections.length > 0) scopes.push({ ...scope, collections });
  const ids: number[] = [];
  for (const narrow of scopes) {
    const matching = await byKeyword(store, plan, narrow, depth);
    const newest = matching.length < depth ? await store.documents(narrow, { limit: depth, newestFirst: true }) : [];
    ids.push(...matching, ...(await openings(store, newest)));
  }
  return ids;
}
