import { parseNote } from "../document/note.ts";
import type { Extracted } from "./extracted.ts";

export function parse(text: string): Extracted {
  return { ...parseNote(text), text, hasLines: true };
}
