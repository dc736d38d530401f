/** What cannot be rebuilt from the notes: collections, uploads, records, tokens and the like. */

/** JSON values of one kind, by key. */
export interface Shelf<T> {
  get(key: string): Promise<T | null>;
  put(key: string, value: T): Promise<void>;
  /** Reads, changes and writes in one step, whatever other processes do. Returning null deletes. */
  update(key: string, change: (value: T | null) => T | null): Promise<T | null>;
  /** Whether there was such a key. */
  delete(key: string): Promise<boolean>;
  /** In the order of the keys' bytes. */
  list(range?: { prefix?: string; after?: string; limit?: number }): Promise<{ key: string; value: T }[]>;
}

export interface DataStore {
  /** The module that owns a kind declares its type, and only ever adds optional fields to it. */
  shelf<T>(kind: string): Shelf<T>;
  /** The kinds that have a value. */
  kinds(): Promise<string[]>;
  /** Makes sure that deleted values are gone from the disk too. */
  compact(): Promise<void>;
  close(): Promise<void>;
}
