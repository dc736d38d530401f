/** Reads JSON whose makers change it without notice: a value that is missing or of another type counts as empty. */

import { isTable } from "../../platform/json.ts";

export function valueAt(value: unknown, ...keys: string[]): unknown {
  let inner = value;
  for (const key of keys) inner = isTable(inner) ? inner[key] : undefined;
  return inner;
}

export function textAt(value: unknown, ...keys: string[]): string {
  const text = valueAt(value, ...keys);
  return typeof text === "string" ? text : "";
}

export function listAt(value: unknown, ...keys: string[]): unknown[] {
  const list = valueAt(value, ...keys);
  return Array.isArray(list) ? list : [];
}

export function entriesAt(value: unknown, ...keys: string[]): [string, unknown][] {
  const table = valueAt(value, ...keys);
  return isTable(table) ? Object.entries(table) : [];
}

const LAST_MOMENT = Date.UTC(2200, 0);

/** Milliseconds since 1970, from ISO 8601, seconds or milliseconds. */
export function momentAt(value: unknown, key: string): number | undefined {
  const written = valueAt(value, key);
  const number = typeof written === "number" ? written : Date.parse(textAt(written).replace(/^(?!\d{4}-).*/s, ""));
  const moment = typeof written === "number" && number < LAST_MOMENT / 1000 ? number * 1000 : number;
  return moment > 0 && moment < LAST_MOMENT ? moment : undefined;
}

/** Whether a value has sentences in it, and is more than ids, counts and flags. */
export function hasProse(value: unknown, depth = 4): boolean {
  if (typeof value === "string") return /\p{L} \p{L}+ \p{L}|\p{Lo}{6}/u.test(value.slice(0, 1000));
  return depth > 0 && typeof value === "object" && Object.values(value ?? {}).some((each) => hasProse(each, depth - 1));
}

/** The keys from a tree's root to `last`. A circle ends the way. */
export function pathTo<Key>(last: Key | undefined, parentOf: (key: Key) => Key | undefined): Key[] {
  const path = new Set<Key>();
  for (let key = last; key !== undefined && !path.has(key); key = parentOf(key)) path.add(key);
  return [...path].reverse();
}
