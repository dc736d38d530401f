/** Which notes an answer drew on, in a form that finds them again after a rename or an edit, and without their text. */
import { type DataStore, type KeyValueTable, newestFirstId } from "../store/data.ts";
import type { NoteName } from "../store/documents.ts";

export type Trace = NoteName & {
  /** Of the note's bytes; absent for an answer that was saved without traces. */
  hash?: string;
  /** `sentenceHashes` of what was shown of it. */
  sentences: number[];
};

/** Shorter ones, such as headings and fences, are in too many notes to tell one. */
const SHORTEST_SENTENCE = 12;

/** The traces of chats that are not saved, which end with the process. */
const unsaved = new Map<string, Trace[]>();

export function traceTable(data: DataStore): KeyValueTable<Trace[]> {
  return data.table("traces");
}

/** Tags and punctuation do not count, so that a line is still known once it has been marked or made a bullet. */
export function sentenceHashes(text: string): number[] {
  const sentences = text.split(/\n|[.!?]\s|[。！？]/).map((each) => each.replace(/#[^\s#]+|[^\p{L}\p{N}]/gu, ""));
  return [...new Set(sentences.flatMap((each) => (each.length >= SHORTEST_SENTENCE ? Bun.hash.crc32(each) : [])))];
}

/** Returns their id, which a turn or an answer keeps. */
export async function writeTraces(data: DataStore, traces: Trace[], saves: boolean): Promise<string> {
  const id = newestFirstId();
  if (saves) await traceTable(data).put(id, traces);
  else unsaved.set(id, traces);
  return id;
}

/** An id that is missing from the result was forgotten. */
export async function readTraces(data: DataStore, ids: string[]): Promise<Map<string, Trace[]>> {
  const found = new Map<string, Trace[]>();
  for (const id of new Set(ids)) {
    const traces = unsaved.get(id) ?? (await traceTable(data).get(id));
    if (traces) found.set(id, traces);
  }
  return found;
}
