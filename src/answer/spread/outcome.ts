/** How a matter ended: the entry that settles it, anything since, and then what came before, back through time. */

import { analyse } from "../../language/analyse.ts";
import { lineSays } from "../../language/cues.ts";
import { ALL } from "../../timeline/entries.ts";
import { coverageOfText, type Subject } from "../../timeline/subject.ts";
import { TELLING } from "../../timeline/telling.fitted.ts";
import { bestFirst, type Scored, scored, type Told } from "../../timeline/telling.ts";
import { hasCourse } from "./history.ts";
import { saidOn } from "./matter.ts";
import { contextOf, fitting, headingOf, inOrder, MOST_WORDS, pick } from "./pick.ts";
import { sequelsOf } from "./sequels.ts";
import { type Asked, keyOf, type Spread } from "./spread.ts";
import { CLOSELY, logOf } from "./threads.ts";

/**
 * In log-odds, how far under the best a line may be: to lead for being later, to be shown without and with a tie, and to
 * be shown after the lead in time without a close one.
 */
const UNDER = { later: 1.2, loose: 2, tied: 5.5, since: 3 };
/** The odds of its thread, or the strength of its echo, from which a line is tied to the matter. */
const TIED = { thread: 0.02, echo: 0.25 };
const MOST_OF_SUBJECT = 0.5;
/** So many lines in one entry are a discussion, which has a course of its own. */
const DISCUSSION = 4;
const MOST_READ = 2;

export function asOutcome(pool: Told[], { retrieved }: Asked): Scored[] {
  return scored(pool, retrieved.embedding ? TELLING.outcome : TELLING.outcomeByWords);
}

function isTied({ features: { thread, echo } }: Scored, least = TIED): boolean {
  return thread! >= logOf(least.thread) || echo! >= least.echo;
}

/** What settles the whole subject is not overtaken by an item of another name that has only part of it. */
function isDrift(line: Scored, { features: best }: Scored): boolean {
  const { whole, thread } = line.features;
  return best.settles === 1 && contextOf(line) !== "" && whole! < best.whole! && thread! < best.thread!;
}

/**
 * In a project's log every line has the project's name, from the title. Where one says more of the subject, the
 * others are on other matters, unless they take up its rare words.
 */
function asidesAmong(lines: Scored[], subject: Subject): Set<Scored> {
  const naming = lines.filter((line) => line.own > 0 && line.own < line.coverage && isTied(line, CLOSELY));
  if (naming.length === 0) return new Set();
  const { terms } = analyse(naming.map(({ text }) => saidOn(subject, text)).join("\n"), subject.language);
  const isAside = (line: Scored): boolean => {
    const { whole, thread } = line.features;
    const { title, path } = line.entry.document;
    const inTitle = coverageOfText(subject, `${title}\n${path}`);
    if (line.own > 0 || inTitle === 0 || whole! > inTitle) return false;
    if (line.echoed?.some((term) => terms.includes(` ${term} `))) return false;
    return naming.some(
      ({ entry, coverage, features }) =>
        entry.document.id === line.entry.document.id && coverage > whole! && features.thread! > thread!,
    );
  };
  return new Set(lines.filter(isAside));
}

/** The best line of the latest entry that is about as likely as any to settle the matter. */
function settlingOf(lines: Scored[]): Scored | undefined {
  const dated = bestFirst(lines.filter((line) => line.entry.date && isTied(line)));
  const near = dated.filter((line) => dated[0]!.score - line.score <= UNDER.later && !isDrift(line, dated[0]!));
  const [latest] = inOrder(near, -1);
  return near.find(({ entry }) => keyOf(entry) === keyOf(latest!.entry));
}

/**
 * Where a question asks what was chosen, a later line gives way to the choice if it only says that the work is over, or
 * does not sound settled at all.
 */
function choiceBefore(last: Scored, lines: Scored[], { plan: { wording } }: Asked): Scored | undefined {
  const says = (cue: "choice" | "settles" | "completes", text: string): boolean =>
    lineSays(cue, text, wording.language);
  const decides = ({ text, features }: Scored): boolean =>
    features.reverses === 1 || (features.settles === 1 && says("settles", text));
  const isDone = says("completes", last.text);
  if (!says("choice", wording.question) || decides(last) || (!isDone && last.features.stance! > 0)) return undefined;
  const earlier = lines.filter(
    (line) =>
      (isDone ? isTied(line) : line.own >= Math.max(MOST_OF_SUBJECT, last.own)) &&
      (line.entry.date ?? "9") < last.entry.date!,
  );
  return inOrder(earlier, -1).find(decides);
}

export async function outcome(pool: Told[], asked: Asked): Promise<Spread | null> {
  const all = asOutcome(pool, asked);
  if (!hasCourse(all)) return null;
  const subject = asked.subject!;
  const asides = asidesAmong(all, subject);
  const top = bestFirst(all)[0]!.score;
  const lines = all.filter(
    (line) =>
      !line.isRepeat &&
      (line.words > 1 || line.features.settles) &&
      top - line.score <= (isTied(line) ? UNDER.tied : UNDER.loose),
  );
  const own = lines.filter((line) => !asides.has(line));
  const settling = settlingOf(own);
  if (!settling) return null;
  const sequels = await sequelsOf(asked, subject, settling, all);
  const last = sequels.overruling ?? settling;
  const first = choiceBefore(last, own, asked) ?? last;
  const given = [...new Set([first, last, settling, ...sequels.others])];
  // The last word on the whole subject before it, however little it tells, shows what has changed.
  const before = inOrder(all, -1).find(
    ({ entry, own, isRepeat }) => own >= ALL && !isRepeat && (entry.date ?? "9") < first.entry.date!,
  );
  if (before && !given.includes(before)) given.push(before);
  // The question may be about one fact after all, which the reranker has then found.
  const read = bestFirst(
    all.filter((line) => line.features.isBestExcerpt && line.features.excerpt === 0 && !line.isRepeat && isTied(line)),
  );
  given.push(...read.slice(0, MOST_READ).filter((line) => !given.includes(line)));
  // What stands under "Since then" is taken for news of the matter.
  const isNews = (line: Scored): boolean => isTied(line, CLOSELY) || top - line.score <= UNDER.since;
  const isPast = ({ entry: { date } }: Scored): boolean =>
    [first, settling].every(({ entry }) => (date ?? "") <= entry.date!);
  const others = lines.filter(
    (line) => line.text !== contextOf(first) && (isPast(line) ? !asides.has(line) : isNews(line)),
  );
  const picked = pick(others, { words: MOST_WORDS, crowding: 0, overlap: 1 }, fitting(given, MOST_WORDS));
  const placeOf = (line: Scored): "lead" | "later" | "earlier" | "undated" => {
    const { entry, start } = line;
    if (keyOf(entry) === keyOf(first.entry) && start >= first.start) return "lead";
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
  const isUnderName = coverageOfText(subject, headingOf(first)) >= ALL;
  return {
    sections,
    others: all,
    isUnsure: first.features.leavesOpen === 1,
    isSure: isUnderName && first.features.settles === 1 && subject.unknown.length === 0,
  };
}
