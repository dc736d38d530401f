/** How much of what a query asks about a passage holds. */

import { isGeneral } from "../query/general-words.ts";
import { idfOf, type Term } from "../query/terms.ts";
import { timeliness } from "../rank/boosts.ts";
import type { Ranking } from "../rank/rank.ts";
import type { Candidate } from "../retrieve/candidates.ts";

/** A term that names what the query is about. `worth` is what finding it tells, and `size` its share of a word. */
export type Subject = { term: Term; at: number; worth: number; size: number };

export function sizeOf({ word: { kind, folded } }: Term): number {
  if (kind !== "word") return 0.3;
  // Thai and similar scripts are cut into syllable-sized words.
  return folded >= "\u0e00" && folded < "\u1800" ? 0.5 : 1;
}

/** All of the terms, when none is more than a general word. */
export function subjectsOf({ query: { terms, statistics } }: Pick<Ranking, "query">): Subject[] {
  const all = terms.map((term, at) => {
    // A small index cannot tell a rare word from a common one that it happens to lack. Length can: short words are common.
    const rarity = term.word.kind === "word" ? Math.min(1, 0.25 + 0.09 * term.word.folded.length) : 1;
    const worth = (0.3 + term.idf / idfOf(0, statistics)) * term.weight * rarity;
    return { term, at, worth, size: sizeOf(term) };
  });
  const specific = all.filter(({ term }) => !term.word.framing && !isGeneral(term.word.folded));
  return specific.length > 0 ? specific : all;
}

/** From 0 to 1, in the passage itself or in its note. The note's date and its collection's description count too. */
export function held({ term, at }: Subject, candidate: Candidate, ranking: Ranking, where: "tf" | "noteTf"): number {
  const { document, [where]: tf } = candidate;
  if (ranking.described.get(document.collection)?.has(term)) return 1;
  if (term.ofTime && timeliness(document, ranking.query.period) > 0) return 1;
  return Math.min(1, tf.body[at]! + tf.head[at]!);
}

/** The share of the subjects' worth that a passage holds; what only the rest of its note holds counts half. */
export function coverageOf(candidate: Candidate, subjects: Subject[], ranking: Ranking): number {
  let [found, all] = [0, 0];
  for (const subject of subjects) {
    all += subject.worth;
    found +=
      (subject.worth * (held(subject, candidate, ranking, "tf") + held(subject, candidate, ranking, "noteTf"))) / 2;
  }
  return all > 0 ? found / all : 0;
}
