/** The phrases by which a question shows what kind of answer it wants, and a note how final its words are. */
import { CODES, DATA, type LanguageCode } from "./all.ts";
import type { CueWords } from "./language-data.ts";
import { electLanguage, type Language, languagesByScript, stopLanguages } from "./languages.ts";
import { matchAllWhole, matchWhole, wordingOf, wordsBetween } from "./wording.ts";

/** `noun` finds, in a folded title, what "the last meeting" is the last of. */
export type Cue = { words: string; noun?: RegExp };

function nounPattern(noun: string, code: LanguageCode): RegExp {
  if (code === "en") return new RegExp(`\\b${noun}s?\\b`);
  // Other languages inflect it more, or make it part of a compound.
  return new RegExp(DATA[code].unspaced || DATA[code].writesCompounds ? noun : `(?<![a-z\\u0400-\\u04ff])${noun}`);
}

/** `language` is the query's. English counts in any. */
function languagesIn(text: string, language: Language): LanguageCode[] {
  const byScript = languagesByScript(text).map(([code]) => code);
  return [...new Set<LanguageCode>(["en", language === "other" ? "en" : language, ...byScript])];
}

export function asksFor(kind: "figure" | "fact", query: string, language: Language): boolean {
  const text = wordingOf(query.slice(0, 300));
  return languagesIn(text, language).some((code) => {
    const pattern = DATA[code].questions?.[kind];
    return pattern !== undefined && matchWhole(pattern, text, code) !== null;
  });
}

/** The folded words by which a question asks for a number or a time: "how long", "wie teuer". */
export function figureWords(query: string, language: Language): string[] {
  return phrasesIn(wordingOf(query.slice(0, 300)), language, (code) => DATA[code].questions?.figure).flatMap((phrase) =>
    phrase.split(" "),
  );
}

export function findCue(kind: "latest" | "lastOfKind", query: string, language: Language): Cue | undefined {
  const text = wordingOf(query.slice(0, 300));
  for (const code of languagesIn(text, language)) {
    const pattern = DATA[code].periods?.[kind];
    const found = pattern && matchWhole(pattern, text, code);
    if (!found) continue;
    const words = wordsBetween(text, found.index, found.index + found[0].length, code);
    return { words, noun: found[1] ? nounPattern(found[1], code) : undefined };
  }
  return undefined;
}

export type CueName = keyof CueWords;

/** The folded words of each phrase of this cue in a text, which is as `wordingOf` leaves it. */
export function cuesIn(name: CueName, wording: string, language: Language): string[] {
  return phrasesIn(wording, language, (code) => DATA[code].cues?.[name]);
}

function phrasesIn(
  wording: string,
  language: Language,
  patternOf: (code: LanguageCode) => string | undefined,
): string[] {
  return languagesIn(wording, language).flatMap((code) => {
    const pattern = patternOf(code);
    const found = pattern ? matchAllWhole(pattern, wording, code) : [];
    return found.map(({ index, 0: phrase }) => wordsBetween(wording, index, index + phrase.length, code));
  });
}

/** The language in which a text is nothing but this cue, `likeliest` before the others. */
export function languageOfCue(name: CueName, wording: string, likeliest: Language): Language | undefined {
  const isAll = (pattern?: string): boolean => !!pattern && new RegExp(`^(?: ?(?:${pattern})){1,3} ?$`).test(wording);
  if (wording.length > 40) return undefined;
  const codes = CODES.filter((code) => isAll(DATA[code].cues?.[name]));
  return codes.find((code) => code === likeliest) ?? codes[0];
}

/** The language of a line by its own small words, since a note may be in another than the question. */
export function languageOfLine(wording: string, likeliest: Language): Language {
  const votes = wording.split(" ").map((word) => stopLanguages(word));
  return electLanguage(votes, [likeliest, ...votes.flat()]).language;
}

export function lineSays(name: CueName, text: string, likeliest: Language): boolean {
  const wording = wordingOf(text);
  return hasCue(name, wording, languageOfLine(wording, likeliest));
}

/** Quicker than `cuesIn`, for the lines of notes. */
export function hasCue(name: CueName, wording: string, language: Language): boolean {
  return languagesIn(wording, language).some((code) => {
    const pattern = DATA[code].cues?.[name];
    return pattern !== undefined && matchWhole(pattern, wording, code) !== null;
  });
}
