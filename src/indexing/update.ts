/** Brings the index up to date with its sources: keywords first, so that search works, then vectors. */

import { BrainError } from "../errors.ts";
import { callRunningHost } from "../ipc/client.ts";
import { type Collection, collectionTable, findCollections } from "../store/collections.ts";
import { pruneFacts } from "../store/facts.ts";
import { isInMemory } from "../store/open.ts";
import type { Workspace } from "../store/workspace.ts";
import { applyPlan } from "./apply.ts";
import { expireVectors } from "./expire-vectors.ts";
import { type Embedding, finishEmbedding } from "./finish-embedding.ts";
import { type LeftOutKind, leftOutKinds } from "./left-out.ts";
import { indexLock } from "./lock.ts";
import type { IndexOptions, Tally } from "./options.ts";
import { planCollection } from "./plan.ts";
import { isNotable, type SkippedFile, skippedFiles } from "./skipped.ts";

export type IndexResult = {
  collections: string[];
  /** What the index holds for these collections now. */
  files: number;
  passages: number;
  embedded: number;
  /** What this run did, in files. */
  added: number;
  updated: number;
  removed: number;
  /** Files that would have been indexed but for a problem. Those left out by a rule are not listed. */
  skipped: SkippedFile[];
  /** Files that are indexed, but for some pages, attachments or messages. */
  partial: SkippedFile[];
  /** What a rule or the choice of formats left out, by kind, and how to include it. */
  leftOut: LeftOutKind[];
  /** Collections whose folder or address could not be reached. They stay as last indexed. */
  stale: string[];
  embedding: Embedding;
  pending: { files: number; passages: number };
};

/** `tally` is null when the source could not be reached. */
type Refreshed = { tally: Tally | null; skipped: SkippedFile[]; leftOut?: LeftOutKind[] };

export async function updateIndex(workspace: Workspace, options: IndexOptions = {}): Promise<IndexResult> {
  const { data } = workspace;
  for (const { name } of await findCollections(data, options.collections)) {
    if (options.embed) await collectionTable(data).update(name, (each) => each && { ...each, embed: true });
  }
  return finishUpdate(workspace, await updateKeywords(workspace, options), options);
}

type KeywordResult = Pick<
  IndexResult,
  "collections" | "added" | "updated" | "removed" | "skipped" | "partial" | "leftOut" | "stale"
>;

/** The second half of an update: vectors, and the figures. */
export async function finishUpdate(
  workspace: Workspace,
  keywords: KeywordResult,
  options: IndexOptions,
): Promise<IndexResult> {
  const { collections } = keywords;
  const { embedding, pending } = await finishEmbedding(workspace, collections, { ...options, mayChange: true });
  const counts = await workspace.store.counts({ collections });
  // Only a head start: a host that misses this begins to watch at the next search.
  if (!isInMemory(workspace.config))
    await callRunningHost(workspace, "watch", null, { signal: AbortSignal.timeout(1000) }).catch(() => null);
  return { ...keywords, ...counts, embedding, pending: { files: 0, passages: pending } };
}

async function updateKeywords(workspace: Workspace, options: IndexOptions): Promise<KeywordResult> {
  await using _lock = await indexLock(workspace, options.signal);
  const result: KeywordResult = {
    collections: [],
    added: 0,
    updated: 0,
    removed: 0,
    skipped: [],
    partial: [],
    leftOut: [],
    stale: [],
  };
  for (const collection of await findCollections(workspace.data, options.collections)) {
    const { tally, skipped, leftOut = [] } = await REFRESH[collection.kind](workspace, collection, options);
    result.collections.push(collection.name);
    for (const each of skipped) result[each.code === "partial" ? "partial" : "skipped"].push(each);
    result.leftOut.push(...leftOut);
    if (!tally) result.stale.push(collection.name);
    for (const key of ["added", "updated", "removed"] as const) result[key] += tally?.[key] ?? 0;
  }
  // Only now, so that a note that moved, even to another collection, has kept its vectors.
  await expireVectors(workspace.store);
  await pruneFacts(
    workspace,
    result.collections.filter((name) => !result.stale.includes(name)),
  );
  if (options.compact) {
    await workspace.store.compact();
    await workspace.data.compact();
  }
  return result;
}

const REFRESH = { folder: refreshFiles, file: refreshFiles, url: refreshAddress, stored: refreshUploads };

async function refreshAddress(workspace: Workspace, collection: Collection, options: IndexOptions): Promise<Refreshed> {
  const { refreshUrl } = await import("./url.ts");
  try {
    return { tally: await refreshUrl(workspace, collection, options), skipped: [] };
  } catch (error) {
    if (!(error instanceof BrainError)) throw error;
    workspace.notify({
      type: "warning",
      message: `${error.message} "${collection.name}" is served as last indexed.`,
      fix: error.fix,
    });
    return { tally: null, skipped: [] };
  }
}

async function refreshUploads(workspace: Workspace, collection: Collection, options: IndexOptions): Promise<Refreshed> {
  const { refreshStored } = await import("./stored-entries.ts");
  const tally = await refreshStored(workspace, collection, options);
  return { tally, skipped: skippedFiles(collection.name, [], await workspace.store.skipped(collection.name)) };
}

async function refreshFiles(workspace: Workspace, collection: Collection, options: IndexOptions): Promise<Refreshed> {
  const { notify, data, store } = workspace;
  const plan = await planCollection(workspace, collection, await findCollections(data), { retry: true, ...options });
  if ("message" in plan) {
    if (plan.code) throw new BrainError(plan.code, plan);
    notify({ type: "warning", message: plan.message, fix: plan.fix });
    return { tally: null, skipped: [] };
  }
  let done = 0;
  const task = `Indexing ${collection.name}`;
  const onFile = (): void => notify({ type: "progress", task, done: ++done, total: plan.read.length, unit: "files" });
  const tally = await applyPlan(workspace, plan, { ...options, onFile });
  const skipped = skippedFiles(collection.name, plan.listing.leftOut, await store.skipped(collection.name));
  return { tally, skipped: skipped.filter(isNotable), leftOut: leftOutKinds(collection, plan.listing) };
}
