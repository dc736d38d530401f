/** The amounts, dates, times and versions of a text, and when one bears another out. Other languages are glossed in English first. */
import { DATA, type LanguageCode } from "../../language/all.ts";
import { hasDecimalComma } from "../../language/numerals.ts";
import { type Amount, amountBearsOut, amountsOf, anyOf, type FoundAmount, unitOf } from "./amounts.ts";
import { glossOf } from "./gloss.ts";
import { MONTHS, WEEKDAYS } from "./gloss-words.ts";
import { DAY, unitsNamed } from "./units.ts";

export type Figure = {
  kind: "amount" | "year" | "date" | "weekday" | "time" | "version";
  start: number;
  end: number;
  written: string;
  /** "One of them", "first" and the 19 of "COVID-19" are seldom figures: they can bear one out, and are never doubted. */
  loose?: boolean;
  /** What it says, in each of its readings, and all that follows from it: 6 April is also in April. */
  states: string[];
  implies: string[];
  amount?: Amount;
};

const MONTH = `${anyOf([...MONTHS, "Sept", ...MONTHS.map((name) => name.slice(0, 3))])}\\b`;
const DAYS = String.raw`\d\d?(?:st|nd|rd|th)?(?: ?(?:[-–]|to|and|through) ?\d\d?(?:st|nd|rd|th)?(?![\d:]| ${MONTH} \d\d?\b))?`;

type Reading = Pick<Figure, "kind" | "states" | "implies">;

function said(kind: Figure["kind"], states: string[], ...more: string[]): Reading {
  return { kind, states, implies: [...states, ...more] };
}

function monthOf(name: string): number {
  return MONTHS.findIndex((month) => month.slice(0, 3).toLowerCase() === name.slice(0, 3).toLowerCase()) + 1;
}

function dayIn(month: number, day: number, year?: number): Reading {
  const weekday = year ? [`weekday ${new Date(Date.UTC(year, month - 1, day)).getUTCDay()}`] : [];
  return said("date", [`day ${month}-${day}`], `month ${month}`, `the ${day}`, ...weekday);
}

function daysIn(month: string, days: string, year?: string): Reading[] {
  const numbers = days.match(/\d+/g)!.map(Number);
  if (numbers.some((day) => day < 1 || day > 31)) return [];
  return numbers.map((day) => dayIn(monthOf(month), day, year ? Number(year) : undefined));
}

const yearOf = (year: string | number): Reading => said("year", [`number ${year}`]);

/** Without an "am" or a "pm", an hour up to 12 may be either. A full hour is also told by its number alone. */
function timeOf(hour: number, minutes: number, half?: string): Reading {
  const early = hour % 12;
  const hours = half ? [/p/i.test(half) ? early + 12 : early] : hour > 12 || hour === 0 ? [hour] : [early, early + 12];
  const numbers = minutes ? [] : [`number ${early || 12}`, `number ${hour}`];
  return said("time", [...hours.map((each) => `time ${each}:${minutes}`), ...numbers]);
}

/** The earlier pattern takes its text from the later ones. One that reads nothing takes nothing. */
const PATTERNS: [RegExp, (...groups: string[]) => Reading[]][] = [
  [
    /(?<!\d)((?:19|20)\d\d)([-_/.]?)(0[1-9]|1[0-2])\2([0-3]\d)(?!\d)/g,
    (year, _, month, day) => [dayIn(+month, +day, +year), yearOf(year)],
  ],
  [
    /\b([0-3]?\d)([/.])([0-3]?\d)\2((?:19|20)\d\d)\b/g,
    (one, _, other, year) => {
      const both = [dayIn(+one, +other, +year), dayIn(+other, +one, +year)];
      const states = both.flatMap((each) => each.states);
      return [said("date", states, ...both.flatMap((each) => each.implies)), yearOf(year)];
    },
  ],
  [
    /\b(\d\d)(\d\d)[-–/](\d\d)\b/g,
    (century, year, next) => [
      yearOf(century + year),
      +next > +year ? yearOf(century + next) : said("date", [`month ${+next}`]),
    ],
  ],
  [
    new RegExp(String.raw`(?<![\w.:])(${DAYS})\.?(?: of)?[ -](${MONTH})(?! \d\d?\b)(?=(?:,? (\d{4}))?)`, "gi"),
    (days, month, year) => (month === "may" && !year ? [] : daysIn(month, days, year)),
  ],
  [
    new RegExp(String.raw`\b(${MONTH})\.? (?:the )?(${DAYS})\b(?![.,:]\d\d?\b|%)(?=(?:,? ?(\d{4}))?)`, "gi"),
    (month, days, year) => daysIn(month, days, year),
  ],
  [
    new RegExp(String.raw`(?<!^(?=May [a-z]))\b(${MONTH})(?! [A-Z][a-z])`, "g"),
    (month) => [said("date", [`month ${monthOf(month)}`])],
  ],
  [
    new RegExp(String.raw`\b(${anyOf(WEEKDAYS)})s?\b`, "gi"),
    (name) => [said("weekday", [`weekday ${WEEKDAYS.findIndex((day) => day.toLowerCase() === name.toLowerCase())}`])],
  ],
  [
    /(?<![\d.:])([012]?\d)(?::([0-5]\d)(?::\d\d)?(?: ?([ap])\.?m\b)?|(?:\.([0-5]\d))? ?([ap])\.?m\b)/gi,
    (hour, colon, half, dot, otherHalf) => [timeOf(+hour, Number(colon ?? dot ?? 0), half ?? otherHalf)],
  ],
  [
    /(?<![\w.])(?:v(?=\d+\b)|V(?=\d+\.\d)|(?=\d+\.(?:x\b|\d+\.[\dx]))(?!\d{1,3}(?:\.\d{3})+\b))(\d+(?:\.(?:\d+|x\b))*)/g,
    (version) => {
      const parts = version.replace(/(?:\.[0x])+$/i, "").split(".");
      const prefixes = parts.map((_, at) => `number ${parts.slice(0, at + 1).join(".")}`);
      return [said("version", prefixes.slice(-1), ...prefixes)];
    },
  ],
];

function figureOf(text: string, { start, end, amount, loose, ordinal }: FoundAmount): Figure {
  const place = { start, end, written: text.slice(start, end) };
  const year = /^((?:1[5-9]|20)\d\d)(s?)$/.exec(place.written);
  if (year && (year[2] || !unitOf(amount))) return { ...place, ...yearOf(year[1]!) };
  const values = amount.readings.filter(({ unit }) => unit === unitOf(amount)).map(({ value }) => value);
  const states = [...values.map((value) => `number ${value}`), ...(ordinal ? [`the ${values[0]}`] : [])];
  return { ...place, ...said("amount", states), amount, loose };
}

function inEnglish(text: string, hasDecimalPoint: boolean): Figure[] {
  const figures: Figure[] = [];
  let rest = text;
  for (const [pattern, read] of PATTERNS) {
    rest = rest.replace(pattern, (written: string, ...groups) => {
      const start: number = groups.at(-2);
      const readings = read(...groups);
      for (const reading of readings) figures.push({ ...reading, start, end: start + written.length, written });
      return readings.length > 0 ? "\0".repeat(written.length) : written;
    });
  }
  for (const found of amountsOf(rest, hasDecimalPoint)) figures.push(figureOf(rest, found));
  return figures.sort((a, b) => a.start - b.start);
}

/** Reads a text through its gloss, where its language has one. */
function glossed(text: string, code: LanguageCode | null, read: (english: string) => Figure[]): Figure[] {
  if (!code || !DATA[code].figures) return read(text);
  const gloss = glossOf(text, code);
  return read(gloss.text).map((figure) => {
    const start = gloss.starts[figure.start]!;
    const end = gloss.ends[figure.start + figure.written.length - 1]!;
    return { ...figure, start, end: figure.end > figure.start ? end : start, written: text.slice(start, end) };
  });
}

/** Null stands for a language that is not known. Only digits, signs and English words are read then. */
export function figuresOf(text: string, code: LanguageCode | null = "en"): Figure[] {
  const hasDecimalPoint = code === "en" || (code !== null && !hasDecimalComma(code));
  return glossed(text, code, (english) => inEnglish(english, hasDecimalPoint));
}

export function bearsOut(source: Figure, claimed: Figure): boolean {
  const [from, to] = [source.amount, claimed.amount];
  // The 19 of "COVID-19" is no "19%".
  if (source.loose && unitOf(to) && !from?.readings.some(({ unit }) => unit)) return false;
  if (from && to) return amountBearsOut(from, to);
  // Nor is "5 pm" a "$5". A bare "2000" may be a price, though it looks like a year.
  if (unitOf(from ?? to) && !/^\d{4}$/.test((from ? claimed : source).written)) return false;
  const areTimes = source.kind === "time" && claimed.kind === "time";
  return claimed.states.some((each) => source.implies.includes(each) && (!areTimes || each.startsWith("time")));
}

/** Whether one could stand in the other's place. A source may leave its unit to a column's name. */
export function isAlternative(source: Figure, claimed: Figure): boolean {
  if (source.loose || source.kind !== claimed.kind) return false;
  return !unitOf(source.amount) || unitOf(source.amount)!.dimension === unitOf(claimed.amount)?.dimension;
}

/** The days, months and years that "yesterday", "last Friday" and "next month" stand for in a note of that date. */
export function relativeDates(text: string, date: string, code: LanguageCode | null): Figure[] {
  return glossed(text, code, (english) => relativeInEnglish(english, date));
}

function relativeInEnglish(text: string, date: string): Figure[] {
  const pattern = String.raw`\b(?:(yesterday|last night)|(tomorrow)|(${anyOf(WEEKDAYS)})|(last|next) (week|month|year))\b`;
  return [...text.matchAll(new RegExp(pattern, "gi"))].flatMap(({ 0: written, index: start, ...groups }) => {
    const { 1: yesterday, 2: tomorrow, 3: weekday, 4: direction, 5: period } = groups;
    const today = new Date(date);
    const ahead =
      (WEEKDAYS.findIndex((day) => day.toLowerCase() === weekday?.toLowerCase()) - today.getUTCDay() + 7) % 7;
    const span = period ? (unitsNamed(period)[0]!.size / DAY) * (/^l/i.test(direction!) ? -1 : 1) : 0;
    const offsets = yesterday ? [-1] : tomorrow ? [1] : weekday ? [ahead - 7, ahead || 7] : [span];
    return offsets.flatMap((days) => {
      const day = new Date(today.getTime() + days * DAY * 1000);
      const [year, month] = [day.getUTCFullYear(), day.getUTCMonth() + 1];
      const reading = period ? said("date", [`month ${month}`]) : dayIn(month, day.getUTCDate(), year);
      return [reading, yearOf(year)].map((each) => ({ ...each, start, end: start, written, loose: true }));
    });
  });
}
