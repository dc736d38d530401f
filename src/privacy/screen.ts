/** The last look at a result before it goes to an MCP or HTTP client. It knows no shapes, so a new one is covered too. */

import { citationName } from "../document/citations.ts";
import { isTable } from "../platform/json.ts";
import type { NoteName } from "../store/documents.ts";
import type { Workspace } from "../store/workspace.ts";
import { becamePrivate, openNotes } from "./open-notes.ts";

function isNote(value: unknown): value is NoteName {
  return isTable(value) && typeof value.collection === "string" && typeof value.path === "string";
}

/** A container's entry has no more than its name and a count, or else lists the items that its text is made of. */
function isContainer(note: NoteName): boolean {
  return "itemCount" in note || "items" in note;
}

function notesIn(value: unknown, found: NoteName[] = []): NoteName[] {
  if (isNote(value)) found.push(value);
  if (Array.isArray(value) || isTable(value)) for (const inner of Object.values(value)) notesIn(inner, found);
  return found;
}

/** What a list has of a withheld note is left out. Anywhere else the result cannot do without it. */
function without(value: unknown, withheld: Set<unknown>): unknown {
  const parts = isNote(value) && "items" in value && Array.isArray(value.items) ? value.items : [];
  if ([value, ...parts].some((each) => withheld.has(each))) throw becamePrivate();
  if (Array.isArray(value)) return value.flatMap((item) => (withheld.has(item) ? [] : [without(item, withheld)]));
  if (!isTable(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, without(inner, withheld)]));
}

/**
 * Checks everything in a result that has a `collection` and a `path`. `whole`: the result is refused rather than
 * shortened, as an answer must be, which was written from all of its sources.
 */
export async function screen<Result>(workspace: Workspace, result: Result, whole: boolean): Promise<Result> {
  const notes = notesIn(result).filter((note) => !isContainer(note));
  if (notes.length === 0) return result;
  const open = await openNotes(workspace, notes);
  const others = notes.filter((note) => !open.has(citationName(note)));
  if (others.length === 0) return result;
  // A path that is not indexed and comes with nothing of a note, such as that of one to be written, tells nothing.
  const indexed = new Set(
    (await workspace.store.documents({ notes: others })).flatMap((each) => [
      citationName(each),
      citationName({ ...each, item: undefined }),
    ]),
  );
  const withheld = new Set(
    others.filter((note) => indexed.has(citationName(note)) || "text" in note || "title" in note),
  );
  if (whole && withheld.size > 0) throw becamePrivate();
  return without(result, withheld) as Result;
}
