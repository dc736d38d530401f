/** From what a caller asks for to the notes that are meant. */
import { BrainError } from "../errors.ts";
import { firstWhere } from "../indexing/chunk/outline.ts";
import { catchUp } from "../indexing/fresh.ts";
import type { Filters } from "../requests.ts";
import { findNote } from "../scope/find-note.ts";
import { resolveScope } from "../scope/scope.ts";
import type { Workspace } from "../store/workspace.ts";
import { nameKey } from "../text/fold.ts";
import { byPath, fullPath, type Note, notesAmong, type View, withFacts } from "./notes.ts";
import { baseName, stemOf } from "./paths.ts";

export type GraphOptions = Filters & { signal?: AbortSignal };

export async function openView(workspace: Workspace, options: GraphOptions): Promise<View> {
  const { scope, collections } = await resolveScope(workspace, options);
  await catchUp(workspace, collections, options.signal);
  return { store: workspace.store, scope, collections };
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
