/**
 * Follows a matter through time. It keeps its label from one meeting to the next, and takes up some stretch of time,
 * outside which its words mostly mean something else.
 */

import { analyse } from "../../language/analyse.ts";
import { DAY_MS } from "../../language/days.ts";
import { coverageOf, type Subject } from "../../timeline/subject.ts";
import type { Told } from "../../timeline/telling.ts";
import type { Features } from "../../vectors/linear.ts";
import { sum } from "../../vectors/numbers.ts";
import { dot, meanDirection, toUnit } from "../../vectors/quantise.ts";
import { type Echo, echoIn } from "./echoes.ts";
import { likeliest, SHORTEST_LABEL, sectionOf, topicBlockOf, type Weighed } from "./matter.ts";
import { headingOf } from "./pick.ts";

/** `thread` is the odds of `head`, the best topic that it takes up, or its own. `day` is NaN without a date. */
type Threaded = Weighed & { head: Weighed; thread: number; echo: number; day: number; fresh: Told[] };

/** To be plainly on the matter: a thread's odds against the best topic, or the strength of an echo. */
export const CLOSELY = { thread: 0.08, echo: 0.5 };
/** What a topic lends to the remarks after it in its section. */
const GOES_ON = 0.3;
const MOST_HEADS = 12;
const RESEMBLED = 6;
/** In days: how soon a matter is no longer in the air. */
const FADING = 60;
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

function threaded(topics: Weighed[], echoes: Echo[], subject: Subject): Threaded[] {
  const known = new Map<string, Set<string>>();
  const wordsOf = (label: string): Set<string> =>
    known.getOrInsertComputed(label, () => new Set(analyse(withoutAddresses(label)).terms.match(/\S+/g)));
  const isAlike = (one: string, other: string): boolean =>
    wordsOf(one).intersection(wordsOf(other)).size >= ALIKE * Math.max(1, wordsOf(one).size, wordsOf(other).size);
  // "Tour budget" and "Tour dates" are two matters to one who asks about the budget.
  const swapsSubject = (one: string, other: string): boolean => {
    const shareOf = (words: Set<string>): number => coverageOf(subject, ` ${[...words].join(" ")} `);
    const [own, others] = [wordsOf(one), wordsOf(other)];
    return (
      shareOf(own.intersection(others)) > 0 && shareOf(own.difference(others)) > 0 && others.difference(own).size > 0
    );
  };
  // Meaning is measured on a segment, and so is lent to whatever stands beside the matter.
  const isOfMatter = ({ features, odds }: Weighed): boolean => features.whole! > 0 || odds === 1;
  const heads = likeliest(topics.filter(isOfMatter), MOST_HEADS);
  let open: Threaded | undefined;
  return topics.map((topic) => {
    const [line] = topic.lines as [Told];
    const isSibling = ({ labels, features }: Weighed): boolean =>
      topic.features.whole! < features.whole! &&
      labels.some((one) => topic.labels.some((other) => swapsSubject(one, other)));
    const named = heads.find(
      (head) => head.labels.some((one) => topic.labels.some((other) => isAlike(one, other))) && !isSibling(head),
    );
    const head = named ?? topic;
    const own = {
      ...topic,
      head,
      echo: isSibling(heads[0]!) ? 0 : echoIn(topic.lines, echoes),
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

/** How close each is in meaning to the best topics, which say more of the matter than the question does. */
function resemblances(topics: Weighed[]): number[] {
  const means = topics.map(({ lines }) =>
    meanDirection([...new Set(lines.flatMap(({ vector }) => (vector ? [vector] : [])))]),
  );
  // Around their centre, since each embedder's cosines have a range of their own.
  const centre = meanDirection(means.filter(({ length }) => length > 0));
  const directions = means.map((mean) => toUnit(centre.map((value, at) => (mean[at] ?? value) - value)));
  const best = likeliest(topics, RESEMBLED).map((topic) => ({
    odds: topic.odds,
    direction: directions[topics.indexOf(topic)]!,
  }));
  const total = sum(best.map(({ odds }) => odds));
  return directions.map((own) => sum(best.map(({ odds, direction }) => odds * dot(own, direction))) / total);
}

/** `days` has the best thread's odds on each day that has any. */
function courseOf({ thread, day }: Threaded, core: Threaded[], days: Map<number, number>): Features {
  const weightOf = (some: Threaded[]): number =>
    sum(Array.from(new Set(some.map(({ day }) => day)), (each) => days.get(each)!));
  const after = core.filter((each) => each.day > day);
  const lateness = core.length > 0 && !Number.isNaN(day) ? 1 - weightOf(after) / weightOf(core) : 0.5;
  const saidIn = (each: Threaded): number => each.thread * sum(each.fresh.map(({ words }) => Math.min(20, words) / 10));
  const lately = Array.from(days, ([each, odds]) => (each <= day ? odds * Math.exp((each - day) / FADING) : 0));
  return {
    thread: logOf(thread),
    recent: logOf(1e-3 + sum(lately)),
    isOldest: Number(!core.some((each) => each.day < day)),
    isAtEnd: lateness ** 4,
    saidAfter: Math.log(1 + sum(after.map(saidIn))),
  };
}

/** The topics' lines, each with how surely it is on the matter and where it stands in its course. */
export function withCourse(topics: Weighed[], echoes: Echo[], subject: Subject): Told[] {
  const all = threaded(topics, echoes, subject);
  const dated = all.filter(({ day }) => !Number.isNaN(day));
  const core = dated.filter(({ thread }) => thread >= CLOSELY.thread);
  const days = new Map(dated.toSorted((a, b) => a.thread - b.thread).map(({ day, thread }) => [day, thread]));
  const rare = echoes.flatMap(({ terms }) => [...terms.keys()]);
  const resembling = resemblances(topics);
  return all.flatMap((topic, place) => {
    const course = {
      ...courseOf(topic, core, days),
      whole: Math.max(topic.features.whole!, topic.head.features.whole!),
      resembles: 2 * resembling[place]!,
      echo: topic.echo,
      topicSize: Math.log(1 + topic.fresh.length),
    };
    return topic.lines.map((line, at, { length }) => ({
      ...line,
      echoed: topic.echo > 0 ? rare.filter((term) => line.terms.includes(` ${term} `)) : [],
      features: { ...line.features, ...course, linesLeft: Math.log(length - at) },
    }));
  });
}
