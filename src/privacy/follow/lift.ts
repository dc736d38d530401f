/** Marks followers as let go, in the memory of private notes. */

import { itemLocation, statOf } from "../../origins/identity.ts";
import type { StoredDocument } from "../../store/documents.ts";
import { reviseMemory } from "../rules.ts";
import { isPresent } from "./lineage.ts";
import { isAt, isFolder, keyOf, Memory, type Remembered, rememberedTable, stampAt, withVersion } from "./remembered.ts";
import type { Caller } from "./verdicts.ts";
import { withWording } from "./wordings.ts";

/** Lets these followers go, with the folders at their place. What they were under earlier names goes with them. */
export async function liftFollowers(
  { data, store }: Caller,
  place: string,
  notes: (StoredDocument & { location: string })[],
): Promise<void> {
  const memory = await Memory.read(data, "private");
  const earlier: Remembered[] = [];
  const lift = (entry: Remembered, sources: Remembered[]): void => {
    earlier.push(...sources.filter(({ state }) => state === "left"));
    memory.set({ ...entry, state: "lifted" });
  };
  // An item follows either by itself, or with its container.
  const containers = new Set(
    notes.flatMap(({ item, location }) => (item && isPresent(memory.at(location)) ? location : [])),
  );
  for (const location of containers) {
    const entry = memory.at(location)!;
    lift(entry, memory.sameFile(location));
  }
  const own = notes.map((note) => ({ ...note, location: itemLocation(note.location, note.item) }));
  for await (const note of withWording(
    store,
    own.filter(({ location }) => memory.at(location)),
  )) {
    const alike = memory.alike(note).flatMap(({ source, likeness }) => (likeness === "version" ? source : []));
    lift({ ...memory.at(note.location)!, samples: withVersion([], note, new Set()) }, [
      ...memory.sameFile(note.location),
      ...alike,
    ]);
  }
  for (const entry of memory.entries)
    if (isFolder(entry) && entry.state === "followed" && isAt(place, entry.location))
      lift(entry, memory.sameFile(entry.location));
  // A folder inside a followed one is let go by itself, with what is put into it later.
  const folder = place.replace(/\/?$/, "/");
  const around = statOf(folder) && !memory.at(folder) ? memory.folderAround(folder, () => true) : null;
  if (around) lift({ ...around.as[0]!, location: folder, stamp: stampAt(folder) }, []);
  await memory.write(data, "private");
  for (const { location } of earlier)
    if (memory.at(location)?.state === "left") await rememberedTable(data, "private").delete(keyOf(location));
  await reviseMemory(data);
}
