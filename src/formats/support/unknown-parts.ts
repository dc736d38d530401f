/** How a parser says what it has met and could not read. */

import type { Item } from "../items.ts";
import { Unreadable } from "../unreadable.ts";

const MOST_NAMED = 5;

/** For `Extracted.unread`: the kinds of parts that a parser met and could not read. */
export function unknownParts(kinds: Iterable<string>): string | undefined {
  const all = [...new Set(kinds)].map((kind) => kind.replace(/[^\p{L}\p{N} _.-]/gu, "").slice(0, 40) || "unnamed");
  if (all.length === 0) return undefined;
  const more = all.length > MOST_NAMED ? [`${all.length - MOST_NAMED} more`] : [];
  return `has parts that brain does not know (${[...all.slice(0, MOST_NAMED), ...more].join(", ")})`;
}

/** Stands for what lies between a file's items and was not read, so that it is named like a damaged item. */
export function unreadItem(reason: string): Item {
  return { key: () => reason, source: reason, parse: () => Promise.reject(new Unreadable("damaged", reason)) };
}
