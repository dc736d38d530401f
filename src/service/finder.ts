/** Searches for a finder, which asks again at each key. Folders are caught up with once, and not before every search. */

import { citationName } from "../document/citations.ts";
import { catchUp } from "../indexing/fresh.ts";
import type { SearchOptions } from "../requests.ts";
import { withoutEnded } from "../scope/memories.ts";
import { resolveScope } from "../scope/scope.ts";
import { searchWithin } from "../search/search.ts";
import type { Workspace } from "../store/workspace.ts";
import type { Hit, SearchResult } from "../types.ts";
import { matchesIn } from "./previews.ts";

/** Lines of a note around a hit. `line` is where the match is, and `first` is the number of `lines[0]`, both from 1. */
export type NoteView = { lines: string[]; first: number; line: number };

const LINES_AROUND = 500;
const LINES_SEARCHED = 2000;
const LONGEST_LINE = 4000;
/** A shorter start fits too many words to say anything, and costs the most to look up. */
const SHORTEST_PREFIX = 3;

/** The word that is still being typed stands for all that begin so. */
export function asTyped(text: string): string {
  const [, before, field, word] =
    /^(.*\s|)((?:title|content):)?([\p{Script=Latin}\p{Script=Cyrillic}\p{Script=Greek}\p{N}]+)$/su.exec(text) ?? [];
  if (word === undefined || before!.split('"').length % 2 === 0 || /^(?:AND|OR|NOT)$/.test(word)) return text;
  if (word.length >= SHORTEST_PREFIX || field) return word.length > 1 ? `${text}*` : text;
  return before!.trim() === "" && word.length > 1 ? `${word}*` : text;
}

/** The best passage of each note. With no words, the newest notes. */
export async function findNotes(workspace: Workspace, typed: string, options: SearchOptions): Promise<SearchResult> {
  const { scope, collections } = await resolveScope(workspace, options);
  const searchScope = {
    scope: await withoutEnded(workspace.store, scope),
    collections,
    pending: { files: 0, passages: 0 },
  };
  const result = await searchWithin(workspace, asTyped(typed), searchScope, options);
  const byNote = Map.groupBy(result.hits, citationName);
  return { ...result, hits: Array.from(byNote.values(), ([best]) => best!) };
}

export async function checkFilters(workspace: Workspace, options: SearchOptions): Promise<void> {
  await resolveScope(workspace, options);
}

/** Whether any note was added, changed or removed. */
export async function catchUpForFinder(workspace: Workspace, options: SearchOptions): Promise<boolean> {
  return (await catchUp(workspace, (await resolveScope(workspace, options)).collections)).changed > 0;
}

/** The number of the line with most of the query's words, where the first has the number `first`. */
function bestLine(lines: string[], first: number, query: string): number | null {
  const counts = lines.map((line) => new Set(matchesIn(line.slice(0, LONGEST_LINE), query)).size);
  const most = Math.max(...counts);
  return most > 0 ? first + counts.indexOf(most) : null;
}

export async function viewNote({ store }: Workspace, hit: Hit, query: string): Promise<NoteView> {
  const passage = await store.passageByPublicId(hit.id, {});
  const text = passage && (await store.texts([passage.documentId])).get(passage.documentId);
  const lines = (text || hit.text).split("\n");
  const top = text ? text.slice(0, passage.start).split("\n").length : 1;
  // A passage may be a hit by its note's name or its neighbours, and the words themselves stand elsewhere.
  const line = bestLine(hit.text.split("\n"), top, query) ?? bestLine(lines.slice(0, LINES_SEARCHED), 1, query) ?? top;
  const first = Math.max(1, line - LINES_AROUND);
  return {
    lines: lines.slice(first - 1, line + LINES_AROUND).map((each) => each.slice(0, LONGEST_LINE).toWellFormed()),
    first,
    line,
  };
}
