import { join } from "node:path";
import type { Collection } from "../collections.ts";

/** The file or address that a document came from; null for an upload or a record. */
export function locationOf(collection: Collection, path: string): string | null {
  return collection.kind === "folder" ? join(collection.root!, path) : collection.root;
}
