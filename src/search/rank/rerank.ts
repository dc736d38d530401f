/** Lets a cross-encoder, which reads query and passage together, reorder the best candidates. */

import { toBrainError } from "../../errors.ts";
import { releasable } from "../../indexing/outbound.ts";
import { openReranker } from "../../models/reranker.ts";
import { embeddingInput, searchTextOf } from "../../store/prepare.ts";
import type { Store } from "../../store/store.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { AnalysedQuery } from "../query/analyse.ts";
import { understands } from "../query/embedding.ts";
import { WEIGHTS } from "../query/weights.ts";
import type { Candidate } from "../retrieve/candidates.ts";
import { rescored } from "../retrieve/candidates.ts";
import { byScore } from "./fuse.ts";

const BATCH = 6;

async function inputsOf(store: Store, candidates: Candidate[]): Promise<string[]> {
  const passages = new Map((await store.passages(candidates.map(({ id }) => id))).map((each) => [each.id, each]));
  const texts = await store.texts(candidates.map(({ document }) => document.id));
  return candidates.map(({ id, document }) => {
    const passage = passages.get(id);
    const text = passage ? searchTextOf(passage, texts.get(document.id) ?? "") : "";
    return embeddingInput(document.title, passage?.heading ?? "", text);
  });
}

/** The reranked keep the range of scores that they had, so that they stay above those that were not read. */
function blend(read: Candidate[], logits: number[]): Candidate[] {
  const [best, worst] = [read[0]!.score, read.at(-1)!.score];
  const top = Math.max(...logits);
  return read.map((candidate, at) => {
    const judged = Math.max(0, 1 + (logits[at]! - top) / WEIGHTS.rerankRange);
    const score = (1 - WEIGHTS.rerank) * candidate.score + WEIGHTS.rerank * (worst + (best - worst) * judged);
    return rescored(candidate, score, { rerank: 1 / (1 + Math.exp(-logits[at]!)) });
  });
}

/** Reads from the top down until `rerank.time_ms` is spent. A reranker that fails leaves the order as it was. */
export async function rerank(
  workspace: Workspace,
  query: AnalysedQuery,
  ranked: Candidate[],
  signal?: AbortSignal,
): Promise<Candidate[]> {
  const { store, config, notify } = workspace;
  const reranker = openReranker(workspace, { download: true });
  if (!understands(reranker, query)) {
    const message = `${reranker.id} knows only English, so these hits were not reranked.`;
    notify({ type: "info", message, fix: "brain models use multilingual" });
    return ranked;
  }
  let top = ranked.slice(0, config.settings["rerank.passages"]);
  if (reranker.remote) top = await releasable(workspace, { to: reranker.id, purpose: "rerank" }, top);
  const inputs = await inputsOf(store, top);
  const logits: number[] = [];
  try {
    let deadline = Number.POSITIVE_INFINITY;
    while (logits.length < inputs.length && performance.now() < deadline) {
      logits.push(...(await reranker.score(query.text, inputs.slice(logits.length, logits.length + BATCH), signal)));
      // The first batch pays for downloading and loading the model, which is not the search's time.
      deadline = Math.min(deadline, performance.now() + config.settings["rerank.time_ms"]);
    }
  } catch (error) {
    signal?.throwIfAborted();
    const { message, fix } = toBrainError(error);
    notify({ type: "warning", message: `The hits were not reranked. ${message}`, fix });
  }
  if (logits.length === 0) return ranked;
  const read = top.slice(0, logits.length);
  return [...blend(read, logits), ...ranked.filter((candidate) => !read.includes(candidate))].sort(byScore);
}
