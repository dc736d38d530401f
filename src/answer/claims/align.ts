/** Finds where in its sources each term of a claim stands, and which of their statements bear on it. */
import { sum } from "../../vectors/numbers.ts";
import { bearsOut } from "./figures.ts";
import type { Outline, Statement } from "./outline.ts";
import type { Phrase, Term } from "./phrase.ts";

/** For each term of the claim that a phrase has, the terms that it has it as. */
type Matches = Map<Term, Term[]>;

export type Alignment = {
  claim: Phrase;
  outlines: Outline[];
  matches(phrase: Phrase): Matches;
  /** The terms that the sources have anywhere, and those that their titles, paths or dates have. */
  present: Set<Term>;
  global: Set<Term>;
  /** From 0 to 1, by how few statements have it. A term that none has gets a middling weight. */
  weight(term: Term): number;
  /** Best first. `score` is the share of the claim's weight that a statement has, with its context. */
  ranked: { statement: Statement; outline: Outline; terms: Set<Term>; score: number }[];
};

const COVER_STATEMENTS = 3;
const SHORTEST_SLIP = 5;
const ABSENT_WEIGHT = 0.5;
/** Of two statements with the same terms, the one that has them itself is the better quote. */
const CONTEXT_SHARE = 0.8;

/** Two letters swapped or one doubled, as in "Gieger" and "Patterson". Any other letter may make another name. */
function isSlip(one: string, other: string): boolean {
  if (one[0] !== other[0] || Math.min(one.length, other.length) < SHORTEST_SLIP || /\d/.test(one + other)) return false;
  if (Math.abs(one.length - other.length) === 1) return one.replace(/(.)\1/g, "$1") === other.replace(/(.)\1/g, "$1");
  const at = [...one].findIndex((letter, each) => letter !== other[each]);
  return one.length === other.length && `${one.slice(0, at)}${one[at + 1]}${one[at]}${one.slice(at + 2)}` === other;
}

/** Stems that only begin alike count too, as those of "decision" and "decide", or of "Kenyan" and "Kenya". */
function sameWord({ stem: a, whole, written }: Term, { stem: b, whole: other, written: spelt }: Term): boolean {
  if (a === b || whole === other || isSlip(whole, other)) return true;
  // "Maria" is not "Mario".
  if (whole.length === other.length && /^\p{Lu}/u.test(written) && /^\p{Lu}/u.test(spelt)) return false;
  const shared = Math.max(4, Math.max(a.length, b.length) - 3);
  return (
    a[0] === b[0] && Math.min(a.length, b.length) >= shared && a.startsWith(b.slice(0, shared)) && !/\d/.test(a + b)
  );
}

/** Pairs each acronym of one phrase with the words that it may stand for in the other. */
function acronyms(short: Phrase, long: Phrase): [Term, Term][] {
  return short.terms.flatMap((term) => {
    const letters = /^([A-Z]{2,6})s?$/.exec(term.written.replaceAll(".", ""))?.[1]?.toLowerCase();
    const at = letters ? long.initials.indexOf(letters) : -1;
    return at < 0 ? [] : long.terms.slice(at, at + letters!.length).map((word): [Term, Term] => [term, word]);
  });
}

function matchesOf(claim: Phrase, phrase: Phrase): Matches {
  const matches: Matches = new Map();
  const add = (term: Term, other: Term): void => void matches.set(term, [...(matches.get(term) ?? []), other]);
  for (const term of claim.terms) {
    for (const other of phrase.terms) {
      if (term.figure ? other.figure && bearsOut(other.figure, term.figure) : sameWord(term, other)) add(term, other);
    }
  }
  for (const [term, other] of acronyms(claim, phrase)) add(term, other);
  for (const [other, term] of acronyms(phrase, claim)) if (!term.figure) add(term, other);
  return matches;
}

export function align(claim: Phrase, outlines: Outline[]): Alignment {
  const known = new Map<Phrase, Matches>();
  const matches = (phrase: Phrase): Matches => {
    if (!known.has(phrase)) known.set(phrase, matchesOf(claim, phrase));
    return known.get(phrase)!;
  };
  const termsIn = (phrases: Phrase[]): Set<Term> => new Set(phrases.flatMap((phrase) => [...matches(phrase).keys()]));
  const global = termsIn(outlines.flatMap(({ title, date, path }) => [title, date, path]));
  const found = outlines.flatMap((outline) =>
    outline.statements.map((statement) => ({
      statement,
      outline,
      terms: termsIn([statement.own, ...statement.context]),
    })),
  );
  const present = new Set([...global, ...found.flatMap(({ terms }) => [...terms])]);
  // The offset keeps a source of two sentences from calling a word in both of them common.
  const rarity = (count: number): number => Math.log(1 + (found.length + 10) / count);
  const weights = new Map(
    claim.terms.map((term) => {
      const count = global.has(term)
        ? found.length
        : found.filter(({ statement }) => matches(statement.own).has(term)).length;
      return [term, present.has(term) ? rarity(count || 1) / rarity(1) : ABSENT_WEIGHT];
    }),
  );
  const weight = (term: Term): number => weights.get(term)!;
  const total = sum(weights.values());
  const ranked = found
    .filter(({ statement }) => matches(statement.own).size > 0)
    .map((each) => {
      const own = each.statement.own.role === "heading" ? undefined : matches(each.statement.own);
      const shares = [...each.terms].map((term) => weight(term) * (own?.has(term) ? 1 : CONTEXT_SHARE));
      return { ...each, score: sum(shares) / total };
    })
    .sort((a, b) => b.score - a.score);
  return { claim, outlines, matches, present, global, weight, ranked };
}

/** The few statements that have most of the claim between them, the best first. */
export function cover({ ranked, weight }: Alignment): Alignment["ranked"] {
  const chosen = ranked.slice(0, 1);
  while (chosen.length < COVER_STATEMENTS) {
    const gain = ({ terms }: (typeof ranked)[number]): number =>
      sum([...terms].filter((term) => !chosen.some((each) => each.terms.has(term))).map(weight));
    const best = ranked.reduce((a, b) => (gain(b) > gain(a) ? b : a), ranked[0]!);
    if (!best || gain(best) === 0) break;
    chosen.push(best);
  }
  return chosen;
}
