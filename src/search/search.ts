/** A search from end to end: catch up with the files, rank, and check the hits. */

import { BrainError, usageError } from "../errors.ts";
import { freshScope } from "../indexing/fresh.ts";
import type { Reranker } from "../models/model.ts";
import type { SearchOptions } from "../requests.ts";
import type { Collection } from "../store/collections.ts";
import type { Scope } from "../store/store.ts";
import type { Workspace } from "../store/workspace.ts";
import type { Hit, SearchResult } from "../types.ts";
import { type Evidence, ON_SUBJECT, weigh } from "./confidence/evidence.ts";
import { explanation, type Found, standing, toHits } from "./hits.ts";
import { WEIGHTS } from "./query/weights.ts";
import { newestFirst } from "./rank/boosts.ts";
import { sharesSubject } from "./rank/coverage.ts";
import { type Ranking, rank } from "./rank/rank.ts";

// What `answer/`, `curate/` and `eval/` may use of a search's insides. They import nothing else of this folder.
export { ON_SUBJECT } from "./confidence/evidence.ts";
export { type Found, hitOf, type Located, rounded, toHits } from "./hits.ts";
export { type AnalysedQuery, analyseQuery } from "./query/analyse.ts";
export { intentOf } from "./query/intent.ts";
export { languagesOf, matchOf, stemsOf, type Term, termsOf } from "./query/terms.ts";
export { whenOf } from "./query/when.ts";
export { type QueryWord, wordsOf } from "./query/words.ts";
export { isTemplate, shareOf, timeliness } from "./rank/boosts.ts";
export { sharesSubject, sizeOf } from "./rank/coverage.ts";
export { byScore } from "./rank/fuse.ts";
export { type Candidate, firstPerNote } from "./retrieve/candidates.ts";

const MAX_QUERY_LENGTH = 100_000;
/** At least this many notes are scored in full, however few hits are wanted. */
const LEAST_DEPTH = 30;

/** The notes that a call may see, brought up to date. */
export type SearchScope = { scope: Scope; collections: Collection[]; pending: SearchResult["pending"] };

export type Retrieved = Ranking & {
  evidence: Evidence;
  /** What a model that reads is asked. For a follow-up it has the topic too. */
  question: string;
  /** The reranker that has read the best candidates, if one has. */
  reranker?: Reranker;
};

export async function prepareScope(workspace: Workspace, options: SearchOptions): Promise<SearchScope> {
  const { store } = workspace;
  const { scope, collections, pendingFiles, changed } = await freshScope(workspace, options);
  const embedded = collections.flatMap(({ name, embed }) => (embed ? name : []));
  const embedder = await store.embedder();
  const count = embedded.length > 0 ? await store.countUnembedded(embedder, embedded) : 0;
  const backlog = { collections: embedded, embedder, count, justIndexed: changed > 0 };
  const passages = count > 0 ? await (await import("./unembedded.ts")).workOff(workspace, backlog, options) : 0;
  return { scope, collections, pending: { files: pendingFiles, passages } };
}

export function checkRequest(query: string, { limit, offset, exact, regex }: SearchOptions): void {
  if (query.trim() === "") throw usageError("There is nothing to search for.");
  if (limit !== undefined && !(Number.isInteger(limit) && limit > 0)) {
    throw usageError(`The limit must be a whole number from 1, not ${limit}.`);
  }
  if (offset !== undefined && !(Number.isInteger(offset) && offset >= 0)) {
    throw usageError(`The offset must be a whole number from 0, not ${offset}.`);
  }
  if (exact && regex) throw usageError("Choose exact or regex, not both.");
  if (query.length > MAX_QUERY_LENGTH) {
    const message = `The question has ${query.length} characters, and the limit is ${MAX_QUERY_LENGTH}.`;
    throw new BrainError("query-too-long", { message, fix: "pass long text with brain ask --from -" });
  }
}

export async function retrieve(
  workspace: Workspace,
  text: string,
  { scope, collections, pending }: SearchScope,
  options: SearchOptions,
  limit: number,
): Promise<Retrieved> {
  const depth = Math.max(LEAST_DEPTH, Math.min(limit, 100_000));
  const ranking = await rank(workspace, text.toWellFormed(), { ...options, scope, within: collections, depth });
  if (scope.hidePrivate || pending.files > 0) {
    const { candidates, outdated } = await standing(workspace, { scope, collections }, ranking.candidates);
    ranking.candidates = candidates;
    pending.files = Math.max(pending.files, outdated);
  }
  return { ...ranking, evidence: weigh(ranking), question: ranking.query.corrected ?? ranking.query.text };
}

/**
 * The last stage of ranking, which waits until a question has passed the gate: a reranker reads the best candidates where
 * the options ask for that, and for "latest" the newest good one leads. `small` stands in for the installed reranker.
 */
export async function refine(
  workspace: Workspace,
  retrieved: Retrieved,
  options: SearchOptions,
  small?: Reranker,
): Promise<Retrieved> {
  let { candidates } = retrieved;
  const reading = options.rerank || options.read ? await import("./rank/rerank.ts") : null;
  const reranker = (await reading?.chooseReranker(workspace, retrieved, options, small)) ?? undefined;
  // A correction may be a word of a private note.
  const question = reranker?.remote ? retrieved.query.text : retrieved.question;
  if (reranker) candidates = await reading!.rerank(workspace, reranker, question, retrieved, options);
  if (retrieved.query.latest)
    candidates = newestFirst(
      candidates,
      (each) => each.score >= WEIGHTS.latest * candidates[0]!.score && sharesSubject(each, candidates[0]!),
    );
  return {
    ...retrieved,
    candidates,
    reranker: candidates.some(({ signals }) => "logit" in signals) ? reranker : undefined,
  };
}

/** The best hit scores as sure as the evidence is, and the others in proportion to it. */
export async function hitsOf(
  workspace: Workspace,
  retrieved: Retrieved,
  searchScope: SearchScope,
  {
    limit,
    explain,
    candidates = retrieved.candidates,
  }: { limit: number; explain?: boolean; candidates?: Ranking["candidates"] },
): Promise<Found[]> {
  const scale = retrieved.evidence.confidence / (retrieved.candidates[0]?.score ?? 1);
  const { found, outdated } = await toHits(workspace, searchScope, candidates, limit, scale);
  searchScope.pending.files = Math.max(searchScope.pending.files, outdated);
  if (explain) for (const { hit, candidate } of found) hit.explain = explanation(candidate, retrieved);
  return found;
}

/** With a filter there need be no words. */
function hasFilter({ paths, tags, since, until, where, conditions }: SearchOptions): boolean {
  return Boolean(
    paths?.length || tags?.length || conditions?.length || since || until || Object.keys(where ?? {}).length,
  );
}

export async function search(workspace: Workspace, query: string, options: SearchOptions = {}): Promise<SearchResult> {
  checkRequest(query.trim() === "" && hasFilter(options) ? "*" : query, options);
  return searchWithin(workspace, query, await prepareScope(workspace, options), options);
}

/** Adds a query's `tag:`, `path:` and `ext:` to the scope, and returns the rest of it. */
export async function narrowBy(
  query: string,
  { scope }: SearchScope,
  { regex, exact }: SearchOptions,
): Promise<string> {
  if (regex || exact || !/(?:tag|path|ext|filetype):/.test(query)) return query;
  const { text, conditions } = (await import("./query/filters.ts")).liftFilters(query);
  if (conditions.length > 0) scope.conditions = [...(scope.conditions ?? []), ...conditions];
  return text;
}

/** With no words, the newest notes. */
export async function searchWithin(
  workspace: Workspace,
  query: string,
  searchScope: SearchScope,
  options: SearchOptions,
): Promise<SearchResult> {
  const text = await narrowBy(query, searchScope, options);
  const { settings } = workspace.config;
  const { offset = 0, sort } = options;
  const limit = offset + (options.limit ?? settings["search.limit"]);
  const { scope, pending } = searchScope;

  const result: SearchResult = { query, retrieval: "keyword", hits: [], pending };
  const ranked = async (within: Scope, most: number): Promise<{ found: Found[]; corrected?: string }> => {
    const narrowed = { ...searchScope, scope: within };
    const first = await retrieve(workspace, text, narrowed, options, most);
    const read = options.read && first.evidence.confidence >= ON_SUBJECT;
    const retrieved = await refine(workspace, first, { ...options, read });
    result.retrieval = retrieved.retrieval;
    if (retrieved.query.corrected) result.corrected = retrieved.query.corrected;
    const found = await hitsOf(workspace, retrieved, narrowed, { limit: most, explain: options.explain });
    return { found, corrected: result.corrected };
  };

  // One hit beyond the limit tells whether there are more.
  let hits: Hit[];
  if (text.trim() === "")
    hits = await (await import("./by-date.ts")).notesByDate(workspace, searchScope, limit + 1, sort === "oldest");
  else if (options.regex || options.exact) {
    const { matchingPassages } = await import("./regex.ts");
    hits = await matchingPassages(workspace, text, searchScope, { ...options, limit: limit + 1 });
  } else if (sort === "date" || sort === "oldest") {
    hits = await (await import("./by-date.ts")).matchesByDate(ranked, text, scope, limit + 1, sort === "oldest");
  } else {
    const { found } = await ranked(scope, limit + 1);
    const floor = settings["search.floor"] * (found[0]?.candidate.score ?? 0);
    const asked = options.limit ? limit : 0;
    hits = found.filter(({ candidate }, at) => at < asked || candidate.score >= floor).map(({ hit }) => hit);
  }
  return { ...result, hits: hits.slice(offset, limit), ...(hits.length > limit && { more: true }) };
}
