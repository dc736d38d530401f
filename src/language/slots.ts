/**
 * Fills the slots of a language's templates for one text. Compiling patterns costs more than the rest of a keyword search,
 * so a slot gets only the words that the text has, and a template with an empty slot is never compiled.
 */
import { anyWord, DATA, groupsIn, type LanguageCode } from "./all.ts";
import { markedIn } from "./calendar.ts";
import { numeralAt, numeralsOf } from "./numerals.ts";

export type Slot = { pattern: string; read(written: string): number };
export type Slots = (name: string) => Slot | undefined;

const YEAR = "(?:19|20)\\d\\d";
const leadingNumber = (written: string): number => Number.parseInt(written, 10);

/** `text` is folded. `allows` can keep a word out. */
export function slotsIn(text: string, code: LanguageCode, allows: (word: string) => boolean = () => true): Slots {
  const { calendar, periods, unspaced } = DATA[code];
  const spaced = ` ${text} `;
  const has = (word: string): boolean =>
    text.includes(word) && (unspaced || spaced.includes(periods?.endings ? ` ${word}` : ` ${word} `)) && allows(word);

  /** A word's value is the place of its group, from `first`. */
  const listed = (first: number, ...lists: (string | undefined)[]): Slot | undefined => {
    const values = new Map<string, number>();
    for (const list of lists) {
      for (const [at, forms] of groupsIn(list).entries())
        for (const form of forms) if (has(form)) values.set(form, first + at);
    }
    return values.size > 0 ? { pattern: anyWord(values.keys()), read: (word) => values.get(word)! } : undefined;
  };

  const counted = (digits: string): Slot => {
    const words = anyWord([...numeralsOf(code)].flatMap(([word, value]) => (value < 100 && has(word) ? word : [])));
    const spelt = words && `|(?:${words})${unspaced ? "+" : ""}`;
    return {
      pattern: (unspaced ? ` ?${digits} ?` : digits) + spelt,
      read: (written) => numeralAt(written, 0, code)?.value ?? Number.NaN,
    };
  };

  const ofDate = (part: "year" | "month" | "day"): Slot | undefined => {
    const marked = markedIn(code);
    if (marked)
      return new RegExp(calendar!.marks![part]).test(text)
        ? { pattern: marked[part], read: marked.numberOf }
        : undefined;
    if (part === "month") return listed(1, calendar?.months);
    if (!(part === "year" ? /\d{4}/ : /\d/).test(text)) return undefined;
    const ordinal = calendar?.ordinal ? `(?:${calendar.ordinal})?` : "";
    return { pattern: part === "year" ? YEAR : `\\d\\d?${ordinal}`, read: leadingNumber };
  };

  const fill = (name: string): Slot | undefined => {
    if (name === "year" || name === "month" || name === "day") return ofDate(name);
    // Beside a day or a year an English abbreviation is safe. Those of other languages are too often English words.
    if (name === "datedMonth")
      return code === "en" ? listed(1, calendar?.months, calendar?.shortMonths) : slots("month");
    if (name === "weekday") return listed(0, calendar?.weekdays);
    if (name === "count") return counted("\\d{1,3}");
    if (name === "number") return counted("[1-4]");
    return listed(0, periods?.[(name === "unit" ? "units" : name) as "units"]);
  };

  const known = new Map<string, Slot | undefined>();
  const slots: Slots = (name) => known.getOrInsertComputed(name, fill);
  return slots;
}

const SLOT = /\{([a-zA-Z]+)\}/g;

/** A pattern with a named group for each slot. Undefined when the text can fill one of them with nothing. */
export function filled(template: string, slots: Slots): string | undefined {
  const pieces = template.split(SLOT);
  // Counts come first in most templates, and are the dearest to fill.
  for (let at = pieces.length - 2; at > 0; at -= 2) {
    const slot = slots(pieces[at]!);
    if (!slot) return undefined;
    pieces[at] = `(?<${pieces[at]}>${slot.pattern})`;
  }
  return pieces.join("");
}

/** What each slot of a match stands for. */
export function valuesOf(found: RegExpExecArray, slots: Slots): Record<string, number | undefined> {
  const values = Object.entries(found.groups ?? {}).map(([name, written]) => [
    name === "datedMonth" ? "month" : name,
    written === undefined ? undefined : slots(name)!.read(written),
  ]);
  return Object.fromEntries(values);
}

/** The ways to write a day or a month in full, the longest first. */
export function dateTemplates(code: LanguageCode): string[] {
  const { of, marks, monthFirst } = DATA[code].calendar!;
  if (marks) return ["{year} ?{month} ?{day}", "{month} ?{day}", "{year}(?:の|的| )?{month}"];
  const gap = of ? `(?: (?:${of}))? ` : " ";
  const days = [`{day}${gap}{datedMonth}`, ...(monthFirst ? ["{datedMonth} {day}"] : [])];
  return [...days.flatMap((day) => [`${day}${gap}{year}`, day]), `{datedMonth}${gap}{year}`];
}
