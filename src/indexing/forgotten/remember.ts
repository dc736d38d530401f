/** Writes what `forget` was given into the memory of forgotten notes. */

import { citationName } from "../../document/citations.ts";
import { MAIL_LABEL } from "../../document/mail.ts";
import { foldersAround, itemLocation, locator, statOf } from "../../origins/identity.ts";
import { isRevision } from "../../privacy/follow/fingerprint.ts";
import { keysOf } from "../../privacy/follow/keys.ts";
import { isAt, Memory, type Remembered, type Seen, withVersion } from "../../privacy/follow/remembered.ts";
import { formAmong } from "../../privacy/follow/templates.ts";
import { templateShingles } from "../../privacy/follow/vault-templates.ts";
import { withWording } from "../../privacy/follow/wordings.ts";
import { findCollections } from "../../store/collections.ts";
import type { Workspace } from "../../store/workspace.ts";
import { entryAt, filesAt, readSeen } from "./entries.ts";

/** Of the files that are not indexed, only this many are opened. The others are told by their inodes alone. */
const MOST_OPENED = 2000;

/**
 * Remembers these files and folders, while the index still has them. What a note that stays has too, as a duplicate or a
 * template does, tells nothing: to forget one of two copies must not lose the other. Returns the names of such copies.
 */
export async function rememberForgotten(workspace: Workspace, places: string[]): Promise<string[]> {
  const { store, data } = workspace;
  const locate = locator(await findCollections(data));
  const isInside = (location: string): boolean => places.some((place) => isAt(place, location));
  const documents = (await store.documents({})).map((each) => ({
    ...each,
    location: itemLocation(locate(each), each.item),
  }));
  const { going = [], staying = [] } = Object.groupBy(documents, (each) =>
    isInside(each.location) ? "going" : "staying",
  );
  // A container is told by its bytes, and an item by its id. One that is no mail may get a new id, and is told by its text too.
  const facts = await store.facts(going.map(({ id }) => id));
  const placeOf = (each: (typeof going)[number]): string => (isInside(locate(each)) ? locate(each) : each.location);
  const notes: Seen[] = await Array.fromAsync(
    withWording(store, [
      ...going.filter(({ item }) => !item),
      ...going.filter(({ id, item }) => item && !facts.get(id)?.mail).slice(0, MOST_OPENED),
    ]),
  );
  for (const { hash, ...file } of await store.containers())
    if (isInside(locate(file))) notes.push({ location: locate(file), hash, shingles: new Set(), isBlank: false });
  const indexed = new Set(going.map(placeOf));
  const others = places.flatMap((place) => filesAt(workspace, place)).filter((location) => !indexed.has(location));
  for (const location of others.slice(0, MOST_OPENED))
    notes.push(...[(await readSeen(workspace, location)) ?? []].flat());

  const memory = await Memory.read(data, "forgotten");
  const theirs = new Set(notes.flatMap(({ shingles }) => [...shingles]));
  for (const hash of theirs) memory.common.delete(hash);
  const inVaults = await templateShingles(
    notes.map(({ location }) => location),
    isInside,
  );
  for (const hash of [...formAmong(notes), ...inVaults.intersection(theirs)]) memory.common.add(hash);
  const originals = new Memory(
    notes.map((note) => ({ ...entryAt(note.location, "named"), samples: withVersion([], note, new Set()) })),
  );
  const copies: string[] = [];
  for await (const note of withWording(store, theirs.size > 0 ? staying : [])) {
    for (const hash of note.shingles.intersection(theirs)) memory.common.add(hash);
    if (originals.alike(note).some(({ sample }) => isRevision(sample, note))) copies.push(citationName(note));
  }

  const folders = [...indexed, ...others].flatMap((location) => foldersAround(location).filter(isInside));
  const named = places.map((place) => (statOf(place)?.isFile() || indexed.has(place) ? place : `${place}/`));
  const blank = new Set([...named, ...folders, ...others]);
  // A place where nothing is may become a file or a folder.
  for (const place of places) if (!statOf(place)) blank.add(place);
  // A note that was let in as no copy is forgotten in its own right.
  const earlier = (location: string): Remembered | undefined =>
    [memory.at(location)].find((each) => each?.state !== "lifted");
  for (const location of blank) {
    const old = earlier(location);
    memory.set({
      ...entryAt(location, "named", old?.rules),
      ...(old && { hash: old.hash, samples: old.samples, keys: old.keys }),
    });
  }
  const otherFiles = (await store.containers()).filter((file) => !isInside(locate(file)));
  const kept = new Set([...staying, ...otherFiles].map(({ hash }) => hash));
  for (const note of notes) {
    const old = earlier(note.location);
    const samples = withVersion(old?.samples ?? [], note, memory.common);
    memory.set({ ...entryAt(note.location, "named", old?.rules), hash: kept.has(note.hash) ? "" : note.hash, samples });
  }
  const [own, copied] = [await keysOf(store, going), await keysOf(store, staying)];
  const [ownKeys, keptKeys] = [new Set(own.values()), new Set(copied.values())];
  for (const each of staying) if (ownKeys.has(copied.get(each.id)!)) copies.push(citationName(each));
  for (const [location, some] of Map.groupBy(
    going.filter(({ id }) => own.has(id) && !keptKeys.has(own.get(id)!)),
    placeOf,
  )) {
    const keys = some.flatMap(({ id }) => {
      const { mail } = facts.get(id) ?? {};
      return [own.get(id)!, ...(mail?.subject ? [MAIL_LABEL.written(mail.subject, mail.sender)] : [])];
    });
    memory.set({ ...memory.at(location)!, keys: [...new Set(keys)] });
  }
  await memory.write(data, "forgotten");
  return [...new Set(copies)];
}
