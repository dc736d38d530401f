/** Lets a cross-encoder, which reads query and passage together, reorder the best candidates. */

import { headed, readableText, unitsOf } from "../../document/units.ts";
import { toBrainError } from "../../errors.ts";
import type { Reranker } from "../../models/model.ts";
import { openInstalledSmallReranker, openReranker } from "../../models/reranker.ts";
import { releasable } from "../../privacy/outbound.ts";
import { redactedStore } from "../../privacy/redacted-store.ts";
import type { SearchOptions } from "../../requests.ts";
import type { Store } from "../../store/store.ts";
import type { Workspace } from "../../store/workspace.ts";
import { sigmoid, weightedSum } from "../../vectors/linear.ts";
import { understands } from "../query/embedding.ts";
import { type Candidate, rescored } from "../retrieve/candidates.ts";
import { byScore } from "./fuse.ts";
import type { Ranking } from "./rank.ts";
import { READING } from "./reading.fitted.ts";

/** How many are read by default, which takes about half a second on two cores. */
const READ = 22;
/** The first stage's leaders are this share of those read, and the closest in meaning the rest. */
const LEADERS = 0.65;
/** With `--rerank` the clock is read after each batch of this many. */
const BATCH = 6;
/** A score is the odds against the best, to the power of one over this, so that it falls as the first stage's does. */
const TEMPERATURE = 4;

/** The one that `--rerank` asks for; else with `read` the small local one, if it is installed and knows the language. */
export async function chooseReranker(
  workspace: Workspace,
  { query, retrieval }: Ranking,
  { rerank, read }: SearchOptions,
  given?: Reranker,
): Promise<Reranker | null> {
  if (!rerank) {
    // Keyword work never needs the host.
    const reads = read && retrieval !== "keyword" && workspace.config.settings["answer.read"];
    const small = reads ? (given ?? openInstalledSmallReranker(workspace)) : null;
    return small && understands(small, query) ? small : null;
  }
  const reranker = await openReranker(workspace, { download: true });
  if (understands(reranker, query)) return reranker;
  const message = `${reranker.id} knows only English, so these hits were not reranked.`;
  workspace.notify({ type: "info", message, fix: "brain models use multilingual" });
  return null;
}

function shortlist(ranked: Candidate[], count: number): Candidate[] {
  const closest = ranked.filter(({ vectorScore }) => vectorScore > 0).sort((a, b) => b.vectorScore - a.vectorScore);
  const leaders = ranked.slice(0, Math.ceil(LEADERS * count));
  return [...new Set([...leaders, ...closest.slice(0, count / 2), ...ranked.slice(0, count)])].slice(0, count);
}

async function inputsOf(store: Store, candidates: Candidate[]): Promise<string[]> {
  const passages = new Map((await store.passages(candidates.map(({ id }) => id))).map((each) => [each.id, each]));
  const ids = [...new Set(candidates.map(({ document }) => document.id))];
  const [texts, blocks] = [await store.texts(ids), await store.blocks(ids)];
  // A candidate's own title may have a secret that this view of the index hides.
  const titles = new Map((await store.documentsById(ids, {})).map(({ id, title }) => [id, title]));
  return candidates.map(({ id, document }) => {
    const passage = passages.get(id);
    const units = passage
      ? unitsOf({ text: texts.get(document.id) ?? "", blocks: blocks.get(document.id) ?? [] }, passage)
      : [];
    return headed([titles.get(document.id) ?? "", passage?.heading ?? "", units[0]?.parent ?? ""], readableText(units));
  });
}

/** A passage that was not read is taken to be as bad as the worst that was. */
function blend(ranked: Candidate[], logits: Map<Candidate, number>): Candidate[] {
  const worst = Math.min(...logits.values());
  const features = ranked.map((candidate) => ({
    ...candidate.signals,
    firstStage: candidate.score / ranked[0]!.score,
    logit: logits.get(candidate) ?? worst,
  }));
  const sums = features.map((each) => weightedSum(READING, each));
  const best = sums.reduce((most, each) => Math.max(most, each));
  const blended = ranked.map((candidate, at) => {
    const { firstStage, logit } = features[at]!;
    const signals: Candidate["signals"] = logits.has(candidate) ? { firstStage, logit, rerank: sigmoid(logit) } : {};
    return rescored(candidate, Math.exp((sums[at]! - best) / TEMPERATURE), signals);
  });
  return blended.sort(byScore);
}

/** Reads from the top down until `rerank.time_ms` is spent. A reranker that fails leaves the order as it was. */
export async function rerank(
  workspace: Workspace,
  reranker: Reranker,
  question: string,
  ranked: Candidate[],
  options: SearchOptions,
): Promise<Candidate[]> {
  const { store, config, notify } = workspace;
  const { signal } = options;
  let top = shortlist(ranked, options.rerank ? config.settings["rerank.passages"] : READ);
  if (reranker.remote) top = await releasable(workspace, { to: reranker.id, purpose: "rerank" }, top);
  const inputs = await inputsOf(reranker.remote ? redactedStore(store, false) : store, top);
  const logits: number[] = [];
  try {
    let deadline = Number.POSITIVE_INFINITY;
    while (logits.length < inputs.length && performance.now() < deadline) {
      const size = options.rerank ? BATCH : READ;
      logits.push(...(await reranker.score(question, inputs.slice(logits.length, logits.length + size), signal)));
      // The first batch pays for downloading and loading the model, which is not the search's time.
      deadline = Math.min(deadline, performance.now() + config.settings["rerank.time_ms"]);
    }
  } catch (error) {
    signal?.throwIfAborted();
    const { message, fix } = toBrainError(error);
    notify({ type: "warning", message: `The hits were not reranked. ${message}`, fix });
  }
  return logits.length > 0 ? blend(ranked, new Map(logits.map((logit, at) => [top[at]!, logit]))) : ranked;
}
