/** A date given by itself, as for a deadline. Unlike the periods of a question, it may lie ahead. */
import { weekdayNamed } from "./calendar.ts";
import { dayOf } from "./days.ts";
import { type Period, periodNamed } from "./periods.ts";

type Days = Pick<Period, "since" | "until">;

function ahead(text: string, now: Date): Days | null {
  const [year, month, day] = [now.getFullYear(), now.getMonth(), now.getDate()];
  const days = (first: Date, last = first): Days => ({ since: dayOf(first), until: dayOf(last) });
  const later = (count: number): Date => new Date(year, month, day + count);
  const monday = 7 - ((now.getDay() + 6) % 7);
  const weekday = weekdayNamed(text.replace(/^(?:on|this|next) /, "")) ?? -1;
  const [, count, unit] = /^in (\d{1,3}) (day|week)s?$/.exec(text) ?? [];
  if (text === "tomorrow") return days(later(1));
  if (text === "next week") return days(later(monday), later(monday + 6));
  if (text === "next month") return days(new Date(year, month + 1, 1), new Date(year, month + 2, 0));
  if (text === "next year") return days(new Date(year + 1, 0, 1), new Date(year + 1, 11, 31));
  if (weekday >= 0) return days(later((weekday - now.getDay() + 7) % 7 || (text.startsWith("next") ? 7 : 0)));
  return count ? days(later(Number(count) * (unit === "week" ? 7 : 1))) : null;
}

/** `2024`, `2024-03`, `2024-03-15`, or words such as `today`, `friday`, `next week` and `last month`. */
export function readDays(value: string, now: Date = new Date()): Days | null {
  const text = value.trim().toLowerCase();
  const period = ahead(text, now) ?? periodNamed(text, now);
  return period && !(/^\d{4}-/.test(text) && !period.since.startsWith(text)) ? period : null;
}
