import { stem as english } from "porter2";
import { ALL_DATA, DATA, wordsIn } from "./all.ts";
import { dataOf, type Language } from "./languages.ts";
import { unified } from "./variants.ts";

type Stemmer = (word: string) => string;

const MOST_REMEMBERED = 50_000;

/** The package is large and English needs none of it, so it loads with the first word of another language. */
function snowball(algorithm: string): Stemmer {
  let stemmer: { stem: Stemmer } | undefined;
  // Its rules are slow, and a word comes again with a capital and in every compound.
  const known = new Map<string, string>();
  return (word) => {
    stemmer ??= (require("snowball-stemmers") as { newStemmer(name: string): { stem: Stemmer } }).newStemmer(algorithm);
    if (known.size >= MOST_REMEMBERED) known.clear();
    return known.get(word) ?? known.getOrInsert(word, stemmer.stem(word));
  };
}

const firstLetters =
  (count: number): Stemmer =>
  (word) =>
    word.slice(0, count);

/** Forms that no suffix rule reaches: "what did I buy?" should find "bought". */
export const IRREGULAR = new Map(wordsIn(DATA.en.irregular).map((pair) => pair.split(":") as [string, string]));

const stemmers: Partial<Record<Language, Stemmer>> = {};

function latinStemmer(language: Language): Stemmer {
  const { stemmer } = dataOf(language);
  if (stemmer === undefined) return (word) => english(IRREGULAR.get(word) ?? word);
  return typeof stemmer === "number" ? firstLetters(stemmer) : snowball(stemmer);
}

const russianEndings = snowball("russian");

function russian(word: string): string {
  // Folding made и of й, which most of the endings are written with.
  const root = russianEndings(word.replace(/(?<=[аеиоуыя])и$/, "й")).replace(/й/g, "и");
  // The vowel of кубок and немец drops out before an ending.
  return root.replace(/(?<=...)[ео](?=[кц]$)/, "");
}

function arabic(word: string): string {
  const bare = word.replace(/^(?:و?[بكف]?ال|لل)(?=..)/, "");
  return bare.replace(/(?<=...)(?:ها|ان|ات|ون|ين|يه|ه|ي)$/, "");
}

const PREFIXED = ALL_DATA.filter(({ prefixes }) => prefixes);
const [LONGEST_PREFIX, LEAST_REST] = [4, 3];

/**
 * What a word may be without its prefixes. Only a dictionary could tell a prefix from a first letter, so these are extra
 * forms, and the word itself stays.
 */
export function withoutPrefixes(word: string): string[] {
  const forms: string[] = [];
  if (word < "\u0590") return forms;
  for (const { prefixes } of PREFIXED) {
    for (let cut = 1; cut <= Math.min(LONGEST_PREFIX, word.length - LEAST_REST); cut++)
      if (prefixes!.test(word.slice(0, cut))) forms.push(word.slice(cut));
  }
  return forms;
}

/** The stem of a folded word. Only Latin letters need the language; other scripts name their own. */
export function stem(word: string, language: Language): string {
  const first = word.charCodeAt(0);
  if (first > 0x3040 && first <= 0x9fff && word.length < 3) return unified(word);
  if (word.length < 3 || /\d/.test(word)) return word;
  if (first < 0x250) {
    stemmers[language] ??= latinStemmer(language);
    return stemmers[language](word);
  }
  if (first >= 0x370 && first < 0x400) return word.replace(/(?<=...)[αεηιουω]+[σν]?$/, "");
  if (first >= 0x400 && first < 0x530) return russian(word);
  if (first >= 0x600 && first < 0x700) return arabic(word);
  if (first >= 0x900 && first < 0x980) return word.replace(/(?<=..)[\u093e-\u094c]+\u0902?$/, "");
  return word;
}
