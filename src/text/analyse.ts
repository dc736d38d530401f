/** Turns a passage into the terms that the keyword index holds. */
import { isAscii } from "./fold.ts";
import { electLanguage, type Language, stopLanguages } from "./languages.ts";
import { stem } from "./stem.ts";
import { runs, type Token, tokenize } from "./tokenize.ts";

/** Raise it whenever a text would give other terms than before: every index then analyses its passages again. */
export const ANALYSER_VERSION = 1;

export type Analysis = {
  /** With a space before, between and after, so that ` term ` finds a whole one. Extra forms come last. */
  terms: string;
  /** How many words. */
  length: number;
  language: Language;
};

/** `words` and `extras` are its stems in the language that it was last seen in. */
type Known = {
  words: string;
  extras: string;
  token: Token;
  length: number;
  votes: Language[];
  language: Language | null;
};

// Most of any text is words that were seen before, and stemming is the slow part of indexing.
const known = new Map<string, Known>();
const MAX_KNOWN = 200_000;
const SURE_VOTES = 3;
const ENOUGH_VOTES = 16;

/** The languages that a run speaks for. Turkish has few small words, but letters of its own. */
export function votesOf(written: string, token: Token): Language[] {
  const run = isAscii(written) ? "" : written.normalize();
  if (/[ğışİ]/.test(run)) return ["tr"];
  if (/^[\u0370-\u1dff\u3040-\ud7af]{3}/.test(run)) return token.words.length > 4 ? ["other", "other"] : ["other"];
  return token.words.length === 1 ? stopLanguages(token.words[0]!) : [];
}

function lookUp(run: string): Known {
  let entry = known.get(run);
  if (!entry) {
    const token = tokenize(run);
    entry = { token, length: token.words.length, votes: votesOf(run, token), language: null, words: "", extras: "" };
    if (known.size >= MAX_KNOWN) known.clear();
    // A slice of a string keeps the whole string alive, so the key is a copy.
    if (run.length <= 40) known.set(` ${run}`.slice(1), entry);
  }
  return entry;
}

function languageOf(entries: Known[], fallback: Language): Language {
  const votes: Language[][] = [];
  for (let at = 0; at < entries.length && votes.length < ENOUGH_VOTES; at++) {
    if (entries[at]!.votes.length > 0) votes.push(entries[at]!.votes);
  }
  const elected = electLanguage(votes);
  return elected.votes >= SURE_VOTES ? elected.language : fallback;
}

export function detectLanguage(text: string, fallback: Language = "en"): Language {
  const entries: Known[] = [];
  // Only small words and words in other letters have a vote.
  for (const run of runs(text.slice(0, 1000))) {
    if (entries.length < ENOUGH_VOTES && (!isAscii(run) || stopLanguages(run.toLowerCase()).length > 0)) {
      const entry = lookUp(run);
      if (entry.votes.length > 0) entries.push(entry);
    }
  }
  return languageOf(entries, fallback);
}

/** `fallback` serves when the text is too short to show its language. */
export function analyse(text: string, fallback: Language = "en"): Analysis {
  const entries = runs(text).map(lookUp);
  const language = languageOf(entries, fallback);
  const stemmed = (words: string[]): string => words.map((word) => stem(word, language)).join(" ");
  const [words, extras]: [string[], string[]] = [[""], []];
  let length = 0;
  for (const entry of entries) {
    if (entry.language !== language) {
      entry.language = language;
      entry.words = stemmed(entry.token.words);
      entry.extras = stemmed(entry.token.extras);
    }
    if (entry.words !== "") words.push(entry.words);
    if (entry.extras !== "") extras.push(entry.extras);
    length += entry.length;
  }
  return { terms: words.concat(extras, "").join(" "), length, language };
}
