/** What a reranker reads: the best parts of the best passages, each with its neighbours and under its headings. */

import type { BlockText } from "../../document/blocks.ts";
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

/** Part `at` of a passage, around which an excerpt may be made. */
type Seed = {
  candidate: Candidate;
  parts: Part[];
  names: { title: string; heading: string };
  at: number;
  score: number;
};

/** Hands out excerpts, the likeliest first. To find a passage's parts takes about as long as to read one, so it is put off. */
export class Excerpts {
  private seeds: Seed[] = [];
  private unopened: Candidate[];
  private readonly notes = new Map<number, BlockText & { title: string }>();

  /** `ranked` is best first. */
  constructor(
    private readonly store: Store,
    private readonly ranked: Candidate[],
    private readonly ranking: Ranking,
  ) {
    this.unopened = ranked;
  }

  async take(count: number): Promise<Excerpt[]> {
    const taken: Excerpt[] = [];
    while (taken.length < count) {
      const [seed] = this.seeds;
      // No part scores more than its passage.
      const ahead = this.unopened.filter((each) => this.scoreOf(each) > (seed?.score ?? -Infinity));
      if (ahead.length > 0) await this.open(ahead.slice(0, count - taken.length));
      else if (!seed) break;
      else taken.push(this.excerptAround(seed));
    }
    return taken;
  }

  private scoreOf({ score }: Candidate): number {
    return score / this.ranked[0]!.score;
  }

  private excerptAround({ candidate, parts, names, at }: Seed): Excerpt {
    const { first, last } = around(parts, at);
    this.seeds = this.seeds.filter((each) => each.candidate !== candidate || each.at < first || each.at > last);
    return { candidate, first, last, text: inContext(names, parts.slice(first, last + 1).flat()) };
  }

  private async open(candidates: Candidate[]): Promise<void> {
    const { store, ranking, notes } = this;
    this.unopened = this.unopened.filter((each) => !candidates.includes(each));
    const ids = candidates.map(({ id }) => id);
    const passages = new Map((await store.passages(ids)).map((each) => [each.id, each]));
    const unread = [...new Set(candidates.map(({ document }) => document.id))].filter((id) => !notes.has(id));
    const [texts, blocks] = [await store.texts(unread), await store.blocks(unread)];
    // A candidate's own title may have a secret that this view of the index hides.
    for (const { id, title } of await store.documentsById(unread, {}))
      notes.set(id, { title, text: texts.get(id) ?? "", blocks: blocks.get(id) ?? [] });
    const vectors = await store.segmentVectors(ranking.embedding ? ids : []);
    for (const candidate of candidates) {
      const [passage, note] = [passages.get(candidate.id), notes.get(candidate.document.id)];
      if (!passage || !note) continue;
      const matches = matchParts(segmentsOf(note, passage), vectors.get(candidate.id), candidate, ranking);
      const [parts, names] = [matches.map(({ units }) => units), { title: note.title, heading: passage.heading }];
      for (const [at, { closeness, coverage }] of (matches.length > 0
        ? matches
        : [{ closeness: 0, coverage: 0 }]
      ).entries()) {
        const score = this.scoreOf(candidate) + LOSS.closeness * closeness + LOSS.coverage * coverage;
        this.seeds.push({ candidate, parts, names, at, score });
      }
    }
    this.seeds.sort((a, b) => b.score - a.score);
  }
}
