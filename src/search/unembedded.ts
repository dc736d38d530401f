/** What a search does about passages that have no vector yet. Loaded only when there are some. */
import { toBrainError } from "../errors.ts";
import { resumeEmbedding } from "../host/resume.ts";
import { embedInBackground, embedPending } from "../indexing/embed.ts";
import { openEmbedder } from "../models/embedder.ts";
import { isInMemory } from "../open.ts";
import type { SearchOptions } from "../requests.ts";
import type { Workspace } from "../workspace.ts";
import { privacyRules } from "./scope.ts";

/** A larger backlog would not be gone within a search's budget, and would only make every search slow. */
const FEW = 64;

/** `justIndexed`: this very search added some of them. */
export type Backlog = { collections: string[]; embedder: string | null; count: number; justIndexed: boolean };

async function embedSome(
  workspace: Workspace,
  { collections, count, justIndexed }: Backlog,
  signal?: AbortSignal,
): Promise<number> {
  const budgetMs = workspace.config.settings["fresh.budget_ms"];
  try {
    const left = count <= FEW ? (await embedPending(workspace, { collections, budgetMs, signal })).pending : count;
    if (left > 0 && justIndexed && !isInMemory(workspace.config)) await embedInBackground(workspace);
    return left;
  } catch (error) {
    signal?.throwIfAborted();
    // Embedding the query meets the same failure a moment later, and tells the user once.
    workspace.notify({ type: "debug", message: `New passages were not embedded. ${toBrainError(error).message}` });
    return count;
  }
}

/** Embeds a few now, and leaves more to the host. Returns how many are still pending. */
export async function workOff(
  workspace: Workspace,
  backlog: Backlog,
  { retrieval, signal }: SearchOptions,
): Promise<number> {
  const { store, config } = workspace;
  const { embedder, collections } = backlog;
  // Private passages are never sent to a remote embedder, so they are not waiting for one.
  const isRemote = embedder !== null && openEmbedder(workspace, embedder).remote;
  let count = isRemote
    ? await store.countUnembedded(embedder, collections, await privacyRules(workspace))
    : backlog.count;
  if (count > 0 && embedder && retrieval !== "keyword")
    count = await embedSome(workspace, { ...backlog, count }, signal);
  if (count > 0) await resumeEmbedding(config, signal);
  return count;
}
