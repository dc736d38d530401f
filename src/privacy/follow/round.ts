/** One comparison of the index with the memory of private notes, and what it writes into that memory. */

import { foldersAround, inodeOf, itemLocation, statOf } from "../../origins/identity.ts";
import type { StoredDocument } from "../../store/documents.ts";
import type { Store } from "../../store/store.ts";
import { isPresent, union } from "./lineage.ts";
import { type Memory, type Remembered, type Seen, stampAt, withVersion } from "./remembered.ts";

/**
 * `rules` are those that name its place. A container is one note, with the id of its newest item. Its `items` are judged
 * only while it is open itself.
 */
export type Note = StoredDocument &
  Pick<Seen, "location" | "key" | "keys"> & { rules: string[]; items?: StoredDocument[] };

export type Round = {
  store: Store;
  memory: Memory;
  notes: Note[];
  /** The ids of the rules in force. */
  inForce: string[];
  /** The notes up to these ids were judged in an earlier round. `lost` are followers that only the index still knows. */
  earlier: { lastId: number; wholeAt: number; lost?: [id: number, rules: string[]][] };
  /** The locations that were remembered before this round, and those of them that it found empty. */
  known: Set<string>;
  vacated: Set<string>;
};

/** `judged`: what this round found for it. It keeps what it was remembered for, also by rules that this caller lacks. */
export function remember({ memory }: Round, note: Note & Seen, state: Remembered["state"], judged: string[]): void {
  const { location, stamp, hash } = note;
  const old = memory.at(location);
  const isSame = isPresent(old) || old?.state === state || (old?.state === "left" && state === "named");
  const samples = withVersion(isSame && state !== "lifted" ? old!.samples : [], note, memory.common);
  // A message that has left a private mailbox stays private, like a note that has left a private folder.
  const keys = note.keys && {
    keys: [...new Set([...((isSame && old!.keys) || []), ...(state === "lifted" ? [] : note.keys)])],
  };
  memory.set({ location, state, rules: union(judged, isSame ? old!.rules : []), stamp, hash, samples, ...keys });
}

export function rememberFolder(memory: Memory, location: string, state: Remembered["state"], rules: string[]): void {
  const old = memory.at(location);
  const kept = isPresent(old) ? old : undefined;
  const stamp = stampAt(location) || (old?.stamp ?? "");
  // Another folder has taken its name, and it may turn up under a new one.
  if (kept && inodeOf(kept.stamp) > 0 && inodeOf(kept.stamp) !== inodeOf(stamp))
    memory.set({ ...kept, location: `${location}\ufffd${inodeOf(kept.stamp)}/`, state: "left" });
  const now = kept?.state === "followed" ? kept.state : state;
  memory.set({ location, state: now, rules: union(rules, kept?.rules ?? []), stamp, hash: "", samples: [] });
}

/** What a rule names may be kept out of the index by its name too, or lie outside every collection, until it is moved. */
export function rememberUnindexed({ memory, notes }: Round, places: string[], rule: string): void {
  for (const location of places) {
    const [stats, old] = [statOf(location), memory.at(location)];
    if (stats?.isDirectory()) rememberFolder(memory, `${location}/`, "named", [rule]);
    else if (stats && !notes.some((note) => note.location === location)) {
      const [rules, stamp] = [union([rule], old?.rules ?? []), stampAt(location)];
      memory.set({ hash: "", samples: [], ...old, location, state: "named", rules, stamp });
    }
  }
}

/** A place that a note has left is free for another. One whose drive is away still has its documents. */
export function markLeft({ memory, notes, vacated }: Round): void {
  const taken = new Set(notes.map(({ location }) => location));
  for (const { location, items = [] } of notes) for (const { item } of items) taken.add(itemLocation(location, item));
  for (const folder of new Set(notes.map(({ location }) => location.slice(0, location.lastIndexOf("/") + 1))))
    for (const each of foldersAround(`${folder}_`)) taken.add(each);
  for (const entry of memory.entries) {
    if (!isPresent(entry) || taken.has(entry.location) || statOf(entry.location)) continue;
    memory.set({ ...entry, state: "left" });
    vacated.add(entry.location);
  }
}
