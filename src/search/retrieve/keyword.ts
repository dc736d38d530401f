/** Finds candidates by a query's words. */
import type { Match, Scope, Store } from "../../store/store.ts";
import type { AnalysedQuery } from "../query/analyse.ts";
import { matchOf, type Term } from "../query/terms.ts";

/**
 * The store's work grows with the passages that match, and the commonest words add most of those while hardly
 * deciding which are best. They are left to the scoring that follows once the rarer words have found this many.
 */
function rarest(terms: Term[], passages: number): Term[] {
  // No few words speak for a paragraph.
  const enough = (500 + 3 * Math.sqrt(passages)) * Math.max(1, terms.length / 12);
  let found = 0;
  return terms
    .toSorted((a, b) => a.frequency - b.frequency)
    .filter((term) => {
      const taken = found < 200 || found + term.frequency <= enough;
      if (taken) found += term.frequency;
      return taken;
    });
}

function constrained(match: Match, { excluded }: AnalysedQuery): Match {
  return excluded ? { type: "without", keep: match, drop: excluded } : match;
}

export async function byKeyword(store: Store, query: AnalysedQuery, scope: Scope, limit: number): Promise<number[]> {
  const known = query.terms.filter((term) => term.frequency > 0 || term.related.length > 0);
  const find = (match: Match): Promise<number[]> => store.match(constrained(match, query), scope, limit);
  if (query.required)
    return find({ type: "all", of: [query.required, { type: "any", of: [query.required, matchOf(known)] }] });
  if (known.length === 0) return [];
  const few = rarest(known, query.statistics.passages);
  const found = await find(matchOf(few));
  // In a narrow scope the rare words may find little.
  return few.length === known.length || found.length >= limit ? found : find(matchOf(known));
}

/** Those of these passages that the query's operators allow. */
export async function allowed<T extends { id: number }>(
  store: Store,
  query: AnalysedQuery,
  passages: T[],
): Promise<T[]> {
  const ids = passages.map(({ id }) => id);
  const required = query.required && new Set(await store.matchAmong(query.required, ids));
  const excluded = query.excluded && new Set(await store.matchAmong(query.excluded, ids));
  return passages.filter(({ id }) => (required?.has(id) ?? true) && !excluded?.has(id));
}
