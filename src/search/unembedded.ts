/** What a search does about passages that have no vector yet. Loaded only when there are some. */

import { toBrainError } from "../errors.ts";
import { embedInBackground, embedPending } from "../indexing/embed.ts";
import { callHost } from "../ipc/call.ts";
import { callRunningHost } from "../ipc/client.ts";
import { isUnfinished } from "../ipc/protocol.ts";
import { openEmbedder } from "../models/embedder.ts";
import type { SearchOptions } from "../requests.ts";
import { privacyRules } from "../scope/scope.ts";
import type { Config } from "../settings/config.ts";
import { isInMemory } from "../store/open.ts";
import type { Workspace } from "../store/workspace.ts";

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
  const isRemote = embedder !== null && (await openEmbedder(workspace, embedder)).remote;
  let count = isRemote
    ? await store.countUnembedded(embedder, collections, await privacyRules(workspace))
    : backlog.count;
  if (count > 0 && embedder && retrieval !== "keyword")
    count = await embedSome(workspace, { ...backlog, count }, signal);
  if (count > 0) await resumeEmbedding(config, signal);
  return count;
}

/** Starts a host if the last one ended in mid-embedding. One that runs goes on by itself, or has a failure to show. */
async function resumeEmbedding(config: Config, signal?: AbortSignal): Promise<void> {
  try {
    if (!isUnfinished(config) || (await callRunningHost({ config }, "status", null, { signal }))) return;
    await callHost({ config }, "embedRest", null, { signal });
  } catch {
    // The search can do without, and reports the passages as pending.
    signal?.throwIfAborted();
  }
}
