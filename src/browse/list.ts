/** What every list starts with: the notes in scope, as they are now. */
import { usageError } from "../errors.ts";
import type { View } from "../graph/notes.ts";
import { catchUp } from "../indexing/fresh.ts";
import { renewStored } from "../indexing/renew.ts";
import type { Filters } from "../requests.ts";
import { resolveScope } from "../scope/scope.ts";
import type { Workspace } from "../store/workspace.ts";

export type ListFilters = Filters & { limit?: number; offset?: number; signal?: AbortSignal };

export type Listed = {
  /** How many there are, before `limit` and `offset`. */
  total: number;
  /** Files that are not indexed yet, or not since they changed. */
  pending: { files: number };
};

/** A search may miss a note and still be useful. A list that misses one is wrong, so it may take longer to catch up. */
const BUDGET_FACTOR = 20;

export async function openList(workspace: Workspace, filters: ListFilters): Promise<View & Pick<Listed, "pending">> {
  const { limit = 1, offset = 0, signal } = filters;
  if (!(Number.isInteger(limit) && limit > 0))
    throw usageError(`The limit must be a whole number from 1, not ${limit}.`);
  if (!(Number.isInteger(offset) && offset >= 0)) throw usageError(`The offset must be a whole number, not ${offset}.`);
  const { config, store } = workspace;
  const settings = { ...config.settings, "fresh.budget_ms": config.settings["fresh.budget_ms"] * BUDGET_FACTOR };
  const { scope, collections } = await resolveScope(workspace, filters);
  const { pendingFiles } = await catchUp({ ...workspace, config: { ...config, settings } }, collections, signal);
  const pending = { files: pendingFiles };
  for (const collection of collections.filter(({ kind }) => kind === "stored")) {
    pending.files += await renewStored(workspace, collection, signal);
  }
  if (scope.hidePrivate && pendingFiles > 0) {
    // A count names no note that could be checked on its way out, and what is pending may be a private mark.
    const { openNotes } = await import("../privacy/open-notes.ts");
    scope.notes = [...(await openNotes(workspace, await store.documents(scope))).values()];
  }
  return { store, scope, collections, pending };
}

export function pageOf<T>(all: T[], { limit = all.length, offset = 0 }: ListFilters): T[] {
  return all.slice(offset, offset + limit);
}
