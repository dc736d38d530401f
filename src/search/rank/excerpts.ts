/** What a reranker reads: the best parts of the best passages, each with its neighbours and under its headings. */

import type { BlockText } from "../../document/blocks.ts";
import { inContext, keptSegmentsOf, type Part, wordsIn } from "../../document/segments.ts";
import { pathOf, readableText, type Unit } from "../../document/units.ts";
import type { Store } from "../../store/store.ts";
import type { Candidate } from "../retrieve/candidates.ts";
import { matchParts } from "./parts.ts";
import type { Ranking } from "./rank.ts";

/** A run of a passage's parts. */
export type Excerpt = { candidate: Candidate; first: number; last: number; text: string };

/** A small model finds an answer less often in a whole passage, and takes three times as long to read it. */
const MOST_WORDS = 70;
/** A passage counts as its best excerpt, so a third is worth less than another passage's first. */
const MOST_OF_A_PASSAGE = 2;
const OPENED_AT_ONCE = 6;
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

/** Under the title and what stands right above it. The headings between them take time to read, and rank it no better. */
function briefly({ title, heading }: Seed["names"], units: Unit[]): string {
  const [outermost, ...below] = pathOf([title, heading, units[0]?.parent ?? ""]);
  return `${[outermost, ...below.slice(-1)].join(" ")}\n${readableText(units)}`;
}

type Notes = Map<number, BlockText & { title: string }>;

/** `notes` are those that have been read, and gains these candidates'. `best` is the score of the first passage. */
async function seedsOf(
  store: Store,
  candidates: Candidate[],
  ranking: Ranking,
  notes: Notes,
  best: number,
): Promise<Seed[]> {
  const ids = candidates.map(({ id }) => id);
  const passages = new Map((await store.passages(ids)).map((each) => [each.id, each]));
  const unread = [...new Set(candidates.map(({ document }) => document.id))].filter((id) => !notes.has(id));
  const [texts, blocks] = [await store.texts(unread), await store.blocks(unread)];
  // A candidate's own title may have a secret that this view of the index hides.
  for (const { id, title } of await store.documentsById(unread, {}))
    notes.set(id, { title, text: texts.get(id) ?? "", blocks: blocks.get(id) ?? [] });
  const vectors = await store.segmentVectors(ranking.embedding ? ids : []);
  return candidates.flatMap((candidate) => {
    const [passage, note] = [passages.get(candidate.id), notes.get(candidate.document.id)];
    if (!passage || !note) return [];
    const matches = matchParts(keptSegmentsOf(note, passage), vectors.get(candidate.id), candidate, ranking);
    const [parts, names] = [matches.map(({ units }) => units), { title: note.title, heading: passage.heading }];
    return (matches.length > 0 ? matches : [{ closeness: 0, coverage: 0 }]).map(({ closeness, coverage }, at) => {
      const score = candidate.score / best + LOSS.closeness * closeness + LOSS.coverage * coverage;
      return { candidate, parts, names, at, score };
    });
  });
}

/**
 * The likeliest first. `ranked` is best first. To find a passage's parts takes about as long as to read one, so it is put off.
 * `isBrief` is for a reader that may stop early: it gets more passages sooner, under fewer headings.
 */
export async function* excerptsOf(
  store: Store,
  ranked: Candidate[],
  ranking: Ranking,
  isBrief: boolean,
): AsyncGenerator<Excerpt, void> {
  const notes: Notes = new Map();
  const taken = new Map<Candidate, number>();
  let seeds: Seed[] = [];
  let unopened = ranked;
  for (;;) {
    const [seed] = seeds;
    // No part scores more than its passage.
    const ahead = unopened
      .filter(({ score }) => score / ranked[0]!.score > (seed?.score ?? -Infinity))
      .slice(0, OPENED_AT_ONCE);
    if (ahead.length > 0) {
      unopened = unopened.filter((each) => !ahead.includes(each));
      seeds = [...seeds, ...(await seedsOf(store, ahead, ranking, notes, ranked[0]!.score))].sort(
        (a, b) => b.score - a.score,
      );
      continue;
    }
    if (!seed) return;
    const { candidate, parts, names } = seed;
    const { first, last } = around(parts, seed.at);
    yield { candidate, first, last, text: (isBrief ? briefly : inContext)(names, parts.slice(first, last + 1).flat()) };
    taken.set(candidate, (taken.get(candidate) ?? 0) + 1);
    const isFull = isBrief && taken.get(candidate) === MOST_OF_A_PASSAGE;
    seeds = seeds.filter((each) => each.candidate !== candidate || (!isFull && (each.at < first || each.at > last)));
  }
}
