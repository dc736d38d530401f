/** Notes as the graph sees them: a document with its links, tags and aliases. */

import { citationName } from "../document/citations.ts";
import type { Collection } from "../store/collections.ts";
import type { DocumentFacts, StoredDocument } from "../store/documents.ts";
import type { Scope, Store } from "../store/store.ts";
import type { MemoryMark } from "../types.ts";

export type Note = StoredDocument & DocumentFacts;
export type NoteRef = { collection: string; path: string; item?: string; title: string; memory?: MemoryMark };
/** The notes that a call may see. */
export type View = { store: Store; scope: Scope; collections: Collection[] };

export function refOf({ collection, path, item, title, memory }: NoteRef): NoteRef {
  return { collection, path, ...(item && { item }), title, ...(memory && { memory }) };
}

export function byPath(a: NoteRef, b: NoteRef): number {
  return Number(citationName(a) > citationName(b)) - Number(citationName(a) < citationName(b));
}

export async function withFacts(store: Store, documents: StoredDocument[]): Promise<Note[]> {
  const facts = await store.facts(documents.map(({ id }) => id));
  return documents.flatMap((document) => (facts.has(document.id) ? { ...document, ...facts.get(document.id)! } : []));
}

export async function notesAmong({ store, scope }: View, found: { documentId: number }[]): Promise<Note[]> {
  const ids = found.map(({ documentId }) => documentId);
  return withFacts(store, await store.documentsById(ids, scope));
}
