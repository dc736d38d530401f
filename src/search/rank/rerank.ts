/** Lets a cross-encoder, which reads query and passage together, reorder the best candidates. */

import { toBrainError } from "../../errors.ts";
import { PROFILES, SMALL_RERANKERS } from "../../models/catalogue.ts";
import type { Reranker } from "../../models/model.ts";
import { openInstalledReranker, openReranker } from "../../models/reranker.ts";
import { releasable } from "../../privacy/outbound.ts";
import { redactedStore } from "../../privacy/redacted-store.ts";
import type { SearchOptions } from "../../requests.ts";
import { hasOtherLanguages } from "../../store/note-languages.ts";
import type { Workspace } from "../../store/workspace.ts";
import { type Features, sigmoid, weightedSum, weightsOf } from "../../vectors/linear.ts";
import { understands } from "../query/embedding.ts";
import { type Candidate, rescored } from "../retrieve/candidates.ts";
import { type Excerpt, excerptsOf } from "./excerpts.ts";
import { byScore } from "./fuse.ts";
import type { Ranking } from "./rank.ts";
import { READING } from "./reading.fitted.ts";

/** Excerpts come from this many passages by default. */
const PASSAGES = 48;
/**
 * How many are read in each round. The second is left out once one has a logit of `PLAUSIBLE`. The multilingual model
 * gives that to a wrong passage more often, so it reads more before it may stop.
 */
const ROUNDS = { english: [12, 20], multilingual: [20, 12] };
const PLAUSIBLE = -2;
/** The logit of a passage that is beside the point. */
const IRRELEVANT = -6;
/** With `--rerank`, where the passages are set. */
const EXCERPTS_PER_PASSAGE = 1.5;
/** With `--rerank` the clock is read after each batch of this many. */
const BATCH = 6;
/** A score is the odds against the best, to the power of one over this, so that it falls as the first stage's does. */
const TEMPERATURE = 4;

/** Those that are installed, the one that suits the notes first. The English one is twice as fast. */
function smallRerankers(workspace: Workspace, { query, embedding }: Ranking): Reranker[] {
  const isMixed = embedding?.embedder.id === PROFILES.multilingual.embedder || hasOtherLanguages(query.statistics);
  const ids = isMixed ? SMALL_RERANKERS.toReversed() : SMALL_RERANKERS;
  return ids.flatMap((id) => openInstalledReranker(workspace, id) ?? []);
}

/** The one that `--rerank` asks for; else with `read` a small local one that is installed and knows the language. */
export async function chooseReranker(
  workspace: Workspace,
  ranking: Ranking,
  { rerank, read }: SearchOptions,
  given?: Reranker,
): Promise<Reranker | null> {
  const { query, retrieval } = ranking;
  if (!rerank) {
    // Keyword work never needs the host.
    const reads = read && retrieval !== "keyword" && workspace.config.settings["answer.read"];
    if (!reads) return null;
    return (given ? [given] : smallRerankers(workspace, ranking)).find((each) => understands(each, query)) ?? null;
  }
  const reranker = await openReranker(workspace, { download: true, embedder: await workspace.store.embedder() });
  if (understands(reranker, query)) return reranker;
  const message = `${reranker.id} knows only English, so these hits were not reranked.`;
  workspace.notify({ type: "info", message, fix: "brain models use multilingual" });
  return null;
}

/** A passage counts as its best excerpt. One that was not read is taken to be beside the point, and no better than any that was. */
function blend(ranked: Candidate[], excerpts: (Excerpt & { logit: number })[], weights: Features): Candidate[] {
  const read = Map.groupBy(excerpts, ({ candidate }) => candidate);
  const logits = new Map(Array.from(read, ([each, own]) => [each, Math.max(...own.map(({ logit }) => logit))]));
  const worst = Math.min(IRRELEVANT, ...logits.values());
  // A reranker that finds no answer anywhere orders passages by their words, and the embedder then knows better.
  const doubt = sigmoid(-Math.max(...logits.values()));
  const features = ranked.map((candidate) => ({
    ...candidate.signals,
    meaningInDoubt: doubt * (candidate.signals.meaning ?? 0),
    firstStage: candidate.score / ranked[0]!.score,
    logit: logits.get(candidate) ?? worst,
  }));
  const sums = features.map((each) => weightedSum(weights, each));
  const best = sums.reduce((most, each) => Math.max(most, each));
  const blended = ranked.map((candidate, at) => {
    const { firstStage, logit, meaningInDoubt } = features[at]!;
    const own = read.get(candidate)?.map(({ first, last, logit }) => ({ first, last, logit }));
    const signals = { firstStage, meaningInDoubt, ...(own && { logit, rerank: sigmoid(logit) }) };
    return { ...rescored(candidate, Math.exp((sums[at]! - best) / TEMPERATURE), signals), excerpts: own };
  });
  return blended.sort(byScore);
}

async function take(from: AsyncGenerator<Excerpt, void>, count: number): Promise<Excerpt[]> {
  const taken: Excerpt[] = [];
  while (taken.length < count) {
    const { done, value } = await from.next();
    if (done) break;
    taken.push(value);
  }
  return taken;
}

/** How many excerpts each round reads. */
function roundsOf({ config }: Workspace, reranker: Reranker, options: SearchOptions): number[] {
  if (!options.rerank) return reranker.englishOnly ? ROUNDS.english : ROUNDS.multilingual;
  const count = Math.ceil(EXCERPTS_PER_PASSAGE * config.settings["rerank.passages"]);
  return Array.from({ length: Math.ceil(count / BATCH) }, (_, at) => Math.min(BATCH, count - at * BATCH));
}

/**
 * Reads from the top down, until an excerpt is plausible or, with `--rerank`, `rerank.time_ms` is spent. A reranker that
 * fails at once leaves the order as it was.
 */
export async function rerank(
  workspace: Workspace,
  reranker: Reranker,
  question: string,
  ranking: Ranking,
  options: SearchOptions,
): Promise<Candidate[]> {
  const { store, config, notify } = workspace;
  const { signal } = options;
  let top = ranking.candidates.slice(0, options.rerank ? config.settings["rerank.passages"] : PASSAGES);
  if (reranker.remote) top = await releasable(workspace, { to: reranker.id, purpose: "rerank" }, top);
  // Brief excerpts cost the multilingual model answers.
  const isBrief = reranker.englishOnly && !options.rerank;
  const unread = excerptsOf(reranker.remote ? redactedStore(store, false) : store, top, ranking, isBrief);
  const read: (Excerpt & { logit: number })[] = [];
  let deadline = Number.POSITIVE_INFINITY;
  for (const count of roundsOf(workspace, reranker, options)) {
    const excerpts = await take(unread, count);
    if (excerpts.length === 0) break;
    try {
      const logits = await reranker.score(
        question,
        excerpts.map(({ text }) => text),
        signal,
      );
      read.push(...logits.map((logit, at) => ({ ...excerpts[at]!, logit })));
    } catch (error) {
      signal?.throwIfAborted();
      const { message, fix } = toBrainError(error);
      const what = read.length > 0 ? "Only the best hits were reranked." : "The hits were not reranked.";
      notify({ type: "warning", message: `${what} ${message}`, fix });
      break;
    }
    // The first round pays for downloading and loading the model, which is not the search's time.
    deadline = Math.min(deadline, performance.now() + config.settings["rerank.time_ms"]);
    if (options.rerank ? performance.now() >= deadline : read.some(({ logit }) => logit >= PLAUSIBLE)) break;
  }
  return read.length > 0 ? blend(ranking.candidates, read, weightsOf(READING, reranker.id)) : ranking.candidates;
}
