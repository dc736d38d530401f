/** Takes collections out of the index, with all that was derived from them. */

import { purgeCurated } from "../curate/purge.ts";
import { adoptExclusions } from "../indexing/forgotten/refuse.ts";
import { indexLock } from "../indexing/lock.ts";
import { noteDepartures } from "../indexing/moves.ts";
import { removeDocuments } from "../indexing/remove.ts";
import { deleteEntries, storedLock } from "../indexing/stored-entries.ts";
import { isOnDisk } from "../origins/nesting.ts";
import { writeSummary } from "../origins/summary.ts";
import { rememberPrivate } from "../privacy/coverage.ts";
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
  const found = await findCollections(data, names);
  const collections = found.map(({ name }) => name);
  const { files } = await store.counts({ collections });
  await rememberPrivate(workspace);
  await adoptExclusions(workspace);
  for (const collection of found) {
    const { name } = collection;
    // In this order, a crash leaves a collection that the next run indexes again, and never documents without one.
    await writeSummary(store, name, null);
    if (isOnDisk(collection)) await noteDepartures(workspace, await store.states(name));
    await removeDocuments(workspace, name);
    await cancelJobs(data, name);
    await deleteEntries(data, name);
    await purgeCurated(data, name);
    await collectionTable(data).delete(name);
  }
  await store.pruneVectors();
  return { collections, removed: files };
}
