/** One spelling for words that people type in several ways. */
import { withAsciiDigits } from "./digits.ts";

const LETTERS: Record<string, string> = {
  ı: "i",
  ß: "ss",
  ø: "o",
  æ: "ae",
  œ: "oe",
  ł: "l",
  đ: "d",
  ς: "σ",
  ة: "ه",
  // Persian and Urdu keyboards have their own forms of these Arabic letters.
  ...{ ک: "ك", ی: "ي", ى: "ي", ہ: "ه", ە: "ه", ٱ: "ا" },
};

export function isAscii(text: string): boolean {
  return !/[\u0080-\uffff]/.test(text);
}

/** Lower case without accents, and with ASCII digits. Marks that make a different letter, as in Hindi, Thai or Japanese, stay. */
export function fold(text: string): string {
  if (isAscii(text)) return text.toLowerCase();
  return withAsciiDigits(text)
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\u0300-\u036f]|[\u0591-\u05c7]|[\u064b-\u065f]|\u0640|\u0670|\u00ad/g, "")
    .replace(/[ıßøæœłđςةکیىہەٱ]/g, (letter) => LETTERS[letter]!)
    .normalize("NFC");
}

/** The form under which a title, an alias, a file's name and a link's target meet. */
export function nameKey(name: string): string {
  const words = fold(name).replace(/\.(md|markdown|txt)$/, "");
  return (isAscii(words) ? words.replace(/[^a-z0-9+#]+/g, " ") : words.replace(/[^\p{L}\p{N}\p{M}+#]+/gu, " ")).trim();
}

/** Without case or accents, for filtering a list as it is typed. */
export function looselyFolded(text: string): string {
  return text
    .toLowerCase()
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .replaceAll("ı", "i");
}

/** A text as `fold` leaves it, and for each of its characters, and for its end, the place in the text itself. */
export function foldWithPlaces(text: string): { folded: string; places: number[] } {
  let folded = "";
  const places: number[] = [];
  for (const { 0: character, index } of text.matchAll(
    /[\u1100-\u115f][\u1160-\u11ff]+|[\s\S][\u0300-\u036f\u3099\u309a]*/gu,
  )) {
    // Folding would run "1½" together as "11⁄2".
    folded += /[¼-¾⅐-⅞]/.test(character) ? character : fold(character);
    while (places.length < folded.length) places.push(index);
  }
  return { folded, places: [...places, text.length] };
}
