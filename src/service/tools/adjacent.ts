/** The note that follows or precedes another by date. A model would else spend a round on a list to learn its name. */

import { posix } from "node:path";
import { withItem } from "../../document/citations.ts";
import { BrainError } from "../../errors.ts";
import type { Hit } from "../../types.ts";
import type { ReadingGuest } from "../reading-guest.ts";

type Note = Pick<Hit, "collection" | "path" | "item" | "date">;

/** Looks in the note's own folder, and then, as for folders by month or year, in the one above it. */
export async function adjacentNote(
  guest: ReadingGuest,
  { collection, path, item, date }: Note,
  direction: "next" | "previous",
  signal: AbortSignal,
): Promise<Note> {
  if (!date) throw new BrainError("not-found", { message: `${path} has no date, so no note is next to it.` });
  const sign = direction === "next" ? 1 : -1;
  const keyOf = (note: Omit<Note, "collection">): string => `${note.date} ${withItem(note.path, note.item)}`;
  const order = (a: string, b: string): number => sign * a.localeCompare(b, "en", { numeric: true });
  const bound = direction === "next" ? { since: date } : { until: date };
  const { files } = await guest.files({ collections: [collection], ...bound, items: true, signal });
  const beyond = files
    .filter((note) => note.date && order(keyOf(note), keyOf({ path, item, date })) > 0)
    .sort((a, b) => order(keyOf(a), keyOf(b)));
  // Only a folder that is named by a number is part of a series: the last meeting is not followed by a journal entry.
  for (let folder = posix.dirname(path); ; folder = posix.dirname(folder)) {
    const found = beyond.find((note) => folder === "." || note.path.startsWith(`${folder}/`));
    if (found) return found;
    if (!/^\d/.test(posix.basename(folder))) break;
  }
  const message = `No dated note in its folder comes ${direction === "next" ? "after" : "before"} ${path}.`;
  throw new BrainError("not-found", { message });
}
