/** The notes and folders that are private or forgotten wherever they go, and how to tell them again. No text is kept. */

import { basename, dirname } from "node:path";
import { foldersAround, inodeOf, isSameFile, statOf } from "../../origins/identity.ts";
import { stampOf } from "../../origins/stamp.ts";
import type { DataStore, KeyValueTable } from "../../store/data.ts";
import { likeness, packHashes, type Sample, sampleOf, unpackHashes, type Wording } from "./fingerprint.ts";
import { kinship } from "./templates.ts";

export type Remembered = {
  /** As `locator` gives it. A folder's ends in a slash. */
  location: string;
  /**
   * `named`: a rule or `forget` named this place. `followed`: it came here from such a place. `left`: it is here no
   * more, and only its fingerprints count. `lifted`: the user has let it go.
   */
  state: "named" | "followed" | "left" | "lifted";
  /** What it is remembered for: private rules, or the places that `forget` was given. */
  rules: string[];
  stamp: string;
  /** Of its bytes; empty when they tell nothing. */
  hash: string;
  /** Samples of its present version and of a few earlier ones, which may come back from a backup. */
  samples: string[];
  /** The ids of the messages or other items that it is or contains. Of a forgotten message, also its `written` label. */
  keys?: string[];
};

export type Kind = "private" | "forgotten";

/** A note that is to be told. `key` is the id of a message or another item, and `keys` are those of a container's. */
export type Seen = Wording & { location: string; hash: string; key?: string; keys?: string[] };

const MOST_VERSIONS = 4;
/** A sample is looked up by this many of its hashes. A copy that has half of them all lacks these once in 65,000 times. */
const ANCHORS = 16;
/** A hash that many samples have is a template's, and leads to none of them in particular. */
const MOST_PER_ANCHOR = 8;

export function rememberedTable(data: DataStore, kind: Kind): KeyValueTable<Remembered> {
  return data.table(`${kind}-notes`);
}

export async function dropRules(data: DataStore, ended: string[]): Promise<void> {
  const table = rememberedTable(data, "private");
  const kept = new Map<string, Remembered>();
  for (const { key, value } of await table.list()) {
    const rules = value.rules.filter((rule) => !ended.includes(rule));
    if (rules.length === 0) await table.delete(key);
    else if (rules.length < value.rules.length) kept.set(key, { ...value, rules });
  }
  if (kept.size > 0) await table.putMany(kept);
}

/** A path may be longer than a key. */
export function keyOf(location: string): string {
  return Bun.SHA256.hash(location, "base64url").slice(0, 22);
}

export function isFolder({ location }: Pick<Remembered, "location">): boolean {
  return location.startsWith("/") && location.endsWith("/");
}

/** Whether it is this file or folder, or in this folder. */
export function isAt(place: string, location: string): boolean {
  return `${location.normalize()}/`.startsWith(`${place.normalize().replace(/\/$/, "")}/`);
}

export function stampAt(location: string): string {
  const stats = statOf(location);
  return stats ? stampOf(stats) : "";
}

/** The present sample first. An earlier one is dropped once the present text has all of it. */
export function withVersion(earlier: string[], wording: Wording, common: ReadonlySet<number>): string[] {
  const present = sampleOf(wording, common);
  const lacking = earlier.filter((packed) => unpackHashes(packed).some((hash) => !wording.shingles.has(hash)));
  // Of small steps only the oldest is kept, so that many of them do not push out a version that was all different.
  const kept = lacking.filter((packed, at) => at === lacking.length - 1 || !likeness(unpackHashes(packed), wording));
  return [...(present.length > 0 ? [packHashes(present)] : []), ...kept].slice(0, MOST_VERSIONS);
}

/** A note that has left a place and comes back to it has to be told like any other. */
function isOther(entry: Remembered, location: string): boolean {
  return entry.location !== location || entry.state === "left";
}

export type Match = { source: Remembered; sample: Sample; likeness: "version" | "part" };

type Anchored = Pick<Match, "source" | "sample">;

export class Memory {
  private readonly places = new Map<string, Remembered>();
  private readonly changed = new Map<string, Remembered>();
  private readonly folders = new Map<string, Remembered[]>();
  private lookups?: Record<"inode" | "hash" | "folder", Map<string | number, Remembered[]>>;
  private byKey?: Map<string, Remembered[]>;
  private anchors?: Map<number, Anchored[]>;

  constructor(
    entries: Remembered[],
    /** The shingles that tell no note. */
    readonly common = new Set<number>(),
  ) {
    for (const entry of entries) this.places.set(entry.location, entry);
  }

  static async read(data: DataStore, kind: Kind): Promise<Memory> {
    const entries = (await rememberedTable(data, kind).list()).map(({ value }) => value);
    return new Memory(entries, new Set(unpackHashes((await data.table<string>("templates").get(kind)) ?? "")));
  }

  /** Writes what was `set`, and what was added to `common`. Returns the former. */
  async write(data: DataStore, kind: Kind): Promise<Remembered[]> {
    const entries = new Map([...this.changed].map(([location, entry]) => [keyOf(location), entry]));
    if (entries.size > 0) await rememberedTable(data, kind).putMany(entries);
    this.changed.clear();
    const [table, packed] = [data.table<string>("templates"), packHashes(this.common)];
    if (packed !== ((await table.get(kind)) ?? "")) await table.put(kind, packed);
    return [...entries.values()];
  }

  get entries(): Remembered[] {
    return [...this.places.values()];
  }

  at(location: string): Remembered | undefined {
    return this.places.get(location);
  }

  /** It can be found by its location at once, and in the other ways after `refresh`. */
  set(entry: Remembered): void {
    if (Bun.deepEquals(entry, this.at(entry.location))) return;
    this.places.set(entry.location, entry);
    this.changed.set(entry.location, entry);
    if (isFolder(entry)) this.folders.clear();
  }

  refresh(): void {
    this.lookups = this.byKey = this.anchors = undefined;
  }

  private find(by: "inode" | "hash" | "folder", key: string | number): Remembered[] {
    this.lookups ??= {
      inode: Map.groupBy(this.entries, ({ stamp }) => inodeOf(stamp)),
      hash: Map.groupBy(this.entries, ({ hash }) => hash),
      folder: Map.groupBy(this.entries, ({ location }) => dirname(location)),
    };
    return key === "" ? [] : (this.lookups[by].get(key) ?? []);
  }

  /** What has, or once had, the item of this id. */
  withKey(key: string): Remembered[] {
    if (!this.byKey) {
      this.byKey = new Map();
      for (const entry of this.entries.filter(({ state }) => state !== "lifted"))
        for (const each of entry.keys ?? []) this.byKey.getOrInsert(each, []).push(entry);
    }
    return this.byKey.get(key) ?? [];
  }

  /** The containers that one with these items is a copy of: each has more than half of the other's. */
  sameItems(keys: string[]): Remembered[] {
    const shared = Map.groupBy(
      keys.flatMap((key) => this.withKey(key)),
      (entry) => entry,
    );
    return [...shared].flatMap(([entry, { length }]) =>
      length > 1 && 2 * length > Math.max(keys.length, entry.keys!.length) ? entry : [],
    );
  }

  /** What this very file or folder was remembered as under other names. */
  sameFile(location: string): Remembered[] {
    const stats = statOf(location);
    return (stats ? this.find("inode", stats.ino) : []).filter(
      (entry) => isOther(entry, location) && isSameFile(entry.stamp, stats),
    );
  }

  /** The innermost folder around a location that is remembered: as itself, or else under the names that it had. */
  folderAround(location: string, counts: (entry: Remembered) => boolean): { folder: string; as: Remembered[] } | null {
    for (const folder of foldersAround(location)) {
      const here = this.at(folder);
      const all = this.folders.getOrInsertComputed(folder, () =>
        here?.state === "lifted"
          ? [here]
          : [...(here && here.state !== "left" ? [here] : []), ...this.sameFile(folder)],
      );
      const as = all.filter(counts);
      if (as.length > 0) return { folder, as };
    }
    return null;
  }

  /**
   * The notes that this is a copy of by its name or its bytes. Bytes alone may be those of a template or of a note that
   * says next to nothing, so they count only beside the original, under a name like its own, or once the original is gone.
   */
  sameNote({ location, hash, shingles, isBlank }: Seen, isGone: (entry: Remembered) => boolean): Remembered[] {
    const isTelling = shingles.size === 0 ? !isBlank : [...shingles].some((each) => !this.common.has(each));
    const equal = this.find("hash", hash).filter(
      (entry) => kinship(entry.location, location) || (isTelling && isGone(entry)),
    );
    const beside = /conflict/i.test(basename(location)) ? this.find("folder", dirname(location)) : [];
    const conflicts = beside.filter((entry) => !isFolder(entry) && kinship(entry.location, location) === "conflict");
    return [...equal, ...conflicts].filter((entry) => isOther(entry, location) && entry.state !== "lifted");
  }

  /** The notes whose text this has much of. */
  alike(seen: Wording & { location: string }): Match[] {
    this.anchors ??= this.anchor();
    const near = new Set<Anchored>();
    for (const hash of seen.shingles) for (const each of this.anchors.get(hash) ?? []) near.add(each);
    return [...near].flatMap((each) => {
      const found = isOther(each.source, seen.location) && likeness(each.sample, seen, this.common);
      return found ? { ...each, likeness: found } : [];
    });
  }

  private anchor(): Map<number, Anchored[]> {
    const anchors = new Map<number, Anchored[]>();
    for (const source of this.entries.filter(({ state }) => state !== "lifted")) {
      for (const sample of source.samples.map(unpackHashes)) {
        const anchored = { source, sample };
        for (let [at, placed] = [0, 0]; at < sample.length && placed < ANCHORS; at++) {
          if (this.common.has(sample[at]!)) continue;
          const others = anchors.getOrInsertComputed(sample[at]!, () => []);
          if (others.length < MOST_PER_ANCHOR && others.push(anchored)) placed++;
        }
      }
    }
    return anchors;
  }
}

/**
 * The folders that these notes were moved or copied with: `to` has half of the notes of `from`, at the same paths inside
 * it. It is for a folder that is no longer the same to the file system, as after a move to another disk.
 */
export function movedFolders(
  memory: Memory,
  pairs: { from: string; to: string }[],
): { from: Remembered; to: string; notes: number }[] {
  const found = new Map<Remembered, Map<string, Set<string>>>();
  for (const { from, to } of pairs) {
    for (const folder of foldersAround(from)) {
      const [entry, inside] = [memory.at(folder), from.slice(folder.length)];
      if (!entry || entry.state === "lifted" || !to.endsWith(`/${inside}`)) continue;
      const targets = found.getOrInsertComputed(entry, () => new Map());
      targets.getOrInsertComputed(to.slice(0, -inside.length), () => new Set()).add(inside);
    }
  }
  const notes = found.size > 0 ? memory.entries.filter((entry) => !isFolder(entry)) : [];
  return [...found].flatMap(([from, targets]) => {
    const isThere = statOf(from.location) !== undefined;
    const inside = notes.filter(
      ({ location, state }) => location.startsWith(from.location) && !(isThere && state === "left"),
    );
    // A note that was renamed inside the folder is remembered under both names.
    const all = new Set(inside.map(({ hash, location }) => hash || location));
    return [...targets].flatMap(([to, { size }]) =>
      // One note that is copied out of a folder takes no folder with it.
      2 * size >= all.size && (size > 1 || !isThere) ? { from, to, notes: size } : [],
    );
  });
}
