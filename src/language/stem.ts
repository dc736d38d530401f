import { stem as english } from "porter2";
import type { Language } from "./languages.ts";

type Stemmer = (word: string) => string;

/** The package is large and English needs none of it, so it loads with the first word of another language. */
function snowball(algorithm: string): Stemmer {
  let stemmer: { stem: Stemmer } | undefined;
  return (word) => {
    stemmer ??= (require("snowball-stemmers") as { newStemmer(name: string): { stem: Stemmer } }).newStemmer(algorithm);
    return stemmer.stem(word);
  };
}

const firstLetters =
  (count: number): Stemmer =>
  (word) =>
    word.slice(0, count);

/** Forms that no suffix rule reaches: "what did I buy?" should find "bought". */
export const IRREGULAR = new Map(
  `ate:eat began:begin begun:begin bought:buy broke:break broken:break brought:bring built:build came:come caught:catch
  children:child chose:choose chosen:choose drank:drink drawn:draw drew:draw driven:drive drove:drive eaten:eat felt:feel
  flew:fly flown:fly forgot:forget forgotten:forget fought:fight gave:give given:give goes:go gone:go got:get grew:grow grown:grow
  heard:hear held:hold kept:keep knew:know known:know learnt:learn led:lead lost:lose made:make meant:mean men:man met:meet
  mice:mouse paid:pay ran:run rode:ride said:say sang:sing seen:see sent:send slept:sleep sold:sell spent:spend spoke:speak
  spoken:speak stole:steal stolen:steal swam:swim taken:take taught:teach thought:think threw:throw told:tell took:take
  went:go women:woman won:win wore:wear written:write wrote:write`
    .split(/\s+/)
    .map((pair) => pair.split(":") as [string, string]),
);

// Words are folded before they are stemmed, so that typing without accents finds the same notes. Snowball's rules for
// Turkish and Finnish need the vowels that folding merges; a fixed length does as well there.
const LATIN: Record<Language, Stemmer> = {
  en: (word) => english(IRREGULAR.get(word) ?? word),
  de: snowball("german"),
  es: snowball("spanish"),
  fr: snowball("french"),
  it: snowball("italian"),
  pt: snowball("portuguese"),
  nl: snowball("dutch"),
  sv: snowball("swedish"),
  tr: firstLetters(5),
  pl: firstLetters(6),
  fi: firstLetters(6),
  other: (word) => LATIN.en(word),
};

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

/** The stem of a folded word. Only Latin letters need the language; other scripts name their own. */
export function stem(word: string, language: Language): string {
  const first = word.charCodeAt(0);
  if (word.length < 3 || /\d/.test(word)) return word;
  if (first < 0x250) return LATIN[language](word);
  if (first >= 0x370 && first < 0x400) return word.replace(/(?<=...)[αεηιουω]+[σν]?$/, "");
  if (first >= 0x400 && first < 0x530) return russian(word);
  if (first >= 0x600 && first < 0x700) return arabic(word);
  if (first >= 0x900 && first < 0x980) return word.replace(/(?<=..)[\u093e-\u094c]+\u0902?$/, "");
  return word;
}
