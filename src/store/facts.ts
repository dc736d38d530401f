/**
 * Extracted facts, kept by passage. A passage's id changes with its text, so a fact is read only while the words that
 * it came from still stand.
 */

import { nameKey } from "../language/fold.ts";
import type { DataStore, KeyValueTable } from "./data.ts";
import { type NoteName, nameOf, type StoredDocument } from "./documents.ts";
import type { Store } from "./store.ts";
import type { Workspace } from "./workspace.ts";

export type Fact = { subject: string; relation: string; object: string };
/** `passage` is a `Hit.id`. */
export type PassageRef = NoteName & { passage: string };
/** Without facts, it records that the passage was read and held none. */
export type PassageFacts = PassageRef & { facts: Fact[]; model: string };

export function factTable(data: DataStore): KeyValueTable<PassageFacts> {
  return data.table("facts");
}

export function factKey({ collection, path, passage }: PassageRef): string {
  return `${collection}/${path}/${passage}`;
}

/** The same passages by each thing that their facts are about. */
function mentionTable(data: DataStore): KeyValueTable<PassageRef> {
  return data.table("fact-mentions");
}

/** As `nameKey` writes them. */
export function endsOf(facts: Fact[]): string[] {
  return [...new Set(facts.flatMap(({ subject, object }) => [nameKey(subject), nameKey(object)]))];
}

export async function saveFacts(data: DataStore, record: PassageFacts): Promise<void> {
  for (const end of endsOf(record.facts)) {
    await mentionTable(data).put(`${end}/${factKey(record)}`, { ...nameOf(record), passage: record.passage });
  }
  // Last, since it marks the passage as done.
  await factTable(data).put(factKey(record), record);
}

/** All that is stored, whether or not its passage still stands. */
export async function storedFacts(data: DataStore): Promise<PassageFacts[]> {
  return (await factTable(data).list()).map(({ value }) => value);
}

export async function factsOfNote(
  { data, store }: Pick<Workspace, "data" | "store">,
  { id, collection, path }: StoredDocument,
): Promise<PassageFacts[]> {
  const stored = await factTable(data).list({ prefix: `${collection}/${path}/` });
  if (stored.length === 0) return [];
  const byPassage = new Map(stored.map(({ value }) => [value.passage, value]));
  return (await store.passagesOf(id)).flatMap(({ publicId }) => byPassage.get(publicId) ?? []);
}

/** Passages with a fact about this thing. Some may be gone or out of scope: look each up in the store. */
export async function mentionsOf(data: DataStore, end: string, limit: number): Promise<PassageRef[]> {
  return (await mentionTable(data).list({ prefix: `${end}/`, limit })).map(({ value }) => value);
}

/** Returns how many facts went. */
export async function dropFacts(
  data: DataStore,
  goes: (ref: PassageRef) => boolean | Promise<boolean>,
): Promise<number> {
  let dropped = 0;
  for (const { key, value } of await factTable(data).list()) {
    if ((await goes(value)) && (await factTable(data).delete(key))) dropped += value.facts.length;
  }
  for (const { key, value } of await mentionTable(data).list()) {
    if (await goes(value)) await mentionTable(data).delete(key);
  }
  return dropped;
}

async function isGone(store: Store, { passage }: PassageRef): Promise<boolean> {
  return (await store.passageByPublicId(passage, {})) === null;
}

/** Deletes the facts of passages that are gone. Name only collections that are fully indexed: facts cost money. */
export function pruneFacts({ data, store }: Pick<Workspace, "data" | "store">, collections: string[]): Promise<number> {
  const verdicts = new Map<string, Promise<boolean>>();
  return dropFacts(data, (ref) => {
    if (!collections.includes(ref.collection)) return false;
    if (!verdicts.has(ref.passage)) verdicts.set(ref.passage, isGone(store, ref));
    return verdicts.get(ref.passage)!;
  });
}
