/** How uploads and records are kept in the data store, and made into documents from there. */

import { lineBlocks } from "../document/blocks.ts";
import { factsOf } from "../document/note.ts";
import type { Extracted } from "../formats/extracted.ts";
import { Unreadable } from "../formats/unreadable.ts";
import { pipelineVersionOf } from "../origins/pipeline-version.ts";
import { rememberPrivate } from "../privacy/coverage.ts";
import type { Config } from "../settings/config.ts";
import type { Collection } from "../store/collections.ts";
import type { DataStore, KeyValueTable } from "../store/data.ts";
import type { Workspace } from "../store/workspace.ts";
import { assembleDocument, readDocument } from "./document.ts";
import { type Built, buildItems, storeBuilt } from "./items.ts";
import { waitForLock } from "./lock.ts";
import type { IndexOptions, Tally } from "./options.ts";
import { removeDocuments } from "./remove.ts";

export type FieldValue = string | number | boolean | null | FieldValue[] | { [name: string]: FieldValue };
/** `private`, `tags`, `aliases`, `title` and `date` mean what they do in a note's front matter. */
export type Fields = Record<string, FieldValue>;

type Common = {
  collection: string;
  /** Its path in hits: an upload's file name, or a record's id. */
  id: string;
  title: string;
  fields: Fields;
  /** ISO 8601. */
  modified: string;
};
export type StoredUpload = Common & { origin: "upload"; size: number /** Where it was fetched from. */; url?: string };
export type StoredRecord = Common & { origin: "record"; type: string };
export type StoredItem = StoredUpload | StoredRecord;

/** `stamp` is new with every write, and names an upload's bytes. */
export type Entry = {
  item: StoredItem;
  stamp: string;
  extension?: string;
  charset?: string;
  /** Those that its attachments may have: what brain read when it was uploaded. */
  formats?: string[];
};

const BATCH = 200;
const DEEPEST_FIELD = 16;

export function entryTable(data: DataStore): KeyValueTable<Entry> {
  return data.table("stored");
}

/** Base64, on a table of its own so that a list of uploads does not load them. */
export function bytesTable(data: DataStore): KeyValueTable<string> {
  return data.table("stored-bytes");
}

export function entryKey(collection: string, id: string): string {
  return `${collection}/${id}`;
}

export function bytesKey({ item, stamp }: Entry): string {
  return `${item.collection}/${stamp}`;
}

export async function bytesOf(data: DataStore, entry: Entry): Promise<Uint8Array> {
  return Uint8Array.fromBase64((entry.item.origin === "upload" && (await bytesTable(data).get(bytesKey(entry)))) || "");
}

/** Not the index lock, which a long run over a folder holds for minutes. */
export function storedLock(workspace: Workspace, signal?: AbortSignal): Promise<AsyncDisposable> {
  return waitForLock(workspace, "stored", "writing uploads", signal);
}

export async function documentsOf(
  config: Config,
  entry: Entry,
  bytes: Uint8Array,
  signal?: AbortSignal,
): Promise<Built> {
  const { item, stamp, extension, charset } = entry;
  const { collection, id: path, origin } = item;
  const fields = flatten(item.origin === "record" ? { ...item.fields, type: item.type } : item.fields);
  const input = {
    collection,
    path,
    origin,
    bytes,
    stamp,
    modified: Date.parse(item.modified),
    extension,
    charset,
    formats: entry.formats ?? [],
    signal,
  };
  const given = factsOf(fields);
  const described = (read: Extracted): Extracted => ({
    ...read,
    private: given.private || read.private,
    tags: [...new Set([...(read.tags ?? []), ...given.tags])],
    fields: { ...read.fields, ...Object.fromEntries(fields) },
  });
  // An item keeps its own title and date.
  const items = origin === "upload" && (await buildItems(config, { ...input, amend: described }));
  if (items) return items;
  const read = origin === "record" ? recordText(item) : await readDocument(config, { ...input, delegate: true });
  const document = assembleDocument(config, input, {
    ...described(read),
    title: item.title || given.title || read.title,
    date: given.date ?? read.date,
    aliases: [...(read.aliases ?? []), ...given.aliases],
  });
  return { documents: [document], unread: document.unread };
}

function recordText({ fields, title, ...item }: StoredItem): Extracted {
  const lines = [...flatten(fields)].map(([name, values]) => `${name}: ${values.join(", ")}`);
  const text = lines.join("\n").replace(/\r\n?/g, "\n").toWellFormed() || title;
  return { text, title: "type" in item ? item.type : "", hasLines: false, blocks: lineBlocks(text) };
}

/** Nested names are joined with a dot, as those of front matter are. */
function flatten(fields: Fields): Map<string, string[]> {
  const flat = new Map<string, string[]>();
  const visit = (name: string, value: FieldValue | undefined, depth: number): void => {
    if (depth > DEEPEST_FIELD)
      throw new Unreadable("past-limit", `is nested more than ${DEEPEST_FIELD} deep`, `The field ${name}`);
    if (value === null || value === undefined) return;
    if (typeof value !== "object") flat.getOrInsert(name, []).push(String(value));
    else
      for (const [key, each] of Object.entries(value))
        visit(Array.isArray(value) ? name : `${name}.${key}`, each, depth + 1);
  };
  for (const [name, value] of Object.entries(fields)) visit(name, value, 1);
  return flat;
}

/** Indexes what a crash, a rebuild or new settings have left unindexed. */
export async function refreshStored(
  workspace: Workspace,
  { name }: Collection,
  { rebuild, signal }: IndexOptions,
): Promise<Tally> {
  const { config, data, store } = workspace;
  await using _lock = await storedLock(workspace, signal);
  const tally: Tally = { added: 0, updated: 0, removed: 0, pending: 0 };
  const states = new Map((await store.states(name)).map((state) => [state.path, state]));
  const pipelineVersion = pipelineVersionOf(config);
  let batch: Built[] = [];
  for (const { value: entry } of await entryTable(data).list({ prefix: `${name}/` })) {
    signal?.throwIfAborted();
    const path = entry.item.id;
    const known = states.get(path);
    states.delete(path);
    if (!rebuild && known?.stamp === entry.stamp && known.pipelineVersion === pipelineVersion) continue;
    try {
      const built = await documentsOf(config, entry, await bytesOf(data, entry), signal);
      if (built.container && known) await rememberPrivate(workspace);
      batch.push(built);
      tally[known ? "updated" : "added"]++;
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      await store.putSkipped([{ collection: name, path, stamp: entry.stamp, code: error.code, reason: error.reason }]);
    }
    if (batch.length < BATCH && entry.item.origin === "record") continue;
    await storeBuilt(workspace, batch);
    batch = [];
  }
  await storeBuilt(workspace, batch);
  await removeDocuments(workspace, name, [...states.keys()]);
  return { ...tally, removed: states.size };
}

/** Deletes the uploads and records of a collection. */
export async function deleteEntries(data: DataStore, collection: string): Promise<void> {
  for (const table of [entryTable(data), bytesTable(data)]) {
    const next = async (): Promise<string | undefined> =>
      (await table.list({ prefix: `${collection}/`, limit: 1 }))[0]?.key;
    for (let key = await next(); key; key = await next()) await table.delete(key);
  }
}
