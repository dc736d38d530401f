/** Lists of notes in few characters. */

import { citationName } from "../../document/citations.ts";
import type { NoteName } from "../../store/documents.ts";

/** The folder that they share is said once. */
export function inFolder(notes: NoteName[]): { folder?: string; names: string[] } {
  const names = notes.map(citationName);
  let folder = names.length > 1 ? names[0]!.replace(/[^/]*$/, "") : "";
  // An object would list a name that is a whole number before the others.
  const fits = (name: string): boolean => name.startsWith(folder) && !/^\d+$/.test(name.slice(folder.length));
  while (folder !== "" && !names.every(fits)) folder = folder.replace(/[^/]*\/$/, "");
  return { ...(folder && { folder }), names: names.map((name) => name.slice(folder.length)) };
}
