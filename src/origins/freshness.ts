/** Whether a document is still what its origin says. Every search runs this, so all but a `stat` loads on demand. */

import { existsSync, statSync } from "node:fs";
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
