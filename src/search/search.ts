/** A search from end to end: catch up with the files, rank, and check the hits. */
import type { Collection } from "../collections.ts";
import { BrainError, usageError } from "../errors.ts";
import { catchUp } from "../indexing/fresh.ts";
import type { SearchOptions } from "../requests.ts";
import type { Scope } from "../store/store.ts";
import type { SearchResult } from "../types.ts";
import type { Workspace } from "../workspace.ts";
import { type Evidence, weigh } from "./evidence.ts";
import { explanation, type Found, toHits } from "./hits.ts";
import { type Ranking, rank } from "./rank.ts";
import { resolveScope } from "./scope.ts";

const MAX_QUERY_LENGTH = 100_000;
/** At least this many notes are scored in full, however few hits are wanted. */
const LEAST_DEPTH = 30;

/** The notes that a call may see, brought up to date. */
export type Ground = { scope: Scope; collections: Collection[]; pending: SearchResult["pending"] };

export type Retrieved = Ranking & { evidence: Evidence };

export async function prepareGround(workspace: Workspace, options: SearchOptions): Promise<Ground> {
  const { store } = workspace;
  const { scope, collections } = await resolveScope(workspace, options);
  const { pendingFiles, changed } = await catchUp(workspace, collections, options.signal);
  const embedded = collections.flatMap(({ name, embed }) => (embed ? name : []));
  const embedder = await store.embedder();
  const count = embedded.length > 0 ? await store.countUnembedded(embedder, embedded) : 0;
  const backlog = { collections: embedded, embedder, count, justIndexed: changed > 0 };
  const passages = count > 0 ? await (await import("./unembedded.ts")).workOff(workspace, backlog, options) : 0;
  return { scope, collections, pending: { files: pendingFiles, passages } };
}

export function checkRequest(query: string, { limit }: SearchOptions): void {
  if (query.trim() === "") throw usageError("There is nothing to search for.");
  if (limit !== undefined && !(Number.isInteger(limit) && limit > 0)) {
    throw usageError(`The limit must be a whole number from 1, not ${limit}.`);
  }
  if (query.length > MAX_QUERY_LENGTH) {
    const message = `The question has ${query.length} characters, and the limit is ${MAX_QUERY_LENGTH}.`;
    throw new BrainError("query-too-long", { message, fix: "pass long text with brain ask --from -" });
  }
}

export async function retrieve(
  workspace: Workspace,
  query: string,
  { scope, collections }: Ground,
  options: SearchOptions,
  limit: number,
): Promise<Retrieved> {
  const depth = Math.max(LEAST_DEPTH, Math.min(limit, 100_000));
  const ranking = await rank(workspace, query.toWellFormed(), { ...options, scope, within: collections, depth });
  return { ...ranking, evidence: weigh(ranking) };
}

/** The best hit scores as sure as the evidence is, and the others in proportion to it. */
export async function hitsOf(
  workspace: Workspace,
  retrieved: Retrieved,
  ground: Ground,
  {
    limit,
    explain,
    candidates = retrieved.candidates,
  }: { limit: number; explain?: boolean; candidates?: Ranking["candidates"] },
): Promise<Found[]> {
  const scale = retrieved.evidence.confidence / (retrieved.candidates[0]?.score ?? 1);
  const { found, outdated } = await toHits(workspace, ground.collections, candidates, limit, scale);
  ground.pending.files = Math.max(ground.pending.files, outdated);
  if (explain) for (const { hit, candidate } of found) hit.explain = explanation(candidate, retrieved);
  return found;
}

export async function search(workspace: Workspace, query: string, options: SearchOptions = {}): Promise<SearchResult> {
  checkRequest(query, options);
  const { settings } = workspace.config;
  const limit = options.limit ?? settings["search.limit"];
  const ground = await prepareGround(workspace, options);
  const retrieved = await retrieve(workspace, query, ground, options, limit);
  const found = await hitsOf(workspace, retrieved, ground, { limit, explain: options.explain });
  const floor = options.limit === undefined ? settings["search.floor"] * (found[0]?.candidate.score ?? 0) : 0;
  const hits = found.filter(({ candidate }) => candidate.score >= floor).map(({ hit }) => hit);
  const { corrected } = retrieved.plan;
  return { query, retrieval: retrieved.retrieval, hits, pending: ground.pending, ...(corrected ? { corrected } : {}) };
}
