/** Forgotten follows the note: its file stays out of the index wherever it is moved, and whichever collection reaches it. */

import { basename } from "node:path";
import { MAIL_LABEL } from "../../document/mail.ts";
import { Unreadable } from "../../formats/unreadable.ts";
import { itemLocation, locator } from "../../origins/identity.ts";
import { pathOfPattern } from "../../origins/nesting.ts";
import { type Collection, findCollections } from "../../store/collections.ts";
import type { NewDocument } from "../../store/documents.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { PlannedFile } from "../plan.ts";

/** Each throws `Unreadable` for a forgotten note: the first before its file is opened, the second once it is parsed. */
export type ForgottenTest = {
  refusePlace(path: string): Promise<void>;
  refuseText(document: NewDocument, isIndexed: boolean): Promise<void>;
  /** For a container that is new to the index. */
  refuseBytes(path: string, hash: string): Promise<void>;
  /** The ids of the items that stay out of every container. */
  items: Set<string>;
  /** Whether this item was forgotten though it is not among those: it has a copy that stays, or has a new id. */
  isForgottenItem(document: NewDocument, isIndexed: boolean): Promise<boolean>;
  /** What forgotten messages were looked up by, as `MAIL_LABEL` writes it. */
  labels: Set<string>;
};

/** Its code is that of any other file that the user keeps out. */
export const FORGOTTEN = { code: "excluded", reason: "was forgotten; brain forget --undo brings it back" };

/** Null when nothing was ever forgotten, which costs one look-up to tell. Needs the index lock. */
export async function forgottenTest(
  workspace: Workspace,
  collection: Collection,
  files: PlannedFile[],
): Promise<ForgottenTest | null> {
  const { data, notify } = workspace;
  if ((await data.table("forgotten-notes").list({ limit: 1 })).length === 0) return null;
  const locate = locator([collection]);
  const locationOf = (path: string): string => locate({ collection: collection.name, path });
  const placed = files.map((file) => ({ ...file, location: locationOf(file.path) }));
  const tests = await (await import("./recognise.ts")).recogniser(workspace, collection, placed);
  let isTold = false;
  const refuse = (path: string): never => {
    const fix = `to bring it back: brain forget --undo ${JSON.stringify(locationOf(path))}`;
    if (!isTold) notify({ type: "info", message: `${basename(path)} was left out, since you had it forgotten.`, fix });
    isTold = true;
    throw new Unreadable(FORGOTTEN.code, FORGOTTEN.reason);
  };
  return {
    items: tests.keys,
    labels: new Set(tests.keys.values().flatMap((key) => [key, MAIL_LABEL.is(key)])),
    async isForgottenItem(document, isIndexed) {
      const location = itemLocation(locationOf(document.path), document.item);
      return tests.isNamed(location) || (!document.mail && tests.isForgottenText(location, document, isIndexed));
    },
    async refuseBytes(path, hash) {
      if (await tests.isForgottenBytes(locationOf(path), hash)) refuse(path);
    },
    async refusePlace(path) {
      if (await tests.isForgottenPlace(locationOf(path))) refuse(path);
    },
    async refuseText(document, isIndexed) {
      if (await tests.isForgottenText(locationOf(document.path), document, isIndexed)) refuse(document.path);
    },
  };
}

/**
 * Format 1 kept nothing of a forgotten note but the exclusion of its exact path. Those are taken for forgotten once,
 * before anything can be added, moved or removed.
 */
export async function adoptExclusions(workspace: Workspace): Promise<void> {
  const flags = workspace.data.table<boolean>("privacy");
  if (!workspace.config.settings["database.read_folders"] || (await flags.get("exclusions-adopted"))) return;
  const all = await findCollections(workspace.data);
  const locate = locator(all);
  const locations = all.flatMap(({ name, exclude }) =>
    exclude.flatMap((pattern) => {
      const path = pathOfPattern(pattern);
      return path ? locate({ collection: name, path }) : [];
    }),
  );
  if (locations.length > 0) await (await import("./remember.ts")).rememberForgotten(workspace, locations);
  await flags.put("exclusions-adopted", true);
}
