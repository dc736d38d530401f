/** The day that a note, or an entry in one, says it is from. Too little text surrounds it to show a language, so all count. */
import { ALL_DATA, CODES, DATA } from "./all.ts";
import { type Marked, markedIn, monthNamed } from "./calendar.ts";
import { wordsBeside } from "./date-context.ts";
import { validDay } from "./days.ts";
import { withAsciiDigits } from "./digits.ts";
import { isAscii } from "./fold.ts";

const inAnyLanguage = (part: "ordinal" | "of"): string =>
  ALL_DATA.flatMap(({ calendar }) => calendar?.[part] ?? []).join("|");

const LETTER = "[a-z\\u00c0-\\u024f\\u0300-\\u036f\\u0400-\\u04ff]";
const NAME = `(?<!${LETTER})(${LETTER}{3,14})(?!${LETTER})\\.?`;
const ORDINAL = `(?:${inAnyLanguage("ordinal")}|\\.?[º°])`;
const OF = `(?:(?:${inAnyLanguage("of")})[ _-])?`;
const DAY_BEFORE = `(\\d\\d?)(?:${ORDINAL}?[ _-]|\\.[ _-]?)${OF}`;

const YEAR_FIRST = /(?<!\d)(\d{4})([-_./ ]|\. )(\d\d?)\2(\d\d?)(?!\d)/;
const COMPACT = /(?<![\da-z])((?:19|20)\d\d)(\d\d)(\d\d)(?:\d{4}|\d{6})?(?![\da-su-z])/i;
const YEAR_LAST = /(?<![\d.])(\d\d?)([-./]|\. )(\d\d?)\2(\d{4})(?!\d)/;
const DAY_MONTH = new RegExp(`(?<!\\d)${DAY_BEFORE}${NAME},?[ _-]${OF}(\\d{4})(?!\\d)`, "i");
const MONTH_DAY = new RegExp(`${NAME} (\\d\\d?)${ORDINAL}?,? (\\d{4})(?!\\d)`, "i");
const GLUED = new RegExp(`(?<![\\da-z])(\\d\\d?)(${LETTER}{3,14})(\\d{4})(?![\\da-z])`, "i");
const YEAR_MONTH = new RegExp(`(?<!\\d)(\\d{4})([_-])${NAME}\\2(\\d\\d?)(?!\\d)`, "i");

export type WrittenDate = { date: string; start: number; end: number };

type Form = [RegExp, (parts: string[]) => string | null];

/** With no day before it, a short name is trusted in English only. */
function monthAlone(name: string): number {
  const month = monthNamed(name);
  return month && (month.isEnglish || !month.isShort) ? month.number : 0;
}

const dayMonthYear: Form[1] = ([, day, month, year]) => validDay(year, monthNamed(month!)?.number ?? 0, day);

const FORMS: Form[] = [
  [YEAR_FIRST, ([, year, , month, day]) => validDay(year, Number(month), day)],
  [COMPACT, ([, year, month, day]) => validDay(year, Number(month), day)],
  [DAY_MONTH, dayMonthYear],
  [GLUED, dayMonthYear],
  [MONTH_DAY, ([, month, day, year]) => validDay(year, monthAlone(month!), day)],
  [YEAR_MONTH, ([, year, , month, day]) => validDay(year, monthAlone(month!), day)],
  [
    YEAR_LAST,
    // One that reads two ways, such as 01/02/2024, is not guessed at.
    ([, first, separator, second, year]) => {
      const [dayFirst, monthFirst] = [validDay(year, Number(second), first), validDay(year, Number(first), second)];
      if (separator![0] === "." || dayFirst === monthFirst) return dayFirst;
      return dayFirst && monthFirst ? null : (dayFirst ?? monthFirst);
    },
  ],
];

type MarkedForms = { whole: Form; partial: RegExp; year: RegExp; numberOf: Marked["numberOf"] };
const SIGNS = ALL_DATA.flatMap(({ calendar }) =>
  calendar?.marks ? [calendar.marks.year, calendar.marks.month] : [],
).join("|");
/** With Hangul that is decomposed. */
const SIGN = new RegExp(`${SIGNS}|[\\u1100-\\u11ff]`);
let marked: MarkedForms[] | undefined;

/** Those of the languages that write dates with signs, if this text could be in one. */
function markedForms(text: string): MarkedForms[] {
  if (isAscii(text) || !SIGN.test(text)) return [];
  marked ??= CODES.flatMap((code) => markedIn(code) ?? []).map(({ year, month, day, numberOf }) => ({
    whole: [
      new RegExp(`(${year})[ /]?(${month})[ /]?(${day})`),
      ([, y, m, d]) => validDay(String(numberOf(y!)), numberOf(m!), String(numberOf(d!))),
    ],
    partial: new RegExp(`^(${year})? ?(${month}) ?(${day})?(?=$|[\\s:：,、·|(（–—-])`),
    year: new RegExp(`^${year}$`),
    numberOf,
  }));
  return marked;
}

/** The first day written in a text, as YYYY-MM-DD, and its place. */
export function locateDate(whole: string): WrittenDate | null {
  const start = whole.slice(0, 300);
  const isPlain = isAscii(start);
  const text = isPlain ? start : withAsciiDigits(start);
  const numeric = /\d{4}/.test(text) ? FORMS : [];
  for (const [pattern, read] of isPlain ? numeric : [...numeric, ...markedForms(text).map((each) => each.whole)]) {
    const match = pattern.exec(text);
    const date = match && read(match);
    if (date) return { date, start: match.index, end: match.index + match[0].length };
  }
  return null;
}

export function findDate(text: string): string | null {
  return locateDate(text)?.date ?? null;
}

/** The best first. */
const FIELDS = [...new Set(ALL_DATA.flatMap(({ calendar }) => calendar?.fields ?? []))];

/** The day that a note's front matter gives it. */
export function dateOfFields(fields: Map<string, string[]>): string | undefined {
  const ranked = [...fields]
    .map(([name, values]) => ({ rank: FIELDS.indexOf(name.toLowerCase()), values }))
    .filter(({ rank }) => rank >= 0);
  for (const { rank, values } of ranked.sort((a, b) => a.rank - b.rank)) {
    const isEnglish = rank < DATA.en.calendar!.fields!.length;
    for (const value of values) {
      const found = locateDate(value);
      // Another language's "data" is an English word too, so there the date must open the value.
      if (found && (isEnglish || wordsBeside(value.slice(0, found.start)) === "")) return found.date;
    }
  }
  return undefined;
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

/** Of a text that is a year and nothing else. */
export function yearNamed(text: string): string | undefined {
  const plain = withAsciiDigits(text);
  const signed = markedForms(plain).find(({ year }) => year.test(plain));
  return signed ? String(signed.numberOf(plain)) : /^(?:19|20)\d\d$/.exec(plain)?.[0];
}

/** `mayBeName`: its month has no day and no English name, and could be a planet or a person. */
export type PartialDate = { month: number; day?: string; year?: string; mayBeName?: boolean };

const ENDS = "(?=$| ?[:,·|(–—-])";
const PARTIAL = new RegExp(
  `^(?:${DAY_BEFORE})?${NAME}(?: (\\d\\d?)${ORDINAL}?| ${OF}(\\d{4}))?(?: (${LETTER}+)\\.?)??${ENDS}`,
  "i",
);
const OPENING_WORD = new RegExp(`^${LETTER}+(?:-${LETTER}+)?\\.?,? `, "i");

function opensWithDate(text: string): PartialDate | null {
  const [, before, name, after, year, last = ""] = PARTIAL.exec(text) ?? [];
  const month = name === undefined ? undefined : monthNamed(name);
  if (!month || (month.isShort && !month.isEnglish && !before)) return null;
  const day = before ?? after;
  // Some languages put the weekday, or a word for "year", at the end.
  if (last && (month.isEnglish || wordsBeside(last) !== "")) return null;
  return { month: month.number, day, year, mayBeName: !month.isEnglish && !before };
}

/** `May 3rd`, `June 2023`, `June` or `5月3日`. It counts only where it opens the heading, and stands apart from the rest. */
export function partialDate(heading: string): PartialDate | null {
  const text = isAscii(heading) ? heading : withAsciiDigits(heading);
  for (const { partial, numberOf } of markedForms(text)) {
    const [, year, month, day] = partial.exec(text) ?? [];
    if (month)
      return { month: numberOf(month), day: day && String(numberOf(day)), year: year && String(numberOf(year)) };
  }
  const opening = OPENING_WORD.exec(text)?.[0];
  const later = opening ? opensWithDate(text.slice(opening.length)) : null;
  return later && wordsBeside(opening!) === "" ? later : opensWithDate(text);
}
