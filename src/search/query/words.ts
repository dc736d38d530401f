/** The words of a query, before the index is consulted. */
import { votesOf } from "../../language/analyse.ts";
import { electLanguage, type Language, stopLanguages } from "../../language/languages.ts";
import { runs, tokenize } from "../../language/tokenize.ts";
import { framingIn } from "./question-words.ts";

export type QueryWord = {
  folded: string;
  /** The run that it came from, as typed. */
  typed: string;
  /** `whole`: an identifier in one piece. `pair` and `character`: parts of a run without spaces. */
  kind: "word" | "whole" | "pair" | "character";
  /** That of the whole query. */
  language: Language;
  stop: boolean;
  /** It shapes a question, as "called" does in "what is the dog called?". */
  framing: boolean;
};

export type Wording = { words: QueryWord[]; language: Language };

function kindOf(word: string, extra: boolean): QueryWord["kind"] {
  if (word < "\u3040") return extra ? "whole" : "word";
  return word.length === 1 ? "character" : "pair";
}

/** French joins the small words of a question ("qu'est-ce que j'ai…"), which would then pass for a compound. */
function withoutInversions(text: string): string {
  return text.replace(/-(?:t-)?(?=(?:ce|ils?|elles?|je|nous|vous)(?:[ ?]|$))/g, " ").replace(/\bj['’]ai\b/gi, "je");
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
  const words = tokens.flatMap(({ typed, words, extras }) => {
    const frames = framingIn(typed, language);
    return [...words, ...extras].map((folded, at) => {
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
      };
    });
  });
  return { words, language };
}
