/** Whether a document is still what its origin says. Every search runs this, so all but a `stat` loads on demand. */

import { accessSync, constants, existsSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { errorCode } from "../errors.ts";
import type { Collection } from "../store/collections.ts";
import { locationOf } from "../store/collections.ts";
import type { DocumentState, StoredDocument } from "../store/documents.ts";
import type { Workspace } from "../store/workspace.ts";
import { dependsOnLists, isEvicted, stampOf, withLists } from "./stamp.ts";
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
  const containers = new Map<string, Promise<DocumentState | undefined>>();
  const containerOf = ({ collection, path }: StoredDocument): Promise<DocumentState | undefined> =>
    containers.getOrInsertComputed(
      `${collection}/${path}`,
      async () => (await workspace.store.states(collection, [path]))[0],
    );
  for (const document of documents) {
    const collection = collections.find(({ name }) => name === document.collection);
    if (document.origin !== "file") verdicts.set(document.id, document.origin === "url" ? "stale" : "fresh");
    else {
      const file = document.item ? await containerOf(document) : document;
      verdicts.set(
        document.id,
        collection && file ? await checkFile(workspace, collection, document, file) : "changed",
      );
    }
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

/** The file that was read last, since every item of a container asks about it. */
let hashed: { key: string; hash: string } | undefined;

async function hashAt({ config }: Workspace, location: string, stamp: string): Promise<string> {
  if (hashed?.key === `${location} ${stamp}`) return hashed.hash;
  const [{ readContent }, { contentHash }] = await Promise.all([
    import("./read-file.ts"),
    import("./pipeline-version.ts"),
  ]);
  const content = readContent(location, config.settings);
  hashed = { key: `${location} ${content.stamp}`, hash: contentHash(content.bytes) };
  return hashed.hash;
}

/** `file` is the document itself, or the container of an item. An item that is still at its place stands, whatever else changed. */
async function checkFile(
  workspace: Workspace,
  collection: Collection,
  document: StoredDocument,
  file: DocumentState,
): Promise<Freshness> {
  const location = locationOf(collection, document.path);
  if (location === null) return "fresh";
  if (!workspace.config.settings["database.read_folders"]) return "stale";
  try {
    const stats = withLists(location, statSync(location));
    if (stampOf(stats) === file.stamp) return "fresh";
    if (document.item && dependsOnLists(location)) return "changed";
    const hasPlace = document.item !== undefined && document.stamp !== "";
    if (!stats.isFile() || (!hasPlace && stats.size !== Number.parseInt(file.stamp, 10))) return "changed";
    if (isEvicted(stats, workspace.config)) return "stale";
    if (hasPlace) return (await import("./item-place.ts")).isAtItsPlace(location, document) ? "fresh" : "changed";
    return (await hashAt(workspace, location, stampOf(stats))) === file.hash ? "fresh" : "changed";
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
