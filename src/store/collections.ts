/** The named groups of documents that a user has added. */
import { join } from "node:path";
import { BrainError } from "../errors.ts";
import { nearestWord } from "../language/spelling.ts";
import type { DataStore, KeyValueTable } from "./data.ts";

export type Collection = {
  name: string;
  /** `stored` contains uploads and records, which have no origin outside brain. */
  kind: "folder" | "file" | "url" | "stored";
  /** An absolute path or an address; null for `stored`. */
  root: string | null;
  /** Globs of the files to index. Empty: every format that brain reads. */
  mask: string[];
  exclude: string[];
  /** What the collection is about. It helps retrieval and is told to the model. */
  context: string;
  /** False when it is searched by keywords only. */
  embed: boolean;
  /** What it was called before it was renamed. Private rules and `forget` still know it by these. */
  formerNames?: string[];
  followLinks?: boolean;
  ocr?: boolean;
  /**
   * The formats that it may read, `attachments` among them. Any other waits for its owner's yes, since tokens and remote
   * embedders reach whatever a collection contains.
   */
  formats: string[];
};

export function collectionTable(data: DataStore): KeyValueTable<Collection> {
  return data.table<Collection>("collections");
}

/** The named collections, or all of them. An unknown name is an error that suggests the nearest. */
export async function findCollections(data: DataStore, names?: string[]): Promise<Collection[]> {
  const all = (await collectionTable(data).list()).map(({ value }) => value);
  if (!names) return all;
  return [...new Set(names)].map((name) => {
    const found = all.find((each) => each.name.normalize() === name.normalize());
    if (found) return found;
    const near = nearestWord(
      name,
      all.map((each) => each.name),
    );
    throw new BrainError("unknown-collection", {
      message: `There is no collection named "${name}".${near ? ` Did you mean "${near}"?` : ""}`,
      fix: "brain collections",
    });
  });
}

/** The file or address that a document came from; null for an upload or a record. */
export function locationOf(collection: Collection, path: string): string | null {
  return collection.kind === "folder" ? join(collection.root!, path) : collection.root;
}
