/** A rule of recurrence in words. The `rrule` package has such words, but drops BYSETPOS, on which Outlook relies. */

import ICAL from "ical.js";
import { monthName, WEEKDAYS } from "./times.ts";

const UNITS: Record<string, string> = {
  SECONDLY: "second",
  MINUTELY: "minute",
  HOURLY: "hour",
  DAILY: "day",
  WEEKLY: "week",
  MONTHLY: "month",
  YEARLY: "year",
};
const ENDINGS: Record<string, string> = { one: "st", two: "nd", few: "rd", other: "th" };
const [ordinals, both] = [new Intl.PluralRules("en", { type: "ordinal" }), new Intl.ListFormat("en-GB")];

function ordinal(number: number): string {
  if (number < 0) return number === -1 ? "last" : `${ordinal(-number)} to last`;
  return `${number}${ENDINGS[ordinals.select(number)]}`;
}

function weekday(written: string): string {
  const name = WEEKDAYS.find((day) => written.endsWith(day.slice(0, 2).toUpperCase()))!;
  const place = Number.parseInt(written, 10);
  return place ? `the ${ordinal(place)} ${name}` : name;
}

/**
 * As "every 2 weeks on Monday and Thursday, until 2024-06-27". `lastDay` gives the day of an UNTIL. Undefined for a rule
 * that is damaged, or counts in another calendar.
 */
export function describeRule(
  written: string,
  start: Temporal.PlainDateTime | undefined,
  lastDay: (until: string) => string | undefined,
): string | undefined {
  const rule = parsed(written);
  const unit = UNITS[rule?.freq ?? ""];
  if (!rule || !unit || /RSCALE=(?!GREGORIAN)/i.test(written)) return undefined;
  const numbers = (part: string): number[] => rule.getComponent(part).map(Number);
  const places = (part: string): string => both.format(numbers(part).map(ordinal));
  const days: string[] = rule.getComponent("BYDAY").map(weekday);
  const [monthDays, yearDays, weeks, positions] = ["BYMONTHDAY", "BYYEARDAY", "BYWEEKNO", "BYSETPOS"].map(places);
  const months = numbers("BYMONTH").map(monthName);
  const isWorkdays = days.length === 5 && WEEKDAYS.slice(0, 5).every((day) => days.includes(day));
  const anyDay = isWorkdays ? "weekday" : days.length === 7 ? "day" : days.join(" or ");
  let on = isWorkdays ? "weekdays" : both.format(days);
  if (monthDays) on = `the ${monthDays} day${anyDay && ` if it is a ${anyDay}`}`;
  if (yearDays) on = `the ${yearDays} day of the year${anyDay && ` if it is a ${anyDay}`}`;
  if (positions)
    on = monthDays || yearDays || !anyDay ? `the ${positions} of ${on || "its times"}` : `the ${positions} ${anyDay}`;
  // What a rule leaves out is that of its start.
  if (!on && start && unit === "week") on = WEEKDAYS[start.dayOfWeek - 1]!;
  if (!on && start && unit === "month") on = `the ${ordinal(start.day)} day`;
  if (!on && start && unit === "year" && !weeks) {
    on = `the ${ordinal(start.day)} day`;
    if (months.length === 0) months.push(monthName(start.month));
  }
  const [hours, minutes] = [numbers("BYHOUR"), numbers("BYMINUTE")];
  const pad = (number: number): string => String(number).padStart(2, "0");
  const times = hours.flatMap((hour) =>
    (minutes.length > 0 ? minutes : [start?.minute ?? 0]).map((minute) => `${pad(hour)}:${pad(minute)}`),
  );
  const until = /UNTIL=([^;]+)/i.exec(written)?.[1];
  return [
    rule.interval > 1 ? `every ${rule.interval} ${unit}s` : `every ${unit}`,
    on && ` on ${on}`,
    weeks && ` in the ${weeks} week`,
    months.length > 0 && ` ${on.startsWith("the") ? "of" : "in"} ${both.format(months)}`,
    times.length > 0
      ? ` at ${both.format(times)}`
      : minutes.length > 0 && ` at minute ${both.format(minutes.map(String))}`,
    rule.count && (rule.count === 1 ? ", once" : `, ${rule.count} times`),
    until && `, until ${lastDay(until) ?? until}`,
  ]
    .filter(Boolean)
    .join("");
}

function parsed(written: string): ICAL.Recur | undefined {
  try {
    return ICAL.Recur.fromString(written.toUpperCase().replace(/\s|UNTIL=[^;]*/g, ""));
  } catch {
    return undefined;
  }
}
