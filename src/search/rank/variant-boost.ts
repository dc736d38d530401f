/** Lets the variants of a query that a model wrote second the query's own ranking. */

import { WEIGHTS } from "../query/weights.ts";
import type { Candidate } from "../retrieve/candidates.ts";
import { rescored } from "../retrieve/candidates.ts";
import { DEPTH, type NamedList } from "../retrieve/variants.ts";

/**
 * A variant counts as far as it agrees with the query's own best hits, and all of them together count for less than
 * the query. So one that is junk changes nothing at the top.
 */
export function variantBoost(ranked: Candidate[], lists: NamedList[]): Candidate[] {
  const own = new Set(ranked.slice(0, 2 * DEPTH).flatMap(({ id, score }) => (score > 0 ? id : [])));
  const gains = new Map<number, number>();
  for (const { ids } of lists) {
    const agreement = own.size === 0 ? 1 : ids.filter((id) => own.has(id)).length / Math.min(3, ids.length);
    const weight = (WEIGHTS.variants / lists.length) * Math.min(1, 0.25 + agreement);
    for (const [place, id] of ids.entries()) gains.set(id, (gains.get(id) ?? 0) + (weight * 3) / (3 + place));
  }
  return ranked.map((candidate) => {
    const gain = gains.get(candidate.id);
    return gain ? rescored(candidate, candidate.score + gain, { variants: gain }) : candidate;
  });
}
