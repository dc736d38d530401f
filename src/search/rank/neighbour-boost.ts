/**
 * Notes that answer one question resemble each other. So a note is raised for sharing words with the best hits, beyond
 * the query's own. Rarity is judged among these few notes, which spares asking the store.
 */

import { stopLanguages } from "../../language/languages.ts";
import { largest } from "../../vectors/numbers.ts";
import type { Term } from "../query/terms.ts";
import { WEIGHTS } from "../query/weights.ts";
import { type Candidate, firstPerNote, rescored } from "../retrieve/candidates.ts";

const NOTES = 20;
/** Short words are common ones. */
const [LEAST_LENGTH, FULL_LENGTH] = [3, 7];

/** For each term that is not the query's, the places in `best` of the passages that contain it. */
function holders(best: Candidate[], terms: Term[]): Map<string, number[]> {
  const found = new Map<string, number[]>();
  for (let at = 0; at < best.length; at++) {
    for (const term of best[at]!.terms.body.split(" ")) {
      if (term.length < LEAST_LENGTH) continue;
      const places = found.get(term);
      if (!places) found.set(term, [at]);
      else if (places[places.length - 1] !== at) places.push(at);
    }
  }
  for (const form of terms.flatMap(({ forms }) => forms)) found.delete(form);
  return found;
}

/** `ranked` is best first. A note moves part of the way up to the first, and never past it. */
export function neighbourBoost(ranked: Candidate[], terms: Term[]): Candidate[] {
  const best = firstPerNote(ranked, ({ document }) => document.id, NOTES).filter(({ score }) => score > 0);
  if (best.length < 3) return ranked;
  const first = best[0]!.score;
  const sizes = best.map(({ terms }) => Math.sqrt(terms.length + 10));
  const votes = best.map(({ score }, at) => (score / first) ** WEIGHTS.neighbourFocus / sizes[at]!);
  const likeness = best.map(() => 0);
  for (const [term, places] of holders(best, terms)) {
    if (places.length < 2 || stopLanguages(term).length > 0) continue;
    const rarity = Math.log((best.length + 1) / places.length) * Math.min(1, term.length / FULL_LENGTH);
    let all = 0;
    for (const at of places) all += votes[at]!;
    for (const at of places) likeness[at]! += (rarity * (all - votes[at]!)) / sizes[at]!;
  }
  const most = largest(likeness) || 1;
  return ranked.map((candidate) => {
    const similarity = (likeness[best.indexOf(candidate)] ?? 0) / most;
    // In proportion to its own score too, since likeness makes no hit of a note that hardly matches.
    const share = Math.min(1, (2 * candidate.score) / first);
    const gain = WEIGHTS.neighbourBoost * similarity * share * (first - candidate.score);
    return gain === 0 ? candidate : rescored(candidate, candidate.score + gain, { company: gain });
  });
}
