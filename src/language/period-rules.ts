/** Reads the time that a text names in one language. */

import { DATA, type LanguageCode } from "./all.ts";
import { DAY_MS } from "./days.ts";
import type { PeriodWords } from "./language-data.ts";
import { dateTemplates, filled, type Slots, valuesOf } from "./slots.ts";
import { lastDays, lastWeekday, type Parts, quarter, type Span, span, spanOf, UNITS, weekendTo } from "./spans.ts";
import { matchWhole } from "./wording.ts";

/** `text` is as `wordingOf` leaves it. */
export type Reading = { text: string; code: LanguageCode; slots: Slots; now: Date };
/** `gap` is a stretch between `start` and `end` whose words are no part of the time. */
export type NamedTime = { span: Span; start: number; end: number; relative: boolean; gap?: [number, number] };

type Values = Record<string, number | undefined>;
type Rule = {
  templates(words: PeriodWords, code: LanguageCode): string[];
  relative: boolean;
  read(values: Values, now: Date): Span | null;
};

/** The templates that have this slot, or stand for it. */
function having(slot: string, templates: string[]): string[] {
  return templates.map((each) => each.replace("{span}", `{${slot}}`)).filter((each) => each.includes(`{${slot}}`));
}

/** "In March", "since March". */
function alone(slot: string): Rule["templates"] {
  return ({ within, since }) => having(slot, [...within, ...since.map((each) => each.replace("{time}", `{${slot}}`))]);
}

const relative = (templates: Rule["templates"], read: Rule["read"]): Rule => ({ templates, read, relative: true });
export const absolute = (templates: Rule["templates"], read: Rule["read"] = spanOf): Rule => ({
  templates,
  read,
  relative: false,
});
const recently: Rule["read"] = ({ count = 1, unit }, now) => lastDays(now, count, UNITS[unit!]!);
const quarterBack = (now: Date, back: number): Span =>
  quarter(now.getFullYear(), Math.floor(now.getMonth() / 3) + 1 - back);

/** The first that matches is taken. */
const RULES: Rule[] = [
  absolute((_, code) => dateTemplates(code)),
  relative(({ recent }) => having("count", recent), recently),
  relative(
    ({ ago }) => ago,
    ({ count = 1, unit }, now) => span(now, UNITS[unit!]!, count),
  ),
  absolute(
    ({ quarters }) => quarters,
    ({ year, number }) => (number! <= 4 ? quarter(year!, number!) : null),
  ),
  relative(
    ({ previous }) => having("quarter", previous),
    (_, now) => quarterBack(now, 1),
  ),
  relative(
    ({ current }) => having("quarter", current),
    (_, now) => quarterBack(now, 0),
  ),
  relative(
    ({ previous }) => having("weekend", previous),
    (_, now) => weekendTo(lastWeekday(now, 0, 1)),
  ),
  relative(({ recent }) => recent.filter((each) => !each.includes("{count}")), recently),
  ...(["weeks", "months", "years"] as const).map((slot, at) =>
    relative(
      () => [`{${slot}}`],
      (values, now) => span(now, UNITS[at + 1]!, values[slot]!),
    ),
  ),
  relative(
    ({ previous }) => having("unit", previous),
    ({ unit }, now) => span(now, UNITS[unit!]!, 1),
  ),
  relative(
    ({ current }) => having("unit", current),
    ({ unit }, now) => span(now, UNITS[unit!]!, 0),
  ),
  relative(
    () => ["{days}"],
    ({ days }, now) => span(now, "day", days!),
  ),
  relative(
    ({ previous }) => having("weekday", previous),
    ({ weekday }, now) => lastWeekday(now, weekday!, 1),
  ),
  absolute(alone("month")),
  absolute(alone("year")),
  // Not relative, since a note of any date may say what happens "on Monday".
  absolute(alone("weekday")),
];

export function match(
  template: string,
  { text, code, slots }: Reading,
): { start: number; end: number; values: Values } | null {
  const pattern = filled(template, slots);
  const found = pattern && matchWhole(pattern, text, code, DATA[code].periods!.endings);
  return found ? { start: found.index, end: found.index + found[0].length, values: valuesOf(found, slots) } : null;
}

/** In "on 11 and 15 August 2023" every date is of that year, but in "since March, the 2030 roadmap" none is. */
function inStatedYear(reading: Reading): Date {
  const { within } = DATA[reading.code].periods!;
  const of = DATA[reading.code].calendar!.of;
  const templates = ["{datedMonth} {year}", `(?:\\d\\d?${of ? `|${of}` : ""}) {year}`, ...having("year", within)];
  const year = templates
    .values()
    .map((each) => match(each, reading)?.values.year)
    .find(Boolean);
  return year ? new Date(year, 11, 31) : reading.now;
}

export function byRules(reading: Reading, rules: Rule[]): NamedTime | null {
  for (const { templates, relative, read } of rules) {
    for (const template of templates(DATA[reading.code].periods!, reading.code)) {
      const found = match(template, reading);
      const span = found && read(found.values, relative ? reading.now : inStatedYear(reading));
      if (span) return { span, start: found.start, end: found.end, relative };
    }
  }
  return null;
}

/** "Last year in March", "上周五": a year or a week, and beside it the month or day that is meant. */
function narrowed(reading: Reading): NamedTime | null {
  const { part } = DATA[reading.code].periods!;
  const outer =
    part === undefined
      ? null
      : byRules(
          reading,
          RULES.filter((rule) => rule.relative),
        );
  if (!outer) return null;
  const [first, last] = outer.span;
  const days = Math.round((last.getTime() - first.getTime()) / DAY_MS) + 1;
  const templates = days === 7 ? ["{weekday}"] : days >= 365 ? [...dateTemplates(reading.code), "{month}"] : [];
  const inner = byRules({ ...reading, now: last }, [absolute(() => templates)]);
  if (!inner || inner.span[0] < first || inner.span[0] > last) return null;
  const between = reading.text.slice(Math.min(outer.end, inner.end), Math.max(outer.start, inner.start)).trim();
  if (!new RegExp(`^(?:${part})$`).test(between)) return null;
  return {
    span: inner.span,
    start: Math.min(outer.start, inner.start),
    end: Math.max(outer.end, inner.end),
    relative: true,
  };
}

export const ISO_DATE = /\b((?:19|20)\d\d)-(\d\d)(?:-(\d\d))?\b/;
const PARTS = ["year", "datedMonth", "weekday", "day"];

function isoParts([, year, month, day]: string[]): Parts {
  return { year: Number(year), month: Number(month), day: day ? Number(day) : undefined };
}

function isoDate({ text, now }: Reading): NamedTime | null {
  const found = ISO_DATE.exec(text);
  const span = found && spanOf(isoParts(found), now);
  return span && { span, start: found.index, end: found.index + found[0].length, relative: false };
}

function partsOf(text: string, reading: Reading): Parts {
  const iso = ISO_DATE.exec(text);
  return iso
    ? isoParts(iso)
    : Object.assign({}, ...PARTS.map((slot) => match(`{${slot}}`, { ...reading, text })?.values));
}

/** A pattern for parts of a date in a row, if the text has any that is more than a number. */
function anyDate({ code, slots, text }: Reading): string | undefined {
  if (!PARTS.slice(0, 3).some(slots) && !ISO_DATE.test(text)) return undefined;
  const { of, beside } = DATA[code].calendar!;
  const part = `(?:\\d{4}(?:-\\d\\d){1,2}|${PARTS.flatMap((slot) => slots(slot)?.pattern ?? []).join("|")})(?!(?<=\\d)\\d)`;
  const small = [of, beside?.replaceAll(" ", "|")].filter(Boolean).join("|");
  return `${part}(?:(?: (?:${small}))?${DATA[code].unspaced ? " ?" : " "}${part}){0,2}`;
}

/** "Between 16 and 22 December", "from March to May": one end may leave out the month or the year. */
function range(reading: Reading): NamedTime | null {
  const { text, code, now } = reading;
  const { between, endings } = DATA[code].periods!;
  const end = anyDate(reading);
  for (const template of end ? between : []) {
    const found = matchWhole(template.replace(/\{(from|to)\}/g, `(?<$1>${end})`), text, code, endings);
    if (!found) continue;
    const [first, last] = [partsOf(found.groups!.from!, reading), partsOf(found.groups!.to!, reading)];
    if (first.day) first.month ??= last.month;
    if (last.day) last.month ??= first.month;
    const opening = first.year && !last.year ? spanOf(first, now)?.[0] : undefined;
    const to = spanOf(last, opening ? new Date(opening.getTime() + 364 * DAY_MS) : now);
    const from = to && spanOf(first, to[1]);
    if (from && from[0] <= to[1])
      return { span: [from[0], to[1]], start: found.index, end: found.index + found[0].length, relative: false };
  }
  return null;
}

/** The time with the template's words around it, if they stand there. */
export function framed(time: NamedTime, template: string, text: string): NamedTime | null {
  const [before, after] = template.split("{time}");
  const lead = before ? new RegExp(`(?<![^ ])${before}$`).exec(text.slice(0, time.start))?.[0] : "";
  const tail = after ? new RegExp(`^${after}`).exec(text.slice(time.end))?.[0] : "";
  // The rule that matched may have taken those words in already.
  const isTakenIn = new RegExp(before ? `^${before}` : `${after}$`).test(text.slice(time.start, time.end));
  if (!isTakenIn && (lead === undefined || tail === undefined)) return null;
  return { ...time, start: time.start - (lead?.length ?? 0), end: time.end + (tail?.length ?? 0) };
}

/** With the words around it that make it last until today. */
function orSince(time: NamedTime, { text, code, now }: Reading): NamedTime {
  const [since] = DATA[code].periods!.since.flatMap((template) => framed(time, template, text) ?? []);
  return since ? { ...since, span: [time.span[0], now] } : time;
}

/** What any time needs one of. */
const ANCHORS = ["year", "datedMonth", "weekday", "unit", "quarter", "weekend", "days", "weeks", "months", "years"];

export function timeIn(reading: Reading): NamedTime | null {
  if (!ANCHORS.some(reading.slots) && !ISO_DATE.test(reading.text)) return null;
  const between = range(reading);
  if (between) return between;
  const time = isoDate(reading) ?? narrowed(reading) ?? byRules(reading, RULES);
  return time && orSince(time, reading);
}

/** Of a text that is a month, a year or a weekday and nothing else. */
export function bareTime(reading: Reading): NamedTime | null {
  return byRules(reading, [absolute(() => ["^{month}$", "^{year}$", "^{weekday}$"])]);
}
