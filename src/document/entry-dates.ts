/** Which headings are dated entries, and of which day. A date that a heading only mentions dates nothing. */

import { detectLanguage } from "../language/analyse.ts";
import { isMentioned, wordsBeside } from "../language/date-context.ts";
import { locateDate, type PartialDate, partialDate, periodStart, yearNamed } from "../language/dates.ts";
import { DAY_MS, validDay } from "../language/days.ts";
import { type Block, dateOf, lineage } from "./blocks.ts";
import { STATE_FIELD } from "./memory.ts";

/** A longer step between two entries is more likely a step back, in a log that is not quite in order. */
const LONGEST_STEP_DAYS = 270;
/** How long before and after the note's own date its oldest entry may lie. */
const [DAYS_BEFORE, DAYS_AFTER] = [31, 183];
const LONGEST_TITLE_WORDS = 6;

/** `before` and `after` are the other words of its heading. */
type Context = { before: string; after: string; isSetApart: boolean; isMention: boolean };
type Stamp = { date: string; context: Context };
/** An entry whose year may be missing. */
type Entry = { heading: Block; month: number; day: string };

/** `contexts` remembers what stands around dates, since a log repeats that thousands of times. */
function stampOf({ name = "" }: Block, contexts: Map<string, Context>): Stamp | undefined {
  // A message's heading ends in its date, and its subject may name another.
  const last = name.slice(name.lastIndexOf(" · ") + 1);
  const inLast = locateDate(last);
  const [text, found] = inLast || last === name ? [last, inLast] : [name, locateDate(name)];
  if (!found) return undefined;
  const [left, right] = [text.slice(0, found.start), text.slice(found.end)];
  return { date: found.date, context: contexts.getOrInsertComputed(`${left}\0${right}`, () => contextOf(left, right)) };
}

function contextOf(left: string, right: string): Context {
  const [before, after] = [wordsBeside(left), wordsBeside(right)];
  const isFenced = (side: string, nearest: string | undefined): boolean =>
    wordsBeside(side) === "" || (nearest !== side && wordsBeside(nearest!) === "");
  const parts = (side: string): string[] => side.split(/[()[\]|·–—,]|:(?!\d)|(?:^| )-(?: |$)/);
  const isSetApart = isFenced(left, parts(left).at(-1)) && isFenced(right, parts(right)[0]);
  // In "Version 4 (retired 2018-04-30)" the date is of the word before it.
  const isLabelled = before !== "" && wordsBeside(/\S +\(([^()]*)$/.exec(left)?.[1] ?? "") !== "";
  return { before, after, isSetApart, isMention: isLabelled || isMentioned(left, right) };
}

/** Siblings that have their dates in the same way are entries. In a note of one day, any other date is only mentioned. */
function dateSiblings(siblings: Block[], outerDate: string | null): void {
  const contexts = new Map<string, Context>();
  const stamps = siblings.map((heading) => stampOf(heading, contexts));
  const openings = Map.groupBy(stamps, (stamp) => stamp?.context.before);
  const isRegular = ({ before, isMention, isSetApart }: Context): boolean =>
    before === "" || (!isMention && (isSetApart || openings.get(before)!.length > 1));
  const isSeries =
    stamps.filter((stamp) => stamp && isRegular(stamp.context)).length >= Math.max(2, siblings.length / 2);
  for (const [at, stamp] of stamps.entries()) {
    if (!stamp || stamp.context.isMention) continue;
    const { before, after, isSetApart } = stamp.context;
    const isPlain = isSetApart && (before === "" || siblings.length === 1);
    const isTitle =
      before === "" || after === "" || isSetApart || `${before} ${after}`.split(" ").length <= LONGEST_TITLE_WORDS;
    const isAlone = outerDate === null && isTitle && (before === "" || isSetApart || siblings.length === 1);
    if (isPlain || (isSeries && isRegular(stamp.context)) || isAlone) siblings[at]!.date ??= stamp.date;
  }
}

/** That of the nearest heading above that is dated or is a year. */
function yearAbove(heading: Block): string | undefined {
  const above = lineage(heading.parent).map(({ date, name }) => date ?? yearNamed(name!));
  return above.findLast(Boolean)?.slice(0, 4);
}

/** A month's name with no day may be an English text's "Mars 2020", or a "Marco" who speaks under a dated heading. */
function partialOf(heading: Block, text: string): PartialDate | null {
  const partial = partialDate(heading.name!);
  if (!partial?.mayBeName) return partial;
  const isInEntry = !partial.year && lineage(heading.parent).some(({ date }) => date);
  return isInEntry || detectLanguage(text, "other") === "en" ? null : partial;
}

/** The first such day on or after a date, or with -1 on or before it, and how many days away it is. */
function nearest({ month, day }: Entry, from: string, sign: 1 | -1): { date: string; days: number } | undefined {
  for (const years of [0, 1]) {
    const date = validDay(String(Number(from.slice(0, 4)) + sign * years), month, day);
    const days = date ? (sign * (Date.parse(date) - Date.parse(from))) / DAY_MS : -1;
    if (days >= 0) return { date: date!, days };
  }
  return undefined;
}

/** Oldest first, where the entries run one way: that way takes less than half as long as the other. */
function inOrderOfTime(entries: Entry[]): Entry[] | undefined {
  const span = (sign: 1 | -1): number =>
    entries.slice(1).reduce((days, entry, at) => {
      const from = validDay("2000", entries[at]!.month, entries[at]!.day)!;
      return days + (nearest(entry, from, sign)?.days ?? 365);
    }, 0);
  const [forwards, backwards] = [span(1), span(-1)];
  if (2 * forwards <= backwards) return entries;
  return 2 * backwards <= forwards ? entries.toReversed() : undefined;
}

/** Years are counted from an entry that has one, from one on the note's own day, or from the note's date as the log's start. */
function inferYears(written: Entry[], noteDate: string | null): void {
  const entries = inOrderOfTime(written);
  if (!entries) return;
  if (noteDate && !entries.some(({ heading }) => heading.date)) {
    const onTheDay = entries.filter((entry) => nearest(entry, noteDate, 1)?.days === 0);
    const [later, earlier] = [nearest(entries[0]!, noteDate, 1), nearest(entries[0]!, noteDate, -1)];
    if (onTheDay.length === 1) onTheDay[0]!.heading.date = noteDate;
    else if (earlier && earlier.days <= DAYS_BEFORE) entries[0]!.heading.date = earlier.date;
    else if (later && later.days <= (entries.length > 1 ? DAYS_AFTER : DAYS_BEFORE))
      entries[0]!.heading.date = later.date;
  }
  for (const sign of [1, -1] as const) {
    let from: string | null | undefined;
    for (const entry of sign > 0 ? entries : entries.toReversed()) {
      const step = from ? nearest(entry, from, sign) : undefined;
      if (step && step.days <= LONGEST_STEP_DAYS) entry.heading.date ??= step.date;
      from = entry.heading.date;
    }
  }
}

/** Sets `date` on the headings that are entries. One that a parser has dated already stays as it is. */
export function dateHeadings(blocks: Block[], noteDate: string | null, text = ""): void {
  const headings = blocks.filter(({ kind, name }) => kind === "heading" && name);
  if (!headings.some(({ name }) => /[\d\u0660-\u06f9\u3007-\uff19]/.test(name!))) return;
  // A memory is of the day on which it was said, whatever its headings are.
  if (blocks.some(({ isHeader, fields }) => isHeader && fields?.[0]?.name === STATE_FIELD)) return;
  for (const [parent, siblings] of Map.groupBy(headings, ({ parent }) => parent)) {
    dateSiblings(siblings, dateOf(parent, noteDate));
    for (const heading of siblings.filter(({ date }) => date === undefined)) {
      const partial = partialOf(heading, text);
      const year = partial?.year ?? yearAbove(heading);
      const period = /^\d{4}/.test(heading.name!) ? periodStart(heading.name!) : null;
      const date = period ?? (partial && year ? validDay(year, partial.month, partial.day ?? "1") : null);
      if (date) heading.date = date;
      else if (partial?.day && validDay("2000", partial.month, partial.day)) heading.date = null;
    }
  }
  if (!headings.some(({ date }) => date === null)) return;
  const entries = headings.flatMap((heading) => {
    if (heading.date === undefined) return [];
    const [month, day] = heading.date ? heading.date.split("-").slice(1) : [];
    return { heading, ...(heading.date ? { month: Number(month), day } : partialDate(heading.name!)) } as Entry;
  });
  for (const log of Map.groupBy(entries, ({ heading }) => heading.level).values())
    if (log.some(({ heading }) => heading.date === null)) inferYears(log, noteDate);
}
