/** A language's words for units, dates and hedges, each with its English. */
import { anyWord, DATA, groupsIn, type LanguageCode, wordsIn } from "../../language/all.ts";
import { fold } from "../../language/fold.ts";
import { UNITS } from "../../language/spans.ts";

const capitalised = (list = ""): string[] => groupsIn(list).map(([name]) => name![0]!.toUpperCase() + name!.slice(1));
export const MONTHS = capitalised(DATA.en.calendar!.months);
export const WEEKDAYS = capitalised(DATA.en.calendar!.weekdays);

/** The English for what stands at a place of a folded text, and where that ends. */
export type LookUp = (text: string, at: number) => { english: string; end: number } | undefined;
export type GlossWords = Record<"unit" | "month" | "shortMonth" | "word" | "after", LookUp> & { small: Set<string> };

type Entry = [form: string, english: string];

/** Those that `units.ts` knows by the same names. */
const MEASURES = `second minute hour millimeter centimeter meter kilometer mile hectare gram kilogram milliliter liter
  kilobyte megabyte gigabyte terabyte celsius percent`;
/** Between them they take each of a language's plural forms. */
const COUNTS = [1, 2, 5];

function measuresIn(code: LanguageCode): Entry[] {
  // Short names in Latin letters are the international symbols, which need no gloss.
  const displays = DATA[code].script ? (["long", "short"] as const) : (["long"] as const);
  return wordsIn(MEASURES).flatMap((unit) =>
    displays.flatMap((unitDisplay) => {
      const format = new Intl.NumberFormat(code, { style: "unit", unit, unitDisplay });
      const names = COUNTS.map((count) => format.formatToParts(count).findLast(({ type }) => type === "unit")?.value);
      return names.flatMap((name): Entry[] => (name ? [[fold(name.trim()), unit]] : []));
    }),
  );
}

/** "Yesterday", "next month" and the like, which stand for dates in a dated note. */
function relativesIn(code: LanguageCode): Entry[] {
  const [own, english] = [code, "en"].map((each) => new Intl.RelativeTimeFormat(each, { numeric: "auto" }));
  return UNITS.flatMap((unit) => [-1, 1].map((by): Entry => [fold(own!.format(by, unit)), english!.format(by, unit)]));
}

function listed(list: string | undefined): Entry[] {
  return wordsIn(list).flatMap((entry) => {
    const [english, forms] = entry.split(":");
    return forms!.split("|").map((form): Entry => [form.replaceAll("_", " "), english!]);
  });
}

function grouped(list: string | undefined, names: readonly string[]): Entry[] {
  return groupsIn(list).flatMap((forms, at) => forms.map((form): Entry => [form, names[at]!]));
}

function lookUpOf(entries: Entry[], code: LanguageCode, endings = ""): LookUp {
  const english = new Map(entries);
  const forms = anyWord(
    [...english.keys()].map((form) => form.replace(/[.*+?()[\]]/g, "\\$&").replaceAll(" ", "[ -]")),
  );
  const end = DATA[code].unspaced ? "" : `${endings && `(?:['’]?(?:${endings}))?`}(?![a-z\\u0400-\\u04ff])`;
  const pattern = new RegExp(`(${forms || "(?!)"})${end}`, "y");
  return (text, at) => {
    pattern.lastIndex = at;
    const form = pattern.exec(text)?.[1];
    return form
      ? { english: english.get(form) ?? english.get(form.replaceAll("-", " ")) ?? "", end: pattern.lastIndex }
      : undefined;
  };
}

const known = new Map<LanguageCode, GlossWords>();

export function glossWordsOf(code: LanguageCode): GlossWords {
  return known.getOrInsertComputed(code, () => {
    const { calendar, periods, figures, stopWords, questions } = DATA[code];
    const small = new Set([...wordsIn(stopWords), ...wordsIn(questions?.small)]);
    const measures = measuresIn(code).filter(([form]) => !small.has(form) || form.length > 3);
    const units = [...measures, ...grouped(periods?.units, UNITS), ...listed(figures?.units)];
    const words = [...relativesIn(code), ...grouped(calendar?.weekdays, WEEKDAYS)];
    const [dated, plain] = [lookUpOf(words, code, figures?.endings), lookUpOf(listed(figures?.words), code)];
    return {
      unit: lookUpOf(units, code, figures?.endings),
      month: lookUpOf(grouped(calendar?.months, MONTHS), code, figures?.endings),
      shortMonth: lookUpOf(grouped(calendar?.shortMonths, MONTHS), code),
      word: (text, at) => dated(text, at) ?? plain(text, at),
      after: lookUpOf(listed(figures?.after), code),
      small,
    };
  });
}
