/** What every list starts with: the notes in scope, as they are now. */
import { usageError } from "../errors.ts";
import type { View } from "../graph/notes.ts";
import { freshScope } from "../indexing/fresh.ts";
import { renewStored } from "../indexing/renew.ts";
import { hasUnreadFiles } from "../origins/freshness.ts";
import type { Filters } from "../requests.ts";
import { findCollections } from "../store/collections.ts";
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

export async function openList(
  workspace: Workspace,
  filters: ListFilters,
  reach?: { withEnded?: boolean },
): Promise<View & Pick<Listed, "pending"> & { isWalked?: boolean }> {
  const { limit = 1, offset = 0, signal } = filters;
  if (!(Number.isInteger(limit) && limit > 0))
    throw usageError(`The limit must be a whole number from 1, not ${limit}.`);
  if (!(Number.isInteger(offset) && offset >= 0)) throw usageError(`The offset must be a whole number, not ${offset}.`);
  const { config, store } = workspace;
  const settings = { ...config.settings, "fresh.budget_ms": config.settings["fresh.budget_ms"] * BUDGET_FACTOR };
  const pending = { files: 0 };
  for (const collection of await findCollections(workspace.data, filters.collections)) {
    if (collection.kind === "stored") pending.files += await renewStored(workspace, collection, signal);
  }
  const patient = { ...workspace, config: { ...config, settings } };
  const { scope, collections, pendingFiles, isWalked } = await freshScope(patient, filters, reach);
  pending.files += pendingFiles;
  if (scope.hidePrivate && (pendingFiles > 0 || (await hasUnreadFiles(workspace, collections)))) {
    // A count names no note that could be checked on its way out, and what is pending may be a private mark.
    const { openNotes } = await import("../privacy/open-notes.ts");
    scope.notes = [...(await openNotes(workspace, await store.documents(scope))).values()];
  }
  return { store, scope, collections, pending, isWalked };
}

export function pageOf<T>(all: T[], { limit = all.length, offset = 0 }: ListFilters): T[] {
  return all.slice(offset, offset + limit);
}
