/** Numbers in words, or in digits with words for their scale: "dreiundzwanzig", "1,5 millones", "3万5千". */
import { anyWord, DATA, type LanguageCode, wordsIn } from "./all.ts";

export type Numeral = {
  value: number;
  end: number;
  /** The power of ten that it ends in, or 1. */
  scale: number;
};

/** `value` is undefined for an "and". `spaced` says that a space or a hyphen precedes it, and `whole` that a word ends with it. */
type Piece = { value?: number; isDigits?: true; spaced: boolean; whole: boolean; end: number };
type Lexicon = {
  values: Map<string, number>;
  forms: string[];
  next: RegExp;
  scaleWithEnding: RegExp;
  hasDecimalComma: boolean;
};

const MOST_PIECES = 24;
const DIGITS = String.raw`\d{1,3}(?:[ '’]\d{3})+(?!\d)|\d+(?:[.,]\d+)*`;
const lexicons = new Map<LanguageCode, Lexicon>();

/** Each form of a number, with its value. */
export function numeralsOf(code: LanguageCode): Map<string, number> {
  return new Map(
    wordsIn(DATA[code].numerals?.words).flatMap((entry) => {
      const [value, forms] = entry.split(":");
      return forms!.split("|").map((form): [string, number] => [form, Number(value)]);
    }),
  );
}

export function hasDecimalComma(code: LanguageCode): boolean {
  return lexiconOf(code).hasDecimalComma;
}

function lexiconOf(code: LanguageCode): Lexicon {
  return lexicons.getOrInsertComputed(code, () => {
    const values = numeralsOf(code);
    const { unspaced, numerals, figures } = DATA[code];
    const scales = anyWord([...values].flatMap(([form, value]) => (value >= 1e6 ? form : [])));
    const forms = anyWord([...values.keys(), ...wordsIn(numerals?.joiner)]);
    let comma: boolean | undefined;
    return {
      values,
      forms: forms.split("|"),
      next: new RegExp(`([ -]?)(?:(${DIGITS})|(${unspaced ? forms : "[a-z\\u0400-\\u04ff]+"}))`, "y"),
      scaleWithEnding: new RegExp(`^(${scales})(?:${figures?.endings ?? ""})$`),
      get hasDecimalComma() {
        comma ??= (0.5).toLocaleString(code).includes(",");
        return comma;
      },
    };
  });
}

/** The forms that a word consists of, if it consists of nothing else. */
function formsOf(word: string, forms: string[]): string[] | undefined {
  for (const form of forms) {
    const letters = form.replace("-", "");
    if (word === form) return [form];
    const rest = word !== letters && word.startsWith(letters) && formsOf(word.slice(letters.length), forms);
    if (rest) return [form, ...rest];
  }
  return undefined;
}

/** Three digits after the only mark are thousands, unless that is the language's decimal mark. */
function digitsValue(digits: string, lexicon: Lexicon): number {
  const [, whole = digits, mark, last = ""] = /^(.*)([.,])(\d+)$/.exec(digits) ?? [];
  const isGroup = last.length === 3 && (whole.includes(mark!) || (mark === ",") !== lexicon.hasDecimalComma);
  return Number(`${whole.replace(/\D/g, "")}${isGroup ? "" : "."}${last}`);
}

function piecesAt(text: string, start: number, lexicon: Lexicon): Piece[] {
  const { next, values, forms, scaleWithEnding } = lexicon;
  const pieces: Piece[] = [];
  next.lastIndex = start;
  for (let found = next.exec(text); found && pieces.length < MOST_PIECES; found = next.exec(text)) {
    const [, gap, digits, word = ""] = found;
    const place = { spaced: gap !== "", whole: true, end: next.lastIndex };
    const inflected = pieces.length > 0 ? scaleWithEnding.exec(word)?.[1] : undefined;
    const parts = digits || word.length > 64 ? undefined : formsOf(inflected ?? word, forms);
    if (digits) pieces.push({ ...place, value: digitsValue(digits, lexicon), isDigits: true });
    else if (!parts) break;
    for (const [at, form] of parts?.entries() ?? [])
      pieces.push({
        ...place,
        value: values.get(form),
        spaced: place.spaced && at === 0,
        whole: at === parts!.length - 1,
      });
  }
  return pieces;
}

/** What may still be added to a number word is less than this: 9 to twenty, and 19 to the French sixty and eighty. */
function roomAfter(value: number): number {
  if (value === 60 || value === 80) return 20;
  return value % 100 === 0 ? 100 : value % 10 === 0 ? 10 : 0;
}

function multiplies({ value = 0, isDigits }: Piece, before: number | undefined, code: LanguageCode): boolean {
  if (isDigits) return false;
  if (value === 20) return before === 4 && DATA[code].numerals?.countsScores === true;
  return Number.isInteger(Math.log10(value)) && value >= (DATA[code].unspaced ? 10 : 100);
}

/** The longest number that begins at this place of a folded text. */
export function numeralAt(text: string, start: number, code: LanguageCode): Numeral | undefined {
  const { unspaced, numerals } = DATA[code];
  if (!numerals) return undefined;
  const pieces = piecesAt(text, start, lexiconOf(code));
  const digits = pieces.findIndex(({ value = 10, isDigits, spaced }) => value > 9 || isDigits || spaced);
  const run = digits < 0 ? pieces : pieces.slice(0, digits);
  // A year is spelt digit by digit: 二〇二四.
  if (unspaced && run.length > 2)
    return { value: Number(run.map(({ value }) => value).join("")), end: run.at(-1)!.end, scale: 1 };
  const terms: { value: number; scale: number }[] = [];
  let [found, scaled]: (Numeral | undefined)[] = [];
  let room = Infinity;
  for (const [at, piece] of pieces.entries()) {
    const { value, isDigits, spaced, whole, end } = piece;
    const previous = pieces[at - 1];
    if (value === undefined) {
      if (previous?.value === undefined) break;
      // "dreiundzwanzig" has its ones first.
      if (!spaced && previous.value < 10) room = 100;
      continue;
    }
    if (multiplies(piece, terms.at(-1)?.value, code)) {
      if (previous && previous.value === undefined) break;
      let factor = 0;
      while (terms.length > 0 && terms.at(-1)!.scale < value) factor += terms.pop()!.value;
      // In "dos mil y tres mil" the three belongs to the next number.
      if (terms.at(-1)?.scale === value) return scaled;
      terms.push({ value: (factor || 1) * value, scale: value });
      room = value;
    } else {
      if (value >= room || (isDigits && previous && (previous.value === undefined || found?.scale === 1))) break;
      const isShort = numerals.dropsLastScale && found && found.scale >= 100 && value < 10 && !pieces[at + 1];
      terms.push({ value: isShort ? (value * found!.scale) / 10 : value, scale: 1 });
      room = isDigits ? 0 : value === 0 && previous ? room : roomAfter(value);
      // "3 Millionen 2024" is two numbers, and "2 milyon 500 bin" is one.
      if (isDigits && spaced && previous) continue;
    }
    if (!whole) continue;
    const total = terms.reduce((sum, each) => sum + each.value, 0);
    found = { value: Number(total.toPrecision(15)), end, scale: terms.at(-1)!.scale };
    if (found.scale > 1) scaled = found;
  }
  return found;
}
