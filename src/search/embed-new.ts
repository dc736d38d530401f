import { toBrainError } from "../errors.ts";
import { embedInBackground, embedPending } from "../indexing/embed.ts";
import { isInMemory } from "../open.ts";
import type { Workspace } from "../workspace.ts";

/** A larger backlog would not be gone within a search's budget, and would only make every search slow. */
const FEW = 64;

/** Embeds a few new passages before a search, and leaves more to the host. Returns how many still lack a vector. */
export async function embedNew(
  workspace: Workspace,
  collections: string[],
  pending: number,
  justIndexed: boolean,
  signal?: AbortSignal,
): Promise<number> {
  const budgetMs = workspace.config.settings["fresh.budget_ms"];
  try {
    const left = pending <= FEW ? (await embedPending(workspace, { collections, budgetMs, signal })).pending : pending;
    if (left > 0 && justIndexed && !isInMemory(workspace.config)) await embedInBackground(workspace);
    return left;
  } catch (error) {
    signal?.throwIfAborted();
    // Embedding the query meets the same failure a moment later, and tells the user once.
    workspace.notify({ type: "debug", message: `New passages were not embedded. ${toBrainError(error).message}` });
    return pending;
  }
}
