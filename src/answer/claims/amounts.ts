/** Numbers with their scale, unit or currency, and when one bears another out. Their words are English. */
import { areComparable, convert, isMoney, type Unit, unitsNamed } from "./units.ts";

/** `step` is what its last digit is worth: 1,000 in "20k". */
type Reading = { value: number; step: number; unit?: Unit };

export type Amount = {
  /** The likeliest first: "5m" is five million, five metres or five minutes. */
  readings: Reading[];
  /** It has a scale, such as "k" or "million". */
  scaled: boolean;
  /** What it is counted by: the month of "$20 a month". */
  per?: Unit;
  /** A plural follows, as in "15 graphs", so it is no sum of money and no percentage. */
  counts: boolean;
  /** The sign that it is written with. A fall is told with a minus or without. */
  sign?: "+" | "-";
  /** By what share a true figure may lie below and above it, after an "about", an "over" or an "under". */
  below: number;
  above: number;
};

export type FoundAmount = { start: number; end: number; amount: Amount; loose: boolean; ordinal: boolean };

const SMALL = `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
  seventeen eighteen nineteen`.split(/\s+/);
const TENS = "twenty thirty forty fifty sixty seventy eighty ninety".split(" ");
const ORDINALS = "zeroth first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth".split(" ");
const IDIOMS: Record<string, number> = {
  ...{ "half an": 0.5, "half a": 0.5, half: 0.5, quarter: 0.25 },
  ...{ once: 1, twice: 2, double: 2, both: 2, pair: 2, couple: 2, a: 1, an: 1 },
};
const SCALES: Record<string, number> = {
  ...{ dozen: 12, hundred: 100, thousand: 1e3, lakh: 1e5, million: 1e6, crore: 1e7, billion: 1e9, trillion: 1e12 },
  ...{ k: 1e3, m: 1e6, mm: 1e6, mn: 1e6, mln: 1e6, mio: 1e6, b: 1e9, bn: 1e9, t: 1e12, tn: 1e12 },
};
/** What a scale's letters may mean instead, where no currency or unit goes with them. */
const SCALE_AS_UNIT: Record<string, string[]> = {
  ...{ k: ["km"], m: ["metre", "minute"], M: ["metre"], mm: ["mm"], b: ["byte"], B: ["byte"], t: ["tonne"], T: ["tb"] },
};
const RATES: Record<string, string> = { hourly: "hour", daily: "day", weekly: "week", monthly: "month" };

export const anyOf = (words: string[]): string => `(?:${words.join("|")})`;
const NUMBER = String.raw`\d*[¼-¾⅐-⅞]|\d{1,3}(?:[ \u00a0\u202f'’]\d{3}){1,4}(?![.,]?\d)|\d+(?:[.,]\d+)*|(?<![\w.])\.\d+`;
const TO_99 = `(?:${anyOf(TENS)}(?:[ -]${anyOf(SMALL.slice(1, 10))})?|${anyOf(SMALL)})\\b`;
const TO_999 = `(?:(?:${TO_99}|a) hundred(?:(?: and)? ${TO_99})?|${TO_99})`;
const SPELLED = `${TO_999}(?: thousand(?: and)? ${TO_999})?(?: and a half)?`;
const NUMBER_WORD = `${SPELLED}|${anyOf([...ORDINALS, ...Object.keys(IDIOMS)])}`;
const SCALE = String.raw`(?: of)?[\s-]?(?<scale>(?:hundred )?${anyOf(Object.keys(SCALES))})(?![\p{L}\d²]|\/s\b|-\p{L}{4})`;
/** Letters before the digits are taken in, since they may name a currency. */
const AMOUNT = new RegExp(
  String.raw`(?:(?<![a-z\d])|(?<=\dh))(?<glued>[a-z]{2,3})?(?<digits>${NUMBER})(?<ordinal>(?:st|nd|rd|th)\b)?|\b(?<word>${NUMBER_WORD})\b`,
  "gi",
);
const SCALE_AFTER = new RegExp(`^${SCALE}`, "iu");
const CURRENCY_BEFORE = /(?:\b[A-Z]{1,2}\$|\p{Sc}|\b(?:[A-Za-z]{3}|Rs\.?|kr\.?))\s?$/u;
const UNIT_AFTER =
  /^\+?[\s-]?([%‰]|per ?cent\b|(?:[°º] ?|degrees? )(?:[cf]|celsius|fahrenheit)\b|km\/h|m\/s\b|sq\.? ?(?:ft|m)\b|k?m[²2]|ft²|\p{Sc}(?!\d)|h(?=\d\d?m)|[a-zµμł]+(?![\p{L}\d]))/iu;
const PER = /^(?: ?\/ ?| (?:per|an?|each|every) )([a-z]+)\b|^ (hourly|daily|weekly|monthly|yearly|annually)\b/i;
const RANGE = / ?(?:[-–]|to|or|and) ?/;
/** A table's cell comes after its column's name, which may give the unit: "Budget (€k): 20". */
const COLUMN_UNIT = /\((?:in )?([^()]{1,16})\): $/;
const ROUGHLY = /(?:\b(?:about|around|roughly|approximately|nearly|almost|some|close to) |~ ?)$/i;
const OVER = /\b(?:over|above|more than) $/i;
const UNDER = /\b(?:under|below|(?:less|fewer) than) $/i;
const COUNTED = /^ (?!points)(?:[a-z]{2,}[^\Wsui]s|people)\b/;
/** Dollar signs around a formula, by pandoc's rule. */
const FORMULA = /\$(?=\S)([^$]{1,80})(?<=\S)\$(?!\d)/g;
const PLUS = /(?<![\p{L}\d+])\+$/u;
const MINUS = /(?:(?<![\p{L}\d°])[-−–]|\bminus )$/u;

type Plain = Omit<Reading, "unit">;

/** "1.200" is 1200 in one country and 1.2 in another. In English "1,200" can only be the first. */
function digitsAs(digits: string, english: boolean): Plain[] {
  const [, whole, fraction] = /^(\d*)([¼-¾⅐-⅞])$/.exec(digits) ?? [];
  if (fraction) {
    const [above, below] = fraction.normalize("NFKC").split("⁄").map(Number);
    return [{ value: Number(whole) + above! / below!, step: 0.01 }];
  }
  const bare = digits.replace(/[\s'’]/g, "");
  const isGrouped = /^[1-9]\d{0,2}(?:,\d\d)*(?:,\d{3})+(?:\.\d+)?$/.test(bare);
  const isContinental = /^(?:[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?|\d+,\d+)$/.test(bare) && !(isGrouped && english);
  const forms = [
    ...(isGrouped || !isContinental || !bare.includes(",") ? [bare.replaceAll(",", "")] : []),
    ...(isContinental ? [bare.replaceAll(".", "").replace(",", ".")] : []),
  ];
  return forms
    .map((form) => ({ value: Number(form), step: 10 ** -(form.split(".")[1]?.length ?? 0) }))
    .filter(({ value }) => Number.isFinite(value));
}

function spelledAs(words: string): Plain {
  if (Object.hasOwn(IDIOMS, words)) return { value: IDIOMS[words]!, step: IDIOMS[words]! < 1 ? 0.05 : 1 };
  if (ORDINALS.includes(words)) return { value: ORDINALS.indexOf(words), step: 1 };
  let [value, step] = [0, 1];
  for (const word of words.replace(/^a /, "one ").split(/[ -]/)) {
    if (word === "hundred") [value, step] = [value + (value % 1000) * 99, 100];
    else if (word === "thousand") value *= 1000;
    else if (word === "half") [value, step] = [value + 0.5, 0.1];
    else if (TENS.includes(word)) [value, step] = [value + 20 + 10 * TENS.indexOf(word), 1];
    else if (SMALL.includes(word)) [value, step] = [value + SMALL.indexOf(word), 1];
  }
  return { value, step };
}

/** What stands around a number. `length` is how much of the following text it takes. */
type Marks = { scale?: string; units: Unit[]; per?: Unit; length: number };

function marksAfter(after: string): Marks {
  const scale = SCALE_AFTER.exec(after);
  const rest = after.slice(scale?.[0].length ?? 0);
  const [taken = "", name = ""] = UNIT_AFTER.exec(rest) ?? [];
  const isGlued = taken === name && !scale;
  // A lone letter after a space is more often a word or a label than a unit.
  const known = isGlued || !/^[dpxy]$|^[A-EG-KM-UX-Z]$/.test(name) ? unitsNamed(name) : [];
  // Letters that we do not know still tell "12a" from "12b", and "2x" from "2%".
  const isSuffix = isGlued && (known.length === 0 || name.length === 1) && /^[a-z]{1,4}$/i.test(name);
  const units = isSuffix ? [...known, { dimension: name.toLowerCase(), size: 1, system: "unknown" }] : known;
  const used = units.length > 0 ? taken.length : 0;
  const [, by, adverb] = PER.exec(rest.slice(used)) ?? [];
  const [per] = unitsNamed(adverb ? (RATES[adverb.toLowerCase()] ?? "year") : (by ?? ""));
  return { scale: scale?.groups?.scale, units, per, length: (scale?.[0].length ?? 0) + used };
}

function columnMarks(before: string): Marks | undefined {
  const [, sign = "", rest] = /^(\p{Sc}?) ?(.*)$/u.exec(COLUMN_UNIT.exec(before)?.[1] ?? "")!;
  const marks = marksAfter(` ${rest!.replace(/(?<=ion|and)s\b/, "")}`);
  const units = sign ? unitsNamed(sign) : marks.units;
  return marks.scale || units.length > 0 ? { ...marks, units, length: 0 } : undefined;
}

function readingsOf(plain: Plain[], { scale, units }: Pick<Marks, "scale" | "units">): Reading[] {
  const factor = (scale?.toLowerCase().split(" ") ?? []).reduce((product, word) => product * SCALES[word]!, 1);
  const scaled = plain.map(({ value, step }) => ({
    value: Number((value * factor).toPrecision(12)),
    step: step * factor,
  }));
  const inUnits = (some: Plain[], all: Unit[]): Reading[] =>
    all.flatMap((unit) => some.map((each) => ({ ...each, unit })));
  if (units.length > 0) return inUnits(scaled, units);
  const instead = inUnits(plain, (SCALE_AS_UNIT[scale ?? ""] ?? []).flatMap(unitsNamed));
  return scale === "mm" ? instead : [...scaled, ...instead];
}

/** A number as it stands in the text. `lead` is the length of the currency before it. */
type Written = { found: RegExpExecArray; plain: Plain[]; marks: Marks; lead: number; start: number; end: number };

function writtenAt(text: string, found: RegExpExecArray, english: boolean): Written | undefined {
  const { glued = "", digits, word = "" } = found.groups!;
  const [at, end] = [found.index + glued.length, found.index + found[0].length];
  const before = text.slice(Math.max(0, at - 24), at);
  const sign = (digits && CURRENCY_BEFORE.exec(before)?.[0]) || "";
  // In "5 EUR 20 km" the currency is the first number's.
  const isTaken = /\d ?$/.test(before.slice(0, -sign.length)) && /\s$/.test(sign);
  const currency = isTaken ? [] : unitsNamed(sign.trim()).filter(isMoney);
  if (glued && currency.length === 0) return undefined;
  const own = marksAfter(text.slice(end, end + 48));
  const marks = own.length > 0 ? own : (columnMarks(before) ?? own);
  if (/^an?$/i.test(word) && own.length === 0) return undefined;
  // "$5 CAD" says which dollar, and in "$5 day passes" the day is no unit.
  const named = marks.units.filter((unit) => currency.some((each) => unit.currency && areComparable(unit, each)));
  if (currency.length > 0 && named.length === 0) {
    marks.units = currency;
    marks.length = SCALE_AFTER.exec(text.slice(end, end + 48))?.[0].length ?? 0;
  }
  const plain = digits ? digitsAs(digits, english) : [spelledAs(word.toLowerCase())];
  const lead = currency.length > 0 ? sign.length : 0;
  return plain.length > 0 ? { found, plain, marks, lead, start: at - lead, end: end + marks.length } : undefined;
}

/** The two ends of a range share their marks: "four to six weeks", "$3-5M". */
function readingsInRange(
  text: string,
  { plain, marks, start, end }: Written,
  [last, next]: (Written | undefined)[],
): Reading[] {
  const joins = (from?: number, to?: number): boolean =>
    from !== undefined && to !== undefined && RANGE.exec(text.slice(from, to))?.[0].length === to - from;
  const opener = last?.lead && joins(last.end, start) && /[-–]/.test(text.slice(last.end, start)) ? last : undefined;
  const closer = joins(end, next?.start) ? next : undefined;
  const units = [marks, closer?.marks, opener?.marks].find((each) => each?.units.length)?.units ?? [];
  const own = readingsOf(plain, { scale: marks.scale, units });
  const scale = marks.length === 0 && closer && plain[0]!.value < closer.plain[0]!.value && closer.marks.scale;
  if (!scale) return own;
  // "From 3 to 5 million" may also start at three.
  return [...readingsOf(plain, { scale, units }), ...(/[-–]/.test(text.slice(end, closer.start)) ? [] : own)];
}

function amountOf(text: string, written: Written, readings: Reading[]): FoundAmount {
  const { found, marks, start, end } = written;
  const word = found.groups!.word?.toLowerCase() ?? "";
  const before = text.slice(Math.max(0, start - 20), start);
  const hasUnit = readings[0]!.unit !== undefined;
  if (readings[0]!.unit?.dimension === "temperature" && MINUS.test(before))
    for (const each of readings) each.value *= -1;
  if (/^(?:half|quarter)/.test(word) && marks.length === 0)
    readings.push({ value: 100 * readings[0]!.value, step: 1, unit: unitsNamed("%")[0] });
  const rough = ROUGHLY.test(before) || word === "couple" ? 0.1 : 0;
  const amount: Amount = {
    readings,
    scaled: marks.scale !== undefined,
    per: marks.per,
    sign: MINUS.test(before) ? "-" : PLUS.test(before) ? "+" : undefined,
    counts: !hasUnit && COUNTED.test(text.slice(end, end + 30)),
    below: UNDER.test(before) ? 0.2 : rough,
    above: OVER.test(before) ? 0.2 : rough,
  };
  const isMeasured = marks.scale !== undefined || (hasUnit && readings[0]!.unit!.system !== "unknown");
  const isIdiom = Object.hasOwn(IDIOMS, word) || ["one", "first", "second", "third"].includes(word);
  const inCode = (/(?:\p{L}-|#)$/u.test(before) && !isMeasured) || /^[a-z]/i.test(text.slice(end, end + 1));
  const loose = inCode || (isIdiom && !marks.scale && !(/^(?:one|half an?)$/.test(word) && hasUnit));
  return { start, end, amount, loose, ordinal: found.groups!.ordinal !== undefined };
}

/** Two numbers that are one amount: "3/4 cup", "1 1/2 cups", "1h 30min". */
function joined(text: string, first: FoundAmount, second: FoundAmount): FoundAmount | undefined {
  const [one] = first.amount.readings as [Reading];
  const between = text.slice(first.end, second.start);
  const isDigit = ({ start }: FoundAmount): boolean => /^[1-9](?![\d.,])/.test(text.slice(start, start + 2));
  const readings = second.amount.readings.flatMap(({ value, step, unit }): Reading | [] => {
    if (!unit || unit.system === "unknown" || isMoney(unit)) return [];
    if (between === "/" && !one.unit && isDigit(first) && isDigit(second))
      return { value: one.value / value, step: 0.01, unit };
    if (between === " " && !one.unit && isDigit(first) && /^\d\/|^[¼-¾⅐-⅞]/.test(text.slice(second.start, second.end)))
      return { value: one.value + value, step, unit };
    const isPart = /^ ?$/.test(between) && one.unit && areComparable(one.unit, unit) && one.unit.size > unit.size;
    return isPart ? { value: convert(one.value, one.unit!, unit) + value, step, unit } : [];
  });
  return readings.length > 0
    ? { ...first, end: second.end, amount: { ...first.amount, per: second.amount.per, readings } }
    : undefined;
}

export function amountsOf(prose: string, english: boolean): FoundAmount[] {
  const text = prose.replace(FORMULA, " $1 ");
  const all: Written[] = [];
  for (const found of text.matchAll(AMOUNT)) {
    // The "second" of "a second" and the 2 of "m2" are units.
    const written = found.index >= (all.at(-1)?.end ?? 0) && writtenAt(text, found, english);
    if (written) all.push(written);
  }
  const amounts = all.map((each, at) => amountOf(text, each, readingsInRange(text, each, [all[at - 1], all[at + 1]])));
  const whole: FoundAmount[] = [];
  for (const each of amounts.reverse()) {
    const both = whole.length > 0 && joined(text, each, whole.at(-1)!);
    if (both) whole.pop();
    whole.push(both || each);
  }
  return whole.reverse();
}

/** Months and years are not all of one length, and a figure in other units is rounded. */
const CONVERSION_ERROR = 0.03;
/** $1.4M is "about $1M", and not "$1M". */
const LARGEST_ROUNDING = 0.05;

/** How far a true figure may lie from a claimed one, for the rounding alone. */
function rounding(from: Reading, { value, step, unit }: Reading, isHedged: boolean): number {
  if (from.unit && unit && from.unit.size !== unit.size) {
    const slack = CONVERSION_ERROR * Math.abs(value);
    if (unit.dimension === "temperature") return Math.max(slack, step / 2);
    return unit.system && unit.system === from.unit.system ? Math.min(slack, step / 2) : slack;
  }
  // 76.3% may fairly be told as 76%, but version 1.4 is not version 1.
  const isAlike = Boolean(from.unit) === Boolean(unit);
  return value >= 10 || (isAlike && (unit || step < 1))
    ? Math.min(step / 2, isHedged ? Infinity : LARGEST_ROUNDING * Math.abs(value))
    : 0;
}

/** A number with no unit fits any, since a heading or an earlier sentence may give it. */
export function amountBearsOut(source: Amount, claimed: Amount): boolean {
  if (source.sign && claimed.sign && source.sign !== claimed.sign) return false;
  // "Monthly fee: $20" may be told as "$20 a month", but "5 mg" is not "5 mg/kg".
  if (
    claimed.per &&
    (source.per
      ? source.per.size !== claimed.per.size
      : claimed.per.dimension === "mass" && unitOf(source)?.dimension === "mass")
  )
    return false;
  const isSumOrShare = (unit?: Unit): boolean => unit !== undefined && (isMoney(unit) || unit.dimension === "share");
  const isOnly = ({ readings }: Amount): boolean => readings.every(({ unit }) => isSumOrShare(unit));
  if ((source.counts && isOnly(claimed)) || (claimed.counts && isOnly(source))) return false;
  return claimed.readings.some((to) =>
    source.readings.some((from) => {
      if (from.unit && to.unit && !areComparable(from.unit, to.unit)) return false;
      // "3M" is three metres only beside another length.
      const isGuess = (amount: Amount, { unit }: Reading): boolean => Boolean(unit && !amount.readings[0]!.unit);
      if (isGuess(source, from) ? !to.unit : isGuess(claimed, to) && !from.unit) return false;
      const off = (from.unit && to.unit ? convert(from.value, from.unit, to.unit) : from.value) - to.value;
      const hedge = (off < 0 ? claimed.below : claimed.above) * Math.abs(to.value);
      return Math.abs(off) <= Math.max(hedge, rounding(from, to, hedge > 0)) + 1e-12 * Math.abs(to.value);
    }),
  );
}

export function unitOf(amount: Amount | undefined): Unit | undefined {
  return amount?.readings[0]?.unit;
}
