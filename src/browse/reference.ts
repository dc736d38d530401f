/** What a reference names: a note, and perhaps a place in it. */
import { unlinked } from "../document/wikilinks.ts";
import { noteNamed, notesWithBlock } from "../graph/names.ts";
import type { View } from "../graph/notes.ts";
import { type FoundNote, findNote } from "../scope/find-note.ts";

/** `place` is `12`, `12-18` or `p3`. `anchor` is a heading or `^block`. */
export type Target = { document: FoundNote; place?: string; anchor?: string };

/** A name may itself contain `#`, as "C# notes" does, so the first few are each tried as the start of an anchor. */
const MOST_HASHES = 4;

export async function findTarget(view: View, reference: string): Promise<Target | null> {
  // A file's own name may end like a place, so the whole reference is tried first.
  const asPath = await findNote(view.store, reference, view.scope, view.collections);
  if (asPath) return { document: asPath };

  const block = /^\(\(([\da-f-]{36})\)\)$/i.exec(reference)?.[1];
  if (block) {
    const [document] = await notesWithBlock(view, block);
    return document ? { document, anchor: `^${block}` } : null;
  }

  const link = unlinked(reference.trim()) === reference.trim() ? undefined : unlinked(reference.trim());
  const name = (link ?? reference).trim();
  const [, beforePlace, place] = (link === undefined && /^(.+):(p\d+|\d+(?:-\d*)?)$/s.exec(name)) || [];
  const anchored = Array.from(name.matchAll(/(?<=.)(?:#|(?<!#)(?=\^[\w-]+$))/g), ({ index }) => ({
    name: name.slice(0, index).trim(),
    anchor: name.slice(index).replace(/^#/, "").trim() || undefined,
  }));
  const readings = [
    ...(beforePlace ? [{ name: beforePlace, place }] : []),
    { name },
    ...anchored.slice(0, MOST_HASHES),
  ];
  for (const { name: each, ...where } of readings) {
    const document = await noteNamed(view, each);
    if (document) return { document, ...where };
  }
  return null;
}
