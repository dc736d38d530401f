/** Adding and listing collections. */

import { type Collection, collectionTable, findCollections } from "../store/collections.ts";
import type { Counts } from "../store/store.ts";
import type { Workspace } from "../store/workspace.ts";
import { adoptSettings } from "./adopt.ts";
import type { ShownCollection } from "./describe.ts";
import { describeSource, overlaps, type SourceOptions, shownCollection } from "./describe.ts";
import { indexLock } from "./lock.ts";
import type { IndexOptions, Tally } from "./options.ts";
import { finishUpdate, type IndexResult, updateIndex } from "./update.ts";

export type AddOptions = SourceOptions & Pick<IndexOptions, "background" | "signal">;
export type CollectionInfo = ShownCollection & Counts;
export type AddResult = IndexResult & { collection: CollectionInfo };

/** Adds a folder, a file or an address as a collection and indexes it. Adding it again changes its options. */
export async function addSource(workspace: Workspace, pathOrUrl: string, options: AddOptions = {}): Promise<AddResult> {
  const { data } = workspace;
  const { background, signal } = options;
  await adoptSettings(workspace);
  const { collection, fetched, rebuild } = await register(workspace, pathOrUrl, options);
  const neighbours = (await findCollections(data)).filter((other) => overlaps(collection, other));
  const collections = [collection, ...neighbours].map(({ name }) => name);
  const update: IndexOptions = {
    collections,
    embed: options.embed === false ? false : undefined,
    rebuild,
    background,
    signal,
  };
  const result = fetched
    ? await finishUpdate(
        workspace,
        {
          collections,
          added: fetched.added,
          updated: fetched.updated,
          removed: 0,
          skipped: [],
          partial: [],
          leftOut: [],
          stale: [],
        },
        update,
      )
    : await updateIndex(workspace, update);
  return { collection: await infoOf(workspace, collection), ...result };
}

/** Under the lock, so that two folders of one name that are added at once do not both take it. */
export async function register(
  workspace: Workspace,
  source: string,
  options: AddOptions & {
    /** Points the named collection at `source`, even if its present folder is still there. */
    hasMoved?: boolean;
  },
): Promise<{ collection: Collection; fetched?: Tally; rebuild?: boolean }> {
  const { config, data } = workspace;
  await using _lock = await indexLock(workspace, options.signal);
  const all = await findCollections(data);
  const placed = all.map((each) => (options.hasMoved && each.name === options.name ? { ...each, root: source } : each));
  const collection = describeSource(config, source, options, placed);
  const oldRoot = all.find(({ name }) => name === collection.name)?.root;
  if (oldRoot && oldRoot !== collection.root)
    await (await import("./forgotten/recognise.ts")).followRoot(workspace, oldRoot, collection.root!);
  await collectionTable(data).put(collection.name, collection);
  // Mail that was read without its attachments has not changed, and must be read again all the same.
  const rebuild = all.some(
    ({ name, formats }) => name === collection.name && formats.length !== collection.formats.length,
  );
  if (collection.kind !== "url") return { collection, rebuild };
  // An address that cannot be read even once is most likely mistyped, and is not kept.
  try {
    const { refreshUrl } = await import("./url.ts");
    return { collection, fetched: await refreshUrl(workspace, collection, { signal: options.signal }) };
  } catch (error) {
    if (!all.some(({ name }) => name === collection.name)) await collectionTable(data).delete(collection.name);
    throw error;
  }
}

async function infoOf({ store }: Workspace, collection: Collection): Promise<CollectionInfo> {
  return { ...shownCollection(collection), ...(await store.counts({ collections: [collection.name] })) };
}

export async function listCollections(workspace: Workspace): Promise<{ collections: CollectionInfo[] }> {
  return {
    collections: await Promise.all((await findCollections(workspace.data)).map((each) => infoOf(workspace, each))),
  };
}

/** Throws what adding any of these would throw before it reads a file. */
export async function checkSources(
  { config, data }: Workspace,
  sources: string[],
  options: SourceOptions,
): Promise<void> {
  const all = await findCollections(data);
  for (const source of sources) describeSource(config, source, options, all);
}
