/** The day that a note, or an entry in one, says it is from. */

const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const YEAR_FIRST = /(?<!\d)(\d{4})([-_./ ])(\d\d?)\2(\d\d?)(?!\d)/;
const COMPACT = /(?<![\da-z])((?:19|20)\d\d)(\d\d)(\d\d)(?:\d{4}|\d{6})?(?![\da-su-z])/i;
const YEAR_LAST = /(?<![\d.])(\d\d?)([-./])(\d\d?)\2(\d{4})(?!\d)/;
const DAY_MONTH = /(?<!\d)(\d\d?)(?:st|nd|rd|th|\.)?[ -]([a-z]{3,9})\.?,?[ -](\d{4})(?!\d)/i;
const MONTH_DAY = /\b([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})(?!\d)/i;
const MONTH_NAME =
  /^(?:jan|feb)(?:r?uary)?$|^(?:mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sept?|oct|nov|dec)$|ber$/i;

/** The first day written in a text, as YYYY-MM-DD. One that reads two ways, such as 01/02/2024, is not guessed at. */
export function findDate(whole: string): string | null {
  const text = whole.slice(0, 300);
  if (!/\d{4}/.test(text)) return null;
  const [, year, , month, day] = YEAR_FIRST.exec(text) ?? [];
  if (year) return validDay(year, Number(month), day);
  const compact = COMPACT.exec(text);
  if (compact) return validDay(compact[1], Number(compact[2]), compact[3]);
  const dayMonth = DAY_MONTH.exec(text);
  if (dayMonth) return validDay(dayMonth[3], monthNumber(dayMonth[2]!), dayMonth[1]);
  const monthDay = MONTH_DAY.exec(text);
  if (monthDay) return validDay(monthDay[3], monthNumber(monthDay[1]!), monthDay[2]);
  const [, first, separator, second, lastYear] = YEAR_LAST.exec(text) ?? [];
  if (!lastYear) return null;
  const [dayFirst, monthFirst] = [validDay(lastYear, Number(second), first), validDay(lastYear, Number(first), second)];
  if (separator === "." || dayFirst === monthFirst) return dayFirst;
  return dayFirst && monthFirst ? null : (dayFirst ?? monthFirst);
}

/** A month or an ISO week counts as its first day. */
function periodStart(name: string): string | null {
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

/**
 * The date of the innermost dated heading of a path such as `2023 > May 3rd`. A year that is left out is that of a
 * heading above, or else the note's.
 */
export function dateOfHeading(path: string, noteDate: string | null): string | null {
  if (!/\d/.test(path)) return null;
  let year = noteDate?.slice(0, 4);
  let isUnderYear = false;
  let date: string | null = null;
  for (const heading of path.split(" > ").map((each) => each.replace(/[*_`[\]]{1,2}(?!\d\d(?!\d))/g, "").trim())) {
    const [, before, name = "", after, ownYear] = PARTIAL.exec(heading) ?? [];
    const day = before ?? after;
    const isPartial: boolean = monthNumber(name) > 0 && Boolean(day || ownYear || isUnderYear);
    const found: string | null =
      // A message's heading ends in its date, and its subject may name another.
      findDate(heading.split(" · ").at(-1)!) ??
      findDate(heading) ??
      (/^\d{4}/.test(heading) ? periodStart(heading) : null) ??
      (isPartial ? validDay(ownYear ?? year, monthNumber(name), day ?? "1") : null);
    const named: string | undefined = found?.slice(0, 4) ?? /^(?:19|20)\d\d$/.exec(heading)?.[0];
    if (named) [year, isUnderYear] = [named, true];
    date = found ?? date;
  }
  return date;
}

function monthNumber(name: string): number {
  return MONTH_NAME.test(name) ? MONTHS.indexOf(name.slice(0, 3).toLowerCase()) + 1 : 0;
}

function validDay(year: string | undefined, month: number, day: string | undefined): string | null {
  const date = new Date(Date.UTC(Number(year), month - 1, Number(day)));
  const exists = Number(year) >= 1000 && Number(year) < 2200 && date.getUTCMonth() === month - 1;
  return exists ? date.toISOString().slice(0, 10) : null;
}
