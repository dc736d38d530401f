/** Tells languages apart, by their commonest words and by their scripts. */
import { ALL_DATA, CODES, DATA, type LanguageCode, wordsIn } from "./all.ts";
import { isAscii } from "./fold.ts";
import type { LanguageData } from "./language-data.ts";

/** `other` is text that is mostly not in Latin letters. Its words are stemmed by their script, so it needs no more. */
export type Language = LanguageCode | "other";
export const LATIN_CODES = CODES.filter((code) => !DATA[code].script);
export const LANGUAGES: Language[] = [...LATIN_CODES, "other"];

export function dataOf(language: Language): LanguageData {
  return language === "other" ? {} : DATA[language];
}

/** Each with the number of characters that a text has in its script. */
export function languagesByScript(text: string): [LanguageCode, number][] {
  if (isAscii(text)) return [];
  return CODES.flatMap((code): [LanguageCode, number][] => {
    const count = DATA[code].script && text.match(DATA[code].script)?.length;
    return count ? [[code, count]] : [];
  });
}

let latinWords: Map<string, Language[]> | undefined;
let otherWords: Set<string> | undefined;

/** The languages in which this folded word is too common to search for. One in another script is so in all. */
export function stopLanguages(word: string): Language[] {
  if (word >= "\u0370") {
    otherWords ??= new Set(ALL_DATA.flatMap(({ script, stopWords }) => (script ? wordsIn(stopWords) : [])));
    return otherWords.has(word) ? LANGUAGES : NONE;
  }
  if (!latinWords) {
    latinWords = new Map();
    for (const code of LATIN_CODES) {
      for (const each of wordsIn(DATA[code].stopWords)) {
        const known = latinWords.get(each);
        if (known) known.push(code);
        else latinWords.set(each, [code]);
      }
    }
  }
  return latinWords.get(word) ?? NONE;
}

const NONE: Language[] = [];
const tally = new Uint32Array(LANGUAGES.length);

/** The language with the most votes among `candidates`, and how many it has. The earlier one wins a tie. */
export function electLanguage(
  votes: Language[][],
  candidates: Language[] = LANGUAGES,
): { language: Language; votes: number } {
  tally.fill(0);
  for (const languages of votes) {
    if (languages === LANGUAGES) continue;
    for (let at = 0; at < languages.length; at++) tally[LANGUAGES.indexOf(languages[at]!)]!++;
  }
  let best = { language: candidates[0] ?? "en", votes: 0 };
  for (const language of candidates) {
    const count = tally[LANGUAGES.indexOf(language)]!;
    if (count > best.votes) best = { language, votes: count };
  }
  return best;
}
