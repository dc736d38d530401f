/** How sure it is that the notes hold what a query asks for. A ranking alone cannot say: something is always first. */
import { shareOf, timeliness } from "./boosts.ts";
import { closeness } from "./calibration.ts";
import type { Ranking } from "./rank.ts";

export type Evidence = { coverage: number; closeness: number | null; confidence: number };

export function weigh({ candidates, plan, meaning, described }: Ranking): Evidence {
  const top = candidates.slice(0, 10);
  const coverage = Math.max(
    0,
    ...top.map(({ tally, document }) =>
      shareOf(
        plan.terms,
        (term, at) => tally.body[at]! + tally.head[at]! > 0 || !!described.get(document.collection)?.has(term),
      ),
    ),
  );
  const close = meaning
    ? Math.max(0, ...top.map(({ cosine }) => (cosine === null ? 0 : closeness(cosine, meaning.calibration))))
    : null;
  const timely = plan.period?.relative && top.some(({ document }) => timeliness(document, plan.period) > 0);
  return {
    coverage,
    closeness: close,
    confidence: timely ? 0.8 : Math.min(1, close === null ? coverage : (coverage + close) / 2),
  };
}
