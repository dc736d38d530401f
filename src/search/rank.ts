/** Which passages match this question, and how well? Reads through `Store` only, so every store shares this code. */
import type { Collection } from "../collections.ts";
import type { SearchOptions } from "../requests.ts";
import type { Scope, Store } from "../store/store.ts";
import type { Retrieval } from "../types.ts";
import type { Workspace } from "../workspace.ts";
import { boost, describedTerms } from "./boosts.ts";
import { type Candidate, gather } from "./candidates.ts";
import { byScore, type Fusion, fuse } from "./fuse.ts";
import { findSteps, takeSteps } from "./hop.ts";
import { byKeyword } from "./keyword.ts";
import type { Meaning } from "./meaning.ts";
import { type Plan, planQuery } from "./plan.ts";
import type { Term } from "./terms.ts";
import type { NamedList } from "./variants.ts";
import { WEIGHTS } from "./weights.ts";

export type Ranking = {
  plan: Plan;
  retrieval: Retrieval;
  meaning: Meaning | null;
  /** Best first. */
  candidates: Candidate[];
  /** What each form of the query found by itself, `orig` first. */
  lists: NamedList[];
  described: Map<string, Set<Term>>;
};

export type RankRequest = SearchOptions & { scope: Scope; within: Collection[]; depth: number };

/** The first passage of each note. */
async function openings(store: Store, documentIds: number[]): Promise<number[]> {
  const ids: number[] = [];
  for (const id of documentIds) ids.push(...(await store.passagesOf(id)).slice(0, 1).map((passage) => passage.id));
  return ids;
}

/** Notes of the query's period, and of collections whose description it matches: they may share no word with it. */
async function byCircumstance(
  store: Store,
  plan: Plan,
  request: RankRequest,
  described: Ranking["described"],
): Promise<number[]> {
  const { scope, depth } = request;
  const scopes: Scope[] = [];
  if (plan.period) {
    const since = [plan.period.since, scope.since ?? ""].sort()[1];
    scopes.push({ ...scope, since, until: [plan.period.until, scope.until ?? "9999"].sort()[0] });
  }
  const collections = [...described].flatMap(([name, terms]) => (terms.size > 0 ? name : []));
  if (collections.length > 0) scopes.push({ ...scope, collections });
  const ids: number[] = [];
  for (const narrow of scopes) {
    const matching = await byKeyword(store, plan, narrow, depth);
    const newest = await store.documents(narrow, { limit: matching.length < depth ? depth : 0, newestFirst: true });
    ids.push(
      ...matching,
      ...(await openings(
        store,
        newest.map(({ id }) => id),
      )),
    );
  }
  return ids;
}

async function queryMeaning(
  workspace: Workspace,
  plan: Plan,
  request: RankRequest,
): Promise<Pick<Ranking, "meaning" | "retrieval">> {
  const keywords = { meaning: null, retrieval: "keyword" } as const;
  if (request.retrieval === "keyword") return keywords;
  if (request.retrieval !== "vector" && !request.within.some(({ embed }) => embed)) return keywords;
  return (await import("./meaning.ts")).meaningOf(workspace, plan, request);
}

export async function rank(workspace: Workspace, query: string, request: RankRequest): Promise<Ranking> {
  const { store, config } = workspace;
  const { scope, depth, signal } = request;
  const plan = await planQuery(store, query, scope);
  const described = describedTerms(request.within, plan);
  const [{ meaning, retrieval }, keywordIds] = await Promise.all([
    queryMeaning(workspace, plan, request),
    request.retrieval === "vector" ? [] : byKeyword(store, plan, scope, 3 * depth),
  ]);
  const reach = Math.max(WEIGHTS.cosineDepth, depth);
  const nearest = meaning ? await store.nearest(meaning.embedder.id, meaning.vector, scope, reach) : [];
  const variants = request.expand || request.hyde ? await import("./variants.ts") : null;
  const extra = (await variants?.variantLists(workspace, plan, scope, meaning, request)) ?? [];
  const lists = [
    { ids: keywordIds, byKeyword: true },
    { ids: nearest.slice(0, 2 * depth).map(({ id }) => id) },
    { ids: await byCircumstance(store, plan, request, described) },
    ...extra,
  ];
  signal?.throwIfAborted();

  const fusion: Fusion = {
    method: config.settings["search.fusion"],
    keywordWeight: retrieval === "vector" ? 0 : meaning ? config.settings["search.keyword_weight"] : 1,
    cosineFloor: cosineFloor(
      nearest.map(({ similarity }) => similarity),
      meaning,
    ),
  };
  const score = (all: Candidate[]): Candidate[] => {
    fuse(all, fusion);
    boost(all, plan, described);
    return all.sort(byScore);
  };
  let candidates = score(await gather(store, plan, scope, meaning, lists, depth));

  const steps = config.settings["search.follow_links"] ? await findSteps(store, candidates, scope) : [];
  const present = new Set(candidates.map(({ document }) => document.id));
  const absent = [...new Set(steps.map(({ documentId }) => documentId))].filter((id) => !present.has(id));
  if (absent.length > 0) {
    const more = await gather(store, plan, scope, meaning, [{ ids: await openings(store, absent) }], absent.length);
    candidates = score([...candidates, ...more]);
  }
  takeSteps(candidates, steps);
  const own = { name: "orig", ids: candidates.sort(byScore).flatMap(({ id, score }) => (score > 0 ? id : [])) };
  variants?.addVariants(candidates, extra);
  candidates = candidates.filter((candidate) => candidate.score > 0).sort(byScore);
  if (request.rerank) await (await import("./rerank.ts")).rerank(workspace, plan, candidates, signal);
  return { plan, retrieval, meaning, described, candidates: candidates.sort(byScore), lists: [own, ...extra] };
}

/** In a large index the hundredth neighbour shows what "nothing special" is; in a small one, the embedder's own range. */
function cosineFloor(nearest: number[], meaning: Meaning | null): number {
  if (!meaning) return 0;
  const { unrelated } = meaning.calibration;
  return nearest[WEIGHTS.cosineDepth - 1] ?? Math.min(unrelated, (nearest[0] ?? 0) - 0.01);
}
