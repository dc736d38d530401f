/**
 * Follows a matter through time. It keeps its label from one meeting to the next, and takes up some stretch of time,
 * outside which its words mostly mean something else.
 */

import { analyse } from "../../language/analyse.ts";
import { DAY_MS } from "../../language/days.ts";
import type { Told } from "../../timeline/telling.ts";
import type { Features } from "../../vectors/linear.ts";
import { sum } from "../../vectors/numbers.ts";
import { likeliest, SHORTEST_LABEL, sectionOf, topicBlockOf, type Weighed } from "./matter.ts";
import { headingOf } from "./pick.ts";

/** `thread` is the odds of `head`, the best topic that it takes up, or its own. `day` is NaN without a date. */
type Threaded = Weighed & { head: Weighed; thread: number; day: number; fresh: Told[] };

/** Odds against the best topic: to be plainly on the matter, and to be on it when following that within so many days. */
export const CORE = 0.08;
const SEQUEL = { odds: 0.02, days: 90, coverage: 0.4 };
/** What a topic lends to the remarks after it in its section. */
const GOES_ON = 0.3;
const MOST_HEADS = 12;
/** The share of words from which two labels are one. */
const ALIKE = 0.6;
/** Plain text has no scheme. Two addresses on one site share most of their words, whatever they lead to. */
const ADDRESS = /\S*(?:\/\/|\.\p{L}{2,}\/)\S*/gu;

/** Odds on the scale of the other features. */
export function logOf(odds: number): number {
  return Math.log(Math.max(1e-4, odds)) / 3;
}

/** "Link:" is left of a line that only names an address, and tells no matter from another. */
function withoutAddresses(label: string): string {
  const rest = label.replace(ADDRESS, "").trim();
  return rest !== label.trim() && rest.length < SHORTEST_LABEL ? "" : rest;
}

function threaded(topics: Weighed[]): Threaded[] {
  const known = new Map<string, Set<string>>();
  const wordsOf = (label: string): Set<string> =>
    known.getOrInsertComputed(label, () => new Set(analyse(withoutAddresses(label)).terms.match(/\S+/g)));
  const isAlike = (one: string, other: string): boolean =>
    wordsOf(one).intersection(wordsOf(other)).size >= ALIKE * Math.max(1, wordsOf(one).size, wordsOf(other).size);
  // Meaning is measured on a segment, and so is lent to whatever stands beside the matter.
  const isOfMatter = ({ features, odds }: Weighed): boolean => features.whole! > 0 || odds === 1;
  const heads = likeliest(topics.filter(isOfMatter), MOST_HEADS);
  let open: Threaded | undefined;
  return topics.map((topic) => {
    const [line] = topic.lines as [Told];
    const named = heads.find(({ labels }) => labels.some((one) => topic.labels.some((other) => isAlike(one, other))));
    const head = named ?? topic;
    const own = {
      ...topic,
      head,
      thread: isOfMatter(head) ? head.odds : 0,
      day: line.entry.date ? Date.parse(line.entry.date) / DAY_MS : Number.NaN,
      fresh: topic.lines.filter(({ isRepeat }) => !isRepeat),
    };
    const isRemark = line.speaker !== null || (headingOf(line) !== "" && topicBlockOf(line).kind !== "item");
    if (isRemark && open && sectionOf(open.lines[0]!) === sectionOf(line) && GOES_ON * open.thread > own.thread)
      return { ...own, head: open.head, thread: GOES_ON * open.thread };
    open = own;
    return own;
  });
}

function settles({ fresh }: Threaded, least = 0): boolean {
  return fresh.some(({ features, coverage }) => features.settles && coverage >= least);
}

function courseOf(topic: Threaded, core: Threaded[]): Features {
  const { odds, thread, head, day, fresh } = topic;
  const weightOf = (some: Threaded[]): number =>
    sum(
      Array.from(Map.groupBy(some, (each) => each.day).values(), (own) => Math.max(...own.map((each) => each.thread))),
    );
  const after = core.filter((each) => each.day > day);
  const isCore = thread >= CORE;
  const follows = core.some((each) => each.day <= day && day <= each.day + SEQUEL.days);
  const lateness = core.length > 0 && !Number.isNaN(day) ? 1 - weightOf(after) / weightOf(core) : 0.5;
  const saidIn = (each: Threaded): number => each.thread * sum(each.fresh.map(({ words }) => Math.min(20, words) / 10));
  return {
    matter: logOf(odds),
    thread: logOf(thread),
    onCourse: Number(isCore || (follows && (thread >= SEQUEL.odds || settles(topic, SEQUEL.coverage)))),
    settlesLater: Number(!isCore && follows && settles(topic, SEQUEL.coverage)),
    endsThread: Number(isCore && !after.some((each) => each.head === head && each.fresh.length > 0)),
    isOldest: Number(!core.some((each) => each.day < day)),
    lateness,
    isAtEnd: lateness ** 4,
    topicSize: Math.log(1 + fresh.length),
    saidAfter: Math.log(1 + sum(after.map(saidIn))),
    settledAfter: Math.max(0, ...after.map((each) => (settles(each) ? each.thread : 0))),
  };
}

/** The topics' lines, each with how surely it is on the matter and where it stands in its course. */
export function withCourse(topics: Weighed[]): Told[] {
  const all = threaded(topics);
  const core = all.filter(({ thread, day }) => thread >= CORE && !Number.isNaN(day));
  return all.flatMap((topic) => {
    const course = courseOf(topic, core);
    return topic.lines.map((line, at, { length }) => ({
      ...line,
      features: { ...line.features, ...course, endsTopic: Number(at > 0 && at === length - 1) },
    }));
  });
}
