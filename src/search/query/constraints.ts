/** What a query's operators demand of a passage, as opposed to the words that only make it rank higher. */

import { groupedNumbers } from "../../language/digits.ts";
import type { Language } from "../../language/languages.ts";
import { stem } from "../../language/stem.ts";
import { runs, tokenize } from "../../language/tokenize.ts";
import { fieldTerm } from "../../store/keys.ts";
import type { Match, Store } from "../../store/store.ts";
import { type Clause, wantedWords } from "./syntax.ts";
import { prefixStems } from "./terms.ts";
import { wordsOf } from "./words.ts";

export type Constraints = { required: Match | null; excluded: Match | null };

/** With this many plain words a query is a sentence, and a quotation in it is a hint, not a demand. */
const SENTENCE_WORDS = 4;

function combine(type: "any" | "all", matches: (Match | null)[]): Match | null {
  const of = matches.filter((match) => match !== null);
  return of.length > 1 ? { type, of } : (of[0] ?? null);
}

function wordsMatch(clause: Extract<Clause, { type: "words" }>, languages: Language[]): Match | null {
  const tokens = runs(clause.text).map(tokenize);
  const words = tokens.flatMap((token) => token.words);
  // Emoji have no place among the words, so they cannot be part of a phrase.
  if (words.length === 0)
    return combine(
      "all",
      tokens.flatMap(({ extras }) => extras.map((emoji): Match => ({ type: "terms", terms: [emoji] }))),
    );
  const { field, prefix } = clause;
  const titleOnly = field?.toLowerCase() === "title";
  const bodyOnly = field?.toLowerCase() === "content";
  const spellings = languages.map((language) => words.map((word) => stem(word, language)).join(" "));
  for (const { compact, start, end } of groupedNumbers(clause.text))
    if (runs(clause.text.slice(0, start) + clause.text.slice(end)).length === 0) spellings.push(compact);
  const forms = prefix && words.length === 1 ? prefixStems(words[0]!, languages) : [...new Set(spellings)];
  const leaves = [...forms, ...(prefix ? [words.join(" ")] : [])].map((form, at): Match | null => {
    const isPrefix = at >= forms.length;
    const terms = form.split(" ");
    if (!field || titleOnly || bodyOnly) return { type: "terms", terms, prefix: isPrefix, titleOnly, bodyOnly };
    return combine(
      "all",
      terms.map((term) => ({ type: "terms", terms: [fieldTerm(field, term)], prefix: isPrefix })),
    );
  });
  return combine("any", leaves);
}

function split(clauses: Clause[], type: "any" | "all", languages: Language[]): Constraints {
  const kept = clauses.filter((clause) => clause.type !== "not");
  const dropped = clauses.flatMap((clause) => (clause.type === "not" ? [clause.clause] : []));
  return {
    required: combine(
      type,
      kept.map((clause) => toMatch(clause, languages)),
    ),
    excluded: combine(
      "any",
      dropped.map((clause) => toMatch(clause, languages)),
    ),
  };
}

function toMatch(clause: Clause, languages: Language[]): Match | null {
  if (clause.type === "words") return wordsMatch(clause, languages);
  if (clause.type === "not") return null;
  const { required, excluded } = split(clause.of, clause.type === "all" ? "all" : "any", languages);
  return required && excluded ? { type: "without", keep: required, drop: excluded } : required;
}

/** `note:this` is a field only where some document has that field; otherwise it is two words. */
export async function resolveFields(store: Store, clauses: Clause[]): Promise<void> {
  for (const clause of wantedWords(clauses.map((each) => (each.type === "not" ? each.clause : each)))) {
    if (!clause.field || /^(?:title|content)$/i.test(clause.field)) continue;
    if ((await store.vocabulary(fieldTerm(clause.field, ""), 0, 200)).size > 0) continue;
    clause.text = `${clause.field} ${clause.text}`;
    clause.field = undefined;
  }
}

export function constraintsOf(clauses: Clause[], languages: Language[]): Constraints {
  const plain = clauses.filter((clause) => clause.type === "words" && !clause.quoted && !clause.field);
  const demands = clauses.filter(
    (clause) => clause.type !== "words" || clause.field || (clause.quoted && plain.length < SENTENCE_WORDS),
  );
  return split(demands, "all", languages);
}

/** "GitHub" is read as two words, which "github" is not. */
function inAnyCase(clause: Clause): Clause {
  if (clause.type === "not") return { ...clause, clause: inAnyCase(clause.clause) };
  if (clause.type !== "words") return { ...clause, of: clause.of.map(inAnyCase) };
  const lower = { ...clause, text: clause.text.toLowerCase() };
  return /\p{L}\p{Lu}/u.test(clause.text) ? { type: "any", of: [clause, lower] } : clause;
}

/** Every word is demanded, but for small ones that stand among others. */
export function allWordsOf(clauses: Clause[], languages: Language[]): Constraints {
  const isSmall = (clause: Clause): boolean =>
    clause.type === "words" &&
    !(clause.quoted || clause.field || clause.prefix) &&
    wordsOf(clause.text, languages).words.every(({ stop }) => stop);
  const others = clauses.filter((clause) => !isSmall(clause));
  return split((others.some(({ type }) => type !== "not") ? others : clauses).map(inAnyCase), "all", languages);
}
