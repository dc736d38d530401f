/** Stretches of the calendar, in local time, each as its first and last day. */

export const UNITS = ["day", "week", "month", "year"] as const;
export type Unit = (typeof UNITS)[number];
export type Span = [Date, Date];

/** The whole day, week (from Monday), month or year that lies `back` of them before this date's. */
export function span(date: Date, unit: Unit, back: number): Span {
  const [year, month, day] = [date.getFullYear(), date.getMonth(), date.getDate()];
  if (unit === "year") return [new Date(year - back, 0, 1), new Date(year - back, 11, 31)];
  if (unit === "month") return [new Date(year, month - back, 1), new Date(year, month - back + 1, 0)];
  if (unit === "day") return [new Date(year, month, day - back), new Date(year, month, day - back)];
  const monday = day - ((date.getDay() + 6) % 7) - 7 * back;
  return [new Date(year, month, monday), new Date(year, month, monday + 6)];
}

export function lastDays(now: Date, count: number, unit: Unit): Span {
  return [span(now, "day", count * { day: 1, week: 7, month: 31, year: 366 }[unit])[0], now];
}

/** The latest such day of the week, from 0 for Sunday, that lies at least `least` days back. */
export function lastWeekday(now: Date, day: number, least: 0 | 1): Span {
  return span(now, "day", ((now.getDay() - day - least + 7) % 7) + least);
}

export function weekendTo([sunday]: Span): Span {
  return [span(sunday, "day", 1)[0], sunday];
}

export function quarter(year: number, number: number): Span {
  return [new Date(year, 3 * number - 3, 1), new Date(year, 3 * number, 0)];
}

/** What a text says of a time. `month` is from 1. */
export type Parts = { year?: number; month?: number; day?: number; weekday?: number };

/** With no year, the latest such time that is not still to come. */
export function spanOf({ year, month, day, weekday }: Parts, now: Date): Span | null {
  if (month === undefined) {
    if (day !== undefined) return null;
    if (year !== undefined) return span(new Date(year, 0, 1), "year", 0);
    return weekday === undefined ? null : lastWeekday(now, weekday, 0);
  }
  const at = (chosen: number): Date => new Date(chosen, month - 1, day ?? 1);
  const date = at(year ?? now.getFullYear() - Number(at(now.getFullYear()) > now));
  return date.getMonth() === month - 1 ? span(date, day === undefined ? "month" : "day", 0) : null;
}

/** Three months, from March for season 0. With no year, the latest that has begun. */
export function season(number: number, year: number | undefined, now: Date): Span {
  const month = 2 + 3 * number;
  const first = year ?? now.getFullYear() - Number(now.getMonth() < month);
  return [new Date(first, month, 1), new Date(first, month + 3, 0)];
}
