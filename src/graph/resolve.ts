/** Which note does a link mean? Obsidian's rules, with aliases as a last resort. */
import { posix } from "node:path";
import type { Collection } from "../store/collections.ts";
import type { Link } from "../store/documents.ts";
import { baseName, folderOf } from "./paths.ts";

type Placed = { collection: string; path: string; aliases?: string[] };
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

/** `notes` need hold only those that the links in question could mean. */
export function linkResolver<T extends Placed>(notes: T[], collections: Collection[]): Resolver<T> {
  const placeOf = placer(collections);
  const entries = notes.map((note) => ({ note, ...placeOf(note) }));
  entries.sort((a, b) => a.path.length - b.path.length || (a.note.path < b.note.path ? -1 : 1));
  const byName = Map.groupBy(entries, ({ vault, path }) => `${vault}/${baseName(path)}`);
  const byAlias = Map.groupBy(
    entries.flatMap((entry) => (entry.note.aliases ?? []).map((alias) => ({ ...entry, alias }))),
    ({ vault, alias }) => `${vault}/${compared(alias)}`,
  );
  return ({ target, kind }, from) => {
    const { vault, path: origin } = placeOf(from);
    const wanted = compared(withoutMarkdown(target));
    const folder = folderOf(origin);
    const named = byName.get(`${vault}/${baseName(wanted)}`) ?? [];
    const at = (path: string): typeof named => named.filter((each) => each.path === path);
    const nearFirst = (all: typeof named): typeof named => {
      const near = all.filter(({ path }) => path.startsWith(`${folder}/`));
      return near.length > 0 ? near : all;
    };
    const [relative, rooted] = [at(posix.join(folder, wanted)), at(wanted.replace(/^\//, ""))];
    const readings = /^\.\.?\//.test(wanted)
      ? [relative]
      : [
          kind === "markdown" ? relative : [],
          rooted,
          nearFirst(named.filter(({ path }) => path.endsWith(`/${wanted}`))),
          nearFirst(byAlias.get(`${vault}/${wanted}`) ?? []),
        ];
    const found = readings.find((each) => each.length > 0) ?? [];
    // `Plan.md` may lie beside `plan.md`.
    const spelt = withoutMarkdown(baseName(target));
    const twin = found.find(
      ({ note, path }) => path === found[0]!.path && withoutMarkdown(baseName(note.path)) === spelt,
    );
    return (twin ?? found[0])?.note ?? null;
  };
}
