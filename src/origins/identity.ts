/** Whether a file or a folder is one that was seen before, under whatever name. */

import { type Stats, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { realPath } from "../platform/real-path.ts";
import type { Collection } from "../store/collections.ts";
import type { NoteName } from "../store/documents.ts";

export function statOf(location: string): Stats | undefined {
  try {
    return location.startsWith("/") ? statSync(location, { throwIfNoEntry: false }) : undefined;
  } catch {
    return undefined;
  }
}

/** NaN for a stamp of format 1, and for one that is not a file's. */
export function inodeOf(stamp: string): number {
  return Number.parseInt(stamp.split(":")[3] ?? "", 10);
}

/** A deleted file's inode goes to the next new one, so the file must also have been born before the stamp was taken. */
export function isSameFile(stamp: string, stats: Stats | undefined): boolean {
  const changed = Number(stamp.split(":")[2]);
  return stats?.ino === inodeOf(stamp) && stats.birthtimeMs > 0 && Math.round(stats.birthtimeMs) <= changed;
}

/** The folders around a file, innermost first, each with a final slash. */
export function foldersAround(location: string): string[] {
  const folders: string[] = [];
  if (!location.startsWith("/")) return folders;
  for (let at = dirname(location); at !== "/"; at = dirname(at)) folders.push(`${at}/`);
  return folders;
}

/** An absolute path as `locator` would give it, which may reach the same place through a link. */
export function asLocated(all: Collection[], path: string): string {
  const real = realPath(path);
  const places = all.flatMap(({ root }) => {
    const top = root && realPath(root);
    return top && `${real}/`.startsWith(`${top}/`) ? root + real.slice(top.length) : [];
  });
  return places.includes(path) ? path : (places[0] ?? path);
}

/** An item lies in its container as a file does in a folder. */
export function itemLocation(file: string, item: string | undefined): string {
  return item ? `${file}/${item}` : file;
}

/** Where a note's file is, whatever its collection is called, and the same on every machine: a path, an address, or an upload's name. */
export function locator(all: Collection[]): (note: NoteName) => string {
  const roots = new Map(all.map(({ name, kind, root }) => [name, { kind, root }]));
  return ({ collection, path }) => {
    const { kind, root } = roots.get(collection) ?? {};
    return !root ? `${collection}/${path}` : kind === "folder" ? join(root, path) : root;
  };
}
