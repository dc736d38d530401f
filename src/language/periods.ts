/** Finds the time that a query speaks of, in English, Turkish, Italian, French, German, Spanish and Portuguese. */
import { dayOf } from "./days.ts";
import { fold } from "./fold.ts";

export type Period = {
  /** Inclusive, YYYY-MM-DD. */
  since: string;
  until: string;
  /** The folded words that named it. */
  words: string;
  /** It was named from today ("last week"), so its words will not be found in the notes of that time. */
  relative: boolean;
};

type Unit = "day" | "week" | "month" | "year";

const MONTHS = [
  "january|jan|ocak|gennaio|janvier|januar|enero|janeiro",
  "february|feb|subat|febbraio|fevrier|februar|febrero|fevereiro",
  "march|mar|mart|marzo|mars|marz|marco",
  "april|apr|nisan|aprile|avril|abril",
  "may|mayis|maggio|mai|mayo|maio",
  "june|jun|haziran|giugno|juin|juni|junio|junho",
  "july|jul|temmuz|luglio|juillet|juli|julio|julho",
  "august|aug|agustos|agosto|aout",
  "september|sept|sep|eylul|settembre|septembre|septiembre|setembro",
  "october|oct|ekim|ottobre|octobre|oktober|octubre|outubro",
  "november|nov|kasim|novembre|noviembre|novembro",
  "december|dec|aralik|dicembre|decembre|dezember|diciembre|dezembro",
];
const UNITS: Record<Unit, string> = {
  day: "days?|gun|giorn[oi]|jours?|tag(?:en?)?|dias?",
  week: "weeks?|hafta(?:ki|da)?|settiman[ae]|semaines?|wochen?|semanas?",
  month: "months?|ay(?:ki|da)?|mes[ei]?|meses|mois|monat(?:en?|s)?",
  year: "years?|yil(?:ki|da)?|sene(?:ki)?|ann[oi]|annees?|ans?|jahr(?:en?|s)?|anos?",
};
const NAMED_DAYS = [
  "today|this morning|bugun(?:ku)?|oggi|aujourd hui|heute|hoy|hoje",
  "yesterday|last night|dun(?:ku)?|ieri|hier|gestern|ayer|ontem",
  "day before yesterday|evvelsi gun|altro ieri|avant hier|vorgestern|anteayer|anteontem",
];
const WEEKDAYS = [
  "sunday|domenica|dimanche|sonntag|domingo",
  "monday|pazartesi|lunedi|lundi|montag|lunes",
  "tuesday|sali|martedi|mardi|dienstag|martes",
  "wednesday|carsamba|mercoledi|mercredi|mittwoch|miercoles",
  "thursday|persembe|giovedi|jeudi|donnerstag|jueves",
  "friday|cuma|venerdi|vendredi|freitag|viernes",
  "saturday|cumartesi|sabato|samedi|samstag|sabado",
];
const WEEKDAY = WEEKDAYS.join("|");
const WEEKEND = "week ?end|hafta ?sonu|fine settimana|wochenende|fi[nm] de semana";
const SINCE = "since|seit(?: dem)?|depuis(?: le| la)?|desde(?: el| la)?";
const NUMBERS = "one|two|three|four|five|six|seven|eight|nine|ten".split("|");
const COUNT = `\\d{1,3}|${NUMBERS.join("|")}`;
const UNIT = Object.values(UNITS).join("|");
const MONTH = MONTHS.join("|");
const LAST = "last|past|previous|gecen|scors[oa]|letzte[nmrs]?|vorige[nmrs]?|vergangene[nmrs]?|pasad[oa]|passad[oa]";
const YEAR = "(?:19|20)\\d\\d";

function among(lists: string[], word: string): number {
  return lists.findIndex((list) => new RegExp(`^(?:${list})$`).test(word));
}

function unitOf(word: string): Unit {
  return Object.keys(UNITS)[among(Object.values(UNITS), word)] as Unit;
}

function countOf(word: string): number {
  return word === "a" ? 1 : NUMBERS.indexOf(word) + 1 || Number(word);
}

/** The whole day, week (from Monday), month or year that lies `back` of them before this date's. */
function span(date: Date, unit: Unit, back: number): [Date, Date] {
  const [year, month, day] = [date.getFullYear(), date.getMonth(), date.getDate()];
  if (unit === "year") return [new Date(year - back, 0, 1), new Date(year - back, 11, 31)];
  if (unit === "month") return [new Date(year, month - back, 1), new Date(year, month - back + 1, 0)];
  if (unit === "day") return [new Date(year, month, day - back), new Date(year, month, day - back)];
  const monday = day - ((date.getDay() + 6) % 7) - 7 * back;
  return [new Date(year, month, monday), new Date(year, month, monday + 6)];
}

function lastDays(now: Date, count: number, unit: Unit): [Date, Date] {
  return [span(now, "day", count * { day: 1, week: 7, month: 31, year: 366 }[unit])[0], now];
}

/** The latest such day of the week, from 0 for Sunday, that lies at least `least` days back. */
function weekday(now: Date, day: number, least: 0 | 1): Date {
  return span(now, "day", ((now.getDay() - day - least + 7) % 7) + least)[0];
}

function oneDay(date: Date): [Date, Date] {
  return [date, date];
}

function weekendTo(sunday: Date): [Date, Date] {
  return [span(sunday, "day", 1)[0], sunday];
}

function quarter(year: number, number: number): [Date, Date] {
  return [new Date(year, 3 * number - 3, 1), new Date(year, 3 * number, 0)];
}

/** With no year, the latest such date that is not still to come. */
function calendar(now: Date, year: string | undefined, month: number, day?: string): [Date, Date] | null {
  const at = (chosen: number): Date => new Date(chosen, month, Number(day ?? 1));
  const date = year ? at(Number(year)) : at(now.getFullYear() - Number(at(now.getFullYear()) > now));
  return date.getMonth() === month ? span(date, day ? "day" : "month", 0) : null;
}

type Rule = [pattern: string, relative: boolean, read: (found: string[], now: Date) => [Date, Date] | null];

const RULES: Rule[] = [
  [`(${YEAR})-(\\d\\d)(?:-(\\d\\d))?`, false, ([y, m, d], now) => calendar(now, y, Number(m) - 1, d)],
  [
    `(\\d\\d?)(?:st|nd|rd|th|er)?(?: of| de)? (${MONTH})(?:(?: de)? (${YEAR}))?`,
    false,
    ([d, m, y], now) => calendar(now, y, among(MONTHS, m!), d),
  ],
  [
    `(${MONTH}) (\\d\\d?)(?:st|nd|rd|th)?(?: (${YEAR}))?`,
    false,
    ([m, d, y], now) => calendar(now, y, among(MONTHS, m!), d),
  ],
  [`(${MONTH})(?: of| del?)? (${YEAR})`, false, ([m, y], now) => calendar(now, y, among(MONTHS, m!))],
  [
    `(?:last|past|son|ultim[ioae]s?|letzten) (${COUNT}) (${UNIT})|(${COUNT}) dernier(?:e?s) (${UNIT})`,
    true,
    ([a, b, c, d], now) => lastDays(now, countOf((a ?? c)!), unitOf((b ?? d)!)),
  ],
  [
    `(${COUNT}|a) (${UNIT}) (?:ago|once|fa|atras)|(?:vor|hace|il y a|ha) (${COUNT}) (${UNIT})`,
    true,
    ([a, b, c, d], now) => span(now, unitOf((b ?? d)!), countOf((a ?? c)!)),
  ],
  [`q([1-4]) (${YEAR})`, false, ([number, year]) => quarter(Number(year), Number(number))],
  [
    `(?<!the )(last|this) quarter`,
    true,
    ([which], now) => quarter(now.getFullYear(), Math.floor(now.getMonth() / 3) + Number(which === "this")),
  ],
  [
    `(?:${LAST}|over the) (?:${WEEKEND})|(?:${WEEKEND}) (?:${LAST}|dernier)`,
    true,
    (_, now) => weekendTo(weekday(now, 0, 1)),
  ],
  [`the (?:past|last) (${UNIT})(?! of| before)`, true, ([unit], now) => lastDays(now, 1, unitOf(unit!))],
  [
    `(?<!the )(?:${LAST}) (${UNIT})|(${UNIT}) (?:scors[oa]|derniere?|passee?|pasad[oa]|passad[oa])`,
    true,
    ([a, b], now) => span(now, unitOf((a ?? b)!), 1),
  ],
  [
    `(?:this|bu|quest[oa]?|cette|ce|diese[nmrs]?|n?est[ae]) (${UNIT})`,
    true,
    ([unit], now) => span(now, unitOf(unit!), 0),
  ],
  [`(?:my) (day|week|month|year)`, true, ([unit], now) => lastDays(now, 1, unitOf(unit!))],
  [`(${NAMED_DAYS.toReversed().join("|")})`, true, ([name], now) => span(now, "day", among(NAMED_DAYS, name!))],
  [
    `(?:${LAST}) (${WEEKDAY})|(${WEEKDAY}) (?:${LAST}|dernier)`,
    true,
    ([a, b], now) => oneDay(weekday(now, among(WEEKDAYS, (a ?? b)!), 1)),
  ],
  [
    `(?:in|during|last|early|mid|late|the|our|my|im|en|em|nel|a|${SINCE}) (${MONTH})|(${MONTH})(?: ayinda| ?[dt][ae])`,
    false,
    ([a, b], now) =>
      (a ?? b)!.length < 4 && a !== "may" && a !== "mai" ? null : calendar(now, undefined, among(MONTHS, (a ?? b)!)),
  ],
  [`(?:in|during|en|em|nel|${SINCE}) (${YEAR})`, false, ([year]) => span(new Date(Number(year), 0, 1), "year", 0)],
  // Not relative, since a note of any date may say what happens "on Monday".
  [`(?:on|am|${SINCE}) (${WEEKDAY})`, false, ([name], now) => oneDay(weekday(now, among(WEEKDAYS, name!), 0))],
];

// Compiling the rules costs more than the rest of a keyword search, so a query must first contain one of their words.
const HINT = new RegExp(
  `\\b(?:${YEAR}|${UNIT}|${MONTH}|${NAMED_DAYS.join("|")}|${WEEKDAY}|${WEEKEND}|last|quarter)(?:[dt][ae])?\\b`,
);

export function describePeriod({ since, until }: Period): string {
  return since === until ? since : `${since} to ${until}`;
}

/** The part of a scope that lies within a period. */
export function during<Scope extends { since?: string; until?: string }>(
  scope: Scope,
  { since, until }: Pick<Period, "since" | "until">,
): Scope {
  return { ...scope, since: [since, scope.since ?? since].sort()[1], until: [until, scope.until ?? until].sort()[0] };
}

function firstPeriod(text: string, now: Date): Period | null {
  for (const [pattern, relative, read] of RULES) {
    const found = new RegExp(`\\b(?:(?:${SINCE}) )?(?:${pattern})\\b`).exec(text);
    // In "on 11 and 15 August 2023" every date is of that year, but in "since March, the 2030 roadmap" none is.
    const year = relative ? undefined : new RegExp(`\\b(?:${MONTH}|in|of|\\d\\d?) (${YEAR})\\b`).exec(text)?.[1];
    const dates = found && read(found.slice(1), year ? new Date(Number(year), 11, 31) : now);
    if (!dates) continue;
    const until = new RegExp(`^(?:${SINCE}) `).test(found[0]) ? now : dates[1];
    return { since: dayOf(dates[0]), until: dayOf(until), words: found[0].replaceAll("-", " "), relative };
  }
  return null;
}

/** "Between 16 and 22 December", "from March to May": one end may leave out the month. */
function range(text: string, now: Date): Period | null {
  const end = `(?:(?:${YEAR}(?:-\\d\\d){0,2}|\\d\\d?(?:st|nd|rd|th)?|${MONTH}|${WEEKDAY})\\b ?){1,3}`;
  const found = new RegExp(`\\b(?:between|from) (${end})(?:and|to|until) (${end})`).exec(text);
  if (!found) return null;
  const [words, first, last] = found;
  const month = new RegExp(`\\b(?:${MONTH})\\b`).exec(words)?.[0];
  const year = new RegExp(YEAR).exec(last!)?.[0];
  const read = (named: string, asOf: Date): Period | null => {
    const whole = named.replace(/^\d\d?(?:st|nd|rd|th)?\b(?! ?[a-z])/, (day) => `${day} ${month}`);
    return firstPeriod(`in ${whole}`, asOf) ?? firstPeriod(`on ${whole}`, asOf);
  };
  const to = read(last!, year ? new Date(Number(year), 11, 31) : now);
  const from = to && read(first!, new Date(`${to.until}T12:00`));
  return from && from.since <= to.until ? { ...to, since: from.since, words: words.trim() } : null;
}

export function findPeriod(query: string, now: Date = new Date()): Period | null {
  // Only figures that are joined make a date: "budget 2025 12 percent" names no month.
  let text = fold(query).replace(/\b((?:19|20)\d\d)[-_./](\d\d)(?:[-_./](\d\d))?(?!\d)|[^a-z0-9]+/g, (_, ...parts) =>
    parts[0] ? parts.slice(0, 3).filter(Boolean).join("-") : " ",
  );
  // Without its dots, the Turkish for "yesterday" is a colour in English.
  if (!/dün|\b(?:ne|neler|kim|mi|mu|ben|biz)\b/i.test(query.normalize())) text = text.replace(/\bdun\b/g, "");
  // The German for "here" is the French for "yesterday".
  if (/\b(?:ich|ist|wir|wie|wo|und|nicht|der|die|das)\b/.test(text)) text = text.replace(/\bhier\b/g, "");
  if (!HINT.test(text)) return null;
  return (/\b(?:between|from) /.test(text) ? range(text, now) : null) ?? firstPeriod(text, now);
}
