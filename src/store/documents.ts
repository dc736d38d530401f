/** What the store keeps about a document and its passages. */

import type { Block, Link } from "../document/blocks.ts";
import type { MailFacts } from "../document/mail.ts";
import type { SecretScan } from "../document/secrets/find.ts";
import type { MemoryMark } from "../types.ts";

export type Origin = "file" | "url" | "upload" | "record";

export type NewPassage = {
  /** UTF-16 offsets into the document's text; `end` is exclusive. */
  start: number;
  end: number;
  /** The headings above it, outermost first, joined by ` > `. */
  heading: string;
  startLine: number | null;
  endLine: number | null;
  page: number | null;
  /** That of its dated heading, else its note's. */
  date: string | null;
  /** What is matched and embedded, when that differs from the text as written (base64 or comments taken out). */
  searchText?: string;
};

/** Without `item`, the name of a container means all of its documents. */
export type NoteName = { collection: string; path: string; item?: string };

/** The file that has this document. */
export type FileName = Omit<NoteName, "item">;

export function nameOf({ collection, path, item }: NoteName): NoteName {
  return { collection, path, ...(item && { item }) };
}

/** Each once. */
export function filesOf(notes: NoteName[]): FileName[] {
  return [...new Map(notes.map(({ collection, path }) => [`${collection}/${path}`, { collection, path }])).values()];
}

/** What tells whether an origin has changed. */
export type DocumentState = {
  collection: string;
  /** Inside the collection, with `/` between folders, as on disk. */
  path: string;
  /** Cheap to get again: size and times of a file, validators of a URL. */
  stamp: string;
  /** Of the origin's bytes. */
  hash: string;
  /** The versions and settings of the extractor and chunker that made it. */
  pipelineVersion: string;
  /** Milliseconds since 1970. */
  modified: number;
};

/**
 * One of the documents of a container: a file of many, such as a mailbox. The container has a `DocumentState` of its own.
 * An item's `hash` is that of its own part of the file. Its `stamp` is where that part lies, as `start-end` in bytes, and
 * empty where it has no such place.
 */
export type ItemState = Pick<DocumentState, "stamp" | "hash" | "pipelineVersion"> & { item: string };

/** What is left to do once every new or changed item of a container has been written. */
export type ItemChanges = { gone: string[]; moved: Pick<ItemState, "item" | "stamp">[] };

/** The items of one container that are in a scope. `day` is that of the newest. */
export type ItemCount = FileName & { origin: Origin; items: number; passages: number; day: string };

export type NewDocument = DocumentState & {
  item?: string;
  origin: Origin;
  title: string;
  /** With `\n` line ends. Where the origin has lines, line N here is line N there. */
  text: string;
  /** The note's own date (front matter, name or header), YYYY-MM-DD. Without one, `modified` serves for filters. */
  date: string | null;
  /** The note itself says `private: true`. */
  private: boolean;
  aliases: string[];
  /** Without `#`. */
  tags: string[];
  /** Front-matter or record fields. */
  fields: Record<string, string[]>;
  links: Link[];
  /** Words that look like tags. They count only for privacy. */
  marks?: string[];
  mail?: MailFacts;
  /** What of it could not be read. */
  unread?: string;
  blocks: Block[];
  passages: NewPassage[];
};

/**
 * When it was last written, in milliseconds since 1970. The items of a container all have its time, so each goes by its
 * own date. No time lies ahead, or an event of next year would outrank every edit until then.
 */
export function recencyOf({ item, date, modified }: NewDocument): number {
  const own = item && date ? Date.parse(date) : Number.NaN;
  return Math.round(Math.min(Number.isNaN(own) ? modified : own, modified, Date.now()));
}

export type StoredDocument = DocumentState & {
  id: number;
  item?: string;
  origin: Origin;
  title: string;
  date: string | null;
  /** `date`, or else the day of `modified`. */
  day: string;
  passages: number;
  memory?: MemoryMark;
};

/** In characters. A shorter document is written whole in a few milliseconds. */
export const LEAST_REVISED = 100_000;

export type DocumentFacts = Pick<NewDocument, "aliases" | "tags" | "fields" | "links" | "marks" | "mail" | "unread"> & {
  /** Of a text that is long enough to be revised. */
  scan?: SecretScan;
};

export type StoredPassage = NewPassage & {
  /** Never used again. It outlasts an edit elsewhere in a large document, so ids are not in reading order. */
  id: number;
  /** `Hit.id`. */
  publicId: string;
  documentId: number;
  /** Its `EmbeddingInput.key`. */
  vectorKey: string;
};

/** A document as it is stored, while its origin is read again. */
export type Earlier = Pick<NewDocument, "title" | "aliases" | "text"> & {
  id: number;
  scan?: SecretScan;
  passages: StoredPassage[];
};

/** A file that was not indexed, or not indexed again, and why. */
export type Skipped = { collection: string; path: string; stamp: string; code: string; reason: string };
