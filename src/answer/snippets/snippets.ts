/** A search for whoever pays by the character: the lines that match, grouped by note, a page at a time. */

import type { Range } from "../../document/ranges.ts";
import type { Reranker } from "../../models/model.ts";
import type { CountResult, SearchOptions } from "../../requests.ts";
import { byDate, type MatchedNote, matchingNotes } from "../../search/reading.ts";
import {
  checkRequest,
  hitsOf,
  narrowBy,
  prepareScope,
  refine,
  retrieve,
  type SearchScope,
} from "../../search/search.ts";
import type { StoredDocument } from "../../store/documents.ts";
import type { Store } from "../../store/store.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { SearchResult } from "../../types.ts";
import { isOffSubject } from "../gate.ts";
import { choicesOf } from "./choose.ts";
import { briefly, lineAround, type NoteSnippets, type OpenNote, rowsOf, snippetsOf } from "./stretches.ts";

/** `limit` and `offset` count matches. */
export type SnippetOptions = SearchOptions & {
  /** How many lines are shown before and after each match. */
  context?: number;
  /** How large a page may be, as JSON. It has at least one match. */
  characters: number;
};

export type Snippets = Pick<SearchResult, "pending" | "corrected"> & {
  notes: NoteSnippets[];
  /** Where every match was looked for. Else these are the best by rank. */
  total?: CountResult["total"];
  nextOffset: number | null;
  /** The query is on none of the notes' subjects, and `notes` has only the closest match. */
  offSubject?: true;
};

/** `ranges` may need the note's text, which is read only for the matches of one page. */
type Match = { document: StoredDocument; open(): Promise<OpenNote>; ranges(text: string): Range[]; isWeak?: boolean };

/** How many passages the lines are chosen from. Those after them hardly ever have the answer. */
const PASSAGES = 30;
/** Of a long line, this much is shown before and after its match. */
const AROUND = { before: 80, after: 140 };
const CONTEXT_LINE_CHARS = 500;

function aroundMatch(text: string, match: Range): Range {
  const line = lineAround(text, match);
  const [from, to] = [match.start - AROUND.before, Math.min(match.end, match.start + AROUND.after) + AROUND.after];
  if (line.end - line.start <= AROUND.before + AROUND.after) return line;
  const start = from <= line.start ? line.start : from + text.slice(from, match.start).indexOf(" ") + 1;
  const space = text.lastIndexOf(" ", to);
  return { start, end: to >= line.end ? line.end : space >= match.end ? space : to };
}

/** Blank lines are not shown, so they do not count. */
function withContext(text: string, ranges: Range[], count: number): Range[] {
  if (count === 0) return ranges;
  const beside = (line: Range, step: 1 | -1): Range[] => {
    const lines: Range[] = [];
    for (let last = line; lines.length < count && (step > 0 ? last.end < text.length : last.start > 0); ) {
      const at = step > 0 ? last.end + 1 : last.start - 1;
      last = lineAround(text, { start: at, end: at });
      if (text.slice(last.start, last.end).trim() !== "") lines.push(last);
    }
    return lines;
  };
  const opening = ({ start, end }: Range): Range => ({ start, end: Math.min(end, start + CONTEXT_LINE_CHARS) });
  return ranges.flatMap((range) => {
    const line = lineAround(text, range);
    return [range, ...[...beside(line, -1), line, ...beside(line, 1)].map(opening)];
  });
}

function everyLine(store: Store, notes: MatchedNote[], { sort }: SnippetOptions): Match[] {
  const all = notes.flatMap(({ document, matches, stale }) => {
    const open = async (): Promise<OpenNote> => {
      const text = (await store.texts([document.id])).get(document.id) ?? "";
      return { document, text, passages: await store.passagesOf(document.id), stale };
    };
    return matches.map((match) => ({
      document,
      open,
      date: match.date,
      ranges: (text: string) => [aroundMatch(text, match)],
    }));
  });
  return all.sort(byDate(sort === "oldest" ? sort : "date"));
}

async function pageOf(
  matches: Match[],
  isRanked: boolean,
  { offset = 0, limit, context = 0, characters }: SnippetOptions,
): Promise<Pick<Snippets, "notes" | "nextOffset">> {
  const page = new Map<number, { note: OpenNote; ranges: Range[]; shown: NoteSnippets; size: number }>();
  let [at, used] = [offset, 0];
  for (; at < Math.min(matches.length, offset + (limit ?? Infinity)); at++) {
    const match = matches[at]!;
    if (match.isWeak && !matches[offset]!.isWeak && !limit) break;
    const before = page.get(match.document.id);
    const note = before?.note ?? (await match.open());
    // It was replaced since it matched.
    if (note.text === "") continue;
    const ranges = [...(before?.ranges ?? []), ...withContext(note.text, match.ranges(note.text), context)];
    const shown = snippetsOf(note, ranges, isRanked);
    const size = JSON.stringify(briefly(shown, rowsOf(shown, isRanked))).length + 1;
    used += size - (before?.size ?? 0);
    if (used > characters && page.size > 0) break;
    page.set(match.document.id, { note, ranges, shown, size });
  }
  return { notes: Array.from(page.values(), ({ shown }) => shown), nextOffset: at < matches.length ? at : null };
}

async function bestLines(
  workspace: Workspace,
  text: string,
  within: SearchScope,
  options: SnippetOptions,
  reranker?: Reranker,
): Promise<{ matches: Match[]; corrected?: string; offSubject?: true }> {
  const first = await retrieve(workspace, text, within, options, PASSAGES);
  const isOff = isOffSubject(workspace.config, first);
  const retrieved = isOff ? first : await refine(workspace, first, options, reranker);
  const found = await hitsOf(workspace, retrieved, within, { limit: isOff ? 1 : PASSAGES });
  const matches = (await choicesOf(workspace.store, found, retrieved)).map(({ from, ranges, isWeak }): Match => {
    const { document } = from.candidate;
    // These are the passages as they stand in the file now, which the index may be behind on.
    const passages = found.flatMap(({ passage }) => (passage.documentId === document.id ? passage : []));
    const open = async (): Promise<OpenNote> => ({
      document,
      text: from.noteText,
      passages: from.revision
        ? passages.sort((a, b) => a.start - b.start)
        : await workspace.store.passagesOf(document.id),
      stale: from.hit.stale,
    });
    return { document, open, ranges: () => ranges, isWeak };
  });
  const { corrected } = retrieved.query;
  // The gate errs on one question in a hundred, and the closest line shows that at little cost.
  return isOff ? { matches: matches.slice(0, 1), corrected, offSubject: true } : { matches, corrected };
}

/**
 * An exact text, a pattern and an order by date each take every matching line. Other queries are ranked, and so is one
 * in order of date whose words no passage has all of. `reranker` stands in for the installed one.
 */
export async function snippets(
  workspace: Workspace,
  query: string,
  options: SnippetOptions,
  reranker?: Reranker,
): Promise<Snippets> {
  checkRequest(query, options);
  const within = await prepareScope(workspace, options);
  const text = await narrowBy(query, within, options);
  checkRequest(text, options);
  const { pending } = within;
  const every = async (): Promise<Snippets> => {
    const notes = await matchingNotes(workspace, text, within, options);
    const matches = everyLine(workspace.store, notes, options);
    return {
      ...(await pageOf(matches, false, options)),
      total: { files: notes.length, lines: matches.length },
      pending,
    };
  };
  if (options.exact || options.regex) return every();
  const dated = (options.sort ?? "relevance") === "relevance" ? undefined : await every();
  if (dated?.total?.lines) return dated;
  const { matches, ...facts } = await bestLines(workspace, text, within, options, reranker);
  // Words that stand in a note are found, however unlike its subject they are.
  const literal = facts.offSubject ? (dated ?? (await every())) : undefined;
  if (literal?.total?.lines) return literal;
  const page = await pageOf(matches, true, options);
  if (dated) page.notes.sort(byDate(options.sort as "date" | "oldest"));
  return { ...page, ...facts, pending };
}
