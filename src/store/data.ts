/** What cannot be rebuilt from the notes: collections, uploads, records, tokens and the like. */

/** JSON values of one kind, by key. */
export interface KeyValueTable<T> {
  get(key: string): Promise<T | null>;
  put(key: string, value: T): Promise<void>;
  /** Writes all of them or none. Unlike `put`, it does not wait for an `update` of the same key. */
  putMany(values: Map<string, T>): Promise<void>;
  /** Reads, changes and writes in one step, whatever other processes do. Returning null deletes. */
  update(key: string, change: (value: T | null) => T | null): Promise<T | null>;
  /** Whether there was such a key. */
  delete(key: string): Promise<boolean>;
  /** In the order of the keys' bytes. */
  list(range?: { prefix?: string; after?: string; limit?: number }): Promise<{ key: string; value: T }[]>;
}

export interface DataStore {
  /** The module that owns a kind declares its type, and only ever adds optional fields to it. */
  table<T>(kind: string): KeyValueTable<T>;
  /** The kinds that have a value. */
  kinds(): Promise<string[]>;
  /** Makes sure that deleted values are gone from the disk too. */
  compact(): Promise<void>;
  /** Reads all of it, and throws if it is damaged. A database server sees to that itself. */
  verify?(): Promise<void>;
  close(): Promise<void>;
}

const BATCH = 200;

/** Walks a table without holding all of it. The walker may delete what it is given. */
export async function* scanTable<T>(
  table: KeyValueTable<T>,
  prefix = "",
  limit = BATCH,
): AsyncGenerator<{ key: string; value: T }> {
  let batch = await table.list({ prefix, limit });
  for (; batch.length > 0; batch = await table.list({ prefix, after: batch.at(-1)!.key, limit })) yield* batch;
}

/** Writes only the values that `change` changes. */
export async function rewriteTable<T>(table: KeyValueTable<T>, change: (value: T) => T): Promise<void> {
  for await (const { key, value } of scanTable(table)) {
    if (!Bun.deepEquals(change(value), value)) await table.update(key, (now) => now && change(now));
  }
}

const END_OF_TIME = 2 ** 52;
let latest = 0;

/** An id that sorts before all earlier ones, since a table is listed in one direction and the newest are wanted. */
export function newestFirstId(): string {
  latest = Math.max(latest + 1, Date.now() * 1000);
  return (END_OF_TIME - latest).toString(16).padStart(13, "0") + crypto.getRandomValues(new Uint8Array(6)).toHex();
}

/** When `newestFirstId` made this id, in ISO 8601. */
export function timeOfId(id: string): string {
  return new Date((END_OF_TIME - Number.parseInt(id.slice(0, 13), 16)) / 1000).toISOString();
}

export type Page<T> = { items: T[]; next: string | null };
export type PageRequest = { limit: number; after?: string };

/** A page of the values under `owner/`. `next` is the `after` of the page that follows. */
export async function ownedPage<T>(
  table: KeyValueTable<T>,
  owner: string,
  { limit, after }: PageRequest,
): Promise<Page<T>> {
  const prefix = `${owner}/`;
  const found = await table.list({ prefix, after: after && prefix + after, limit: limit + 1 });
  const next = found.length > limit ? found[limit - 1]!.key.slice(prefix.length) : null;
  return { items: found.slice(0, limit).map(({ value }) => value), next };
}
