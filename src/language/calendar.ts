/** The names of months and weekdays in every language, and dates that are written with signs: 2024年3月5日. */
import { anyWord, CODES, DATA, groupsIn, type LanguageCode } from "./all.ts";
import { withAsciiDigits } from "./digits.ts";
import { fold } from "./fold.ts";
import { numeralAt } from "./numerals.ts";

/** `number` is from 1. */
export type Month = { number: number; isShort: boolean; isEnglish: boolean };

let months: Map<string, Month> | undefined;
let weekdays: Map<string, number> | undefined;

/** A name that two languages share means the same month in both. */
export function monthNamed(name: string): Month | undefined {
  if (!months) {
    months = new Map();
    for (const code of CODES) {
      for (const list of ["months", "shortMonths"] as const) {
        for (const [at, forms] of groupsIn(DATA[code].calendar?.[list]).entries()) {
          const month = { number: at + 1, isShort: list === "shortMonths", isEnglish: code === "en" };
          for (const form of forms) months.getOrInsert(form, month);
        }
      }
    }
  }
  return months.get(fold(name));
}

/** From 0 for Sunday. */
export function weekdayNamed(name: string): number | undefined {
  weekdays ??= new Map(
    CODES.flatMap((code) =>
      groupsIn(DATA[code].calendar?.weekdays).flatMap((forms, at) => forms.map((form): [string, number] => [form, at])),
    ),
  );
  return weekdays.get(fold(name).replace("-", " "));
}

/** Patterns without groups for each part of such a date, with its sign, and the number that one stands for. */
export type Marked = { year: string; month: string; day: string; numberOf(part: string): number };

export function markedIn(code: LanguageCode): Marked | undefined {
  const marks = DATA[code].calendar?.marks;
  if (!marks) return undefined;
  const { numerals = "", eras = {} } = marks;
  const digit = `[\\d${numerals}]`;
  const small = `(?<!${digit})${digit}{1,3} ?`;
  const inEra = marks.eras ? `|(?:${anyWord(Object.keys(eras))})(?:${digit}{1,3}|元)` : "";
  // A file's name may be decomposed, as macOS used to store them.
  const sign = (pattern: string): string => `(?:${[...new Set([pattern, pattern.normalize("NFD")])].join("|")})`;
  return {
    year: `(?:(?<!${digit})${digit}{4}${inEra}) ?${sign(marks.year)}`,
    month: small + sign(marks.month),
    day: small + sign(marks.day),
    numberOf(part) {
      const [era = "", before = 0] = Object.entries(eras).find(([name]) => part.startsWith(name)) ?? [];
      const rest = withAsciiDigits(part.slice(era.length));
      if (/^\d/.test(rest)) return before + Number.parseInt(rest, 10);
      // Without a ten among them, the numerals are digits: 二三 is 23.
      const values = [...rest].flatMap((each) => numeralAt(each, 0, code)?.value ?? []);
      return before + (values.includes(10) ? numeralAt(rest, 0, code)!.value : Number(values.join("") || 1));
    },
  };
}
