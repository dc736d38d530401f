/**
 * Private follows the note. What a rule covers is remembered, and every note that is indexed later is compared with it.
 * Ids only grow, so the notes up to one id are judged and those after it are not.
 */

import { toBrainError } from "../../errors.ts";
import { type Collection, findCollections } from "../../store/collections.ts";
import type { StoredDocument } from "../../store/documents.ts";
import { shortHash } from "../../store/keys.ts";
import { resolveRules } from "../places.ts";
import { isPlaceRule, type PrivateRule, revisionOfMemory, ruleId } from "../rules.ts";
import { wordingOf } from "./fingerprint.ts";
import { followedFolder, liftOf, matchesOf, rulesOf, sourcesOf, union } from "./lineage.ts";
import { Memory } from "./remembered.ts";
import { type Caller, type Followers, type Judged, runRound } from "./verdicts.ts";

/** It changes when any caller finds a follower, which the others may have had no way to tell. */
const NEWS = "followers-found";

/** How often the memory was written. The index has a higher count once the data file was deleted, or is an older one. */
const WRITES = "memory-writes";

/**
 * Judges the notes that were indexed since the last call. Usually there are none, and it reads no document. `mustSave` is
 * for a caller that is about to remove documents, which may be all that is left to tell a private note by.
 */
export async function followPrivate(
  caller: Caller,
  inForce: PrivateRule[],
  all: Collection[],
  mustSave = false,
): Promise<Followers> {
  const [store, data] = [caller.store.unredacted ?? caller.store, caller.data];
  const rules = inForce.filter(isPlaceRule);
  // Callers with different rules keep their verdicts apart, as does a server that cannot see the files.
  const key = `followers:${shortHash(String([caller.config.settings["database.read_folders"], ...union(rules.map(ruleId))]))}`;
  const places = all.map(({ name, root, formerNames, followLinks }) => [name, root, formerNames, followLinks]);
  const basis = shortHash(JSON.stringify([places, await revisionOfMemory(data)]));
  const saved = await store.meta<Judged>(key);
  const counts = data.table<number>("privacy");
  let writes = (await counts.get(WRITES)) ?? 0;
  const lost = saved && saved.writes > writes ? saved.notes : undefined;
  const earlier = saved?.basis === basis && !lost ? saved : { lastId: 0, wholeAt: saved?.wholeAt ?? 0, lost };
  const news = await store.meta<string>(NEWS);
  const isSame = earlier === saved && saved.news === news && (await store.statistics()).documents === saved.documents;
  if (isSame && (await store.countDocuments({ idAfter: saved.lastId })) === 0) return saved;
  const { judged, memory } = await runRound({ store, data }, rules, all, earlier);
  try {
    const written = await memory.write(data, "private");
    if (written.length > 0) writes = (await counts.update(WRITES, (old) => (old ?? 0) + 1))!;
    const hasNews = written.some(({ state }) => state === "followed");
    const latest = hasNews ? crypto.randomUUID() : news;
    if (hasNews) await store.setMeta(NEWS, latest);
    await store.setMeta(key, { ...judged, basis, writes, news: latest });
  } catch (error) {
    // An index that cannot be written can still be searched.
    if (mustSave || !["disk-full", "access-denied"].includes(toBrainError(error).code)) throw error;
  }
  return judged;
}

/** Tells whether a file or a text that is not indexed as it stands came from a private place. */
export async function followerTest(
  caller: Caller,
  rules: PrivateRule[],
  all: Collection[],
): Promise<(location: string, text?: string, key?: string) => boolean> {
  await followPrivate(caller, rules, all);
  const [memory, inForce] = [await Memory.read(caller.data, "private"), rules.map(ruleId)];
  return (location, text = "", key = undefined) => {
    const seen = { ...wordingOf(text), location, hash: "", key };
    const folder = liftOf(memory, location) ? null : followedFolder(memory, location, inForce);
    const sources = [...sourcesOf(memory, seen, () => false), ...matchesOf(memory, seen).map(({ source }) => source)];
    return rulesOf(sources, inForce).length > 0 || Boolean(folder?.rules.length);
  };
}

/** The indexed notes that are private only for where they came from, with the rules that they follow. */
export async function followersOf(
  caller: Caller,
  rules: PrivateRule[],
): Promise<{ document: StoredDocument; rules: string[] }[]> {
  if (!rules.some(isPlaceRule)) return [];
  const all = await findCollections(caller.data);
  const followed = new Map((await followPrivate(caller, rules, all)).notes);
  const documents = await caller.store.documents({
    onlyPrivate: { tags: [], paths: [], collections: [], ids: [...followed.keys()] },
    hidePrivate: resolveRules(rules, all),
  });
  return documents.map((document) => ({ document, rules: followed.get(document.id)! }));
}
