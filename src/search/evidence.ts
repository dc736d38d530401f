/** How sure it is that the notes hold what a query asks for. A ranking alone cannot say: something is always first. */
import { shareOf, timeliness } from "./boosts.ts";
import { closeness } from "./calibration.ts";
import type { Candidate } from "./candidates.ts";
import { isGeneral } from "./general-words.ts";
import type { Ranking } from "./rank.ts";

export type Evidence = {
  /** The largest share of the query's words, by rarity, that one passage holds. */
  coverage: number;
  /** From 0 to 1. */
  confidence: number;
  /** The query names no subject: it is about the notes as a whole, or about a time. */
  broad: boolean;
};

export function coverageOf({ tally, document }: Candidate, { plan, described }: Ranking): number {
  return shareOf(
    plan.terms,
    (term, at) => tally.body[at]! + tally.head[at]! > 0 || !!described.get(document.collection)?.has(term),
  );
}

export function weigh(ranking: Ranking): Evidence {
  const { candidates, plan, meaning } = ranking;
  const top = candidates.slice(0, 10);
  const coverage = Math.max(0, ...top.map((each) => coverageOf(each, ranking)));
  const close = meaning
    ? Math.max(0, ...top.map(({ cosine }) => (cosine === null ? 0 : closeness(cosine, meaning.calibration))))
    : null;
  const timely = plan.period?.relative && top.some(({ document }) => timeliness(document, plan.period) > 0);
  const broad = /\w/.test(plan.text) && plan.terms.every(({ word }) => isGeneral(word.folded));
  return {
    coverage,
    broad,
    confidence: timely && broad ? 0.8 : Math.min(1, close === null ? coverage : (coverage + close) / 2),
  };
}
