/** Tells which saved answers, turns and log entries drew on notes that are being forgotten. */

import { citationName, splitItem } from "../document/citations.ts";
import { type DataStore, scanTable, timeOfId } from "../store/data.ts";
import type { NoteName } from "../store/documents.ts";
import { tagKey } from "../store/keys.ts";
import { sourceLine } from "./format.ts";
import { traceTable } from "./traces.ts";

/** `names` are of notes or folders, as `collection/path`. `traces` are the ids of the answers that drew on them. */
export type Forgotten = {
  names: string[];
  traces: string[];
  /** Names that one of them had until that time, in ISO 8601, and that another note has now. */
  taken?: Record<string, string>;
  /** The tags that only other notes have. A saved list of tags goes if it has any more. */
  otherTags?: string[];
};

/** Whether something that was saved at this time, or at an unknown one, means one of them by this name. */
export function mentionMatcher({ names, taken = {} }: Forgotten): (name: string, date?: string) => boolean {
  const isNamed = nameMatcher(names);
  const until = new Map(Object.entries(taken).map(([name, time]) => [sourceLine(name).normalize(), Date.parse(time)]));
  return (name, date = "") => {
    const end = until.get(sourceLine(name).normalize());
    return isNamed(name) || (end !== undefined && !(Date.parse(date) > end));
  };
}

/** A list of tags has no sources, so it is told by its lines. */
export function listsForgottenTag({ otherTags }: Forgotten, answer: { answer: string; sources: unknown[] }): boolean {
  if (!otherTags || answer.sources.length > 0) return false;
  const listed = Array.from(answer.answer.matchAll(/^- #(.+) \(\S+ notes?\)$/gm), ([, tag]) => `${tagKey(tag!)}/`);
  return listed.some((tag) => !otherTags.some((other) => `${other}/`.startsWith(tag)));
}

type Answer = { answer: string; date?: string; sources: NoteName[]; traces?: string[] };

/** Whether a note, as `collection/path`, is one of these or in one of these folders or containers. */
export function nameMatcher(names: string[]): (name: string) => boolean {
  const key = (name: string): string => sourceLine(name).normalize().replace(/\/+$/, "");
  const all = new Set(names.map(key));
  return (name) =>
    all.has(splitItem(key(name)).path) ||
    key(name)
      .split("/")
      .some((_, at, parts) => all.has(parts.slice(0, at + 1).join("/")));
}

/** Whether an answer was itself written from one of them. Its last trace is its own. */
export function answerMatcher(forgotten: Forgotten): (answer: Answer) => boolean {
  const [isMeant, ids] = [mentionMatcher(forgotten), new Set(forgotten.traces)];
  return (answer) =>
    ids.has(answer.traces?.at(-1) ?? "") ||
    answer.sources.some((each) => isMeant(citationName(each), answer.date)) ||
    listsForgottenTag(forgotten, answer);
}

/**
 * Finds the answers that drew on these notes, also under a name that they had before. `content` is of the notes as they
 * are now, and `isIndexed` tells an old name from that of another note with the same sentences.
 */
export async function traceForgotten(
  data: DataStore,
  { names, taken }: Pick<Forgotten, "names" | "taken">,
  content: { hashes: Set<string>; sentences: Set<number> },
  isIndexed: (note: NoteName) => Promise<boolean>,
): Promise<Forgotten> {
  const isMeant = mentionMatcher({ names, taken, traces: [] });
  const containers = new Set(names.map(splitItem).flatMap(({ path, item }) => (item ? path : [])));
  const [allNames, ids] = [new Set(names), new Set<string>()];
  for await (const { key, value } of scanTable(traceTable(data))) {
    for (const trace of value) {
      const shared = trace.sentences.filter((hash) => content.sentences.has(hash)).length;
      const isSame = content.hashes.has(trace.hash ?? "");
      const hasMoved = (isSame || shared > trace.sentences.length / 2) && !(await isIndexed(trace));
      if (hasMoved) allNames.add(citationName(trace));
      // An answer from before its file was split into items names only the file.
      const isOfItem = shared > 0 && !trace.item && containers.has(citationName(trace));
      if (hasMoved || isSame || isOfItem || isMeant(citationName(trace), timeOfId(key))) ids.add(key);
    }
  }
  return { names: [...allNames], taken, traces: [...ids] };
}
