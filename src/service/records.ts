/** A program's own typed values, kept and searched beside the notes. */

import { usageError } from "../errors.ts";
import { deleteStored, getStored, listFields, listStored, putRecords } from "../indexing/stored.ts";
import type { Fields, StoredItem } from "../indexing/stored-entries.ts";
import { findCollections } from "../store/collections.ts";
import type { Workspace } from "../store/workspace.ts";

export type BrainRecord<T> = {
  /** It is the `path` of the record's hits. */
  id: string;
  title: string;
  fields: T;
  /** ISO 8601. */
  modified: string;
};

export type PutOptions = {
  /** Default: a new one, which sorts by age. A record with the same id is replaced. */
  id?: string;
  title?: string;
  signal?: AbortSignal;
};

export type NewRecord<T> = Omit<PutOptions, "signal"> & { fields: T };

export type ListOptions = {
  /** The `next` of the page before. */
  after?: string;
  /** Default 100. */
  limit?: number;
  signal?: AbortSignal;
};

/** The records of one collection. `T` is taken on trust: what is read is what was put, as JSON carries it. */
export interface Records<T> {
  /**
   * Keeps a record, and makes the collection if there is none. Keywords find it at once, in any field or as
   * `field:word`, and the filter `where` matches whole values. `brain.index()` embeds it.
   */
  put(fields: T, options?: PutOptions): Promise<BrainRecord<T>>;
  /**
   * Keeps many records in one transaction: all of them, or none if one is refused. It is much faster than `put` in a loop.
   * @example await people.putMany(rows.map((fields) => ({ id: fields.email, fields })));
   */
  putMany(records: Iterable<NewRecord<T>>, options?: { signal?: AbortSignal }): Promise<BrainRecord<T>[]>;
  get(id: string, options?: { signal?: AbortSignal }): Promise<BrainRecord<T> | null>;
  /** Whether there was such a record. */
  delete(id: string, options?: { signal?: AbortSignal }): Promise<boolean>;
  /** One page, by id. `next` is null on the last. */
  list(options?: ListOptions): Promise<{ records: BrainRecord<T>[]; next: string | null }>;
  /** The names that `field:word` can search. Nested ones are joined by a dot. */
  fields(options?: { signal?: AbortSignal }): Promise<string[]>;
}

export function recordsOf<T>(workspace: Workspace, collection: string): Records<T> {
  const recordOf = ({ id, title, fields, modified }: StoredItem): BrainRecord<T> => {
    return { id, title, fields: fields as T, modified };
  };
  const exists = async (): Promise<boolean> =>
    (await findCollections(workspace.data)).some(({ name }) => name === collection.normalize());
  return {
    async put(fields, { signal, ...about } = {}) {
      return (await this.putMany([{ ...about, fields }], { signal }))[0]!;
    },
    async putMany(records, { signal } = {}) {
      const inputs = Array.from(records, ({ id, title, fields: given }) => {
        if (typeof given !== "object" || given === null) throw usageError("A record's `fields` must be an object.");
        const fields = given as Fields;
        // The index knows every record by a `type`, which would hide a field of that name unless it is that field.
        const type = typeof fields.type === "string" && fields.type ? fields.type : collection;
        return { collection, type, id, title, fields };
      });
      return (await putRecords(workspace, inputs, signal)).map(recordOf);
    },
    async get(id) {
      const item = await getStored(workspace, collection, id);
      return item?.origin === "record" ? recordOf(item) : null;
    },
    async delete(id) {
      return (await this.get(id)) !== null && deleteStored(workspace, collection, id);
    },
    async list(options) {
      if (!(await exists())) return { records: [], next: null };
      const { items, next } = await listStored(workspace, collection, options);
      return { records: items.filter(({ origin }) => origin === "record").map(recordOf), next };
    },
    fields: async () => ((await exists()) ? listFields(workspace, collection) : []),
  };
}
