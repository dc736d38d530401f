import { closeSync, constants, openSync, readSync } from "node:fs";
import { itemHash } from "../formats/item-id.ts";
import type { ItemState } from "../store/documents.ts";

/** Whether the file still has an item's bytes where they were. It reads nothing else of the file. */
export function isAtItsPlace(location: string, { stamp, hash }: Pick<ItemState, "stamp" | "hash">): boolean {
  const [start = 0, end = 0] = stamp.split("-").map(Number);
  if (end <= start) return false;
  const descriptor = openSync(location, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const bytes = Buffer.allocUnsafe(end - start);
    return readSync(descriptor, bytes, 0, bytes.length, start) === bytes.length && itemHash(bytes) === hash;
  } finally {
    closeSync(descriptor);
  }
}
