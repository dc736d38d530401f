/** The amounts, dates, times and versions of a text, and when one bears another out. Their words are English. */

type Amount = {
  /** Its readings: `1,200` is 1200 in one country and 1.2 in another. */
  values: number[];
  unit?: Unit;
  /** How far below and above its value a true figure may lie, by its last digit or by an "about" or an "over". */
  below: number;
  above: number;
};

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

/** `size` is in the dimension's smallest unit. */
type Unit = { dimension: string; size: number };

function unitsOf(table: Record<string, Record<string, number>>): Map<string, Unit> {
  return new Map(
    Object.entries(table).flatMap(([dimension, sizes]) =>
      Object.entries(sizes).flatMap(([names, size]) =>
        names.split(" ").map((name): [string, Unit] => [name, { dimension, size }]),
      ),
    ),
  );
}

const DAY = 86_400;
const UNITS = unitsOf({
  time: {
    ...{ "ms millisecond": 0.001, "sec second": 1, "min minute": 60, "h hr hour": 3600, day: DAY, "wk week": 7 * DAY },
    ...{ fortnight: 14 * DAY, month: 30.4 * DAY, "yr year": 365 * DAY, decade: 3650 * DAY },
  },
  data: { byte: 1, "kb kib kilobyte": 1e3, "mb mib megabyte": 1e6, "gb gib gigabyte": 1e9, "tb tib terabyte": 1e12 },
  length: {
    ...{ "mm millimetre millimeter": 1, "cm centimetre centimeter": 10, "metre meter": 1e3, "inch inche": 25.4 },
    ...{ "km kilometre kilometer": 1e6, "ft foot feet": 304.8, "mi mile": 1_609_344 },
  },
  mass: { "mg milligram": 1, "g gram": 1e3, "kg kilo kilogram": 1e6, "oz ounce": 28_350, lb: 453_592 },
  volume: { "ml millilitre milliliter": 1, "litre liter": 1e3 },
  share: { "% percent": 1 },
  dollars: { "$ dollar usd cad aud": 1 },
  euros: { "€ euro eur": 1 },
  pounds: { "£ gbp": 1 },
});

const SMALL = `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
  seventeen eighteen nineteen`.split(/\s+/);
const TENS = "twenty thirty forty fifty sixty seventy eighty ninety".split(" ");
const ORDINALS = "zeroth first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth".split(" ");
const IDIOMS: Record<string, number[]> = {
  ...{ once: [1], twice: [2], double: [2], both: [2], pair: [2], couple: [2], a: [1], an: [1] },
  ...{ half: [0.5, 50], quarter: [0.25, 25] },
};
const SCALES: Record<string, number> = {
  ...{ dozen: 12, hundred: 100, k: 1e3, thousand: 1e3, m: 1e6, million: 1e6, b: 1e9, bn: 1e9, billion: 1e9 },
};
const MONTHS = "January February March April May June July August September October November December".split(" ");
const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");

const anyOf = (words: string[]): string => `(?:${words.join("|")})`;
const MONTH = `${anyOf([...MONTHS, "Sept", ...MONTHS.map((name) => name.slice(0, 3))])}\\b`;
const DAYS = String.raw`\d\d?(?:st|nd|rd|th)?(?: ?(?:[-–]|to|and|through) ?\d\d?(?:st|nd|rd|th)?(?![\d:]| ${MONTH} \d\d?\b))?`;
const NUMBER = String.raw`\d{1,3}(?:[ \u00a0\u202f]\d{3}){1,4}\b(?![.,]\d)|\d+(?:[.,]\d+)*|(?<![\w.])\.\d+`;
const NUMBER_WORD = `${anyOf(TENS)}(?:[ -]${anyOf(SMALL.slice(1, 10))})?|${anyOf([...SMALL, ...ORDINALS, ...Object.keys(IDIOMS)])}`;
const AMOUNT = new RegExp(
  String.raw`(?<sign>[$€£] ?)?(?:(?<![a-z\d])(?<digits>${NUMBER})(?:st|nd|rd|th)?|\b(?<word>${NUMBER_WORD})\b)` +
    String.raw`(?:(?: of)?[\s-]?(?<scale>${anyOf(Object.keys(SCALES))})\b)?`,
  "gi",
);
const UNIT_AFTER = /^\+?[\s-]?(%|[€£]|per ?cent\b|[a-z]+\b)/i;
const RANGE_END = new RegExp(String.raw`^ ?(?:[-–]|to|or|and) ?(?:${NUMBER}|(?:${NUMBER_WORD})\b)`, "i");
const ROUGHLY = /(?:\b(?:about|around|roughly|approximately|nearly|almost|some|close to) |~ ?)$/i;
const OVER = /\b(?:over|above|more than) $/i;
const UNDER = /\b(?:under|below|(?:less|fewer) than) $/i;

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
    /(?<![\d.:])([012]?\d)(?::([0-5]\d)(?::\d\d)?(?: ?[ap]\.?m\b)?|(?:\.([0-5]\d))? ?[ap]\.?m\b)/gi,
    (hour, colon, dot) => {
      const [clock, minutes] = [+hour % 12 || 12, Number(colon ?? dot ?? 0)];
      return [said("time", minutes ? [`time ${clock}:${minutes}`] : [`number ${clock}`, `number ${+hour}`])];
    },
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

function valuesOf(digits: string | undefined, word: string): number[] {
  if (digits) {
    const grouped = /,|\.\d{3}(?:\.|$)/.test(digits) && !/^0?\./.test(digits);
    const other = grouped ? [digits.replaceAll(".", "").replace(",", ".")] : [];
    return [digits.replace(/[,\s]/g, ""), ...other].map(Number).filter(Number.isFinite);
  }
  const [first = "", second = "zero"] = word.split(/[ -]/);
  if (TENS.includes(first)) return [20 + 10 * TENS.indexOf(first) + SMALL.indexOf(second)];
  return IDIOMS[word] ?? [Math.max(SMALL.indexOf(word), ORDINALS.indexOf(word))];
}

function unitNamed(name: string): Unit | undefined {
  const lower = name.toLowerCase().replace(" ", "");
  return UNITS.get(lower) ?? UNITS.get(lower.replace(/s$/, ""));
}

function amountAt(text: string, found: RegExpExecArray): Figure | undefined {
  const { sign, digits, word: anyCase = "", scale } = found.groups!;
  const word = anyCase.toLowerCase();
  const before = text.slice(Math.max(0, found.index - 20), found.index);
  const after = text.slice(found.index + found[0].length, found.index + found[0].length + 40);
  const own = UNIT_AFTER.exec(after);
  const ownUnit = own ? unitNamed(own[1]!) : undefined;
  // In "four to six weeks" the first figure has the unit of the second.
  const shared = RANGE_END.test(after) ? UNIT_AFTER.exec(after.replace(RANGE_END, ""))?.[1] : undefined;
  const unit = ownUnit ?? unitNamed(sign ?? shared ?? "");
  if (/^an?$/.test(word) && !scale && !ownUnit) return undefined;
  const factor = scale ? SCALES[scale.toLowerCase()]! : 1;
  const plain = valuesOf(digits, word);
  // A lone letter may be a unit instead: 5m is five million, or five metres.
  const values = [
    ...plain.map((value) => Number((value * factor).toPrecision(12))),
    ...(scale?.length === 1 ? plain : []),
  ];
  const [value = Number.NaN] = values;
  const end = found.index + found[0].length + (ownUnit ? own![0].length : 0);
  const place = { start: found.index, end, written: text.slice(found.index, end) };
  if (/^(?:1[5-9]|20)\d\d$/.test(found[0]) && !unit) return { ...place, ...yearOf(value) };
  const decimals = /\.(\d+)$/.exec(digits ?? "")?.[1]?.length ?? 0;
  // 76.3% may fairly be told as 76%, but version 1.4 is not version 1.
  const rounding = value >= 10 || decimals > 0 || unit ? (factor * 10 ** -decimals) / 2 : 0;
  const rough = ROUGHLY.test(before) || word === "couple" ? 0.1 * value : 0;
  const amount = {
    values,
    unit,
    below: Math.max(rounding, rough, UNDER.test(before) ? 0.2 * value : 0),
    above: Math.max(rounding, rough, OVER.test(before) ? 0.2 * value : 0),
  };
  const idiom = word in IDIOMS || ["one", "first", "second", "third"].includes(word);
  const inCode = /(?:\p{L}-|#)$/u.test(before) || (/^[a-z]/i.test(after) && !ownUnit);
  const loose = inCode || (idiom && !scale && !(word === "one" && unit));
  const ordinal = /\d(?:st|nd|rd|th)$/.test(found[0]) ? [`the ${value}`] : [];
  return { ...place, ...said("amount", [...values.map((each) => `number ${each}`), ...ordinal]), amount, loose };
}

export function figuresOf(text: string): Figure[] {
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
  for (const found of rest.matchAll(AMOUNT)) {
    const figure = amountAt(rest, found);
    if (figure) figures.push(figure);
  }
  return figures.sort((a, b) => a.start - b.start);
}

/** Months and years are not all of one length, and a figure in other units is rounded. */
const CONVERSION_ERROR = 0.03;

export function bearsOut(source: Figure, claimed: Figure): boolean {
  const [from, to] = [source.amount, claimed.amount];
  if (!from || !to) return claimed.states.some((each) => source.implies.includes(each));
  if (from.unit && to.unit && from.unit.dimension !== to.unit.dimension) return false;
  const ratio = from.unit && to.unit ? from.unit.size / to.unit.size : 1;
  // Only figures of one unit are told as each other's roundings.
  const near = from.unit?.dimension === to.unit?.dimension || to.values[0]! >= 10;
  return to.values.some((value) => {
    const slack = ratio === 1 ? 0 : CONVERSION_ERROR * value;
    const [below, above] = ratio === 1 && near ? [to.below, to.above] : [slack, slack];
    return from.values.some((each) => each * ratio >= value - below && each * ratio <= value + above);
  });
}

/** Whether one could stand in the other's place. A source may leave its unit to a column's name. */
export function isAlternative(source: Figure, claimed: Figure): boolean {
  if (source.loose || source.kind !== claimed.kind) return false;
  return !source.amount?.unit || source.amount.unit.dimension === claimed.amount?.unit?.dimension;
}

/** The days, months and years that "yesterday", "last Friday" and "next month" stand for in a note of that date. */
export function relativeDates(text: string, date: string): Figure[] {
  const pattern = String.raw`\b(?:(yesterday|last night)|(tomorrow)|(${anyOf(WEEKDAYS)})|(last|next) (week|month|year))\b`;
  return [...text.matchAll(new RegExp(pattern, "gi"))].flatMap(({ 0: written, index: start, ...groups }) => {
    const { 1: yesterday, 2: tomorrow, 3: weekday, 4: direction, 5: period } = groups;
    const today = new Date(date);
    const ahead =
      (WEEKDAYS.findIndex((day) => day.toLowerCase() === weekday?.toLowerCase()) - today.getUTCDay() + 7) % 7;
    const span = period ? (unitNamed(period)!.size / DAY) * (/^l/i.test(direction!) ? -1 : 1) : 0;
    const offsets = yesterday ? [-1] : tomorrow ? [1] : weekday ? [ahead - 7, ahead || 7] : [span];
    return offsets.flatMap((days) => {
      const day = new Date(today.getTime() + days * DAY * 1000);
      const [year, month] = [day.getUTCFullYear(), day.getUTCMonth() + 1];
      const reading = period ? said("date", [`month ${month}`]) : dayIn(month, day.getUTCDate(), year);
      return [reading, yearOf(year)].map((each) => ({ ...each, start, end: start, written, loose: true }));
    });
  });
}
