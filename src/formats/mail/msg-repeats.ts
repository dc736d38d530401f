/** How an Outlook appointment repeats, in the words that a calendar file's rule gets. */
import type { FieldsData } from "@kenjiuno/msgreader";
import { describeRule } from "../organiser/recurrence.ts";

type Pattern = NonNullable<FieldsData["apptRecur"]>["recurrencePattern"];

const YEARLY = 0x200d;
const [ENDS_ON_A_DAY, ENDS_AFTER_A_COUNT] = [0x2021, 0x2022];
/** The types of pattern in the Gregorian calendar. */
const [DAY, WEEK, MONTH, MONTH_NTH, MONTH_END] = [0, 1, 2, 3, 4];
/** Those with the Gregorian months and days. */
const LAST_SOLAR_CALENDAR = 5;
const DAY_MINUTES = 1440;
const WEEKDAY_BITS = ["SU", "MO", "TU", "WE", "TH", "FR", "SA"];

/** Outlook counts minutes from 1601. */
function timeAt(minutes: number): Temporal.PlainDateTime {
  return new Temporal.PlainDateTime(1601, 1, 1).add({ minutes });
}

/** As an RRULE, without its end. A period is in minutes, weeks or months; a year is twelve months. */
function ruleOf(pattern: Pattern): string | undefined {
  const { patternType, period, patternTypeWeek, patternTypeMonth, patternTypeMonthNth: nth } = pattern;
  const bits = (patternTypeWeek ?? nth)?.dayOfWeekBits ?? 0;
  const days = `BYDAY=${WEEKDAY_BITS.filter((_, at) => bits & (1 << at))}`;
  const months =
    pattern.recurFrequency === YEARLY
      ? `FREQ=YEARLY;INTERVAL=${period / 12};BYMONTH=${timeAt(pattern.startDate).month}`
      : `FREQ=MONTHLY;INTERVAL=${period}`;
  if (patternType === DAY) return `FREQ=DAILY;INTERVAL=${period / DAY_MINUTES}`;
  if (patternType === WEEK) return `FREQ=WEEKLY;INTERVAL=${period};${days}`;
  if (pattern.calendarType > LAST_SOLAR_CALENDAR) return undefined;
  if (patternType === MONTH) return `${months};BYMONTHDAY=${patternTypeMonth?.day}`;
  if (patternType === MONTH_NTH) return `${months};${days};BYSETPOS=${nth?.n === 5 ? -1 : nth?.n}`;
  return patternType === MONTH_END ? `${months};BYMONTHDAY=-1` : undefined;
}

export function describeRepeats(pattern: Pattern): string {
  const { endType, endDate, occurrenceCount } = pattern;
  const rule = ruleOf(pattern);
  const until = endType === ENDS_ON_A_DAY ? `;UNTIL=${timeAt(endDate).toPlainDate()}` : "";
  const count = endType === ENDS_AFTER_A_COUNT ? `;COUNT=${occurrenceCount}` : "";
  return (rule && describeRule(rule + count + until, undefined, (day) => day)) ?? "by a rule that was not read";
}
