/** Which passages match this question, and how well? Reads through `Store` only, so every store shares this code. */

import { during } from "../../language/periods.ts";
import type { SearchOptions } from "../../requests.ts";
import type { Collection } from "../../store/collections.ts";
import type { Scope, Store } from "../../store/store.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { Retrieval } from "../../types.ts";
import { type AnalysedQuery, analyseQuery, type Described, describedTerms, isParagraph } from "../query/analyse.ts";
import type { QueryEmbedding } from "../query/embedding.ts";
import { type Candidate, gather, type List, openings } from "../retrieve/candidates.ts";
import { byKeyword } from "../retrieve/keyword.ts";
import { datedEntries, metadataCandidates, withEntryDates } from "../retrieve/metadata.ts";
import type { NamedList } from "../retrieve/variants.ts";
import type { Probe } from "../retrieve/vector.ts";
import { probe, rocchio, withVectorScores } from "../retrieve/vector.ts";
import { boost } from "./boosts.ts";
import { verbosity } from "./coverage.ts";
import { byScore, fuse } from "./fuse.ts";
import { findSteps, linkBoost, type Step } from "./links.ts";
import { neighbourBoost } from "./neighbour-boost.ts";

export type Ranking = {
  query: AnalysedQuery;
  retrieval: Retrieval;
  embedding: QueryEmbedding | null;
  described: Described;
  /** Best first. */
  candidates: Candidate[];
  /** What each form of the query found by itself, `orig` first. */
  lists: NamedList[];
};

/** `depth` is how many notes each way of finding may put forward. */
export type RankRequest = SearchOptions & { scope: Scope; within: Collection[]; depth: number };

function wantsVectors({ retrieval, within }: RankRequest): boolean {
  return retrieval === "vector" || (retrieval !== "keyword" && within.some(({ embed }) => embed));
}

async function keywordList(store: Store, query: AnalysedQuery, request: RankRequest): Promise<number[]> {
  if (request.retrieval === "vector") return [];
  // SQLite holds this thread while it matches, so the query is first sent on its way to the embedder.
  if (wantsVectors(request)) await new Promise(setImmediate);
  return byKeyword(store, query, request.scope, 3 * request.depth);
}

async function queryEmbedding(
  workspace: Workspace,
  query: AnalysedQuery,
  request: RankRequest,
): Promise<Pick<Ranking, "embedding" | "retrieval">> {
  if (!wantsVectors(request)) return { embedding: null, retrieval: "keyword" };
  return (await import("../query/embedding.ts")).embedQuery(workspace, query, request);
}

/**
 * Retrieves a pool of candidates, and scores it in stages. A stage returns new candidates and never changes those that
 * it is given, so a pool that has grown is simply scored again from the start.
 */
export async function rank(workspace: Workspace, text: string, request: RankRequest): Promise<Ranking> {
  const { store, data, config } = workspace;
  const { scope, depth, signal } = request;
  const query = await analyseQuery(store, text, scope);
  const described = describedTerms(request.within, query);
  const [{ embedding, retrieval }, keywordIds] = await Promise.all([
    queryEmbedding(workspace, query, request),
    keywordList(store, query, request),
  ]);
  const variants = request.expand || request.hyde ? await import("../retrieve/variants.ts") : null;
  const others = (await variants?.variantLists(workspace, query, scope, embedding, request)) ?? [];
  signal?.throwIfAborted();

  const nearest = embedding && (await probe(store, embedding, embedding.vector, scope, depth));
  let moved: Probe | undefined;
  const isAboutTime = Boolean(query.period || query.latest || scope.since || scope.until);
  const keywordWeight = retrieval === "vector" ? 0 : embedding ? config.settings["search.keyword_weight"] : 1;
  const grown = async (pool: Candidate[], lists: List[], notes: number): Promise<Candidate[]> => {
    const added = await gather(store, query, scope, lists, notes, pool);
    const all = pool.concat(isAboutTime ? await withEntryDates(store, added, scope) : added);
    return embedding && nearest ? withVectorScores(store, embedding, [nearest, moved], all) : all;
  };
  const fused = (pool: Candidate[]): Candidate[] =>
    boost(
      fuse(
        pool,
        { query, described, embedder: embedding?.embedder.id },
        config.settings["search.fusion"],
        keywordWeight,
      ),
      query,
      described,
    ).sort(byScore);
  // With vectors, Rocchio feedback finds the notes that are like the best ones. A paragraph needs no more words.
  const scored = (pool: Candidate[]): Candidate[] =>
    embedding || isParagraph(query) ? fused(pool) : neighbourBoost(fused(pool), query.terms).sort(byScore);

  const byMetadata = await metadataCandidates(store, query, scope, described, depth);
  const lists = [{ ids: keywordIds, byKeyword: true }, { ids: nearest?.ids ?? [] }, { ids: byMetadata }, ...others];
  let pool = await grown([], lists, depth);
  if (isAboutTime) {
    const within = query.period ? during(scope, query.period) : scope;
    pool = await grown(pool, [{ ids: await datedEntries(store, lists, within) }], depth);
  }
  // The best hits of a short query often match one word by accident, and feedback would bury a lone note under their like.
  const trust = verbosity(query);
  if (embedding && trust > 0) {
    moved = await probe(store, embedding, await rocchio(store, embedding, fused(pool), trust), scope, depth);
    pool = await grown(pool, [moved], depth / 2);
  }
  // Another process may have finished changing the embedder meanwhile, and the store then matched nothing.
  if (embedding && (await store.embedder()) !== embedding.embedder.id) return rank(workspace, text, request);
  let ranked = scored(pool);
  if (config.settings["search.follow_links"]) {
    const steps = await findSteps(store, ranked, scope, data);
    const ids = await missingTargets(store, steps, pool);
    if (ids.length > 0) ranked = scored(await grown(pool, [{ ids }], ids.length));
    ranked = linkBoost(ranked, steps).sort(byScore);
  }

  const own = { name: "orig", ids: ranked.flatMap(({ id, score }) => (score > 0 ? id : [])) };
  if (variants) ranked = (await import("./variant-boost.ts")).variantBoost(ranked, others).sort(byScore);
  const candidates = ranked.filter(({ score }) => score > 0);
  return { query, retrieval, embedding, described, candidates, lists: [own, ...others] };
}

/** The passages that links lead to, in notes that are not in the pool yet. */
async function missingTargets(store: Store, steps: Step[], pool: Candidate[]): Promise<number[]> {
  const absent = steps.filter(({ documentId }) => !pool.some(({ document }) => document.id === documentId));
  const whole = absent.flatMap(({ documentId, passageId }) => (passageId === undefined ? { id: documentId } : []));
  return [...absent.flatMap(({ passageId }) => passageId ?? []), ...(await openings(store, whole))];
}
