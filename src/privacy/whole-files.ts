/**
 * An earlier version indexed a mailbox or an export as one document, which one marked message made private. Its owner
 * may rely on that, so the file stays private by a saved rule when it is split, until `brain lift` ends the rule.
 */

import { inodeOf, locator } from "../origins/identity.ts";
import { isReadByThisVersion } from "../origins/pipeline-version.ts";
import { toLiteral } from "../platform/glob.ts";
import { findCollections } from "../store/collections.ts";
import type { DocumentState, FileName } from "../store/documents.ts";
import type { Workspace } from "../store/workspace.ts";
import { resolveRules } from "./places.ts";
import { isPlaceRule, lastKnownRules, type PrivateRule, saveRules } from "./rules.ts";

type Caller = Pick<Workspace, "config" | "data" | "store">;

/** Those of these documents that an earlier version indexed, and that are private by what they say. */
export async function markedAsWhole(caller: Caller, states: DocumentState[]): Promise<DocumentState[]> {
  const notes = states.filter((each) => !isReadByThisVersion(each));
  if (notes.length === 0) return [];
  const byTag = (await lastKnownRules(caller)).filter((rule) => !isPlaceRule(rule));
  return caller.store.documents({ notes, areItems: false, onlyPrivate: resolveRules(byTag, []) });
}

/** Whether a file is one of these, under its old name or a new one. */
export function isAmong(marked: DocumentState[]): (file: { path: string; ino: number }) => boolean {
  const [paths, inodes] = [new Set(marked.map(({ path }) => path)), new Set(marked.map(({ stamp }) => inodeOf(stamp)))];
  return ({ path, ino }) => paths.has(path) || inodes.has(ino);
}

/** Call it before the file's items are stored. */
export async function keepPrivate(workspace: Workspace, file: FileName): Promise<void> {
  const location = locator(await findCollections(workspace.data))(file);
  const name = `${file.collection}/${file.path}`;
  const value = toLiteral(location.startsWith("/") ? location : name);
  const rule: PrivateRule = { key: "private.paths", value, file: null, keeps: location };
  await saveRules(workspace, [rule]);
  workspace.notify({
    type: "info",
    message: `${name} was private as a whole, and stays so. Each of its items can now be private by itself.`,
    fix: `to open those that are not marked: brain lift ${JSON.stringify(name)}`,
  });
}

export async function keepPrivateIfMarked(workspace: Workspace, known: DocumentState): Promise<void> {
  if ((await markedAsWhole(workspace, [known])).length > 0) await keepPrivate(workspace, known);
}
