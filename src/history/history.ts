/** Finding saved answers, wherever they are kept. */

import { BrainError } from "../errors.ts";
import { looselyFolded } from "../language/fold.ts";
import type { History, HistoryEntry } from "./types.ts";

/** `id` is its place in the whole history, from 1 for the newest. */
export type ListedEntry = HistoryEntry & { id: number; name: string };

/** A test for text that contains every word of the query. */
export function containsWords(query: string): (text: string) => boolean {
  const words = looselyFolded(query).split(/\s+/);
  return (text) => {
    const searched = looselyFolded(text);
    return words.every((word) => searched.includes(word));
  };
}

/** The newest entries that contain the query's words. Only as many are read as it takes. */
export async function listEntries(history: History, limit: number, query = ""): Promise<ListedEntry[]> {
  const matches = containsWords(query);
  const found: ListedEntry[] = [];
  for (const [index, name] of (await history.names()).entries()) {
    if (found.length >= limit) break;
    const entry = await history.read(name);
    if (entry && (!query || matches(`${entry.question}\n${entry.answer}`)))
      found.push({ id: index + 1, name, ...entry });
  }
  return found;
}

/** The entry with this position, file name, or unique part of a file name. */
export async function findEntry(history: History, id: string): Promise<ListedEntry> {
  const names = await history.names();
  const exact = /^\d+$/.test(id) ? names.slice(Number(id) - 1, Number(id)) : names.find((name) => name === id);
  const matching = exact ? [exact].flat() : names.filter((name) => id !== "" && name.includes(id));
  if (matching.length > 1) {
    const message = `"${id}" is part of ${matching.length} names in the history. Give a number or more of the name.`;
    throw new BrainError("ambiguous", { message, fix: "brain history" });
  }
  const [name] = matching;
  const entry = name && (await history.read(name));
  if (name && entry) return { id: names.indexOf(name) + 1, name, ...entry };
  const message = `The history has no entry "${id}"; it contains ${names.length}.`;
  throw new BrainError("not-found", { message, fix: "brain history" });
}
