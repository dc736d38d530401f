/** A sentence as the check compares it: its words, figures and names, each in its clause. */
import { type LanguageCode, wordsIn } from "../../language/all.ts";
import { fold } from "../../language/fold.ts";
import { dataOf, type Language, stopLanguages } from "../../language/languages.ts";
import { stem } from "../../language/stem.ts";
import { runPattern, tokenize } from "../../language/tokenize.ts";
import { type Figure, figuresOf } from "./figures.ts";

/** A word that is no stop word, or a figure. */
export type Term = {
  written: string;
  /** Folded; empty for a figure, like `stem`. */
  word: string;
  stem: string;
  /** All the letters of `written`, which may be several words: "JavaScript" is also "javascript". */
  whole: string;
  figure?: Figure;
  start: number;
  end: number;
  clause: number;
  /** It follows a "not" closely. */
  negated: boolean;
};

/** Words with capitals, side by side. An `initial` one may owe its capital to starting the sentence. */
export type Name = { written: string; terms: Term[]; initial: boolean };

export type Phrase = {
  text: string;
  terms: Term[];
  names: Name[];
  /** The first letters of its terms, in which to look for an acronym. */
  initials: string;
};

const NO_NEGATION = /^(?:not (?:only|just|until|least)|no (?:more|less|fewer|later) than|no\. ?\d)/i;
const NEGATION_SCOPE = 4;
const CLAUSE_BREAK = /[,;] |[()—，；]| [-–] |\b(?:and|but|although|though|while|whereas|because|however|so)\b/g;
const SENTENCE_START = /(?:^|[:;.!?|—] |[“"(])[“"']?$/;

const negations = new Map<LanguageCode, Set<string>>();

function negationsIn(code: LanguageCode): Set<string> {
  // "No" is Portuguese for "in the", so English ones count in English only.
  return negations.getOrInsertComputed(code, () => new Set(wordsIn(dataOf(code).statements?.negations)));
}

function namesOf(text: string, terms: Term[]): Name[] {
  const names: Name[] = [];
  for (const term of terms) {
    if (term.figure || !/^\p{Lu}|\d/u.test(term.written)) continue;
    const last = names.at(-1)?.terms.at(-1);
    if (last && /^ ?$/.test(text.slice(last.end, term.start))) {
      const name = names.at(-1)!;
      name.terms.push(term);
      name.written = text.slice(name.terms[0]!.start, term.end);
    } else {
      const starts = SENTENCE_START.test(text.slice(Math.max(0, term.start - 4), term.start));
      names.push({ written: term.written, terms: [term], initial: starts && !/.\p{Lu}|\d/u.test(term.written) });
    }
  }
  return names;
}

/** `language` stems its words, and `writtenIn` reads its figures. `more` are figures that the text implies. */
export function phraseOf(
  text: string,
  language: Language,
  writtenIn: LanguageCode | undefined,
  more: Figure[] = [],
): Phrase {
  const figures = [...figuresOf(text, writtenIn ?? null), ...more];
  const denials = negationsIn(writtenIn ?? "en");
  const inFigure = new Uint8Array(text.length);
  for (const { start, end, loose } of figures) if (!loose) inFigure.fill(1, start, end);
  // Without spaces, a figure is part of a longer run.
  const rest =
    writtenIn && dataOf(writtenIn).unspaced ? text.replace(/[^ ]/g, (each, at) => (inFigure[at] ? " " : each)) : text;
  const words = [...rest.matchAll(runPattern(rest))].flatMap(({ 0: written, index: start }) => {
    const end = start + written.length;
    return tokenize(written).words.flatMap((word) =>
      inFigure[start] || /^\d+$/.test(word) ? [] : { written, word, start, end, figure: undefined },
    );
  });
  const pieces = [...words, ...figures.map((figure) => ({ ...figure, word: "", figure }))];
  const breaks = [...text.matchAll(CLAUSE_BREAK)].map(({ index }) => index).filter((at) => !inFigure[at]);
  const terms: Term[] = [];
  let [clause, reach] = [0, 0];
  for (const piece of pieces.sort((a, b) => a.start - b.start)) {
    const { written, word, start, end, figure } = piece;
    for (; clause < breaks.length && breaks[clause]! < start; clause++) reach = 0;
    if (denials.has(word)) reach = NO_NEGATION.test(text.slice(start, start + 16)) ? 0 : NEGATION_SCOPE;
    else if (!stopLanguages(word).includes(language) || /^[A-Z]{2}$/.test(written)) {
      const forms = {
        written,
        word,
        stem: stem(word, language),
        whole: figure ? "" : fold(written).replace(/[-_.]/g, ""),
      };
      terms.push({ ...forms, figure, start, end, clause, negated: reach-- > 0 });
    }
  }
  const names = dataOf(language).capitalisesNouns ? [] : namesOf(text, terms);
  return { text, terms, names, initials: terms.map(({ word }) => word[0] ?? " ").join("") };
}
