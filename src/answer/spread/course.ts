/** How a matter ended, and how it got there. */

import { TELLING } from "../../timeline/telling.fitted.ts";
import { bestFirst, type Scored, scored, type Told } from "../../timeline/telling.ts";
import { sum } from "../../vectors/numbers.ts";
import { inOrder, MOST_WORDS, pick } from "./pick.ts";
import { type Asked, type Spread, timelineCommand } from "./spread.ts";

/** Lines this far under the best, in log-odds, are padding. */
const FLOOR = { outcome: -3.5, history: -3.5 };
/** A later entry leads when it is at least this likely to settle the matter, against the likeliest. */
const LATER_LEADS = 0.7;
/** The share of the odds that dated lines must have. Below it the matter has no course, and one passage answers. */
const DATED = 0.5;

function oddsOf(lines: Scored[], top: number): number {
  return sum(lines.map(({ score }) => Math.exp(score - top)));
}

function hasCourse(lines: Scored[]): boolean {
  const top = bestFirst(lines)[0]?.score ?? 0;
  const dated = lines.filter(({ entry }) => entry.date);
  return dated.length > 0 && oddsOf(dated, top) >= DATED * oddsOf(lines, top);
}

/** The last entry that settles it, anything since, and then what came before, back through time. */
export function outcome(pool: Told[]): Spread | null {
  const lines = scored(pool, TELLING.outcome);
  if (!hasCourse(lines)) return null;
  const onCourse = lines.filter(({ features }) => features.onCourse);
  const picked = pick(onCourse, { words: MOST_WORDS, crowding: 1, overlap: 1, floor: FLOOR.outcome });
  const top = bestFirst(picked)[0]?.score ?? 0;
  const entries = [...Map.groupBy(inOrder(picked, -1), ({ entry }) => entry).values()];
  const dated = entries.filter(([first]) => first!.entry.date);
  const chances = dated.map((own) => oddsOf(bestFirst(own).slice(0, 2), top));
  const at = chances.findIndex((chance) => chance >= LATER_LEADS * Math.max(...chances));
  // What only one entry speaks of has no course.
  if (dated.length < 2) return null;
  const sections = [
    { lines: dated[at]! },
    { title: "Since then:", lines: inOrder(dated.slice(0, at).flat()) },
    { title: "Before that:", lines: dated.slice(at + 1).flat() },
    { title: "Undated:", lines: entries.slice(dated.length).flat() },
  ];
  return { sections, others: lines };
}

/** The turning points, oldest first. */
export function history(pool: Told[], { plan }: Asked): Spread | null {
  const lines = scored(pool, TELLING.history);
  const about = new Set(lines.flatMap(({ entry, coverage }) => (entry.date && coverage > 0 ? entry : [])));
  if (about.size < 2 || !hasCourse(lines)) return null;
  const fresh = lines.filter(({ isRepeat }) => !isRepeat);
  const picked = inOrder(pick(fresh, { words: MOST_WORDS, crowding: 0.5, overlap: 2, floor: FLOOR.history }));
  const { true: dated = [], false: undated = [] } = Object.groupBy(picked, ({ entry }) => `${entry.date !== null}`);
  const shown = new Set(dated.map(({ entry }) => entry)).size;
  return {
    sections: [{ lines: dated }, { title: "Undated:", lines: undated }],
    closing: shown < about.size ? `These are the main points. ${timelineCommand(plan)} shows more.` : undefined,
    others: fresh,
  };
}
