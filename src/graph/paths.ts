/** Parts of a path inside a collection, which always has `/` between folders. */
import { nameKey } from "../language/fold.ts";

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** Empty at the top of a collection. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

/** Without its extension. */
export function stemOf(name: string): string {
  return name.replace(/(?<=[^/])\.\w{1,8}$/, "");
}

export function inFolder(folder: string, name: string): string {
  return folder === "" ? name : `${folder}/${name}`;
}

/** The index knows a file by its name without the extension, and a link by all that was written. */
export function linkKeys(name: string): string[] {
  return [nameKey(baseName(name)), nameKey(stemOf(baseName(name)))];
}
