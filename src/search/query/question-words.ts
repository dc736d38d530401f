/**
 * Words that frame a question and say nothing of its subject. They count for little in a ranking, and a note need not
 * contain them to answer.
 */
import { ALL_DATA, wordsIn } from "../../language/all.ts";
import { dataOf, type Language } from "../../language/languages.ts";
import { runs, tokenize } from "../../language/tokenize.ts";

const sets: Partial<Record<Language, Set<string>>> = {};
let unspaced: RegExp | undefined;

function listed(word: string, language: Language): boolean {
  const key = word >= "\u0370" ? "other" : language;
  sets[key] ??= new Set(
    (key === "other" ? ALL_DATA.filter(({ script }) => script) : [dataOf(key)]).flatMap(({ questions }) => [
      ...wordsIn(questions?.small),
      ...wordsIn(questions?.asking),
    ]),
  );
  return sets[key].has(word);
}

/** Tells which words of this run frame a question. In a run without spaces, so does a pair that reaches into one. */
export function framingIn(run: string, language: Language): (folded: string) => boolean {
  if (!/[\u3040-\ud7af]/.test(run)) return (word) => listed(word, language);
  unspaced ??= new RegExp(ALL_DATA.flatMap(({ questions }) => questions?.framing ?? []).join("|"), "g");
  const rest = runs(run.replace(unspaced, " ")).flatMap((piece) => Object.values(tokenize(piece)).flat());
  return (word) => word >= "\u3040" && !rest.includes(word);
}
