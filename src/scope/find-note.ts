/** Which note in scope does a path name? */

import { basename, isAbsolute, relative } from "node:path";
import { citationName, splitItem, withItem } from "../document/citations.ts";
import { BrainError } from "../errors.ts";
import type { Collection } from "../store/collections.ts";
import type { StoredDocument } from "../store/documents.ts";
import type { Scope, Store } from "../store/store.ts";

/** A container is found as its first item in scope, without that item's name. */
export type FoundNote = StoredDocument & { isContainer?: true };

async function containersEnding(
  store: Store,
  ending: string,
  item: string | undefined,
  scope: Scope,
): Promise<FoundNote[]> {
  const found: FoundNote[] = [];
  for (const { collection, path } of await store.containers()) {
    if (!`/${collection}/${path}`.normalize().endsWith(`/${ending.normalize()}`)) continue;
    const [first] = await store.documents({ within: scope, notes: [{ collection, path, item }] }, { limit: 1 });
    if (first) found.push(item ? first : { ...first, item, title: basename(path), date: null, isContainer: true });
  }
  return found;
}

/** The notes whose `collection/path`, with its `#item` if it has one, is this or ends in `/` and this. */
export async function notesEnding(store: Store, ending: string, scope: Scope): Promise<FoundNote[]> {
  const { path, item } = splitItem(ending);
  return [
    ...(await store.documentsByPath(ending, scope)),
    ...(await containersEnding(store, ending, undefined, scope)),
    ...(item ? await containersEnding(store, path, item, scope) : []),
  ];
}

/** The one note that a path, or the end of one, names. A whole path wins over the end of a longer one. */
export async function findNote(
  store: Store,
  path: string,
  scope: Scope,
  collections: Collection[],
): Promise<FoundNote | null> {
  const inside = collections.flatMap(({ name, root }) =>
    isAbsolute(path) && root && path.startsWith(`${root}/`) ? `${name}/${relative(root, path)}` : [],
  );
  const ending = (inside.sort((a, b) => a.length - b.length)[0] ?? path.replace(/^\.\//, "")).normalize();
  const found = await notesEnding(store, ending, scope);
  const whole = found.filter((each) => citationName(each).normalize() === ending);
  const withinCollection = found.filter((each) => withItem(each.path, each.item).normalize() === ending);
  const asTyped = found.filter((each) => `/${citationName(each)}`.endsWith(`/${path}`));
  const only = [whole, withinCollection, asTyped, found].find((list) => list.length === 1);
  if (only || found.length === 0) return only?.[0] ?? null;
  const names = found.slice(0, 5).map(citationName);
  throw new BrainError("ambiguous-path", {
    message: `"${path}" names ${found.length} notes: ${names.join(", ")}${found.length > 5 ? ", …" : ""}.`,
    fix: `brain get ${JSON.stringify(names[0])}`,
  });
}
