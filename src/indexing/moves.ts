/** The names that each note has had, so that `forget` finds what was saved under any of them. */

import { citationName } from "../document/citations.ts";
import { inodeOf, isSameFile, locator, statOf } from "../origins/identity.ts";
import { type Collection, findCollections } from "../store/collections.ts";
import type { DataStore, KeyValueTable } from "../store/data.ts";
import { type DocumentState, filesOf, type NoteName } from "../store/documents.ts";
import { shortHash } from "../store/keys.ts";
import type { Workspace } from "../store/workspace.ts";
import type { Plan } from "./plan.ts";

/** `until` is when the note was found to have left it, in ISO 8601. Another note may have had the name since. */
export type FormerName = NoteName & { until: string };

/** A note that has left the index, and may turn up elsewhere. Its last name is the one that it left. */
type Departure = Pick<DocumentState, "stamp" | "hash"> & { names: FormerName[]; sample?: string };

/** A note that is not back by then was deleted. */
const WAIT_MS = 30 * 86_400_000;
/** More notes than this leave together only with their folder, and are told by their bytes and inodes. */
const MOST_SAMPLED = 200;

/** By the note's present name. */
function nameTable(data: DataStore): KeyValueTable<FormerName[]> {
  return data.table("former-names");
}

/** Those that left together. */
function departureTable(data: DataStore): KeyValueTable<Departure[]> {
  return data.table("departures");
}

function keyOf({ collection, path }: NoteName): string {
  return shortHash(citationName({ collection, path }));
}

async function namesByKey(data: DataStore): Promise<Map<string, FormerName[]>> {
  return new Map((await nameTable(data).list()).map(({ key, value }) => [key, value]));
}

export async function formerNamesOf(data: DataStore, notes: NoteName[]): Promise<FormerName[]> {
  const names = await namesByKey(data);
  const keys = new Set(notes.map(keyOf));
  const gone = (await departureTable(data).list()).flatMap(({ value }) => value);
  return [
    ...[...keys].flatMap((key) => names.get(key) ?? []),
    ...gone.flatMap((each) => (keys.has(keyOf(each.names.at(-1)!)) ? each.names : [])),
  ];
}

/** The indexed notes that once had this name. */
export async function notesOnceCalled({ data, store }: Workspace, name: NoteName): Promise<NoteName[]> {
  const keys = [...(await namesByKey(data))].flatMap(([key, names]) =>
    names.some((each) => keyOf(each) === keyOf(name)) ? key : [],
  );
  return keys.length > 0 ? filesOf((await store.documents({})).filter((each) => keys.includes(keyOf(each)))) : [];
}

export async function dropFormerNames(
  data: DataStore,
  isGone: (note: NoteName) => boolean,
  notes: NoteName[],
): Promise<void> {
  const known = await namesByKey(data);
  for (const key of notes.map(keyOf)) if (known.has(key)) await nameTable(data).delete(key);
  await changeDepartures(data, (each) => !isGone(each.names.at(-1)!));
}

/** Drops the notes that have left the index, but for those with a name that is needed. Returns whether any went. */
export function keepDepartures(data: DataStore, isNeeded: (name: NoteName) => boolean): Promise<boolean> {
  return changeDepartures(data, ({ names }) => names.some(isNeeded));
}

async function changeDepartures(data: DataStore, stays: (departure: Departure) => boolean): Promise<boolean> {
  let isChanged = false;
  for (const { key, value } of await departureTable(data).list()) {
    const kept = value.filter(stays);
    if (kept.length === 0) await departureTable(data).delete(key);
    else if (kept.length < value.length) await departureTable(data).put(key, kept);
    isChanged ||= kept.length < value.length;
  }
  return isChanged;
}

async function departuresOf({ data, store }: Workspace, states: DocumentState[]): Promise<Departure[]> {
  const [former, until] = [await namesByKey(data), new Date().toISOString()];
  const samples = new Map<string, string>();
  if (states.length <= MOST_SAMPLED) {
    const { packHashes, sampleOf } = await import("../privacy/follow/fingerprint.ts");
    const { withWording } = await import("../privacy/follow/wordings.ts");
    for await (const note of withWording(store, await store.documents({ notes: states, areItems: false })))
      samples.set(note.path, packHashes(sampleOf(note)));
  }
  return states.map(({ collection, path, stamp, hash }) => ({
    ...{ stamp, hash, sample: samples.get(path) },
    names: [...(former.get(keyOf({ collection, path })) ?? []), { collection, path, until }],
  }));
}

/** Call it before these documents of one collection leave the index, or their files' places are taken by others. */
export async function noteDepartures(workspace: Workspace, states: DocumentState[]): Promise<void> {
  if (states.length === 0) return;
  const departures = await departuresOf(workspace, states);
  await departureTable(workspace.data).put(crypto.randomUUID(), departures);
  for (const [at, state] of states.entries())
    if (departures[at]!.names.length > 1) await nameTable(workspace.data).delete(keyOf(state));
}

/** Gives these notes the names of the departed ones that they are: the same file, the same bytes, or nearly the same text. */
async function noteArrivals(workspace: Workspace, collection: Collection, paths: string[]): Promise<void> {
  const { data, store } = workspace;
  const waiting = paths.length > 0 ? (await departureTable(data).list()).flatMap(({ value }) => value) : [];
  if (waiting.length === 0) return;
  const locate = locator([collection]);
  const byInode = Map.groupBy(waiting, ({ stamp }) => inodeOf(stamp));
  const former = await namesByKey(data);
  const byHash = Map.groupBy(waiting, ({ hash }) => hash);
  const [names, back] = [new Map<string, FormerName[]>(), new Set<Departure>()];
  const link = (note: NoteName, found: Departure | undefined): boolean => {
    if (!found) return false;
    back.add(found);
    const others = found.names.filter((each) => keyOf(each) !== keyOf(note));
    if (others.length > 0) names.set(keyOf(note), [...(former.get(keyOf(note)) ?? []), ...others]);
    return true;
  };
  const isFree = (each: Departure): boolean => !back.has(each);
  const wanted = new Set(paths);
  for (const file of (await store.containers(collection.name)).filter(({ path }) => wanted.has(path))) {
    const same = byInode.get(inodeOf(file.stamp))?.find(({ stamp }) => isSameFile(stamp, statOf(locate(file))));
    link(file, same ?? byHash.get(file.hash)?.find(isFree));
  }
  const notes = paths.map((path) => ({ collection: collection.name, path }));
  const arrived = await store.documents({ notes, areItems: false });
  const unknown = arrived
    .filter((note) => {
      const same = byInode.get(inodeOf(note.stamp))?.find(({ stamp }) => isSameFile(stamp, statOf(locate(note))));
      return !link(note, same);
    })
    .filter((note) => !link(note, note.passages > 0 ? byHash.get(note.hash)?.find(isFree) : undefined));
  const sampled = waiting.filter((each) => each.sample && isFree(each));
  if (sampled.length > 0 && unknown.length <= MOST_SAMPLED) {
    const { isRevision, unpackHashes } = await import("../privacy/follow/fingerprint.ts");
    const { withWording } = await import("../privacy/follow/wordings.ts");
    const samples = new Map(sampled.map((each) => [each, unpackHashes(each.sample!)]));
    for await (const note of withWording(store, unknown)) {
      link(
        note,
        sampled.find((each) => isFree(each) && isRevision(samples.get(each)!, note)),
      );
    }
  }
  if (names.size > 0) await nameTable(data).putMany(names);
  const idOf = ({ names }: Departure): string => JSON.stringify(names.at(-1));
  const [ids, oldest] = [new Set([...back].map(idOf)), new Date(Date.now() - WAIT_MS).toISOString()];
  await changeDepartures(data, (each) => !ids.has(idOf(each)) && each.names.at(-1)!.until > oldest);
}

/** Call it before a plan is carried out, and what it returns afterwards. An edit in place costs nothing. */
export async function watchMoves(
  workspace: Workspace,
  { collection, read, remove }: Plan,
): Promise<() => Promise<void>> {
  const { data, store } = workspace;
  const locate = locator([collection]);
  const replaced = read.filter(({ known, ino }) => known && inodeOf(known.stamp) !== ino);
  const byInode = new Map(replaced.length > 0 ? read.map((file) => [file.ino, file]) : []);
  // An editor that saves by renaming also gives a file a new inode, but then the old one is nowhere.
  const displaced = replaced.filter(({ known }) => {
    const now = byInode.get(inodeOf(known!.stamp));
    return now && isSameFile(known!.stamp, statOf(locate({ collection: collection.name, path: now.path })));
  });
  const removed = remove.length > 0 ? await store.states(collection.name, remove) : [];
  await noteDepartures(workspace, [...removed, ...displaced.map(({ known }) => known!)]);
  const paths = [...read.filter(({ known }) => !known), ...replaced].map(({ path }) => path);
  return async () => {
    await noteArrivals(workspace, collection, paths);
    if (removed.length === 0) return;
    // The collection that a note moved to may have been brought up to date first.
    const all = await findCollections(data);
    const twins = await store.documents({ hashes: removed.map(({ hash }) => hash) });
    const inodes = new Set(removed.map(({ stamp }) => inodeOf(stamp)));
    for (const other of all.filter(({ name }) => name !== collection.name)) {
      const same = (await store.states(other.name)).filter(({ stamp }) => inodes.has(inodeOf(stamp)));
      const found = [...same, ...twins.filter((each) => each.collection === other.name)];
      await noteArrivals(workspace, other, [...new Set(found.map(({ path }) => path))]);
    }
  };
}
