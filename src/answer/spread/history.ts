/** How a matter went: its turning points, oldest first. */

import { TELLING } from "../../timeline/telling.fitted.ts";
import { bestFirst, type Scored, scored, type Told } from "../../timeline/telling.ts";
import { sum } from "../../vectors/numbers.ts";
import { inOrder, MOST_WORDS, pick } from "./pick.ts";
import { type Asked, type Spread, timelineCommand } from "./spread.ts";
import { logOf } from "./threads.ts";

/** Lines this far under the best, in log-odds, are padding. */
const FLOOR = -3.5;
/** The share of the odds that dated lines must have. Below it the matter has no course, and one passage answers. */
const DATED = 0.5;

function oddsOf(lines: Scored[], top: number): number {
  return sum(lines.map(({ score }) => Math.exp(score - top)));
}

export function hasCourse(lines: Scored[]): boolean {
  const top = bestFirst(lines)[0]?.score ?? 0;
  const dated = lines.filter(({ entry }) => entry.date);
  return dated.length > 0 && oddsOf(dated, top) >= DATED * oddsOf(lines, top);
}

export function history(pool: Told[], { plan }: Asked): Spread | null {
  const lines = scored(pool, TELLING.history);
  const about = new Set(lines.flatMap(({ entry, coverage }) => (entry.date && coverage > 0 ? entry : [])));
  if (about.size < 2 || !hasCourse(lines)) return null;
  const fresh = lines.filter(({ isRepeat }) => !isRepeat);
  const own = fresh.filter(({ features }) => features.thread! > logOf(0));
  const picked = inOrder(pick(own, { words: MOST_WORDS, crowding: 0.5, overlap: 2, floor: FLOOR }));
  const { true: dated = [], false: undated = [] } = Object.groupBy(picked, ({ entry }) => `${entry.date !== null}`);
  const shown = new Set(dated.map(({ entry }) => entry)).size;
  return {
    sections: [{ lines: dated }, { title: "Undated:", lines: undated }],
    closing: shown < about.size ? `These are the main points. ${timelineCommand(plan)} shows more.` : undefined,
    others: fresh,
  };
}
