/** Collections that lie inside one another. A file belongs to the inner one, but is still in the outer one's folder. */
import { basename, dirname } from "node:path";
import { inside, realPath } from "../platform/real-path.ts";
import { type Collection, findCollections } from "../store/collections.ts";
import type { DataStore } from "../store/data.ts";

export function isOnDisk({ kind }: Collection): boolean {
  return kind === "folder" || kind === "file";
}

/** Where a collection's root is inside another's folder: "" for the same folder, undefined when it is elsewhere. */
export function placeIn(outer: Collection, inner: Collection): string | undefined {
  if (outer.kind !== "folder" || !isOnDisk(inner) || outer.name === inner.name) return undefined;
  const folder = realPath(outer.root!);
  // A folder that is gone is still served as last indexed.
  const written = inner.root!.startsWith(`${outer.root}/`) ? inner.root!.slice(outer.root!.length + 1) : undefined;
  return inside(folder, inner.root!) ?? written;
}

/** What stands before the paths of a collection's notes when its root is called `place`: "" or a folder and a slash. */
export function prefixAt({ kind }: Collection, place: string): string {
  if (kind === "file") return place === basename(place) ? "" : `${dirname(place)}/`;
  return place && `${place.replace(/\/$/, "")}/`;
}

/** The named collections and those in their subfolders, which is what a person means by a folder. */
export async function withInnerCollections(data: DataStore, names: string[]): Promise<string[]> {
  const [named, all] = [await findCollections(data, names), await findCollections(data)];
  const inner = all.filter((each) => named.some((outer) => placeIn(outer, each)));
  return [...new Set([...named, ...inner].map(({ name }) => name))];
}

/** The `.gitignore` pattern for exactly this path. */
export function patternFor(path: string): string {
  return `/${path.replace(/[\\*?[\]]| $/g, "\\$&")}`;
}

/** The path that `patternFor` made this pattern of; undefined for any other pattern. */
export function pathOfPattern(pattern: string): string | undefined {
  const path = pattern.slice(1).replace(/\\(.)/g, "$1");
  return path !== "" && !path.endsWith("/") && patternFor(path) === pattern ? path : undefined;
}

/** The paths that overlapping collections exclude, as this one spells them, so that it brings no forgotten note back. */
export function sharedExclusions(collection: Collection, all: Collection[]): string[] {
  if (collection.kind !== "folder") return [];
  return all.flatMap((other) => {
    const paths = other.exclude.filter((pattern) => pattern.startsWith("/"));
    const below = placeIn(collection, other);
    if (below !== undefined) return paths.map((pattern) => (below && patternFor(below)) + pattern);
    const place = placeIn(other, collection);
    if (place === undefined) return [];
    const start = patternFor(place);
    return paths.flatMap((pattern) =>
      pattern.startsWith(`${start}/`) && pattern.slice(start.length + 1) ? pattern.slice(start.length) : [],
    );
  });
}
