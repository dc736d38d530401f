import { BrainError } from "../../errors.ts";
import { indexLock } from "../../indexing/lock.ts";
import { updateIndex } from "../../indexing/update.ts";
import { collectionTable } from "../../store/collections.ts";
import type { Workspace } from "../../store/workspace.ts";
import { canTakeOver, goIndexPath, takeoverTable } from "./first-use.ts";
import { readGoCollections } from "./go-index.ts";

/** Adds the Go index's collections, indexes their keywords, and says so. Returns their names. */
export async function takeOver(workspace: Workspace, signal?: AbortSignal): Promise<string[]> {
  const collections = await register(workspace, signal);
  if (collections.length === 0) return [];
  // Vectors may need a download and minutes of work, which a first search should not be made to wait for.
  await updateIndex(workspace, { collections, embed: false, signal });
  workspace.notify({
    type: "info",
    message: "They can be searched by keywords. To search by meaning too: brain index",
  });
  return collections;
}

/** Remembers that the Go index has been dealt with, so that it is not offered or taken again. */
export async function closeTakeover({ config, data }: Workspace): Promise<void> {
  await takeoverTable(data).put(goIndexPath(config), { at: new Date().toISOString() });
}

async function register(workspace: Workspace, signal?: AbortSignal): Promise<string[]> {
  const { config, data, notify } = workspace;
  await using _lock = await indexLock(workspace, signal);
  if (!(await canTakeOver(workspace))) return [];
  const file = goIndexPath(config);
  if (config.env.RECALL_DB_PATH && config.index !== "default") {
    notify({ type: "warning", message: `RECALL_DB_PATH beats --index ${config.index}, so ${file} is the one read.` });
  }
  try {
    const collections = readGoCollections(config);
    for (const collection of collections) await collectionTable(data).put(collection.name, collection);
    await closeTakeover(workspace);
    const names = collections.map(({ name }) => name);
    const message = `Took over the Go brain's collections from ${file}, which is left as it is: ${names.join(", ")}.`;
    if (names.length > 0) notify({ type: "info", message });
    return names;
  } catch (error) {
    if (!(error instanceof BrainError) || error.code !== "go-index-unreadable") throw error;
    notify({ type: "warning", message: error.message, fix: error.fix });
    return [];
  }
}

/** The names of the Go brain's collections, where they can still be taken over. */
export async function offeredCollections(workspace: Workspace): Promise<string[]> {
  return (await canTakeOver(workspace)) ? readGoCollections(workspace.config).map(({ name }) => name) : [];
}
