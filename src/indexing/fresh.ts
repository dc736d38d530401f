/** Keeps searches from being behind the notes. Every search runs this, so all but a `stat` loads on demand. */
import { existsSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { errorCode } from "../errors.ts";
import { callRunningHost } from "../ipc/client.ts";
import { hostSocket } from "../ipc/protocol.ts";
import { isEvicted, stampOf } from "../origins/stamp.ts";
import { readSummary } from "../origins/summary.ts";
import { type Collection, findCollections, locationOf } from "../store/collections.ts";
import type { StoredDocument } from "../store/documents.ts";
import { isInMemory } from "../store/open.ts";
import type { Watched, Workspace } from "../store/workspace.ts";
import type { CatchUp } from "./catch-up.ts";

/** `changed`: the indexed text is not to be shown. `stale`: the origin could not be checked. */
export type Freshness = "fresh" | "changed" | "stale";

const HOST_GRACE_MS = 300;

/** Indexes new and changed notes for up to `fresh.budget_ms`, and counts those that remain. */
export async function catchUp(workspace: Workspace, collections: Collection[], signal?: AbortSignal): Promise<CatchUp> {
  const onDisk = collections.filter(({ kind }) => kind === "folder" || kind === "file");
  if (onDisk.length === 0 || !workspace.config.settings["database.read_folders"])
    return { pendingFiles: 0, changed: 0 };
  const all = await findCollections(workspace.data);
  const { listings, isBusy } = await askHost(workspace, all, signal);
  const unsure: Collection[] = [];
  for (const each of onDisk) {
    const isCurrent =
      Object.hasOwn(listings, each.name) &&
      listings[each.name] === (await readSummary(workspace.store, each.name))?.fingerprint;
    if (!isCurrent) unsure.push(each);
  }
  if (unsure.length === 0) return { pendingFiles: 0, changed: 0 };
  const { walkAndCatchUp } = await import("./catch-up.ts");
  return walkAndCatchUp(workspace, unsure, all, { mayWrite: !isBusy, signal });
}

/** A host that is absent, stuck or failing confirms nothing, and the search walks the folders itself. */
async function askHost(
  { config, watchedFingerprints }: Workspace,
  all: Collection[],
  signal: AbortSignal | undefined,
): Promise<Watched> {
  const nothing: Watched = { listings: {}, isBusy: false };
  const budget = config.settings["fresh.budget_ms"];
  try {
    if (!config.settings["fresh.watch"] || isInMemory(config)) return nothing;
    if (watchedFingerprints) return await watchedFingerprints(all);
    if (!existsSync(hostSocket(config.paths.home))) return nothing;
    const patience = AbortSignal.timeout(budget + HOST_GRACE_MS);
    return (
      (await callRunningHost({ config }, "watchedFingerprints", all, {
        signal: signal ? AbortSignal.any([signal, patience]) : patience,
      })) ?? nothing
    );
  } catch {
    signal?.throwIfAborted();
    return nothing;
  }
}

/** Checks each document against its file, by its id. */
export async function checkDocuments(
  workspace: Workspace,
  collections: Collection[],
  documents: StoredDocument[],
): Promise<Map<number, Freshness>> {
  const verdicts = new Map<number, Freshness>();
  for (const document of documents) {
    const collection = collections.find(({ name }) => name === document.collection);
    if (document.origin !== "file") verdicts.set(document.id, document.origin === "url" ? "stale" : "fresh");
    else verdicts.set(document.id, collection ? await checkFile(workspace, collection, document) : "changed");
  }
  return verdicts;
}

async function checkFile(workspace: Workspace, collection: Collection, document: StoredDocument): Promise<Freshness> {
  const location = locationOf(collection, document.path);
  if (location === null) return "fresh";
  if (!workspace.config.settings["database.read_folders"]) return "stale";
  try {
    const stats = statSync(location);
    if (stampOf(stats) === document.stamp) return "fresh";
    if (!stats.isFile() || stats.size !== Number.parseInt(document.stamp, 10)) return "changed";
    if (isEvicted(stats, workspace.config)) return "stale";
    const [{ readContent }, { contentHash }] = await Promise.all([
      import("../origins/read-file.ts"),
      import("../origins/pipeline-version.ts"),
    ]);
    return contentHash(readContent(location, workspace.config.settings).bytes) === document.hash ? "fresh" : "changed";
  } catch (error) {
    if (errorCode(error) !== "ENOENT" && errorCode(error) !== "ENOTDIR") return "stale";
    const hasPlaceholder = existsSync(join(dirname(location), `.${basename(location)}.icloud`));
    return hasPlaceholder || (await isRootAway(workspace, collection)) ? "stale" : "changed";
  }
}

async function isRootAway({ store }: Workspace, { kind, root, name }: Collection): Promise<boolean> {
  const folder = kind === "file" ? dirname(root!) : root!;
  if (!existsSync(folder)) return true;
  const last = await readSummary(store, name);
  return kind === "folder" && last !== null && last.device !== statSync(folder).dev;
}
