/** Which notes are private: by their marks, by the places that the rules name, and by where they came from. */

import { existsSync } from "node:fs";
import { asLocated } from "../origins/identity.ts";
import type { Config } from "../settings/config.ts";
import { findCollections } from "../store/collections.ts";
import { tagKey } from "../store/keys.ts";
import type { Workspace } from "../store/workspace.ts";
import type { Marks } from "./marks.ts";
import { namesLocation, type PrivacyRules, resolveRules } from "./places.ts";
import { isPlaceRule, lastKnownRules, type PrivateRule, rulesInForce } from "./rules.ts";

export { isPrivatePlace, type PrivacyRules, resolveRules } from "./places.ts";

type Caller = Pick<Workspace, "config" | "data" | "store">;

/**
 * The rules as they are at this moment. Do not keep the result: a server or a job must see the next change, and a note
 * that is indexed later may be a private one that has moved, so it is hidden.
 */
export async function privacyOf(caller: Caller): Promise<PrivacyRules> {
  const [rules, all] = [await rulesInForce(caller), await findCollections(caller.data)];
  if (!rules.some(isPlaceRule)) return resolveRules(rules, all);
  const { notes, folders, lastId } = await (await import("./follow/followers.ts")).followPrivate(caller, rules, all);
  return { ...resolveRules(rules, all), ids: notes.map(([id]) => id), unjudgedAfter: lastId, folders };
}

/** Once for each index. */
async function adoptWholeFiles(caller: Caller): Promise<void> {
  if (await caller.store.meta("whole-files-adopted")) return;
  await (await import("./whole-files.ts")).keepWholeFilesPrivate(caller);
  await caller.store.setMeta("whole-files-adopted", true);
}

/** Call it before documents are replaced or removed, and after. */
export async function rememberPrivate(caller: Caller): Promise<void> {
  await adoptWholeFiles(caller);
  const rules = await lastKnownRules(caller);
  if (!rules.some(isPlaceRule)) return;
  await (await import("./follow/followers.ts")).followPrivate(caller, rules, await findCollections(caller.data), true);
}

/** Whether a note says that it is private, or has a private tag. */
export function isPrivateNote(rules: PrivacyRules, note: Partial<Marks>): boolean {
  const isPrivateTag = (tag: string): boolean =>
    rules.tags.some((each) => `${tagKey(tag)}/`.startsWith(`${tagKey(each)}/`));
  return note.private === true || [...(note.tags ?? []), ...(note.marks ?? [])].some(isPrivateTag);
}

/** Whether a file, an address or piped text that is not indexed as it stands is private. `key` is an item's id. */
export type Covers = (location: string | undefined, text?: string, key?: string) => boolean;

export async function coversOf(caller: Caller): Promise<Covers> {
  const [rules, all] = [await rulesInForce(caller), await findCollections(caller.data)];
  if (!rules.some(isPlaceRule)) return () => false;
  const follows = await (await import("./follow/followers.ts")).followerTest(caller, rules, all);
  return (location, text, key) =>
    (location !== undefined && namesLocation(rules, location, all)) ||
    follows(location ? asLocated(all, location) : "", text, key);
}

/** For text that is read past the index: the index's rules, and what they cover. */
export async function privateSources(config: Config): Promise<{ rules: PrivateRule[]; covers: Covers }> {
  const { inMemory, openWorkspace } = await import("../store/open.ts");
  // Creates no index where there is none.
  const hasIndex = config.settings["database.url"] || existsSync(config.paths.data);
  await using workspace = await openWorkspace(hasIndex ? config : inMemory(config));
  await adoptWholeFiles(workspace);
  return { rules: await rulesInForce(workspace), covers: await coversOf(workspace) };
}
