/** What is kept of forgotten files in order to tell them again: their places, their stamps and fingerprints. */

import { basename } from "node:path";
import { citationName } from "../document/citations.ts";
import { ALL_FORMATS, extensionOf, formatOf } from "../formats/formats.ts";
import { foldersAround, locator, statOf } from "../origins/identity.ts";
import { contentHash } from "../origins/pipeline-version.ts";
import { readContent } from "../origins/read-file.ts";
import { isRevision, wordingOf } from "../privacy/follow/fingerprint.ts";
import {
  isAt,
  isFolder,
  keyOf,
  Memory,
  movedFolders,
  type Remembered,
  rememberedTable,
  type Seen,
  stampAt,
  withVersion,
} from "../privacy/follow/remembered.ts";
import { formAmong } from "../privacy/follow/templates.ts";
import { templateShingles } from "../privacy/follow/vault-templates.ts";
import { withWording } from "../privacy/follow/wordings.ts";
import { type Collection, findCollections } from "../store/collections.ts";
import type { NewDocument } from "../store/documents.ts";
import type { Workspace } from "../store/workspace.ts";
import { readDocument } from "./document.ts";
import type { PlannedFile } from "./plan.ts";
import { walkCollection } from "./walk/walk.ts";

/** Of the files that are not indexed, only this many are opened. The others are told by their inodes alone. */
const MOST_OPENED = 2000;

/** An entry's `rules` are the keys of the places that `forget` was given, so that undoing one ends all that came of it. */
function entryAt(location: string, state: Remembered["state"], rules = [keyOf(location)]): Remembered {
  return { location, state, rules, stamp: stampAt(location), hash: "", samples: [] };
}

function lineOf(sources: Remembered[]): string[] {
  return [...new Set(sources.flatMap(({ rules }) => rules))];
}

function filesAt({ config }: Workspace, root: string): string[] {
  if (!statOf(root)?.isDirectory()) return statOf(root) ? [root] : [];
  const whole = { name: "", root, mask: [], exclude: [], formats: ALL_FORMATS, context: "", embed: false };
  try {
    return walkCollection(config, { ...whole, kind: "folder" }, []).files.map(({ path }) => `${root}/${path}`);
  } catch {
    // The folder itself is still remembered.
    return [];
  }
}

/** A format that needs a parser of its own is told by its bytes. */
async function readSeen({ config }: Workspace, location: string): Promise<Seen | null> {
  try {
    const { bytes, stream } = readContent(location, config.settings);
    const isPlain = !stream && !formatOf(extensionOf(location))?.isolated;
    const wording = isPlain && wordingOf((await readDocument(config, { path: location, bytes })).text);
    return { location, hash: contentHash(bytes), ...(wording || { shingles: new Set(), isBlank: false }) };
  } catch {
    return null;
  }
}

/**
 * Remembers these files and folders, while the index still has them. What a note that stays has too, as a duplicate or a
 * template does, tells nothing: to forget one of two copies must not lose the other. Returns the names of such copies.
 */
export async function rememberForgotten(workspace: Workspace, places: string[]): Promise<string[]> {
  const { store, data } = workspace;
  const locate = locator(await findCollections(data));
  const isInside = (location: string): boolean => places.some((place) => isAt(place, location));
  const documents = (await store.documents({})).map((each) => ({ ...each, location: locate(each) }));
  const { going = [], staying = [] } = Object.groupBy(documents, (each) =>
    isInside(each.location) ? "going" : "staying",
  );
  const notes: Seen[] = await Array.fromAsync(withWording(store, going));
  const indexed = new Set(going.map(({ location }) => location));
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
  for (const location of blank) {
    const old = memory.at(location);
    memory.set({ ...entryAt(location, "named", old?.rules), ...(old && { hash: old.hash, samples: old.samples }) });
  }
  const kept = new Set(staying.map(({ hash }) => hash));
  for (const note of notes) {
    const old = memory.at(note.location);
    const samples = withVersion(old?.samples ?? [], note, memory.common);
    memory.set({ ...entryAt(note.location, "named", old?.rules), hash: kept.has(note.hash) ? "" : note.hash, samples });
  }
  await memory.write(data, "forgotten");
  return copies;
}

/** For a dry run: which files are forgotten, as far as that can be told without opening them. It writes nothing. */
export async function forgottenPlaces({ data }: Workspace): Promise<(location: string) => boolean> {
  const memory = await Memory.read(data, "forgotten");
  return (location) => memory.folderAround(location, () => true) !== null || sourcesAt(memory, location).length > 0;
}

function sourcesAt(memory: Memory, location: string): Remembered[] {
  const own = memory.at(location);
  return own && own.state !== "left" ? [own] : memory.sameFile(location);
}

/** New notes in a forgotten folder must be refused before the old ones have been read and have shown what folder it is. */
async function adoptFolders(
  { config, store }: Workspace,
  memory: Memory,
  collection: Collection,
  files: (PlannedFile & { location: string })[],
): Promise<void> {
  const byName = Map.groupBy(
    memory.entries.filter(({ hash }) => hash !== ""),
    ({ location, stamp }) => `${basename(location)} ${Number.parseInt(stamp, 10)}`,
  );
  const pairs = files.flatMap(({ location, size, known }) => {
    const namesakes = known ? [] : (byName.get(`${basename(location)} ${size}`) ?? []);
    try {
      const hash = namesakes.length > 0 && contentHash(readContent(location, config.settings).bytes);
      return namesakes.flatMap((each) => (each.hash === hash ? { from: each.location, to: location } : []));
    } catch {
      return [];
    }
  });
  const locate = locator([collection]);
  const moved = movedFolders(memory, pairs);
  const indexed = moved.length > 0 ? (await store.states(collection.name)).map(locate) : [];
  for (const { from, to, notes } of moved) {
    const inside = files.filter(({ location }) => location.startsWith(to)).length;
    // In a collection that is read for the first time, nothing says that the other notes were not there before.
    const isNew = indexed.length > 0 ? !indexed.some((location) => location.startsWith(to)) : inside < 2 * notes;
    if (isNew && memory.at(to)?.state !== "named" && !from.location.startsWith(to))
      memory.set(entryAt(to, "followed", from.rules));
  }
}

/** No walk reaches a forgotten file, but its owner goes on editing it, and an editor may give it a new inode each time. */
async function keepUp(workspace: Workspace, memory: Memory): Promise<void> {
  for (const entry of memory.entries.filter(({ state }) => state !== "left")) {
    const stamp = stampAt(entry.location);
    // A place that a forgotten note only passed through is free for another.
    if (stamp === "" && entry.state === "followed") memory.set({ ...entry, state: "left" });
    if (stamp === "" || stamp === entry.stamp) continue;
    const now = isFolder(entry) ? null : await readSeen(workspace, entry.location);
    // A stamp begins with the size and the time of the last edit.
    const isEdited = now !== null && String(stamp.split(":", 2)) !== String(entry.stamp.split(":", 2));
    memory.set({
      ...entry,
      stamp,
      ...(isEdited && { hash: now.hash, samples: withVersion(entry.samples, now, memory.common) }),
    });
  }
}

/** Call it when a collection is pointed at another folder: what was forgotten in the old one is so in the new. */
export async function followRoot(workspace: Workspace, from: string, to: string): Promise<void> {
  const memory = await Memory.read(workspace.data, "forgotten");
  for (const entry of memory.entries) {
    const location = to + entry.location.slice(from.length);
    if (isAt(from, entry.location) && !memory.at(location)) memory.set({ ...entry, location });
  }
  await keepUp(workspace, memory);
  await memory.write(workspace.data, "forgotten");
}

/** Whatever it recognises under a new name is remembered under that name too. */
export async function recogniser(
  workspace: Workspace,
  collection: Collection,
  files: (PlannedFile & { location: string })[],
): Promise<{
  isForgottenPlace(location: string): Promise<boolean>;
  isForgottenText(location: string, document: NewDocument, isIndexed: boolean): Promise<boolean>;
}> {
  const { data } = workspace;
  const memory = await Memory.read(data, "forgotten");
  await keepUp(workspace, memory);
  await adoptFolders(workspace, memory, collection, files);
  await memory.write(data, "forgotten");
  const keep = async (location: string, sources: Remembered[], more: Partial<Remembered> = {}): Promise<boolean> => {
    if (sources.length === 0) return false;
    if (memory.at(location)?.state === "named") return true;
    const { hash, samples } = sources[0]!;
    memory.set({ ...entryAt(location, "followed", lineOf(sources)), hash, samples, ...more });
    await memory.write(data, "forgotten");
    return true;
  };
  return {
    async isForgottenPlace(location) {
      const around = memory.folderAround(location, () => true);
      if (around) return memory.at(around.folder)?.state === "followed" || keep(around.folder, around.as);
      return keep(location, sourcesAt(memory, location));
    },
    isForgottenText(location, { text, hash }, isIndexed) {
      const seen = { ...wordingOf(text), location, hash };
      const same = memory
        .sameNote(seen, (entry) => seen.shingles.size > 0 || !statOf(entry.location))
        .filter((entry) => !isIndexed || entry.hash === hash);
      // A note that is indexed already and has come to resemble a forgotten one is still another note.
      const alike = isIndexed ? [] : memory.alike(seen).filter(({ likeness }) => likeness === "version");
      const sources = [...same, ...alike.map(({ source }) => source)];
      return keep(location, sources, { hash, samples: withVersion([], seen, memory.common) });
    },
  };
}

/**
 * Ends the forgetting of what is at a place, under every name that it has had. Returns those places; none when nothing
 * there is forgotten. `within` is a forgotten folder around it, which would go on keeping it out.
 */
export async function dropForgotten(
  { data }: Workspace,
  place: string,
): Promise<{ places: string[]; within?: string }> {
  const memory = await Memory.read(data, "forgotten");
  const within = memory.folderAround(place, () => true)?.folder;
  if (within) return { places: [], within };
  const ofLine = (sources: Remembered[]): Remembered[] => {
    const line = new Set(lineOf(sources));
    return memory.entries.filter(({ rules }) => rules.some((rule) => line.has(rule)));
  };
  const named = ofLine([...memory.entries.filter(({ location }) => isAt(place, location)), ...memory.sameFile(place)]);
  const folders = named.filter(isFolder).map(({ location }) => location);
  const inner = memory.entries.filter(({ location }) => folders.some((folder) => isAt(folder, location)));
  const places = ofLine([...named, ...inner]).map(({ location }) => location);
  for (const location of places) await rememberedTable(data, "forgotten").delete(keyOf(location));
  return { places };
}
