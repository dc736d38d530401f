/** Picks passages that say different things, by maximal marginal relevance. */
import type { Candidate } from "../search/search.ts";

const NEAR_DUPLICATE = 0.85;

function overlap(a: Set<string>, b: Set<string>): number {
  let shared = 0;
  for (const term of a) if (b.has(term)) shared++;
  return shared / (a.size + b.size - shared || 1);
}

function figures({ terms }: Candidate): string {
  return (terms.body.match(/ \d\S*/g) ?? []).join("");
}

/** `ranked` is best first. `variety` is from 0 (by score alone) to 1. Near-duplicates go whatever it is. */
export function mmr(ranked: Candidate[], count: number, variety: number): Candidate[] {
  const best = ranked[0]?.score || 1;
  let pool = ranked.slice(0, 3 * count).map((candidate) => {
    return { candidate, terms: new Set(candidate.terms.body.split(" ")), likeness: 0 };
  });
  const worth = ({ candidate, likeness }: (typeof pool)[number]): number =>
    ((1 - variety) * candidate.score) / best - variety * likeness;
  const picked: Candidate[] = [];
  while (picked.length < count && pool.length > 0) {
    const next = pool.reduce((leader, each) => (worth(each) > worth(leader) ? each : leader));
    picked.push(next.candidate);
    pool = pool.filter((each) => {
      const likeness = overlap(each.terms, next.terms);
      each.likeness = Math.max(each.likeness, likeness);
      // Two drafts that differ in one figure disagree, and the model must see both.
      const repeats = likeness >= NEAR_DUPLICATE && figures(each.candidate) === figures(next.candidate);
      return each !== next && !repeats;
    });
  }
  return picked;
}
