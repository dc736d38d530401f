/** Tells forgotten files again, wherever they have gone. */

import { basename } from "node:path";
import { locator, statOf } from "../../origins/identity.ts";
import { contentHash } from "../../origins/pipeline-version.ts";
import { readContent } from "../../origins/read-file.ts";
import { wordingOf } from "../../privacy/follow/fingerprint.ts";
import {
  isAt,
  isFolder,
  Memory,
  movedFolders,
  type Remembered,
  stampAt,
  withVersion,
} from "../../privacy/follow/remembered.ts";
import type { Collection } from "../../store/collections.ts";
import type { NewDocument } from "../../store/documents.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { PlannedFile } from "../plan.ts";
import { entryAt, lineOf, readSeen } from "./entries.ts";

/** For a dry run: which files are forgotten, as far as that can be told without opening them. It writes nothing. */
export async function forgottenPlaces({ data }: Workspace): Promise<(location: string) => boolean> {
  const memory = await Memory.read(data, "forgotten");
  return (location) => memory.folderAround(location, () => true) !== null || sourcesAt(memory, location).length > 0;
}

function sourcesAt(memory: Memory, location: string): Remembered[] {
  const own = memory.at(location);
  if (own?.state === "named" || own?.state === "followed") return [own];
  return memory.sameFile(location).filter(({ state }) => state !== "lifted");
}

/** The entry by which the user let this file in, though it is like a forgotten one. */
function liftAt(memory: Memory, location: string): Remembered | undefined {
  return [memory.at(location), ...memory.sameFile(location)].find((entry) => entry?.state === "lifted");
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
    const namesakes = known || liftAt(memory, location) ? [] : (byName.get(`${basename(location)} ${size}`) ?? []);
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
    const now = isFolder(entry) || entry.state === "lifted" ? null : await readSeen(workspace, entry.location);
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
  keys: Set<string>;
  isNamed(location: string): boolean;
  isForgottenBytes(location: string, hash: string): Promise<boolean>;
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
    keys: new Set(memory.entries.flatMap(({ keys = [], state }) => (state === "lifted" ? [] : keys))),
    isNamed: (location) => memory.at(location)?.state === "named",
    async isForgottenBytes(location, hash) {
      const seen = { location, hash, shingles: new Set<number>(), isBlank: false };
      return (
        !liftAt(memory, location) &&
        keep(
          location,
          memory.sameNote(seen, () => true),
        )
      );
    },
    async isForgottenPlace(location) {
      const around = memory.folderAround(location, () => true);
      if (around) return memory.at(around.folder)?.state === "followed" || keep(around.folder, around.as);
      return keep(location, sourcesAt(memory, location));
    },
    async isForgottenText(location, { text, hash, mail }, isIndexed) {
      const lift = liftAt(memory, location);
      if (lift) {
        memory.set(entryAt(location, "lifted", lift.rules));
        await memory.write(data, "forgotten");
        return false;
      }
      const seen = { ...wordingOf(text), location, hash };
      const same = memory
        .sameNote(seen, (entry) => seen.shingles.size > 0 || !statOf(entry.location))
        .filter((entry) => !isIndexed || entry.hash === hash);
      // A note that is indexed already and has come to resemble a forgotten one is still another note. So is a reply.
      const alike = isIndexed || mail ? [] : memory.alike(seen).filter(({ likeness }) => likeness === "version");
      const sources = [
        ...(mail && !isIndexed ? memory.withKey(mail.id) : []),
        ...same,
        ...alike.map(({ source }) => source),
      ];
      return keep(location, sources, { hash, samples: withVersion([], seen, memory.common) });
    },
  };
}
