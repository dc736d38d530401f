/** Which note does a link mean? Obsidian's rules, then aliases, then Logseq's names. */
import { posix } from "node:path";
import type { Link } from "../document/blocks.ts";
import type { Collection } from "../store/collections.ts";
import { looseKey, type Named, otherKeys } from "./names.ts";
import { baseName, folderOf } from "./paths.ts";

type Placed = Named & { collection: string };
export type Resolver<T> = (link: Pick<Link, "target" | "kind">, from: Placed) => T | null;

/** `vault` is the outermost collection around a note, and `path` is from there, in its compared form. */
type Place = { vault: string; path: string };

function compared(text: string): string {
  return text.normalize().toLowerCase();
}

function withoutMarkdown(path: string): string {
  return path.replace(/\.(?:md|markdown)$/i, "");
}

/** A folder that was added by itself is still a part of the vault around it, and links cross that border. */
function placer(collections: Collection[]): (note: Placed) => Place {
  const folders = collections.filter(({ kind }) => kind === "folder").sort((a, b) => a.root!.length - b.root!.length);
  const vaults = new Map<string, Place>();
  for (const { name, kind, root } of collections) {
    const folder = kind === "file" ? folderOf(root!) : (root ?? "");
    const outer = folders.find((each) => `${folder}/`.startsWith(`${each.root}/`));
    if (outer) vaults.set(name, { vault: outer.name, path: `${folder}/`.slice(outer.root!.length + 1) });
  }
  return ({ collection, path }) => {
    const within = vaults.get(collection) ?? { vault: collection, path: "" };
    return { vault: within.vault, path: compared(withoutMarkdown(within.path + path)) };
  };
}

/** Adds to the list under `key` only what shares the path of its first entry, which is the one that a link means. */
function keepFirst<Entry extends Place>(lists: Map<string, Entry[]>, key: string, entry: Entry): void {
  const list = lists.get(key);
  if (!list) lists.set(key, [entry]);
  else if (list[0]!.path === entry.path) list.push(entry);
}

/** Chooses the first of these candidates under a folder, or else the first of all, however many there are. */
function nearestOf<Entry extends Place>(candidates: Entry[]): (folder: string) => Entry[] {
  const under = new Map<string, Entry[]>();
  for (const entry of candidates) {
    keepFirst(under, "", entry);
    for (let folder = folderOf(entry.path); folder !== ""; folder = folderOf(folder)) keepFirst(under, folder, entry);
  }
  return (folder) => under.get(folder) ?? under.get("") ?? [];
}

/** `b/c` and `c` for `a/b/c`. */
function endingsOf(path: string): string[] {
  return Array.from(path.matchAll(/\//g), ({ index }) => path.slice(index + 1));
}

/** `notes` need contain only those that the links in question could mean. */
export function linkResolver<T extends Placed>(notes: T[], collections: Collection[]): Resolver<T> {
  const placeOf = placer(collections);
  // A link leads to a file, and no item is one.
  const entries = notes.flatMap((note) => ("item" in note && note.item ? [] : { note, ...placeOf(note) }));
  entries.sort((a, b) => a.path.length - b.path.length || (a.note.path < b.note.path ? -1 : 1));
  type Entry = (typeof entries)[number];

  /** Finds the nearest note that goes by a name. */
  const indexBy = (namesOf: (entry: Entry) => string[]): ((key: string, folder: string) => Entry[]) => {
    const named = new Map<string, Entry[]>();
    for (const entry of entries) {
      for (const name of namesOf(entry)) named.getOrInsert(`${entry.vault}/${name}`, []).push(entry);
    }
    const choosers = new Map<string, (folder: string) => Entry[]>();
    return (key, folder) => {
      const candidates = named.get(key) ?? [];
      return candidates.length < 2
        ? candidates
        : choosers.getOrInsertComputed(key, () => nearestOf(candidates))(folder);
    };
  };
  const byPath = Map.groupBy(entries, ({ vault, path }) => `${vault}/${path}`);
  const byEnding = indexBy(({ path }) => endingsOf(path));
  const byAlias = indexBy(({ note }) => note.aliases?.map(compared) ?? []);
  const byOtherKey = indexBy(({ note, path }) => otherKeys(note, path));

  return ({ target, kind }, from) => {
    const { vault, path: origin } = placeOf(from);
    const wanted = compared(withoutMarkdown(target));
    const folder = folderOf(origin);
    const at = (path: string): Entry[] => byPath.get(`${vault}/${path}`) ?? [];
    // A target that ends in `.` or `..` is a folder, not the note of that folder's name.
    const relative = /(?:^|\/)\.{0,2}$/.test(wanted) ? [] : at(posix.join(folder, wanted));
    const readings = /^\.\.?\//.test(wanted)
      ? [relative]
      : [
          kind === "markdown" ? relative : [],
          at(wanted.replace(/^\//, "")),
          byEnding(`${vault}/${wanted}`, folder),
          byAlias(`${vault}/${wanted}`, folder),
        ];
    const loosely = (): Entry[] => (readings.length > 1 ? byOtherKey(`${vault}/${looseKey(target)}`, folder) : []);
    const found = readings.find((each) => each.length > 0) ?? loosely();
    // `Plan.md` may lie beside `plan.md`.
    const spelt = withoutMarkdown(baseName(target));
    return (found.find(({ note }) => withoutMarkdown(baseName(note.path)) === spelt) ?? found[0])?.note ?? null;
  };
}
