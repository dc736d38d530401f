/** Notes as the graph sees them: a document with its links, tags and aliases. */
import type { Collection } from "../collections.ts";
import { BrainError } from "../errors.ts";
import { firstWhere } from "../indexing/chunk/outline.ts";
import { catchUp } from "../indexing/fresh.ts";
import type { Filters } from "../requests.ts";
import { findNote } from "../search/get.ts";
import { resolveScope } from "../search/scope.ts";
import type { DocumentFacts, StoredDocument } from "../store/documents.ts";
import type { Scope, Store } from "../store/store.ts";
import { nameKey } from "../text/fold.ts";
import type { Workspace } from "../workspace.ts";
import { baseName, stemOf } from "./paths.ts";

export type Note = StoredDocument & DocumentFacts;
export type NoteRef = { collection: string; path: string; title: string };
export type GraphOptions = Filters & { signal?: AbortSignal };
/** The notes that a call may see. */
export type View = { store: Store; scope: Scope; collections: Collection[] };

export async function openView(workspace: Workspace, options: GraphOptions): Promise<View> {
  const { scope, collections } = await resolveScope(workspace, options);
  await catchUp(workspace, collections, options.signal);
  return { store: workspace.store, scope, collections };
}

export function refOf({ collection, path, title }: NoteRef): NoteRef {
  return { collection, path, title };
}

export function fullPath({ collection, path }: Pick<NoteRef, "collection" | "path">): string {
  return `${collection}/${path}`;
}

export function byPath(a: NoteRef, b: NoteRef): number {
  return Number(fullPath(a) > fullPath(b)) - Number(fullPath(a) < fullPath(b));
}

export async function withFacts(store: Store, documents: StoredDocument[]): Promise<Note[]> {
  const facts = await store.facts(documents.map(({ id }) => id));
  return documents.flatMap((document) => (facts.has(document.id) ? { ...document, ...facts.get(document.id)! } : []));
}

export async function notesAmong({ store, scope }: View, found: { documentId: number }[]): Promise<Note[]> {
  const ids = found.map(({ documentId }) => documentId);
  return withFacts(store, await store.documentsById(ids, scope));
}

/** The note that a user means by a path, the end of one, or a name as a wikilink gives it. */
export async function noteCalled(view: View, reference: string): Promise<Note> {
  const { store, scope, collections } = view;
  const name = reference.replace(/^\[\[([^|#]*).*\]\]$/, "$1");
  const exact =
    (await findNote(store, name, scope, collections)) ?? (await findNote(store, `${name}.md`, scope, collections));
  const named = exact
    ? await withFacts(store, [exact])
    : await notesAmong(view, await store.documentsByName([nameKey(name)], scope));
  const byFile = named.filter(({ path }) => nameKey(stemOf(baseName(path))) === nameKey(name));
  const found = (byFile.length > 0 ? byFile : named).sort(byPath);
  if (found.length === 1) return found[0]!;
  if (found.length === 0) {
    throw new BrainError("not-found", { message: `No note is called "${reference}".`, fix: "brain files" });
  }
  throw new BrainError("ambiguous-path", {
    message: `"${reference}" names ${found.length} notes: ${found.slice(0, 5).map(fullPath).join(", ")}.`,
    fix: "give more of its path",
  });
}

/** The line, from 1, of each offset in a text. */
export function lineFinder(text: string): (offset: number) => number {
  const ends = Array.from(text.matchAll(/\n/g), ({ index }) => index);
  return (offset) => firstWhere(ends, (end) => end >= offset) + 1;
}
