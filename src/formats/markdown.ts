import { parseNote } from "../document/note.ts";
import type { Extracted, ReadOptions } from "./extracted.ts";

export function parse(text: string, { earlier }: Pick<ReadOptions, "earlier"> = {}): Extracted {
  return { ...parseNote(text, earlier), text, hasLines: true };
}
