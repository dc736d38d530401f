/**
 * Rewrites the figures of another language in English, so that one reader serves all: "rund 3 Mio. Euro am 5. März" becomes
 * "about 3 million euro … 5 March". Other words are blanked, since some are English numbers or units by chance.
 */
import { DATA, type LanguageCode, wordsIn } from "../../language/all.ts";
import { markedIn } from "../../language/calendar.ts";
import { foldWithPlaces } from "../../language/fold.ts";
import { hasDecimalComma, type Numeral, numeralAt } from "../../language/numerals.ts";
import { type GlossWords, glossWordsOf, MONTHS } from "./gloss-words.ts";

/** For each character of `text`, where what it stands for starts and ends in the original. */
export type Gloss = { text: string; starts: number[]; ends: number[] };

/** `text` is folded. */
type Scan = { text: string; code: LanguageCode; words: GlossWords };
type Piece = { english: string; end: number };
type Reader = (scan: Scan, at: number) => Piece | undefined;

const BLANK = "…";
const SCALES = [
  [1e12, "trillion"],
  [1e9, "billion"],
  [1e6, "million"],
  [1e3, "thousand"],
] as const;
const patterns = new Map<string, RegExp>();

function matchAt(
  { text }: Scan,
  at: number,
  pattern: string | undefined,
): (RegExpExecArray & { end: number }) | undefined {
  if (!pattern) return undefined;
  const sticky = patterns.getOrInsertComputed(pattern, () => new RegExp(`(?:${pattern})`, "y"));
  sticky.lastIndex = at;
  const found = sticky.exec(text);
  return found ? Object.assign(found, { end: sticky.lastIndex }) : undefined;
}

const past = (scan: Scan, at: number, pattern: string | undefined): number => matchAt(scan, at, pattern)?.end ?? at;

const decade: Reader = (scan, at) => {
  const { decade } = DATA[scan.code].figures!;
  const found = matchAt(scan, at, decade && `((?:\\d\\d)?\\d0)(?:${decade})(?![a-z\\u0400-\\u04ff])`);
  return found && { english: found[1]!, end: found.end };
};

/** A blank ends it, or the next number would pass for its day or year. */
function dateOf(parts: (string | number | undefined)[], end: number): Piece {
  return { english: parts.filter(Boolean).join(" ") + BLANK, end };
}

const clock: Reader = (scan, at) => {
  const { clock } = DATA[scan.code].figures!;
  const found = matchAt(scan, at, clock && `(?:${clock})(?![a-z\\d])`);
  if (!found) return undefined;
  const { hour, minutes = "0", half, am, pm } = found.groups!;
  const number = (written: string): number => numeralAt(written.replace(/^零/, ""), 0, scan.code)?.value ?? 0;
  const time = `${number(hour!)}:${String(half ? 30 : number(minutes)).padStart(2, "0")}`;
  return { english: time + (pm ? " pm" : am ? " am" : ""), end: found.end };
};

/** Outside English the day comes first. */
const dateInFigures: Reader = (scan, at) => {
  const found = matchAt(scan, at, "([0-3]?\\d)([./-])([01]?\\d)\\2((?:19|20)\\d\\d)(?!\\d)");
  const month = MONTHS[Number(found?.[3]) - 1];
  return found && month && !DATA[scan.code].calendar!.marks
    ? { english: `${Number(found[1])} ${month} ${found[4]}`, end: found.end }
    : undefined;
};

const dateWithSigns: Reader = (scan, at) => {
  const marked = markedIn(scan.code);
  const found = marked && matchAt(scan, at, `(${marked.year})?(?: ?(${marked.month}))?(?: ?(${marked.day}))?`);
  if (!found?.[0] || found[0].startsWith(" ")) return undefined;
  const [year, month, day] = found.slice(1).map((part) => (part ? marked!.numberOf(part) : undefined));
  if (month) return MONTHS[month - 1] ? dateOf([day, MONTHS[month - 1], year], found.end) : undefined;
  // By itself, a day may be a date or a number of days, and an ordinal can stand for both.
  const isLength = !year && (amount(scan, at)?.end ?? 0) > found.end;
  return isLength
    ? undefined
    : { english: year ? String(year) : `${day}th`, end: year ? at + found[1]!.length : found.end };
};

/** "5 de marzo de 2024", "5. März", and the "5. bis" that opens a range of days. */
const dateInWords: Reader = (scan, at) => {
  const { ordinal, of } = DATA[scan.code].calendar!;
  const gap = of ? ` (?:(?:${of}) )?` : " ";
  const day = matchAt(scan, at, `([0-3]?\\d)(?:(?:${ordinal ?? ""}|o|°)?${gap}|\\. ?)`);
  const month = scan.words.month(scan.text, day?.end ?? at) ?? (day && scan.words.shortMonth(scan.text, day.end));
  if (!month) {
    const opensRange = day?.[0].includes(".") && scan.words.word(scan.text, day.end)?.english === "to";
    return opensRange ? { english: `${day![1]} `, end: day!.end } : undefined;
  }
  const year = matchAt(scan, month.end, `\\.?${gap}((?:1\\d|20)\\d\\d)(?!\\d)`);
  return dateOf([day?.[1], month.english, year?.[1]], year?.end ?? month.end);
};

function numberInEnglish({ value, scale }: Numeral, written: string, code: LanguageCode): string {
  if (/^[\d.,'’ ]+$/.test(written))
    return hasDecimalComma(code) && /^[1-9]\d{0,2}\.\d{3}$/.test(written) ? written.replace(".", "") : written;
  const [size, name] = SCALES.find(([size]) => size <= scale) ?? [1, ""];
  return `${Number((value / size).toPrecision(12))} ${name}`.trim();
}

/** Many numerals are articles, other words, or parts of words. */
function isMeant(scan: Scan, written: string, { value, scale, end }: Numeral, hasUnit: boolean): boolean {
  const { unspaced, numerals, figures } = DATA[scan.code];
  if (/\d/.test(written)) return true;
  const isLookalike = wordsIn(numerals!.lookalikes).includes(written);
  // "Millions" has no number, where "a thousand" needs none.
  const isBareScale = value === scale && value > 1000 && !/ /.test(written) && (!unspaced || written.length === 1);
  if (!unspaced) return !isBareScale && (hasUnit || !(value === 1 || isLookalike));
  // One syllable of Hangul begins too many words.
  if (isLookalike || isBareScale || (/^[\uac00-\ud7af]$/.test(written) && scan.text[end] !== " ")) return false;
  const isCounted = value > 1 && matchAt(scan, end, ` ?(?:${figures!.counters})`) !== undefined;
  return (
    hasUnit || isCounted || (scale > 10 && numeralAt(written[0]!, 0, scan.code)!.value <= 10 && written.length > 1)
  );
}

const amount: Reader = (scan, at) => {
  const { text, code, words } = scan;
  const { percentFirst, andAHalf, beforeUnit, per } = DATA[code].figures!;
  const start = past(scan, at, percentFirst);
  const numeral = /[ -]/.test(text[start] ?? " ") ? undefined : numeralAt(text, start, code);
  if (!numeral) return undefined;
  const written = text.slice(start, numeral.end);
  const early = past(scan, numeral.end, andAHalf);
  const gap = numeral.scale > 1 ? `\\.? ?(?:${beforeUnit ?? ""})?` : "[ -]?";
  const named = words.unit(text, past(scan, early, gap));
  // "2024 года" is a year, and no number of years.
  const unit = /^(?:19|20)\d\d$/.test(written) && /^(?:year|gram)$/.test(named?.english ?? "") ? undefined : named;
  if (start === at && !isMeant(scan, written, numeral, unit !== undefined)) return undefined;
  const end = unit ? past(scan, unit.end, andAHalf) : early;
  const hasHalf = early > numeral.end || end > (unit?.end ?? end);
  const number = hasHalf && numeral.scale === 1 ? String(numeral.value + 0.5) : numberInEnglish(numeral, written, code);
  const hedge = words.after(text, past(scan, end, " ?"));
  const rate = matchAt(scan, end, per && ` (?:${per})(?: |(?<=['’]))`);
  const by = rate && words.unit(text, rate.end);
  const english = [hedge?.english, start > at ? `${number}%` : number, unit?.english, by && `per ${by.english}`];
  return { english: english.filter(Boolean).join(" "), end: by ? by.end : (hedge?.end ?? end) };
};

/** A rate after a symbol: "20 € pro Monat". */
const rate: Reader = (scan, at) => {
  const { per } = DATA[scan.code].figures!;
  const found = matchAt(scan, at, per && `(?<=\\d ?\\S{1,4} )(?:${per})(?: |(?<=['’]))`);
  const unit = found && scan.words.unit(scan.text, found.end);
  return unit && { english: `per ${unit.english}`, end: unit.end };
};

/** After "half a" and "1.5", which are glossed as words. */
const word: Reader = (scan, at) => {
  const found = scan.words.word(scan.text, at);
  const unit =
    found && /^(?:half|\d)/.test(found.english) ? scan.words.unit(scan.text, past(scan, found.end, "[ -]")) : undefined;
  return unit ? { english: `${found!.english.replace("half", "half a")} ${unit.english}`, end: unit.end } : found;
};

const READERS = [clock, decade, dateInFigures, dateWithSigns, dateInWords, amount, rate, word];

export function glossOf(original: string, code: LanguageCode): Gloss {
  const { folded: text, places } = foldWithPlaces(original);
  const scan = { text, code, words: glossWordsOf(code) };
  const gloss: Gloss = { text: "", starts: [], ends: [] };
  const add = (english: string, start: number, end: number): void => {
    gloss.text += /\w$/.test(gloss.text.slice(-1)) && /^\w/.test(english) && !isGlued(start) ? ` ${english}` : english;
    while (gloss.starts.length < gloss.text.length) {
      gloss.starts.push(places[start]!);
      gloss.ends.push(places[end]!);
    }
  };
  const isGlued = (at: number): boolean => /^\w\w$/.test(text.slice(Math.max(0, at - 1), at + 1));
  for (let at = 0; at < text.length; ) {
    const isInWord = /[\uac00-\ud7af]{2}/.test(text.slice(Math.max(0, at - 1), at + 1));
    const piece =
      text[at] === " " || isInWord
        ? undefined
        : READERS.values()
            .map((read) => read(scan, at))
            .find(Boolean);
    const end = piece?.end ?? past(scan, at, "[a-z\\u0400-\\u04ff]+|\\d+|[^]");
    const own = text.slice(at, end);
    if (piece) add(piece.english, at, end);
    else if (!/\p{L}/u.test(own)) add(own, at, end);
    else {
      // Symbols such as "MB" and "USD" stand beside a number, and their case matters.
      const written = original.slice(places[at], places[end]).normalize("NFKC");
      const follows = /\d[ °/]?$|\/$/.test(gloss.text.slice(-2));
      const precedes = own.length <= 3 && /^[ .]?\d|^\$/.test(text.slice(end, end + 2));
      const isWord = !isGlued(at) && !isGlued(end) && scan.words.small.has(own);
      add((follows || precedes) && !isWord && /^[a-zμł]+$/i.test(written) ? written : BLANK, at, end);
    }
    at = end;
  }
  return gloss;
}
