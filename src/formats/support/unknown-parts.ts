/** How a parser says what it has met and could not read. */

import type { Item } from "../items.ts";
import { Unreadable, unreadParts } from "../unreadable.ts";

/** For `Extracted.unread`: the kinds of parts that a parser met and could not read. */
export function unknownParts(kinds: Iterable<string>): string | undefined {
  const all = [...new Set(kinds)].map((kind) => kind.replace(/[^\p{L}\p{N} _.-]/gu, "").slice(0, 40) || "unnamed");
  return unreadParts(all.map((kind) => `unknown ${kind}`));
}

/** Stands for what lies between a file's items and was not read, so that it is named like a damaged item. */
export function unreadItem(reason: string): Item {
  return { key: () => reason, source: reason, parse: () => Promise.reject(new Unreadable("damaged", reason)) };
}
