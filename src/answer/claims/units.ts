/** Units of measure and currencies, by their symbols and English names. */

export type Unit = {
  dimension: string;
  /** In the dimension's base unit, whose zero lies `offset` below this one's. */
  size: number;
  offset?: number;
  /** Units of one system convert exactly. Between systems, and between sizes of data, people round. */
  system?: string;
  /** Which of the currencies that share a sign, where the text says so. */
  currency?: string;
};

export const DAY = 86_400;
const YEAR = 365 * DAY;

/**
 * By dimension and system. A lone letter, or a name with a capital, is matched as written, and the others in any case and in the plural.
 * A name that stands in two places has both meanings.
 */
const MEASURES: Record<string, Record<string, number>> = {
  "time clock": {
    ...{ "ns nanosecond": 1e-9, "µs μs microsecond": 1e-6, "ms msec millisecond": 1e-3, "s sec second": 1 },
    ...{ "min minute": 60, "h hr hour": 3600, "d day": DAY, "wk week": 7 * DAY, fortnight: 14 * DAY },
  },
  "time calendar": { "mo month": YEAR / 12, "y yr year": YEAR, decade: 10 * YEAR, "century centuries": 100 * YEAR },
  data: {
    ...{ bit: 1 / 8, byte: 1, "kb kib kilobyte": 1e3, "mb mib megabyte": 1e6, "gb gib gigabyte": 1e9 },
    ...{ "tb tib terabyte": 1e12, "pb pib petabyte": 1e15, "Kb kbit kilobit": 125, "Mb mbit megabit": 125e3 },
    ...{ "Gb gbit gigabit": 125e6, "Tb tbit terabit": 125e9 },
  },
  "length metric": {
    ...{ "nm nanometre nanometer": 1e-6, "µm μm micron micrometre micrometer": 1e-3, "mm millimetre millimeter": 1 },
    ...{ "cm centimetre centimeter": 10, "metre meter": 1e3, "km kilometre kilometer": 1e6 },
  },
  "length imperial": { "inch inche": 25.4, "ft foot feet": 304.8, "yd yard": 914.4, "mi mile": 1_609_344 },
  "area metric": { "m² m2 sqm": 1, "ha hectare": 1e4, "km² km2": 1e6 },
  "area imperial": { "ft² sqft": 0.0929, acre: 4047 },
  "mass metric": {
    ...{ "ng nanogram": 1e-6, "µg μg ug mcg microgram": 1e-3, "mg milligram": 1, "g gram": 1e3 },
    ...{ "kg kilo kilogram": 1e6, "tonne ton": 1e9 },
  },
  "mass imperial": { "oz ounce": 28_349.5, "lb pound": 453_592, stone: 6_350_288 },
  "volume metric": { "ml millilitre milliliter": 1, cl: 10, dl: 100, "l L litre liter": 1e3 },
  "volume imperial": {
    ...{ "tsp teaspoon": 4.93, "tbsp tablespoon": 14.79, cup: 236.64, pint: 473.28, "qt quart": 946.56 },
    ...{ "gal gallon": 3786.24 },
  },
  "speed metric": { "km/h kmh kph": 1, "m/s": 3.6 },
  "speed imperial": { mph: 1.609, knot: 1.852 },
  "bandwidth metric": { kbps: 1, mbps: 1e3, gbps: 1e6, "kBps KBps": 8, MBps: 8e3, GBps: 8e6 },
  "frequency metric": { "hz hertz": 1, khz: 1e3, "mhz megahertz": 1e6, "ghz gigahertz": 1e9 },
  "power metric": { "mW milliwatt": 1e-3, "W watt": 1, "kw kilowatt": 1e3, "MW megawatt": 1e6, "gw gigawatt": 1e9 },
  "energy metric": { wh: 3.6, kwh: 3600, mwh: 3.6e6, gwh: 3.6e9, "kj kilojoule": 1 },
  "energy food": { "kcal cal calorie kilocalorie": 4.184 },
  "voltage metric": { "mV millivolt": 1e-3, "V volt": 1, "kv kilovolt": 1e3 },
  "current metric": { "mA milliamp": 1e-3, "A amp ampere": 1 },
  "pressure metric": { hpa: 0.1, kpa: 1, bar: 100 },
  "pressure imperial": { psi: 6.895 },
  "share metric": { "% percent pct": 1, "‰": 0.1 },
  factor: { "x X": 1 },
  "substance metric": { nmol: 1e-6, "µmol μmol umol": 1e-3, mmol: 1, mol: 1e3 },
  loudness: { "db decibel": 1 },
  pulse: { bpm: 1 },
  rotation: { rpm: 1 },
  dose: { iu: 1 },
  pixels: { "px pixel": 1 },
};

/** By the sign that they share. A word such as "dollar" leaves open which of them is meant. */
const MONEY: Record<string, Record<string, number>> = {
  $: { "$ dollar buck peso": 1, "¢ cent": 0.01 },
  "€": { "€ euro": 1, cent: 0.01 },
  "£": { "£ pound quid": 1, "p pence penny": 0.01 },
  "¥": { "¥ ￥": 1 },
  "₹": { "₹ rupee Rs": 1 },
  "₺": { "₺ lira TL": 1 },
  "₽": { "₽ rouble ruble": 1 },
  CHF: { franc: 1 },
  kr: { "kr krona kronor krone kroner": 1 },
  zł: { "zł zloty": 1 },
};
const CURRENCY_NAMES = { yen: "JPY", yuan: "CNY", rmb: "CNY", reais: "BRL", R$: "BRL", US$: "USD" };
const DOLLARS = { C$: "CAD", CA$: "CAD", A$: "AUD", AU$: "AUD", NZ$: "NZD", HK$: "HKD", S$: "SGD", MX$: "MXN" };
const CODES = new Set(Intl.supportedValuesOf("currency"));
/** Other codes are words too ("all", "try", "top"), and count only in capitals. */
const LOWER_CASE_CODES = /^(?:usd|eur|gbp|cad|aud|nzd|chf|jpy|cny|inr|sek|nok|dkk|pln)$/;

const CELSIUS: Unit = { dimension: "temperature", size: 1, system: "metric" };
const FAHRENHEIT: Unit = { dimension: "temperature", size: 5 / 9, offset: -160 / 9, system: "imperial" };

const UNITS = new Map<string, Unit[]>([
  ...["°c", "celsius", "C"].map((name): [string, Unit[]] => [name, [CELSIUS]]),
  ...["°f", "fahrenheit", "F"].map((name): [string, Unit[]] => [name, [FAHRENHEIT]]),
]);
for (const [key, sizes] of [
  ...Object.entries(MEASURES),
  ...Object.entries(MONEY).map(([sign, sizes]) => [`${sign} money`, sizes] as const),
]) {
  const [dimension = "", system] = key.split(" ");
  for (const [names, size] of Object.entries(sizes)) {
    for (const name of names.split(" ")) UNITS.getOrInsert(name, []).push({ dimension, size, system });
  }
}

function currencyOf(code: string): Unit[] {
  return UNITS.getOrInsertComputed(code, () => {
    const format = new Intl.NumberFormat("en", { style: "currency", currency: code, currencyDisplay: "narrowSymbol" });
    const sign = format.formatToParts(1).find(({ type }) => type === "currency")!.value;
    return [{ dimension: sign, size: 1, system: "money", currency: code }];
  });
}

const NAMED_CODES = new Map(Object.entries({ ...CURRENCY_NAMES, ...DOLLARS }));

/** Each thing that a name may mean: a pound is a weight or money. Empty for a word that is no unit. */
export function unitsNamed(written: string): Unit[] {
  const name = written.replace(/^(?:degrees? |[°º] ?)/i, "°").replace(/^°(?=\w\w)|[ .]/g, "");
  const lower = name.toLowerCase();
  const isCode = CODES.has(name) || LOWER_CASE_CODES.test(lower);
  const code = isCode ? name.toUpperCase() : (NAMED_CODES.get(name) ?? NAMED_CODES.get(lower));
  if (code) return currencyOf(code);
  const known =
    UNITS.get(name) ??
    (name.length > 1 ? (UNITS.get(lower) ?? UNITS.get(lower.replace(/(?<=..)(?<!^ha)s$/, ""))) : undefined);
  return known ?? (/^\p{Sc}$/u.test(name) ? [{ dimension: name, size: 1, system: "money" }] : []);
}

export function isMoney({ system }: Unit): boolean {
  return system === "money";
}

export function areComparable(one: Unit, other: Unit): boolean {
  return one.dimension === other.dimension && (one.currency ?? other.currency) === (other.currency ?? one.currency);
}

export function convert(value: number, from: Unit, to: Unit): number {
  return (value * from.size + (from.offset ?? 0) - (to.offset ?? 0)) / to.size;
}
