/** Hits in order of date: the newest or oldest that match well, or with no words the newest or oldest notes. */
import { checkDocuments } from "../origins/freshness.ts";
import type { Collection } from "../store/collections.ts";
import type { Scope } from "../store/store.ts";
import type { Workspace } from "../store/workspace.ts";
import type { Hit } from "../types.ts";
import { type Found, hitOf } from "./hits.ts";
import { matchedRanges } from "./query/highlight.ts";

const LEAST_POOL = 200;
/** A passage that lacks a word of the query must score this share of the best one. Age alone should lift no weak hit. */
const NEARLY_BEST = 0.8;

function dayOfHit({ hit, candidate }: Found): string {
  return hit.date ?? candidate.document.day;
}

/**
 * Ranking finds the best matches, not the newest. While they fill the pool there may be newer ones beyond it, so the
 * search is repeated among the notes that are new enough to make the list. The same goes for the oldest.
 */
export async function matchesByDate(
  ranked: (scope: Scope, limit: number) => Promise<{ found: Found[]; corrected?: string }>,
  query: string,
  scope: Scope,
  limit: number,
  isOldestFirst: boolean,
): Promise<Hit[]> {
  const [side, sign] = isOldestFirst ? (["until", 1] as const) : (["since", -1] as const);
  const inOrder = (a: Found, b: Found): number =>
    sign * dayOfHit(a).localeCompare(dayOfHit(b)) || b.candidate.score - a.candidate.score;
  const pool = Math.max(LEAST_POOL, 4 * limit);
  const kept = new Map<string, Found>();
  for (let bound = scope[side]; ; ) {
    const { found, corrected } = await ranked({ ...scope, [side]: bound }, pool);
    const text = corrected ?? query;
    const words = matchedRanges(text, text).map(([start, end]) => text.slice(start, end));
    const hasAllWords = ({ hit }: Found): boolean =>
      words.every((word) => matchedRanges(`${hit.title}\n${hit.heading}\n${hit.text}`, word).length > 0);
    const least = kept.size === 0 ? NEARLY_BEST * (found[0]?.candidate.score ?? 0) : Number.POSITIVE_INFINITY;
    const good = found.filter((each) => each.candidate.score >= least || hasAllWords(each));
    for (const each of good) if (!kept.has(each.hit.id)) kept.set(each.hit.id, each);
    const first = [...kept.values()].sort(inOrder).slice(0, limit);
    const last = first.length === limit ? dayOfHit(first.at(-1)!) : undefined;
    const narrows = last !== undefined && (bound === undefined || sign * last.localeCompare(bound) < 0);
    if (good.length < pool / 2 || !narrows) return first.map(({ hit }) => hit);
    bound = last;
  }
}

/** The first passage of each. */
export async function notesByDate(
  workspace: Workspace,
  { scope, collections }: { scope: Scope; collections: Collection[] },
  limit: number,
  isOldestFirst: boolean,
): Promise<Hit[]> {
  const { store } = workspace;
  const oldest = isOldestFirst
    ? (await store.documents(scope, { limit: Number.MAX_SAFE_INTEGER, newestFirst: true })).reverse()
    : undefined;
  const hits: Hit[] = [];
  for (let offset = 0; hits.length < limit; offset += limit) {
    const documents =
      oldest?.slice(offset, offset + limit) ?? (await store.documents(scope, { limit, offset, newestFirst: true }));
    const verdicts = await checkDocuments(workspace, collections, documents);
    const current = documents.filter(({ id, passages }) => passages > 0 && verdicts.get(id) !== "changed");
    const texts = await store.texts(current.map(({ id }) => id));
    for (const document of current.slice(0, limit - hits.length)) {
      const [[passage], text] = [await store.passagesOf(document.id), texts.get(document.id)];
      if (!passage || text === undefined) continue;
      hits.push({
        ...hitOf(document, passage, text, 1),
        ...(verdicts.get(document.id) === "stale" && { stale: true }),
      });
    }
    if (documents.length < limit) break;
  }
  return hits;
}
