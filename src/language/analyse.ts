/** Turns a passage into the terms that the keyword index contains. */

import { noFTL } from "bun:jsc";
import { stem as englishStem } from "porter2";
import { memoised } from "../platform/cache.ts";
import { CODES, DATA } from "./all.ts";
import { groupedNumbers } from "./digits.ts";
import { isAscii } from "./fold.ts";
import { dataOf, electLanguage, type Language, stopLanguages } from "./languages.ts";
import { rememberingSplit } from "./split.ts";
import { stem } from "./stem.ts";
import { runPattern, runs, type Token, tokenize } from "./tokenize.ts";
import { unwrapped } from "./wraps.ts";

/** Raise it whenever a text would give other terms than before: every index then analyses its passages again. */
export const ANALYSER_VERSION = 3;

export type Analysis = {
  /** With a space before, between and after, so that ` term ` finds a whole one. Extra forms come last. */
  terms: string;
  /** How many words. */
  length: number;
  language: Language;
};

/**
 * A piece of text, most often one word, with its stems in one language. Those of its words are UTF-8, from `start` to `end`
 * of a `page` that many pieces share: copying bytes is quicker than joining strings. A space follows each stem.
 */
type Known = {
  piece: string;
  page: Buffer;
  start: number;
  end: number;
  extras: string;
  length: number;
  votes: Language[][];
  /** Where it has digits that may belong to a number in groups. */
  digits: number;
  /** A piece is first learnt in English, the usual case. */
  others: Partial<Record<Language, Known>> | null;
};

/** A language, or a way to find it that is worth calling only for a text too short to show its own. */
type Fallback = Language | (() => Language);

// The JIT's last tier takes longer over this one large function than all its calls take, since each word is stemmed once.
noFTL(englishStem);

const SURE_VOTES = 3;
const ENOUGH_VOTES = 16;

const TOLD_BY_LETTERS = CODES.filter((code) => DATA[code].tellingLetters);

/** The languages that a run speaks for. */
export function votesOf(written: string, token: Token): Language[] {
  const run = isAscii(written) ? "" : written.normalize();
  if (run !== "") for (const code of TOLD_BY_LETTERS) if (DATA[code].tellingLetters!.test(run)) return [code];
  if (/^[\u0370-\u1dff\u3040-\ud7af]{3}/.test(run)) return token.words.length > 4 ? ["other", "other"] : ["other"];
  return token.words.length === 1 ? stopLanguages(token.words[0]!) : [];
}

function stemmed(words: string[], language: Language): string {
  let stems = "";
  for (const word of words) stems += `${stem(word, language)} `;
  return stems;
}

const [AT_START, AT_END, IN_GROUPS] = [1, 2, 4];

function digitsIn(piece: string, words: string): number {
  if (!/\d/.test(words)) return 0;
  const inGroups = /\d \d{3}|\d{3} \d|(?:\d\d ){4}/.test(words) && groupedNumbers(piece).length > 0;
  return (/^\d\d/.test(words) ? AT_START : 0) | (/\d $/.test(words) ? AT_END : 0) | (inGroups ? IN_GROUPS : 0);
}

const NO_VOTES: Language[][] = [];
const PAGE_BYTES = 1 << 14;
let page = Buffer.alloc(0);
let filled = 0;
const scratch = Buffer.allocUnsafe(PAGE_BYTES);
const SPACE = 0x20;

function learn(piece: string, language: Language = "en"): Known {
  let words = "";
  let extras = "";
  let length = 0;
  const votes: Language[][] = [];
  for (const run of runs(piece)) {
    const token = tokenize(run);
    words += stemmed(token.words, language);
    extras += stemmed(token.extras, language);
    length += token.words.length;
    const vote = votesOf(run, token);
    if (vote.length > 0) votes.push(vote);
  }
  if (filled + 3 * words.length > page.length)
    [page, filled] = [Buffer.allocUnsafe(Math.max(PAGE_BYTES, 3 * words.length)), 0];
  const start = filled;
  filled += page.write(words, start);
  const digits = digitsIn(piece, words);
  return {
    piece,
    page,
    start,
    end: filled,
    extras,
    length,
    digits,
    votes: votes.length > 0 ? votes : NO_VOTES,
    others: null,
  };
}

const piecesOf: (text: string) => Known[] = rememberingSplit(learn);

function inLanguage(known: Known, language: Language): Known {
  known.others ??= {};
  known.others[language] ??= learn(known.piece, language);
  return known.others[language];
}

function electedOr<T>(votes: Language[][], fallback: T): Language | T {
  const elected = electLanguage(votes);
  // A language that votes by its letters is known from fewer, where no word speaks for anything else.
  const isUnanimous = elected.votes === votes.length && votes.length > 1;
  const isSure = elected.votes >= SURE_VOTES || (isUnanimous && dataOf(elected.language).tellingLetters);
  return isSure ? elected.language : fallback;
}

function languageOf(pieces: Known[], fallback: Fallback): Language {
  const votes: Language[][] = [];
  for (let at = 0; at < pieces.length && votes.length < ENOUGH_VOTES; at++) {
    const own = pieces[at]!.votes;
    for (let each = 0; each < own.length && votes.length < ENOUGH_VOTES; each++) votes.push(own[each]!);
  }
  return electedOr(votes, null) ?? (typeof fallback === "string" ? fallback : fallback());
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
export function analyse(text: string, fallback: Fallback = "en"): Analysis {
  const found = piecesOf(unwrapped(text));
  const language = languageOf(found, fallback);
  // Latin words among another script are stemmed as English.
  const pieces = language === "en" || language === "other" ? found : found.map((known) => inLanguage(known, language));
  let size = 1;
  let extras = "";
  let length = 0;
  let hasGroups = false;
  for (let at = 0; at < pieces.length; at++) {
    const known = pieces[at]!;
    if (known.digits !== 0)
      hasGroups ||=
        known.digits >= IN_GROUPS || (at > 0 && (known.digits & AT_START) > 0 && (pieces[at - 1]!.digits & AT_END) > 0);
    size += known.end - known.start;
    length += known.length;
    if (known.extras !== "") extras += known.extras;
  }
  if (hasGroups) for (const { compact } of groupedNumbers(text)) extras += `${compact} `;
  const bytes = size <= scratch.length ? scratch : Buffer.allocUnsafe(size);
  bytes[0] = SPACE;
  for (let at = 0, out = 1; at < pieces.length; at++) {
    const { page, start, end } = pieces[at]!;
    for (let from = start; from < end; from++) bytes[out++] = page[from]!;
  }
  return { terms: bytes.toString("utf8", 0, size) + extras, length, language };
}

/** The terms of a short text that is analysed again and again, such as a heading. */
export const keptTerms = memoised(500_000, (text, language: Language) => analyse(text, language).terms);
