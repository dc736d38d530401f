/** How a matter ended: the entry that settles it, anything since, and then what came before, back through time. */

import { ALL } from "../../timeline/entries.ts";
import { TELLING } from "../../timeline/telling.fitted.ts";
import { bestFirst, type Scored, scored, type Told } from "../../timeline/telling.ts";
import { hasCourse } from "./history.ts";
import { sectionOf, topicBlockOf } from "./matter.ts";
import { contextOf, fitting, headingOf, inOrder, MOST_WORDS, pick } from "./pick.ts";
import { sequelsOf } from "./sequels.ts";
import { type Asked, keyOf, type Spread } from "./spread.ts";
import { CORE, logOf } from "./threads.ts";

/**
 * In log-odds, how far under the best a line may be: to lead in its place for being later, the same where it says that
 * something is settled, to stand above the lead, to be shown after it in time, and to be shown at all.
 */
const UNDER = { later: 1, settling: 1.5, above: 0.7, since: 2, shown: 3 };
/** The same, against the best of what is left after the lead. */
const FLOOR = -4.5;
const LEAD = { words: 120, endLines: 3 };
/** So many lines in one entry are a discussion, which has a course of its own. */
const DISCUSSION = 4;

/** The best line of the latest entry that is about as likely as any to settle the matter. */
function settlingOf(lines: Scored[]): Scored | undefined {
  const eligible = lines.filter(({ entry, isRepeat, features }) => entry.date && !isRepeat && features.onCourse);
  const entries = Map.groupBy(inOrder(eligible, -1), ({ entry }) => entry);
  const leads = Array.from(entries.values(), (own) => bestFirst(own)[0]!);
  const [best] = bestFirst(leads);
  return leads.find(({ score, features }) => best!.score - score <= (features.settles ? UNDER.settling : UNDER.later));
}

/** With how its discussion ends. What led up to it may have been overruled, and is left for later. */
function leadOf(first: Scored, lines: Scored[]): Scored[] {
  const least = Math.max(logOf(0), (first.features.thread ?? 0) + logOf(0.1));
  const beside = lines.filter(
    (line) =>
      keyOf(line.entry) === keyOf(first.entry) &&
      (line.features.thread! > least || topicBlockOf(line).start === topicBlockOf(first).start),
  );
  const after = beside.filter((line) => line.start > first.start);
  const end = after.filter((line) => sectionOf(line) === sectionOf(first)).slice(-LEAD.endLines);
  const rivals = beside.filter((line) => line.start < first.start && first.score - line.score <= UNDER.above);
  return pick([...rivals, ...after], { words: LEAD.words, crowding: 0, overlap: 1 }, [first, ...end]);
}

export async function outcome(pool: Told[], asked: Asked): Promise<Spread | null> {
  const all = scored(pool, TELLING.outcome);
  if (!hasCourse(all)) return null;
  const top = bestFirst(all)[0]!.score;
  const isNear = ({ features, score }: Scored, under: number): boolean =>
    features.thread! >= logOf(CORE) || top - score <= under;
  const lines = all.filter((line) => (line.words > 1 || line.features.settles) && isNear(line, UNDER.shown));
  const settling = settlingOf(lines);
  if (!settling) return null;
  const sequels = await sequelsOf(asked, asked.subject!, settling, all);
  const first = sequels.overruling ?? settling;
  const lead = leadOf(first, lines);
  const given = [...new Set([...lead, settling, ...sequels.others])];
  // The last word on the whole subject before it, however little it tells, shows what has changed.
  const before = inOrder(all, -1).find(
    ({ entry, own, isRepeat }) => own >= ALL && !isRepeat && (entry.date ?? "9") < first.entry.date!,
  );
  if (before && !given.includes(before)) given.push(before);
  const others = lines.filter(
    (line) =>
      line.text !== contextOf(first) &&
      (line.features.thread! > logOf(0) || (headingOf(line) !== "" && sectionOf(line) === sectionOf(first))) &&
      ((line.entry.date ?? "9") <= first.entry.date! || isNear(line, UNDER.since)),
  );
  const picked = pick(others, { words: MOST_WORDS, crowding: 1, overlap: 1, floor: FLOOR }, fitting(given, MOST_WORDS));
  const placeOf = (line: Scored): "lead" | "later" | "earlier" | "undated" => {
    const { entry, start } = line;
    if (lead.includes(line) || (keyOf(entry) === keyOf(first.entry) && start > first.start)) return "lead";
    return !entry.date ? "undated" : entry.date > first.entry.date! ? "later" : "earlier";
  };
  const dated = picked.filter(({ entry }) => entry.date);
  if (dated.length < DISCUSSION && dated.every(({ entry }) => keyOf(entry) === keyOf(first.entry))) return null;
  const placed = Object.groupBy(picked, placeOf);
  const sections = [
    { lines: inOrder(placed.lead!) },
    { title: "Since then:", lines: inOrder(placed.later ?? []) },
    { title: "Before that:", lines: inOrder(placed.earlier ?? [], -1) },
    { title: "Undated:", lines: inOrder(placed.undated ?? []) },
  ];
  return { sections, others: all, isUnsure: first.features.leavesOpen === 1 };
}
