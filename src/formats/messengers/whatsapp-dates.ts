/** WhatsApp writes dates and times as the phone shows them, and does not say which way that is. */

import { DAY_MS, validDay } from "../../language/days.ts";
import type { Opening } from "./whatsapp-lines.ts";

export type Calendar = {
  /** As YYYY-MM-DD. */
  dayOf(written: string): string | null;
  /** Where the file reads as well in another order. As `Extracted.unread`. */
  doubt?: string;
};

/** Where the year, the month and the day stand. */
type Order = [number, number, number];
const [DAY_FIRST, MONTH_FIRST, YEAR_FIRST]: [Order, Order, Order] = [
  [2, 1, 0],
  [2, 0, 1],
  [0, 1, 2],
];
const BUDDHIST_ERA = 543;

function dayIn(order: Order, written: string): string | null {
  const numbers = written.split(/\D+/).map(Number);
  const [short, month, day] = order.map((at) => numbers[at]!) as Order;
  if (short >= 1380 && short < 1500) return persianDay(short, month, day);
  // No chat is older than 2009, which a Thai phone calls 2552 or 52.
  const year = short >= 100 ? short : short + (short >= 52 ? 2500 : 2000);
  return day > 31 ? null : validDay(String(year > 2500 ? year - BUDDHIST_ERA : year), month, String(day));
}

function persianDay(year: number, month: number, day: number): string | null {
  try {
    const date = Temporal.PlainDate.from({ calendar: "persian", year, month, day }, { overflow: "reject" });
    return date.withCalendar("iso8601").toString();
  } catch {
    return null;
  }
}

/** The order under which all days exist and follow each other. `dates` are those of the file, in turn. */
export function calendarOf(dates: string[], { period }: Opening["clock"]): Calendar {
  const [first = ""] = dates;
  const orders = /^\d{4}/.test(first) ? [YEAR_FIRST] : [DAY_FIRST, MONTH_FIRST];
  if (/^\d\d\D+\d\d?\D+\d\d?$/.test(first)) orders.push(YEAR_FIRST);
  const readings = orders.map((order) => {
    const days = dates.map((date) => dayIn(order, date));
    const real = days.filter((day) => day !== null);
    const backwards = real.filter((day, at) => day < (real[at - 1] ?? "") || day < "2009").length;
    const span = (Date.parse(real.at(-1)!) - Date.parse(real[0]!)) / DAY_MS || 0;
    return { order, days, span, faults: (days.length - real.length) * dates.length + backwards };
  });
  const fewest = Math.min(...readings.map(({ faults }) => faults));
  const sound = readings.filter(({ faults }) => faults === fewest);
  // The month comes first only with slashes, and then with no leading zeros and mostly with AM and PM.
  const looksAmerican = /^[AP]M$/.test(period) && !dates.some((date) => /(?:^|\/)0\d\//.test(date));
  const habit = first.includes("/") && looksAmerican ? MONTH_FIRST : DAY_FIRST;
  // Messages on three days running are likelier than on the same day of three months or years.
  const isTelling = dates.length > 2;
  const [best, ...rest] = sound
    .filter(({ order }) => order !== MONTH_FIRST || first.includes("/") || sound.length === 1)
    .sort((a, b) => (isTelling ? a.span - b.span : 0) || Number(b.order === habit) - Number(a.order === habit));
  // A short year at the front is too rare to cast doubt.
  const others = rest.filter(({ order }) => order !== YEAR_FIRST);
  const differs = dates.findIndex((_, at) => others.some(({ days }) => days[at] !== best!.days[at]));
  return {
    dayOf: (written) => dayIn(best!.order, written),
    doubt:
      differs < 0 ? undefined : `has dates that read two ways; ${dates[differs]} is taken as ${best!.days[differs]}`,
  };
}

/** WhatsApp's languages whose phones may count twelve hours. */
const LOCALES =
  "en es es-MX pt de fr it nl sv da nb fi el tr sq hu cs ro ru uk ar he fa ur hi bn gu mr pa ta te kn ml th vi id ms fil sw af zh zh-TW ja ko";
let periods: Map<string, Set<number>> | undefined;

const bare = (period: string): string => period.toLowerCase().replace(/[\s.,]/g, "");

/** The hours that each word such as "p. m.", "오후" or "abends" stands for. */
function hoursOf(period: string): Set<number> | undefined {
  if (!periods) {
    periods = new Map();
    for (const locale of LOCALES.split(" "))
      for (const dayPeriod of [undefined, "short"] as const) {
        const format = new Intl.DateTimeFormat(locale, { hour: "numeric", hour12: true, dayPeriod, timeZone: "UTC" });
        for (let hour = 0; hour < 24; hour++) {
          const parts = format.formatToParts((hour + 0.5) * 3_600_000);
          const word = bare(parts.find(({ type }) => type === "dayPeriod")?.value ?? "");
          periods.set(word, (periods.get(word) ?? new Set<number>()).add(hour));
        }
      }
  }
  return periods.get(period);
}

/** In 24 hours. A word that settles nothing, such as "at" in any language, leaves the hour as it is written. */
export function timeOf({ hour, minute, period }: Opening["clock"]): string {
  const word = bare(period);
  const [morning, evening] = [hour % 12, (hour % 12) + 12];
  const isPlain = word === "" || hour > 12;
  const hours = isPlain
    ? undefined
    : /^[ap]m$/.test(word)
      ? new Set([word === "am" ? morning : evening])
      : hoursOf(word);
  const possible = [morning, evening].filter((each) => hours?.has(each));
  const time = `${String(possible.length === 1 ? possible[0] : hour).padStart(2, "0")}:${minute}`;
  return hours && possible.length !== 1 ? `${time} ${period}` : time;
}
