/** The index: everything that can be rebuilt from the notes. SQL lives only in its implementations. */
import type { Block } from "../document/blocks.ts";
import type {
  DocumentFacts,
  DocumentState,
  Earlier,
  FileName,
  ItemChanges,
  ItemCount,
  ItemState,
  NewDocument,
  NoteName,
  Skipped,
  StoredDocument,
  StoredPassage,
} from "./documents.ts";
import type { Condition, LabelRange } from "./labels.ts";
import type { StoredTask, TaskFilter } from "./tasks.ts";

/** Which documents a read may see. `{}` is all of them. */
export type Scope = {
  collections?: string[];
  /** Folders, files or globs; a document matches any one. */
  paths?: string[];
  /** A document has every one, or a tag nested under it. */
  tags?: string[];
  /** Inclusive bounds on `StoredDocument.day`, or on the date of any heading of the document. */
  since?: string;
  until?: string;
  /** A file's time does not meet those bounds. */
  byOwnDate?: boolean;
  where?: Record<string, string>;
  /** A document meets every one. */
  conditions?: Condition[];
  /** A document is in this scope too. */
  within?: Scope;
  /** When given, documents that say they are private are hidden, with those that these rules name. */
  hidePrivate?: {
    tags: string[];
    paths: string[];
    collections: string[];
    /** These documents are private too. */
    ids?: number[];
    /** Those with a higher id are not known to be open, so they are hidden, though `onlyPrivate` leaves them out. */
    unjudgedAfter?: number;
  };
  /** The documents that `hidePrivate` would hide, and no others. */
  onlyPrivate?: Scope["hidePrivate"];
  /** With `onlyPrivate`: only those that its rules name, whatever they say themselves. */
  ignoreMarks?: boolean;
  /** Only these, by their exact paths. */
  notes?: NoteName[];
  /** Only these. */
  ids?: number[];
  /** Only the items of containers, or only the documents that are a whole file. */
  areItems?: boolean;
  /** Only those that were written after the document with this id. */
  idAfter?: number;
  /** Only those whose origin's bytes have one of these hashes. */
  hashes?: string[];
  /** Only those with a passage whose `EmbeddingInput` has one of these keys. */
  vectorKeys?: string[];
};

/** A keyword query over analysed terms. Several terms in one leaf are a phrase. */
export type Match =
  | { type: "terms"; terms: string[]; prefix?: boolean; titleOnly?: boolean; bodyOnly?: boolean }
  | { type: "any" | "all"; of: Match[] }
  | { type: "without"; keep: Match; drop: Match };

/** A passage as the analyser saw it: terms with a space before, between and after. `position` counts in reading order. */
export type PassageTerms = {
  id: number;
  documentId: number;
  position: number;
  head: string;
  body: string;
  length: number;
};

/** Cosines with a passage: `similarity` is that of its closest segment, and `whole` that of all of it. */
export type Neighbour = { id: number; similarity: number; whole: number };

/** A container is one of the `files`, however many items it has. */
export type Counts = { files: number; passages: number; embedded: number };

/** Figures that scoring needs, kept current by every write. */
export type Statistics = { documents: number; passages: number; terms: number; languages: Record<string, number> };

/** The texts to embed for a passage, one for each segment, and the key that its vectors are stored under. */
export type EmbeddingInput = { key: string; texts: string[] };

/**
 * `vector` is of the whole passage. `segments` are left out where it has only one, and null where they are still to be
 * made, as in an index of format 1: the passage is then searched by the whole, and counts as not embedded yet.
 */
export type PassageVectors = { key: string; vector: Float32Array; segments?: Float32Array[] | null };

export interface DocumentWrites {
  /**
   * Adds or replaces. Readers see each document whole, old or new. A path is either one document or a container, so
   * each replaces the other. A whole file's `Skipped` entry is cleared. A new container has an empty stamp until `settleItems`.
   */
  replaceDocuments(documents: NewDocument[]): Promise<void>;
  /**
   * Gives the same index as `replaceDocuments`, but writes only the passages that differ from `earlier`. The others keep
   * their ids, so a reader must compare a passage's `documentId` with the document whose text it has.
   */
  reviseDocument(earlier: Earlier, document: NewDocument): Promise<void>;
  /** Records that a container, which may have no items, is now indexed as of this state. Clears its `Skipped` entry. */
  settleItems(container: DocumentState, changes: ItemChanges): Promise<void>;
  /** Records a new stamp and time for documents whose content is unchanged. */
  touchDocuments(states: DocumentState[]): Promise<void>;
  /** Removes these paths, or else the whole collection, with their `Skipped` entries. */
  removeDocuments(collection: string, paths?: string[]): Promise<void>;
  putSkipped(entries: Skipped[]): Promise<void>;
  removeSkipped(collection: string, paths: string[]): Promise<void>;
}

export interface DocumentReads {
  /** The state of these paths, or else of the whole collection. Much cheaper than `documents`. */
  states(collection: string, paths?: string[]): Promise<DocumentState[]>;
  /** Those states that are of containers, in one collection or in all. */
  containers(collection?: string): Promise<DocumentState[]>;
  items(container: FileName): Promise<ItemState[]>;
  itemCounts(scope: Scope): Promise<ItemCount[]>;
  skipped(collection?: string): Promise<Skipped[]>;
  /** By collection, path and item, or newest first. */
  documents(scope: Scope, page?: { limit: number; offset?: number; newestFirst?: boolean }): Promise<StoredDocument[]>;
  documentsById(ids: number[], scope: Scope): Promise<StoredDocument[]>;
  /** Those whose `collection/path` is this, or ends in `/` and this, but no items. NFC and NFD are alike; case is not. */
  documentsByPath(ending: string, scope: Scope): Promise<StoredDocument[]>;
  /** Those whose title, alias or file name is one of these names, as `nameKey` writes them. */
  documentsByName(names: string[], scope: Scope): Promise<{ name: string; documentId: number }[]>;
  /** Those that link to one of these names, as `nameKey` writes a target's last part. */
  documentsLinkingTo(names: string[], scope: Scope): Promise<{ name: string; documentId: number }[]>;
  /** Those that have one of these `mail` labels. */
  documentsByMail(names: string[], scope: Scope): Promise<{ name: string; documentId: number }[]>;
  /** The labels in a range, by value and document. */
  labels(range: LabelRange, scope: Scope): Promise<{ value: string; documentId: number }[]>;
  /** Those that are due or scheduled first, by that day; then by collection, path, item and position. */
  tasks(filter: TaskFilter, scope: Scope, limit?: number): Promise<StoredTask[]>;
  countTasks(filter: TaskFilter, scope: Scope): Promise<number>;
  /** Ids come from a scoped read, so the next five take no scope. An id that is gone is left out. */
  texts(documentIds: number[]): Promise<Map<number, string>>;
  /** Callers may share them: see `copyBlocks`. */
  blocks(documentIds: number[]): Promise<Map<number, Block[]>>;
  facts(documentIds: number[]): Promise<Map<number, DocumentFacts>>;
  passages(ids: number[]): Promise<StoredPassage[]>;
  passagesOf(documentId: number): Promise<StoredPassage[]>;
  passageByPublicId(publicId: string, scope: Scope): Promise<StoredPassage | null>;
  counts(scope: Scope): Promise<Counts>;
  countDocuments(scope: Scope): Promise<number>;
}

export interface KeywordStore {
  /** Ids of matching passages, roughly best first. The caller scores them, so that every store ranks alike. */
  match(match: Match, scope: Scope, limit: number): Promise<number[]>;
  /** Which of these passages match. */
  matchAmong(match: Match, ids: number[]): Promise<number[]>;
  /** These passages, and those of the same document up to `reach` places before or after each. */
  passageTerms(ids: number[], reach: number): Promise<PassageTerms[]>;
  /** In how many passages each term stands; 0 for an unknown one. */
  frequencies(terms: string[]): Promise<Map<string, number>>;
  /** The indexed terms that begin so and have a length within the bounds, with their frequencies. They contain `part`. */
  vocabulary(prefix: string, minLength: number, maxLength: number, part?: string): Promise<Map<string, number>>;
  statistics(): Promise<Statistics>;
}

export interface VectorStore {
  /** The embedder whose vectors searches use; null until one is set. */
  embedder(): Promise<string | null>;
  /** Switches searches to this embedder's vectors, in one step, and drops those of any other. */
  useEmbedder(embedder: string): Promise<void>;
  /**
   * Distinct inputs of these collections that lack a vector from this embedder, by `recencyOf` and then last indexed
   * first. An embedder that is to replace another goes by the second alone, since none of its work is used until all is done.
   */
  unembedded(
    embedder: string,
    collections: string[],
    limit: number,
    hidePrivate?: Scope["hidePrivate"],
  ): Promise<EmbeddingInput[]>;
  /** Puts what these documents still lack before all that is pending now. It gives up sooner than wait for another writer. */
  embedFirst(documentIds: number[]): Promise<void>;
  countUnembedded(embedder: string | null, collections: string[], hidePrivate?: Scope["hidePrivate"]): Promise<number>;
  /** Vectors of an embedder other than the one in use are kept aside until `useEmbedder`. */
  putVectors(embedder: string, vectors: PassageVectors[]): Promise<void>;
  /** Drops vectors that no passage uses. Call it after a whole run, so that a moved note keeps its own. */
  pruneVectors(): Promise<void>;
  /** By `similarity`, best first. Empty when `embedder` is not the one in use. */
  nearest(embedder: string, query: Float32Array, scope: Scope, limit: number): Promise<Neighbour[]>;
  /** The cosine of each of these passages that has a vector. */
  similarities(embedder: string, query: Float32Array, ids: number[]): Promise<Neighbour[]>;
  /** The stored vectors of these passages, whose lengths mean nothing. */
  vectors(ids: number[]): Promise<Map<number, Int8Array>>;
  /** Those of their segments, in order; none for a passage of one. A passage that still lacks them is left out. */
  segmentVectors(ids: number[]): Promise<Map<number, Int8Array[]>>;
}

export interface Store extends DocumentWrites, DocumentReads, KeywordStore, VectorStore {
  /** Set on a view that redacts secrets. Whatever reads a document in order to write it again must use this. */
  readonly unredacted?: Store;
  /**
   * Takes a named lock among all processes on this index, waiting up to `waitMs`; null when it stays taken. It ends
   * with its process, so a crash leaves nothing stale. Reads never need one.
   */
  lock(name: string, waitMs: number, signal?: AbortSignal): Promise<AsyncDisposable | null>;
  /** Small JSON values that can be worked out again. */
  meta<T>(key: string): Promise<T | null>;
  setMeta(key: string, value: unknown): Promise<void>;
  /** What is wrong with the stored data; empty when it is sound. Reads all of it. */
  check(): Promise<string[]>;
  /** Rewrites the index so that it is small and contains no trace of removed text. */
  compact(): Promise<void>;
  close(): Promise<void>;
}
