/** The words of a query, before the index is consulted. */
import { votesOf } from "../../language/analyse.ts";
import { groupedNumbers } from "../../language/digits.ts";
import { electLanguage, type Language, stopLanguages } from "../../language/languages.ts";
import { withoutPrefixes } from "../../language/stem.ts";
import { isEmoji, runs, tokenize } from "../../language/tokenize.ts";
import { segments } from "../../language/unspaced.ts";
import { framingIn } from "./question-words.ts";

export type QueryWord = {
  folded: string;
  /** The run that it came from, as typed. */
  typed: string;
  /** `whole`: an identifier or a number in one piece, or an emoji among words. `pair` and `character`: parts of a run without spaces. */
  kind: "word" | "whole" | "pair" | "character";
  /** That of the whole query. */
  language: Language;
  stop: boolean;
  /** It shapes a question, as "called" does in "what is the dog called?". */
  framing: boolean;
  /** A pair that begins a word of the dictionary, and so is missed where no note has it. */
  opensWord?: boolean;
  /** The number in groups that it is one of, in one piece. */
  groupOf?: string;
};

export type Wording = { words: QueryWord[]; language: Language };

function kindOf(word: string, extra: boolean): QueryWord["kind"] {
  if (word < "\u3040" || isEmoji(word)) return extra ? "whole" : "word";
  return word.length === 1 ? "character" : "pair";
}

/** The first pair of each word in a run without spaces. Hiragana are mostly particles and endings, and so are left out. */
function openingPairs(run: string): Set<string> {
  if (!/[\u30a1-\ud7af]/.test(run)) return new Set();
  const words = Array.from(segments(run), ({ segment }) => segment).filter((word) => /^[\u30a1-\ud7af]{2}/.test(word));
  return new Set(words.flatMap((word) => tokenize(word).words.slice(0, 1)));
}

/** French joins the small words of a question ("qu'est-ce que j'ai…"), which would then pass for a compound. */
function withoutInversions(text: string): string {
  return text.replace(/-(?:t-)?(?=(?:ce|ils?|elles?|je|nous|vous)(?:[ ?]|$))/g, " ").replace(/\bj['’]ai\b/gi, "je");
}

/** A number in groups is also searched in one piece, which is how any other grouping of it is indexed too. */
function withWholeNumbers(text: string, words: QueryWord[]): QueryWord[] {
  const wholes = groupedNumbers(text).map(({ compact, start, end }): QueryWord => {
    const typed = text.slice(start, end);
    const groups = new Set(runs(typed).flatMap((run) => tokenize(run).words));
    for (const word of words) if (groups.has(word.folded)) word.groupOf = compact;
    return { folded: compact, typed, kind: "whole", language: words[0]!.language, stop: false, framing: false };
  });
  return [...words, ...wholes];
}

/** `languages` are those of the notes, commonest first: a query too short to show its own is taken to be in theirs. */
export function wordsOf(text: string, languages: Language[]): Wording {
  const tokens = runs(withoutInversions(text)).map((typed) => ({ typed, ...tokenize(typed) }));
  const shouting = text === text.toUpperCase() && tokens.length > 2;
  // The "E" of "vitamin E" is no Italian.
  const isLetter = (typed: string, at: number): boolean => !shouting && at > 0 && /^[A-HJ-Z]$/.test(typed);
  const votes = tokens.map((token, at) => (isLetter(token.typed, at) ? [] : votesOf(token.typed, token)));
  const among = electLanguage(votes, [...new Set<Language>([...languages, "en", "other"])]);
  const anywhere = electLanguage(votes);
  // "Come" and "per" are small words of Italian, so a language that no note is in must lead clearly, or fill half the query.
  const isForeign =
    anywhere.votes > Math.max(1, among.votes) &&
    (anywhere.votes > among.votes + 1 || 2 * anywhere.votes >= tokens.length);
  const { language } = isForeign ? anywhere : among;
  const words = tokens.flatMap(({ typed, words, extras }): QueryWord[] => {
    const frames = framingIn(typed, language);
    const openings = openingPairs(typed);
    // A word's forms without prefixes are no words of the query: `termsOf` adds them to its term.
    const bare = words.flatMap(withoutPrefixes);
    return [...words, ...extras.filter((extra) => !bare.includes(extra))].map((folded, at) => {
      // "IT", "WHO" and "US" are names, whatever they are in lower case.
      const acronym = !shouting && /^[A-Z]{2,}$/.test(typed);
      const stop = !acronym && stopLanguages(folded).includes(language);
      return {
        folded,
        typed,
        kind: kindOf(folded, at >= words.length),
        language,
        stop,
        framing: !acronym && frames(folded),
        ...(openings.has(folded) && { opensWord: true }),
      };
    });
  });
  // Beside words an emoji is more often a tone of voice than the subject.
  if (words.every(({ folded, stop }) => stop || isEmoji(folded)))
    for (const word of words) if (!word.stop) word.kind = "word";
  return {
    words: /\d/.test(words.map(({ folded }) => folded).join("")) ? withWholeNumbers(text, words) : words,
    language,
  };
}
