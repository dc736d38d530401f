/** Turns a passage into the terms that the keyword index holds. */
import { isAscii } from "./fold.ts";
import { electLanguage, type Language, stopLanguages } from "./languages.ts";
import { rememberingSplit } from "./split.ts";
import { stem } from "./stem.ts";
import { runPattern, runs, type Token, tokenize } from "./tokenize.ts";

/** Raise it whenever a text would give other terms than before: every index then analyses its passages again. */
export const ANALYSER_VERSION = 1;

export type Analysis = {
  /** With a space before, between and after, so that ` term ` finds a whole one. Extra forms come last. */
  terms: string;
  /** How many words. */
  length: number;
  language: Language;
};

/** What lies between two spaces, punctuation and all. Its stems in English, the usual case, are worked out at once. */
type Known = Stems & { length: number; token: Token; votes: Language[][]; others?: Partial<Record<Language, Stems>> };
type Stems = { words: string; extras: string };

const SURE_VOTES = 3;
const ENOUGH_VOTES = 16;

/** The languages that a run speaks for. Turkish has few small words, but letters of its own. */
export function votesOf(written: string, token: Token): Language[] {
  const run = isAscii(written) ? "" : written.normalize();
  if (/[ğışİ]/.test(run)) return ["tr"];
  if (/^[\u0370-\u1dff\u3040-\ud7af]{3}/.test(run)) return token.words.length > 4 ? ["other", "other"] : ["other"];
  return token.words.length === 1 ? stopLanguages(token.words[0]!) : [];
}

function stemsOf({ words, extras }: Token, language: Language): Stems {
  const stemmed = (some: string[]): string =>
    some.length > 0 ? [...some.map((word) => stem(word, language)), ""].join(" ") : "";
  return { words: stemmed(words), extras: stemmed(extras) };
}

const NO_VOTES: Language[][] = [];

function learn(piece: string): Known {
  const token: Token = { words: [], extras: [] };
  const votes: Language[][] = [];
  for (const run of runs(piece)) {
    const found = tokenize(run);
    for (const word of found.words) token.words.push(word);
    for (const extra of found.extras) token.extras.push(extra);
    const vote = votesOf(run, found);
    if (vote.length > 0) votes.push(vote);
  }
  const { words, extras } = stemsOf(token, "en");
  return { words, extras, length: token.words.length, token, votes: votes.length > 0 ? votes : NO_VOTES };
}

const piecesOf: (text: string) => Known[] = rememberingSplit(learn);

function inLanguage(piece: Known, language: Language): Stems {
  piece.others ??= {};
  piece.others[language] ??= stemsOf(piece.token, language);
  return piece.others[language];
}

function electedOr(votes: Language[][], fallback: Language): Language {
  const elected = electLanguage(votes);
  return elected.votes >= SURE_VOTES ? elected.language : fallback;
}

function languageOf(pieces: Known[], fallback: Language): Language {
  const votes: Language[][] = [];
  for (let at = 0; at < pieces.length && votes.length < ENOUGH_VOTES; at++) {
    for (const vote of pieces[at]!.votes) votes.push(vote);
  }
  return electedOr(votes.slice(0, ENOUGH_VOTES), fallback);
}

/** Nothing is stemmed for this, so it is cheap in a process that has seen no words yet. */
export function detectLanguage(text: string, fallback: Language = "en"): Language {
  const votes: Language[][] = [];
  const start = text.slice(0, 600);
  // One at a time, since a third of them usually settles it.
  for (const [run] of start.matchAll(runPattern(start))) {
    const vote = isAscii(run) ? stopLanguages(run.toLowerCase()) : votesOf(run, tokenize(run));
    if (vote.length > 0 && votes.push(vote) === ENOUGH_VOTES) break;
  }
  return electedOr(votes, fallback);
}

/** `fallback` serves when the text is too short to show its language. */
export function analyse(text: string, fallback: Language = "en"): Analysis {
  const pieces = piecesOf(text);
  const language = languageOf(pieces, fallback);
  let [words, extras, length] = [" ", "", 0];
  for (let at = 0; at < pieces.length; at++) {
    const piece = pieces[at]!;
    const stems = language === "en" ? piece : inLanguage(piece, language);
    words += stems.words;
    extras += stems.extras;
    length += piece.length;
  }
  return { terms: words + extras, length, language };
}
