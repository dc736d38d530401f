/** Takes collections out of the index, with all that was derived from them. */

import { purgeCurated } from "../curate/purge.ts";
import { indexLock } from "../indexing/lock.ts";
import { deleteEntries, storedLock } from "../indexing/stored-entries.ts";
import { writeSummary } from "../origins/summary.ts";
import { collectionTable, findCollections } from "../store/collections.ts";
import type { Workspace } from "../store/workspace.ts";
import { cancelJobs } from "./uploads/queue.ts";

/** `removed` counts documents. */
export type RemoveResult = { collections: string[]; removed: number };

/** Without names, all of them. Their files are not touched. */
export async function removeCollections(
  workspace: Workspace,
  names?: string[],
  signal?: AbortSignal,
): Promise<RemoveResult> {
  const { data, store } = workspace;
  await using _lock = await indexLock(workspace, signal);
  await using _stored = await storedLock(workspace, signal);
  const collections = (await findCollections(data, names)).map(({ name }) => name);
  const { files } = await store.counts({ collections });
  for (const name of collections) {
    // In this order, a crash leaves a collection that the next run indexes again, and never documents without one.
    await writeSummary(store, name, null);
    await store.removeDocuments(name);
    await cancelJobs(data, name);
    await deleteEntries(data, name);
    await purgeCurated(data, name);
    await collectionTable(data).delete(name);
  }
  await store.pruneVectors();
  return { collections, removed: files };
}
