/** Which passages match this question, and how well? Reads through `Store` only, so every store shares this code. */
import type { Collection } from "../collections.ts";
import type { SearchOptions } from "../requests.ts";
import type { Scope } from "../store/store.ts";
import type { Retrieval } from "../types.ts";
import type { Workspace } from "../workspace.ts";
import { boost, type Described, describedTerms } from "./boosts.ts";
import { type Candidate, gather, type List, openings } from "./candidates.ts";
import { byCircumstance } from "./circumstance.ts";
import { raiseCompany } from "./company.ts";
import { byScore, fuse } from "./fuse.ts";
import { findSteps, takeSteps } from "./hop.ts";
import { byKeyword } from "./keyword.ts";
import type { Meaning } from "./meaning.ts";
import { type Plan, planQuery } from "./plan.ts";
import type { NamedList } from "./variants.ts";
import { measure, type Probe, probe, towardBest } from "./vector.ts";

export type Ranking = {
  plan: Plan;
  retrieval: Retrieval;
  meaning: Meaning | null;
  described: Described;
  /** Best first. */
  candidates: Candidate[];
  /** What each form of the query found by itself, `orig` first. */
  lists: NamedList[];
};

/** `depth` is how many notes each way of finding may put forward. */
export type RankRequest = SearchOptions & { scope: Scope; within: Collection[]; depth: number };

/** A ranking in the making. */
type Pool = Omit<Ranking, "lists"> & { workspace: Workspace; scope: Scope; probe: Probe | null };

async function queryMeaning(
  workspace: Workspace,
  plan: Plan,
  request: RankRequest,
): Promise<Pick<Ranking, "meaning" | "retrieval">> {
  const { retrieval, within } = request;
  const wanted = retrieval === "vector" || (retrieval !== "keyword" && within.some(({ embed }) => embed));
  if (!wanted) return { meaning: null, retrieval: "keyword" };
  return (await import("./meaning.ts")).meaningOf(workspace, plan, request);
}

/** Adds the notes that these lists lead to, and scores the whole pool again. */
async function admit(pool: Pool, lists: List[], notes: number): Promise<void> {
  const { workspace, plan, meaning, retrieval } = pool;
  const { store, config } = workspace;
  pool.candidates = pool.candidates.concat(await gather(store, plan, pool.scope, lists, notes, pool.candidates));
  if (meaning && pool.probe) await measure(store, meaning, pool.probe, pool.candidates);
  const keywordWeight = retrieval === "vector" ? 0 : meaning ? config.settings["search.keyword_weight"] : 1;
  fuse(pool.candidates, config.settings["search.fusion"], keywordWeight);
  boost(pool.candidates, plan, pool.described);
  pool.candidates.sort(byScore);
}

async function followLinks(pool: Pool): Promise<void> {
  const { store, data } = pool.workspace;
  const steps = await findSteps(store, pool.candidates, pool.scope, data);
  const absent = steps.filter(({ documentId }) => !pool.candidates.some(({ document }) => document.id === documentId));
  if (absent.length > 0) {
    const whole = absent.flatMap(({ documentId, passageId }) => (passageId === undefined ? { id: documentId } : []));
    const ids = [...absent.flatMap(({ passageId }) => passageId ?? []), ...(await openings(store, whole))];
    await admit(pool, [{ ids }], absent.length);
  }
  takeSteps(pool.candidates, steps);
  pool.candidates.sort(byScore);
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
  const variants = request.expand || request.hyde ? await import("./variants.ts") : null;
  const others = (await variants?.variantLists(workspace, plan, scope, meaning, request)) ?? [];
  signal?.throwIfAborted();

  const first = meaning && (await probe(store, meaning, meaning.vector, scope, depth));
  const pool: Pool = { workspace, scope, plan, retrieval, meaning, described, probe: first, candidates: [] };
  const circumstantial = await byCircumstance(store, plan, scope, described, depth);
  await admit(
    pool,
    [{ ids: keywordIds, byKeyword: true }, { ids: first?.ids ?? [] }, { ids: circumstantial }, ...others],
    depth,
  );
  if (meaning) {
    pool.probe = await probe(store, meaning, await towardBest(store, meaning, pool.candidates), scope, depth);
    await admit(pool, [pool.probe], depth / 2);
    // Another process may have finished changing the embedder meanwhile, and the store then matched nothing.
    if ((await store.embedder()) !== meaning.embedder.id) return rank(workspace, query, request);
  }
  raiseCompany(pool.candidates, plan.terms);
  pool.candidates.sort(byScore);
  if (config.settings["search.follow_links"]) await followLinks(pool);

  const own = { name: "orig", ids: pool.candidates.flatMap(({ id, score }) => (score > 0 ? id : [])) };
  variants?.addVariants(pool.candidates, others);
  const candidates = pool.candidates.filter(({ score }) => score > 0).sort(byScore);
  if (request.rerank) await (await import("./rerank.ts")).rerank(workspace, plan, candidates, signal);
  return { plan, retrieval, meaning, described, candidates, lists: [own, ...others] };
}
