/** Whether a document is still what its origin says. Every search runs this, so all but a `stat` loads on demand. */

import { accessSync, constants, existsSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { errorCode } from "../errors.ts";
import type { Collection } from "../store/collections.ts";
import { locationOf } from "../store/collections.ts";
import type { StoredDocument } from "../store/documents.ts";
import type { Workspace } from "../store/workspace.ts";
import { isEvicted, stampOf } from "./stamp.ts";
import { readSummary } from "./summary.ts";

/** `changed`: the indexed text is not to be shown. `stale`: the origin could not be checked. */
export type Freshness = "fresh" | "changed" | "stale";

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

/** Whether some of their documents may be of files that cannot be checked now. It looks at none of those. */
export async function hasUnreadFiles(workspace: Workspace, collections: Collection[]): Promise<boolean> {
  const { config, store } = workspace;
  for (const collection of config.settings["database.read_folders"] ? collections : []) {
    if (collection.kind !== "folder" && collection.kind !== "file") continue;
    try {
      accessSync(collection.root!, constants.R_OK);
    } catch {
      return true;
    }
    if ((await readSummary(store, collection.name))?.hasGaps || (await isRootAway(workspace, collection))) return true;
    if ((await store.skipped(collection.name)).some(({ code }) => code === "unreadable")) return true;
  }
  return false;
}

/**
 * Whether it is a file that should be here and could not be checked. An address, an upload, a record, and any note on a
 * server that reads no folders, can only go by its last indexing.
 */
export function isUnchecked({ config }: Workspace, { origin }: StoredDocument, verdict?: Freshness): boolean {
  return verdict === "stale" && origin === "file" && config.settings["database.read_folders"];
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
      import("./read-file.ts"),
      import("./pipeline-version.ts"),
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
