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
import { type Excerpt, Excerpts } from "./excerpts.ts";
import { byScore } from "./fuse.ts";
import type { Ranking } from "./rank.ts";
import { READING } from "./reading.fitted.ts";

/** `untilSure` is for an answer, which needs the best passage and only a rough order of the rest. */
export type Reading = SearchOptions & { untilSure?: boolean };

/** How many excerpts are read by default at most, of how many passages, and with `untilSure` at a time. */
const READ = { excerpts: 32, passages: 48, round: 8 };
/** A logit that an excerpt seldom passes, once the first round is read. A lower one reads less, and loses answers. */
const LIKELY_ANSWER = 3;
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

type Read = Excerpt & { logit: number };

/** A passage counts as its best excerpt. One that was not read is taken to be as bad as the worst that was. */
function featuresOf(ranked: Candidate[], excerpts: Read[]): (candidate: Candidate) => Features {
  const read = Map.groupBy(excerpts, ({ candidate }) => candidate);
  const logits = new Map(Array.from(read, ([each, own]) => [each, Math.max(...own.map(({ logit }) => logit))]));
  const worst = Math.min(...logits.values());
  // A reranker that finds no answer anywhere orders passages by their words, and the embedder then knows better.
  const doubt = sigmoid(-Math.max(...logits.values()));
  return (candidate) => ({
    ...candidate.signals,
    meaningInDoubt: doubt * (candidate.signals.meaning ?? 0),
    firstStage: candidate.score / ranked[0]!.score,
    logit: logits.get(candidate) ?? worst,
  });
}

function blend(ranked: Candidate[], excerpts: Read[], weights: Features): Candidate[] {
  const read = Map.groupBy(excerpts, ({ candidate }) => candidate);
  const features = ranked.map(featuresOf(ranked, excerpts));
  const sums = features.map((each) => weightedSum(weights, each));
  const best = sums.reduce((most, each) => Math.max(most, each));
  const blended = ranked.map((candidate, at) => {
    const { firstStage, logit, meaningInDoubt } = features[at]! as Record<
      "firstStage" | "logit" | "meaningInDoubt",
      number
    >;
    const own = read.get(candidate)?.map(({ first, last, logit }) => ({ first, last, logit }));
    const signals = { firstStage, meaningInDoubt, ...(own && { logit, rerank: sigmoid(logit) }) };
    return { ...rescored(candidate, Math.exp((sums[at]! - best) / TEMPERATURE), signals), excerpts: own };
  });
  return blended.sort(byScore);
}

/** The passages that would take the lead if one of their excerpts turned out to be a likely answer. */
function contenders(ranked: Candidate[], read: Read[], weights: Features): Set<Candidate> {
  const features = featuresOf(ranked, read);
  const lead = Math.max(...read.map(({ candidate }) => weightedSum(weights, features(candidate))));
  return new Set(ranked.filter((each) => weightedSum(weights, { ...features(each), logit: LIKELY_ANSWER }) > lead));
}

/** Reads from the top down until `rerank.time_ms` is spent, or with `untilSure` until the leader is safe. A reranker that fails leaves the order as it was. */
export async function rerank(
  workspace: Workspace,
  reranker: Reranker,
  question: string,
  ranking: Ranking,
  options: Reading,
): Promise<Candidate[]> {
  const { store, config, notify } = workspace;
  const { signal } = options;
  const passages = options.rerank ? config.settings["rerank.passages"] : READ.passages;
  const count = options.rerank ? Math.ceil(EXCERPTS_PER_PASSAGE * passages) : READ.excerpts;
  let top = ranking.candidates.slice(0, passages);
  if (reranker.remote) top = await releasable(workspace, { to: reranker.id, purpose: "rerank" }, top);
  const excerpts = new Excerpts(reranker.remote ? redactedStore(store, false) : store, top, ranking);
  const weights = weightsOf(READING, reranker.id);
  const untilSure = options.untilSure && !options.rerank;
  const size = options.rerank ? BATCH : untilSure ? READ.round : count;
  const read: Read[] = [];
  try {
    for (let [left, deadline] = [count, Infinity]; left > 0 && performance.now() < deadline; left -= size) {
      const wanted = untilSure && read.length > 0 ? contenders(top, read, weights) : new Set(top);
      if (wanted.size === 0) break;
      const next = (await excerpts.take(Math.min(size, left))).filter(({ candidate }) => wanted.has(candidate));
      if (next.length === 0) continue;
      const logits = await reranker.score(
        question,
        next.map(({ text }) => text),
        signal,
      );
      read.push(...next.map((each, at) => ({ ...each, logit: logits[at]! })));
      // The first batch pays for downloading and loading the model, which is not the search's time.
      if (options.rerank) deadline = Math.min(deadline, performance.now() + config.settings["rerank.time_ms"]);
    }
  } catch (error) {
    signal?.throwIfAborted();
    const { message, fix } = toBrainError(error);
    notify({ type: "warning", message: `The hits were not reranked. ${message}`, fix });
  }
  return read.length > 0 ? blend(ranking.candidates, read, weights) : ranking.candidates;
}
