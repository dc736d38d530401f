/** Where the graph leads from a search's hit. A search cannot afford a look at every note, so all goes by the index. */

import type { Link } from "../document/blocks.ts";
import type { DataStore } from "../store/data.ts";
import type { StoredDocument } from "../store/documents.ts";
import type { Fact } from "../store/facts.ts";
import { endsOf, mentionsOf } from "../store/facts.ts";
import type { Scope, Store } from "../store/store.ts";
import { linksTo, resolverFor } from "./links.ts";
import type { Note, View } from "./notes.ts";
import { linkKeys } from "./paths.ts";

/** `passageId` is the passage that makes the connection, where one does. */
export type Target = { documentId: number; passageId?: number };

/** A thing with facts in more passages than this, such as the notes' owner, leads nowhere in particular. */
const COMMON_THING = 12;

function viewOf(store: Store, scope: Scope): View {
  return { store, scope, collections: [] };
}

function isIndexed(name: string): boolean {
  return !linkKeys(name).includes("");
}

export async function linkedNotes(store: Store, scope: Scope, from: StoredDocument, links: Link[]): Promise<Target[]> {
  const targets = links.map(({ target }) => target).filter(isIndexed);
  const resolve = await resolverFor(viewOf(store, scope), targets);
  const found = links.map((link) => ({ link, to: resolve(link, from) }));
  // People also link to a title, or to a note of another collection, and mean it though Obsidian would not find it.
  const loose = found.flatMap(({ link, to }) => (to ? [] : linkKeys(link.target)[0]!));
  const bearers = Map.groupBy(loose.length > 0 ? await store.documentsByName(loose, scope) : [], ({ name }) => name);
  return [
    ...found.flatMap(({ to }) => (to ? { documentId: to.id } : [])),
    ...[...bearers.values()].flatMap((notes) => (notes.length === 1 ? notes : [])),
  ];
}

export async function linkingPassages(store: Store, scope: Scope, to: Note): Promise<Target[]> {
  if (![to.path, ...to.aliases].every(isIndexed)) return [];
  const targets: Target[] = [];
  for (const [note, [first]] of Map.groupBy(await linksTo(viewOf(store, scope), to), ({ from }) => from)) {
    const passages = note.passages > 1 ? await store.passagesOf(note.id) : [];
    targets.push({ documentId: note.id, passageId: passages.find(({ end }) => end > first!.link.offset)?.id });
  }
  return targets;
}

/** Passages with facts about the same things as these, and notes that are named for those things. */
export async function passagesAbout(store: Store, data: DataStore, scope: Scope, facts: Fact[]): Promise<Target[]> {
  const ends = endsOf(facts);
  const targets: Target[] = [];
  for (const end of ends) {
    const mentions = await mentionsOf(data, end, COMMON_THING + 1);
    for (const mention of mentions.length > COMMON_THING ? [] : mentions) {
      const passage = await store.passageByPublicId(mention.passage, scope);
      if (passage) targets.push({ documentId: passage.documentId, passageId: passage.id });
    }
  }
  return [...targets, ...(await store.documentsByName(ends, scope))];
}
