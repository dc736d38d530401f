/** What a reranker reads: the best parts of the best passages, each with its neighbours and under its headings. */

import { inContext, type Part, segmentsOf, wordsIn } from "../../document/segments.ts";
import type { Store } from "../../store/store.ts";
import type { Candidate } from "../retrieve/candidates.ts";
import { matchParts } from "./parts.ts";
import type { Ranking } from "./rank.ts";

/** A run of a passage's parts. */
export type Excerpt = { candidate: Candidate; first: number; last: number; text: string };

/** A small model finds an answer less often in a whole passage, and takes three times as long to read it. */
const MOST_WORDS = 70;
/** What a part loses against its passage's best, where the best passage scores 1. */
const LOSS = { closeness: 0.65, coverage: 0.3 };

/** It grows at its end first, where the answer to a question or the fix for a problem stands. */
function around(parts: Part[], at: number): { first: number; last: number } {
  let [first, last, words] = [at, at, wordsIn(parts[at] ?? [])];
  const takes = (next: number): boolean => {
    const fits = next in parts && words + wordsIn(parts[next]!) <= MOST_WORDS;
    if (fits) words += wordsIn(parts[next]!);
    return fits;
  };
  for (let before = -1; before !== words; ) {
    before = words;
    if (takes(last + 1)) last++;
    if (takes(first - 1)) first--;
  }
  return { first, last };
}

/** The likeliest first. `ranked` is best first. */
export async function excerptsOf(
  store: Store,
  ranked: Candidate[],
  ranking: Ranking,
  count: number,
): Promise<Excerpt[]> {
  const ids = ranked.map(({ id }) => id);
  const passages = new Map((await store.passages(ids)).map((each) => [each.id, each]));
  const notes = [...new Set(ranked.map(({ document }) => document.id))];
  const [texts, blocks] = [await store.texts(notes), await store.blocks(notes)];
  // A candidate's own title may have a secret that this view of the index hides.
  const titles = new Map((await store.documentsById(notes, {})).map(({ id, title }) => [id, title]));
  const vectors = await store.segmentVectors(ranking.embedding ? ids : []);
  const all = ranked.flatMap((candidate) => {
    const { id, document } = candidate;
    const passage = passages.get(id);
    if (!passage) return [];
    const segments = segmentsOf({ text: texts.get(document.id) ?? "", blocks: blocks.get(document.id) ?? [] }, passage);
    const matches = matchParts(segments, vectors.get(id), candidate, ranking);
    const parts = matches.map(({ units }) => units);
    const names = { title: titles.get(document.id) ?? "", heading: passage.heading };
    return (matches.length > 0 ? matches : [{ closeness: 0, coverage: 0 }]).map(({ closeness, coverage }, at) => {
      const score = candidate.score / ranked[0]!.score + LOSS.closeness * closeness + LOSS.coverage * coverage;
      return { candidate, parts, names, at, score };
    });
  });
  const excerpts: Excerpt[] = [];
  for (const { candidate, parts, names, at } of all.sort((a, b) => b.score - a.score)) {
    if (excerpts.length === count) break;
    if (excerpts.some((each) => each.candidate === candidate && each.first <= at && at <= each.last)) continue;
    const { first, last } = around(parts, at);
    excerpts.push({ candidate, first, last, text: inContext(names, parts.slice(first, last + 1).flat()) });
  }
  return excerpts;
}
