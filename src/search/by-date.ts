/** Hits in order of date: the newest that match well, or with no words the newest notes. */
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

function newestFirst(a: Found, b: Found): number {
  return dayOfHit(b).localeCompare(dayOfHit(a)) || b.candidate.score - a.candidate.score;
}

/**
 * Ranking finds the best matches, not the newest. While they fill the pool there may be newer ones beyond it, so the
 * search is repeated among the notes that are new enough to make the list.
 */
export async function newestMatches(
  ranked: (scope: Scope, limit: number) => Promise<{ found: Found[]; corrected?: string }>,
  query: string,
  scope: Scope,
  limit: number,
): Promise<Hit[]> {
  const pool = Math.max(LEAST_POOL, 4 * limit);
  const kept = new Map<string, Found>();
  for (let since = scope.since; ; ) {
    const { found, corrected } = await ranked({ ...scope, since }, pool);
    const text = corrected ?? query;
    const words = matchedRanges(text, text).map(([start, end]) => text.slice(start, end));
    const hasAllWords = ({ hit }: Found): boolean =>
      words.every((word) => matchedRanges(`${hit.title}\n${hit.heading}\n${hit.text}`, word).length > 0);
    const least = kept.size === 0 ? NEARLY_BEST * (found[0]?.candidate.score ?? 0) : Number.POSITIVE_INFINITY;
    const good = found.filter((each) => each.candidate.score >= least || hasAllWords(each));
    for (const each of good) if (!kept.has(each.hit.id)) kept.set(each.hit.id, each);
    const newest = [...kept.values()].sort(newestFirst).slice(0, limit);
    const oldest = newest.length === limit ? dayOfHit(newest.at(-1)!) : "";
    if (good.length < pool / 2 || oldest <= (since ?? "")) return newest.map(({ hit }) => hit);
    since = oldest;
  }
}

/** The first passage of each. */
export async function newestNotes(
  workspace: Workspace,
  { scope, collections }: { scope: Scope; collections: Collection[] },
  limit: number,
): Promise<Hit[]> {
  const { store } = workspace;
  const hits: Hit[] = [];
  for (let offset = 0; hits.length < limit; offset += limit) {
    const documents = await store.documents(scope, { limit, offset, newestFirst: true });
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
