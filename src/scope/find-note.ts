/** Which note in scope does a path name? */

import { isAbsolute, relative } from "node:path";
import { BrainError } from "../errors.ts";
import type { Collection } from "../store/collections.ts";
import type { StoredDocument } from "../store/documents.ts";
import type { Scope, Store } from "../store/store.ts";

/** The one note that a path, or the end of one, names. A whole path wins over the end of a longer one. */
export async function findNote(
  store: Store,
  path: string,
  scope: Scope,
  collections: Collection[],
): Promise<StoredDocument | null> {
  const inside = collections.flatMap(({ name, root }) =>
    isAbsolute(path) && root && path.startsWith(`${root}/`) ? `${name}/${relative(root, path)}` : [],
  );
  const ending = (inside.sort((a, b) => a.length - b.length)[0] ?? path.replace(/^\.\//, "")).normalize();
  const found = await store.documentsByPath(ending, scope);
  const whole = found.filter((each) => `${each.collection}/${each.path}`.normalize() === ending);
  const withinCollection = found.filter((each) => each.path.normalize() === ending);
  const asTyped = found.filter((each) => `/${each.collection}/${each.path}`.endsWith(`/${path}`));
  const only = [whole, withinCollection, asTyped, found].find((list) => list.length === 1);
  if (only || found.length === 0) return only?.[0] ?? null;
  const names = found.slice(0, 5).map((each) => `${each.collection}/${each.path}`);
  throw new BrainError("ambiguous-path", {
    message: `"${path}" names ${found.length} notes: ${names.join(", ")}${found.length > 5 ? ", …" : ""}.`,
    fix: `brain get ${JSON.stringify(names[0])}`,
  });
}
