/** The day that a note, or an entry in one, says it is from. */

const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const YEAR_FIRST = /(?<!\d)(\d{4})([-_./ ])(\d\d?)\2(\d\d?)(?!\d)/;
const COMPACT = /(?<![\da-z])((?:19|20)\d\d)(\d\d)(\d\d)(?:\d{4}|\d{6})?(?![\da-su-z])/i;
const YEAR_LAST = /(?<![\d.])(\d\d?)([-./])(\d\d?)\2(\d{4})(?!\d)/;
const DAY_MONTH = /(?<!\d)(\d\d?)(?:st|nd|rd|th|\.)?[ -]([a-z]{3,9})\.?,?[ -](\d{4})(?!\d)/i;
const MONTH_DAY = /\b([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})(?!\d)/i;
const MONTH_NAME =
  /^(?:jan|feb)(?:r?uary)?$|^(?:mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sept?|oct|nov|dec)$|ber$/i;

export type WrittenDate = { date: string; start: number; end: number };

type Reading = (parts: string[]) => string | null;

/** One that reads two ways, such as 01/02/2024, is not guessed at. */
const yearLast: Reading = ([, first, separator, second, year]) => {
  const [dayFirst, monthFirst] = [validDay(year, Number(second), first), validDay(year, Number(first), second)];
  if (separator === "." || dayFirst === monthFirst) return dayFirst;
  return dayFirst && monthFirst ? null : (dayFirst ?? monthFirst);
};

const FORMS: [RegExp, Reading][] = [
  [YEAR_FIRST, ([, year, , month, day]) => validDay(year, Number(month), day)],
  [COMPACT, ([, year, month, day]) => validDay(year, Number(month), day)],
  [DAY_MONTH, ([, day, month, year]) => validDay(year, monthNumber(month!), day)],
  [MONTH_DAY, ([, month, day, year]) => validDay(year, monthNumber(month!), day)],
  [YEAR_LAST, yearLast],
];

/** The first day written in a text, as YYYY-MM-DD, and its place. */
export function locateDate(whole: string): WrittenDate | null {
  const text = whole.slice(0, 300);
  if (!/\d{4}/.test(text)) return null;
  for (const [pattern, read] of FORMS) {
    const match = pattern.exec(text);
    const date = match && read(match);
    if (date) return { date, start: match.index, end: match.index + match[0].length };
  }
  return null;
}

export function findDate(text: string): string | null {
  return locateDate(text)?.date ?? null;
}

/** A month or an ISO week counts as its first day. */
export function periodStart(name: string): string | null {
  const [, year, week, month] =
    /(?<![\da-z])((?:19|20)\d\d)(?:[-_. ]?W(\d\d?)|[-_](\d\d))(?![\da-z]|[-_.]\d)/i.exec(name) ?? [];
  if (month) return validDay(year, Number(month), "1");
  if (!week || Number(week) < 1 || Number(week) > 53) return null;
  // The first week is the one with January 4th.
  const weekday = (new Date(Date.UTC(Number(year), 0, 4)).getUTCDay() + 6) % 7;
  return new Date(Date.UTC(Number(year), 0, 4 - weekday + 7 * (Number(week) - 1))).toISOString().slice(0, 10);
}

/** From the file's name, such as `2024-03-15`, `2024-03` or `2024-W11`, or from folders such as `2024/03/15.md`. */
export function dateFromPath(path: string): string | null {
  const name = path.slice(path.lastIndexOf("/") + 1);
  return findDate(name) ?? findDate(YEAR_FIRST.exec(path)?.[0] ?? "") ?? periodStart(name);
}

const WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? )?";
const ENDS = "(?=$| ?[:,·|(–—-])";
/** A date without its year counts only where it opens the heading, and stands apart from the rest. */
const PARTIAL = new RegExp(
  `^${WEEKDAY}(?:(\\d\\d?)(?:st|nd|rd|th|\\.)? )?([a-z]{3,9})\\.?(?: (\\d\\d?)(?:st|nd|rd|th)?| (\\d{4}))?${ENDS}`,
  "i",
);

/** `May 3rd`, `June 2023` or `June`, where a heading opens with it. */
export function partialDate(heading: string): { month: number; day?: string; year?: string } | null {
  const [, before, name = "", after, year] = PARTIAL.exec(heading) ?? [];
  return monthNumber(name) > 0 ? { month: monthNumber(name), day: before ?? after, year } : null;
}

const AROUND_A_DATE =
  /\b(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?|on|at|utc|gmt)\b|T?\d\d?:\d\d[\d:.+Z]*(?: ?[ap]\.?m\b)?/gi;
const LOOKS_AHEAD =
  /\b(?:due|deadlines?|next|upcoming|expires?|planned|postponed|(?:re)?scheduled)\b|\b(?:by|until|till|before|after|since|to|the|an?|our)\W*$/i;

/** The words beside a date, without the weekday and the time of day. */
export function wordsBeside(text: string): string {
  return (text.replace(AROUND_A_DATE, " ").match(/\p{L}+/gu) ?? []).join(" ").toLowerCase();
}

/** Whether the words before a date make it a deadline or an attribute, as in "due …" and "for the … meeting". */
export function introducesMention(before: string): boolean {
  return LOOKS_AHEAD.test(before);
}

function monthNumber(name: string): number {
  return MONTH_NAME.test(name) ? MONTHS.indexOf(name.slice(0, 3).toLowerCase()) + 1 : 0;
}

export function validDay(year: string | undefined, month: number, day: string | undefined): string | null {
  const date = new Date(Date.UTC(Number(year), month - 1, Number(day)));
  const exists = Number(year) >= 1000 && Number(year) < 2200 && date.getUTCMonth() === month - 1;
  return exists ? date.toISOString().slice(0, 10) : null;
}
