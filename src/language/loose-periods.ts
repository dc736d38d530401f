/** The times that only a question about time is read for. A search leaves them be, since there they are as often mere words. */

import { DATA } from "./all.ts";
import { DAY_MS } from "./days.ts";
import { absolute, byRules, framed, ISO_DATE, match, type NamedTime, type Reading, timeIn } from "./period-rules.ts";
import { quarter, type Span, season } from "./spans.ts";

/** Where a period that has only an end begins. */
export const EARLIEST_YEAR = 1900;

/** "2024 and 2025". */
export function twoYears({ text }: Reading): NamedTime | null {
  const found = /(?<![\d-])((?:19|20)\d\d)\D{1,7}((?:19|20)\d\d)(?![\d-])/.exec(text);
  const year = Number(found?.[1]);
  if (!found || Number(found[2]) !== year + 1) return null;
  const span: Span = [quarter(year, 1)[0], quarter(year + 1, 4)[1]];
  return { span, start: found.index, end: found.index + found[0].length, relative: false };
}

function isYearLong({ span: [first, last] }: NamedTime): boolean {
  return last.getTime() - first.getTime() > 360 * DAY_MS;
}

/** A season or a half of a year counts too, and a month or a year needs no "in". */
function namedTime(reading: Reading): NamedTime | null {
  const near = timeIn(reading);
  // A date that does not exist does not mean its year.
  if (!near && ISO_DATE.test(reading.text)) return null;
  // "The last two months of 2024" are counted back from the end of that year.
  const isOfYear = near?.relative && match("{year}", reading);
  const counted = isOfYear && timeIn({ ...reading, now: new Date(isOfYear.values.year!, 11, 31) });
  const time = counted ? { ...counted, end: Math.max(counted.end, isOfYear.end), relative: false } : near;
  if (time && !isYearLong(time)) return time;
  const stated = (): number | undefined =>
    match("{year}", reading)?.values.year ?? (time?.relative ? time.span[0].getFullYear() : undefined);
  const half = (number: number, year = reading.now.getFullYear()): Span => [
    quarter(year, 2 * number + 1)[0],
    quarter(year, 2 * number + 2)[1],
  ];
  const part = byRules(reading, [
    absolute(
      () => ["{seasons}"],
      ({ seasons }) => season(seasons!, stated(), reading.now),
    ),
    absolute(
      () => ["{halves}"],
      ({ halves }) => (time || !match("{month}", reading) ? half(halves!, stated()) : null),
    ),
  ]);
  if (!part) return twoYears(reading) ?? time ?? byRules(reading, [absolute(() => ["{month}", "{year}"])]);
  const year = time ?? match("{year}", reading) ?? part;
  // "In 2024, what did I sow in spring" has its subject between the two.
  const gap: [number, number] = [Math.min(part.end, year.end), Math.max(part.start, year.start)];
  const isApart = reading.text
    .slice(...gap)
    .trim()
    .includes(" ");
  return {
    ...part,
    start: Math.min(part.start, year.start),
    end: Math.max(part.end, year.end),
    ...(isApart && { gap }),
  };
}

/** "Before March", "after 2024". */
export function boundedTimeIn(reading: Reading, time = namedTime(reading)): NamedTime | null {
  if (!time) return null;
  const [first, last] = time.span;
  const beside = (day: Date, days: number): Date => new Date(day.getFullYear(), day.getMonth(), day.getDate() + days);
  const earliest = new Date(EARLIEST_YEAR, 0, 1);
  const spans: Record<string, Span> = {
    before: [earliest, beside(first, -1)],
    until: [earliest, last],
    after: [beside(last, 1), reading.now],
  };
  for (const [name, template] of Object.entries(DATA[reading.code].periods!.bounds)) {
    // "Vor drei Tagen" has taken its word in, and is no bound.
    const found = framed(time, template, reading.text);
    const isWider = found && (found.start < time.start || found.end > time.end);
    if (isWider && spans[name]![0] <= spans[name]![1]) return { ...found, span: spans[name]!, relative: false };
  }
  return null;
}

export function looseTimeIn(reading: Reading): NamedTime | null {
  const time = namedTime(reading);
  return boundedTimeIn(reading, time) ?? time;
}
