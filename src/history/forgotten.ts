/** Tells which saved answers, turns and log entries drew on notes that are being forgotten. */

import { citationName } from "../document/citations.ts";
import { type DataStore, scanTable } from "../store/data.ts";
import type { NoteName } from "../store/documents.ts";
import { sourceLine } from "./format.ts";
import { traceTable } from "./traces.ts";

/** `names` are of notes or folders, as `collection/path`. `traces` are the ids of the answers that drew on them. */
export type Forgotten = { names: string[]; traces: string[] };

/** Whether a note, as `collection/path`, is one of these or in one of these folders. */
export function nameMatcher(names: string[]): (name: string) => boolean {
  const key = (name: string): string => sourceLine(name).normalize().replace(/\/+$/, "");
  const all = new Set(names.map(key));
  return (name) =>
    key(name)
      .split("/")
      .some((_, at, parts) => all.has(parts.slice(0, at + 1).join("/")));
}

/** Whether an answer was itself written from one of them. Its last trace is its own. */
export function answerMatcher({
  names,
  traces,
}: Forgotten): (answer: { sources: NoteName[]; traces?: string[] }) => boolean {
  const [isNamed, ids] = [nameMatcher(names), new Set(traces)];
  return (answer) => ids.has(answer.traces?.at(-1) ?? "") || answer.sources.some((each) => isNamed(citationName(each)));
}

/**
 * Finds the answers that drew on these notes, also under a name that they had before. `content` is of the notes as they
 * are now, and `isIndexed` tells an old name from that of another note with the same sentences.
 */
export async function traceForgotten(
  data: DataStore,
  names: string[],
  content: { hashes: Set<string>; sentences: Set<number> },
  isIndexed: (note: NoteName) => Promise<boolean>,
): Promise<Forgotten> {
  const isNamed = nameMatcher(names);
  const [allNames, ids] = [new Set(names), new Set<string>()];
  for await (const { key, value } of scanTable(traceTable(data))) {
    for (const trace of value) {
      const shared = trace.sentences.filter((hash) => content.sentences.has(hash)).length;
      const isSame = content.hashes.has(trace.hash ?? "");
      const hasMoved = (isSame || shared > trace.sentences.length / 2) && !(await isIndexed(trace));
      if (hasMoved) allNames.add(citationName(trace));
      if (hasMoved || isSame || isNamed(citationName(trace))) ids.add(key);
    }
  }
  return { names: [...allNames], traces: [...ids] };
}
