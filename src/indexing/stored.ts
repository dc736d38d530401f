/**
 * Uploads and records: documents with no file behind them. They are searchable by keywords when a call returns;
 * `embedPending` or `embedInBackground` gives them their vectors.
 */

import { BrainError, usageError } from "../errors.ts";
import { ALL_FORMATS, namesBinary } from "../formats/formats.ts";
import { checkTextSize, Unreadable } from "../formats/unreadable.ts";
import { type FetchOptions, fetchUrl, nameOfUrl } from "../origins/fetch.ts";
import { type Collection, collectionTable, findCollections } from "../store/collections.ts";
import type { Workspace } from "../store/workspace.ts";
import { checkName } from "./describe.ts";
import { type Built, storeBuilt } from "./items.ts";
import { removeDocuments } from "./remove.ts";
import {
  bytesKey,
  bytesTable,
  documentsOf,
  type Entry,
  entryKey,
  entryTable,
  type Fields,
  type StoredItem,
  type StoredRecord,
  type StoredUpload,
  storedLock,
} from "./stored-entries.ts";

export type UploadInput = {
  collection: string;
  /** A file name, whose extension chooses the format. It replaces an upload of the same name. */
  name: string;
  bytes: Uint8Array;
  title?: string;
  fields?: Fields;
  /** Fails in place of making the collection, which may have been deleted while the upload waited. */
  mustExist?: boolean;
  /** Refuses a file in which there is no text, or that is named as a program or a recording. */
  requireText?: boolean;
};

/** `unread` follows the file's name, as in "has parts that were not read". */
export type Uploaded = StoredUpload & { unread?: string };

export type UrlInput = Omit<UploadInput, "name" | "bytes"> & { url: string; name?: string };

export type RecordInput = {
  collection: string;
  /** What kind of thing it is, such as `contact`. It can be searched and filtered as the field `type`. */
  type: string;
  /** Default: a new one. A record with the same id is replaced. */
  id?: string;
  title?: string;
  fields: Fields;
};

/** `next` is the `after` of the next page; null on the last. */
export type StoredPage = { items: StoredItem[]; next: string | null };

const LONGEST_ID = 500;
const PAGE = 100;

function checkStored(known: Collection | null): void {
  if (!known || known.kind === "stored") return;
  throw new BrainError("collection-exists", {
    message: `The collection "${known.name}" is a ${known.kind}, and takes no uploads or records.`,
    fix: "choose another name",
  });
}

/** Null when there is none yet. Throws what `storedCollection` would. */
export async function findStoredCollection({ data }: Workspace, name: string): Promise<Collection | null> {
  const known = await collectionTable(data).get(checkName(name));
  checkStored(known);
  return known;
}

/** The collection for uploads and records of this name, which is made if there is none. */
export async function storedCollection(
  { data }: Workspace,
  name: string,
  options: Partial<Pick<Collection, "context" | "embed">> = {},
): Promise<Collection> {
  const made: Collection = {
    name: checkName(name),
    kind: "stored",
    root: null,
    mask: [],
    exclude: [],
    formats: [],
    context: "",
    embed: true,
  };
  const collection = await collectionTable(data).update(made.name, (known) => {
    checkStored(known);
    const { context, embed } = known ?? made;
    return { ...made, ...known, context: options.context ?? context, embed: options.embed ?? embed };
  });
  return collection!;
}

/** Throws, and keeps nothing, when the bytes cannot be read. */
export async function putUpload(workspace: Workspace, input: UploadInput, signal?: AbortSignal): Promise<Uploaded> {
  const { bytes, requireText, mustExist } = input;
  const item = uploadItem(input);
  if (requireText && namesBinary(item.id)) throw new Unreadable("binary", "is not a document", item.id);
  const [unread] = await putAll(workspace, [{ item, bytes, requireText }], signal, mustExist);
  return { ...item, ...(unread && { unread }) };
}

/** Fetches a page or a file once, and keeps it as an upload. */
export async function putUrl(workspace: Workspace, input: UrlInput, options: FetchOptions = {}): Promise<Uploaded> {
  const url = URL.parse(input.url);
  if (!url) throw usageError(`"${input.url}" is not a valid address.`);
  const { bytes, extension, charset } = await fetchUrl(workspace.config, url.href, options);
  const name =
    input.name ?? `${url.host}/${Bun.hash.crc32(url.pathname + url.search).toString(36)}/${nameOfUrl(url.href)}`;
  const item = { ...uploadItem({ ...input, name, bytes }), url: url.origin + url.pathname + url.search };
  const [unread] = await putAll(
    workspace,
    [{ item, bytes, extension, charset, requireText: input.requireText }],
    options.signal,
    input.mustExist,
  );
  return { ...item, ...(unread && { unread }) };
}

/** Keeps all of them or none. Of two with one id, the later stays. */
export async function putRecords(
  workspace: Workspace,
  inputs: RecordInput[],
  signal?: AbortSignal,
): Promise<StoredRecord[]> {
  const items = inputs.map((input) => recordItem(workspace, input));
  await putAll(
    workspace,
    items.map((item) => ({ item, bytes: new Uint8Array() })),
    signal,
  );
  return items;
}

export async function getStored({ data }: Workspace, collection: string, id: string): Promise<StoredItem | null> {
  return (await entryTable(data).get(entryKey(collection.normalize(), id)))?.item ?? null;
}

/** Whether there was such an upload or record. */
export async function deleteStored(workspace: Workspace, collection: string, id: string): Promise<boolean> {
  const { data } = workspace;
  await using _lock = await storedLock(workspace);
  const key = entryKey(collection.normalize(), id);
  const entry = await entryTable(data).get(key);
  if (!entry) return false;
  await removeDocuments(workspace, entry.item.collection, [entry.item.id]);
  await entryTable(data).delete(key);
  await bytesTable(data).delete(bytesKey(entry));
  return true;
}

/** By id, private ones too. Generated ids sort by age. */
export async function listStored(
  { data }: Workspace,
  collection: string,
  { after, limit = PAGE }: { after?: string; limit?: number } = {},
): Promise<StoredPage> {
  const { name } = (await findCollections(data, [collection]))[0]!;
  const range = { prefix: `${name}/`, after: after && entryKey(name, after), limit: limit + 1 };
  const items = (await entryTable(data).list(range)).map(({ value }) => value.item);
  return { items: items.slice(0, limit), next: items.length > limit ? (items[limit - 1]?.id ?? null) : null };
}

/** The names that `field:word` can search among a collection's uploads and records. */
export async function listFields({ data, store }: Workspace, collection: string): Promise<string[]> {
  const collections = (await findCollections(data, [collection])).map(({ name }) => name);
  const facts = await store.facts((await store.documents({ collections })).map(({ id }) => id));
  return [...new Set([...facts.values()].flatMap(({ fields }) => Object.keys(fields)))].sort();
}

function uploadItem({ collection, name, bytes, title = "", fields = {} }: UploadInput): StoredUpload {
  return {
    collection: checkName(collection),
    id: checkId(name),
    origin: "upload",
    title,
    fields,
    size: bytes.length,
    modified: new Date().toISOString(),
  };
}

function recordItem({ config }: Workspace, input: RecordInput): StoredRecord {
  const { collection, type, id = Bun.randomUUIDv7(), title = "" } = input;
  if (!type) throw usageError("A record needs a type.");
  // As it will be read back: a `Date` becomes text, and `undefined` goes.
  const json = JSON.stringify(input.fields ?? {});
  checkTextSize(json.length, config.settings);
  return {
    ...{ collection: checkName(collection), id: checkId(id), origin: "record", type, title },
    ...{ fields: JSON.parse(json), modified: new Date().toISOString() },
  };
}

function checkId(id: string): string {
  if (id.length <= LONGEST_ID && id.isWellFormed() && !/\p{Cc}|(?:^|\/)\.{0,2}(?:\/|$)/u.test(id)) return id;
  throw usageError(
    `"${id.slice(0, 100)}" cannot name a document: use a relative path of up to ${LONGEST_ID} characters, without "..".`,
  );
}

/** Returns what could not be read of each. */
async function putAll(
  workspace: Workspace,
  given: (Omit<Entry, "stamp"> & Pick<UploadInput, "bytes" | "requireText">)[],
  signal: AbortSignal | undefined,
  mustExist = false,
): Promise<(string | undefined)[]> {
  const { config, data } = workspace;
  const writes = new Map<string, { entry: Entry; bytes: Uint8Array; built: Built }>();
  for (const { bytes, requireText, ...rest } of given) {
    signal?.throwIfAborted();
    const entry: Entry = {
      ...rest,
      stamp: Bun.randomUUIDv7(),
      formats: rest.item.origin === "upload" ? ALL_FORMATS : undefined,
    };
    const built = await documentsOf(config, entry, bytes, signal);
    if (requireText && built.documents.every(({ text }) => text.trim() === ""))
      throw new Unreadable("no-text", "has no text", entry.item.id);
    writes.set(entryKey(entry.item.collection, entry.item.id), { entry, bytes, built });
  }
  await using _lock = await storedLock(workspace, signal);
  const names = [...new Set(given.map(({ item }) => item.collection))];
  if (mustExist) await findCollections(data, names);
  for (const name of names) await storedCollection(workspace, name);
  const replaced: Entry[] = [];
  // In this order, a crash leaves the old versions or the new ones, and `index` finishes the job.
  for (const [key, { entry, bytes }] of writes) {
    const old = await entryTable(data).get(key);
    if (old?.item.origin === "upload") replaced.push(old);
    if (entry.item.origin === "upload") await bytesTable(data).put(bytesKey(entry), bytes.toBase64());
  }
  await entryTable(data).putMany(new Map(Array.from(writes, ([key, { entry }]) => [key, entry])));
  await storeBuilt(
    workspace,
    Array.from(writes.values(), ({ built }) => built),
  );
  for (const old of replaced) await bytesTable(data).delete(bytesKey(old));
  return Array.from(writes.values(), ({ built }) => built.unread);
}
