/** From what a caller asks for to the notes that are meant. */

import { readWikilink, unlinked } from "../document/wikilinks.ts";
import { BrainError, usageError } from "../errors.ts";
import { freshScope } from "../indexing/fresh.ts";
import type { Filters } from "../requests.ts";
import type { Workspace } from "../store/workspace.ts";
import { noteNamed } from "./names.ts";
import type { Note, View } from "./notes.ts";

export type GraphOptions = Filters & { signal?: AbortSignal };

export async function openView(workspace: Workspace, options: GraphOptions): Promise<View> {
  const { scope, collections } = await freshScope(workspace, options);
  return { store: workspace.store, scope, collections };
}

/** The note that a user means by a path, the end of one, or a name as a wikilink gives it. */
export async function noteCalled(view: View, reference: string): Promise<Note> {
  const note = await noteNamed(
    view,
    unlinked(reference) === reference ? reference : readWikilink(unlinked(reference)).target,
  );
  if (note && "isContainer" in note)
    throw usageError(
      `${note.path} has many items; name one of them.`,
      `brain files --items --path ${JSON.stringify(note.path)}`,
    );
  if (note) return note;
  throw new BrainError("not-found", { message: `No note is called "${reference}".`, fix: "brain files" });
}
