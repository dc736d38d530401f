/** Every line that matches, as ripgrep would find it. Nothing is ranked, corrected or guessed, so the lines can be counted. */

import { citationName } from "../document/citations.ts";
import { firstWhere, linesOf, type Range } from "../document/ranges.ts";
import { byPath, refOf } from "../graph/notes.ts";
import { freshScope } from "../indexing/fresh.ts";
import { analyse, detectLanguage } from "../language/analyse.ts";
import { checkDocuments } from "../origins/freshness.ts";
import { openNotes } from "../privacy/open-notes.ts";
import { isMatch } from "../privacy/redacted-keywords.ts";
import type { CountOptions, CountResult } from "../requests.ts";
import type { StoredDocument, StoredPassage } from "../store/documents.ts";
import type { Match, Scope, Store } from "../store/store.ts";
import type { Workspace } from "../store/workspace.ts";
import { allWordsOf, resolveFields } from "./query/constraints.ts";
import { matchedRanges } from "./query/highlight.ts";
import { parseQuery } from "./query/syntax.ts";
import { languagesOf } from "./query/terms.ts";
import { finderOf, withTexts } from "./regex.ts";
import { checkRequest, narrowBy, type SearchScope } from "./search.ts";

/** The first match of a line. A pattern's `others` are the next ones in it. */
type FirstMatch = Range & { others?: Range[] };
/** `date` is that of its dated heading, else its note's. */
export type LineMatch = FirstMatch & { date: string | null };
export type MatchedNote = { document: StoredDocument; matches: LineMatch[]; stale?: true };

type InNote = { document: StoredDocument; passages: StoredPassage[]; ranges: FirstMatch[] };

const EVERY = 2 ** 30;
const MOST_OTHERS = 8;

/** Headings and front matter stand between passages, and go with the one after them. */
export function passageAt(passages: StoredPassage[], offset: number): StoredPassage | undefined {
  return passages[firstWhere(passages, ({ end }) => end > offset)] ?? passages.at(-1);
}

async function* byPattern(
  workspace: Workspace,
  query: string,
  scope: Scope,
  options: CountOptions,
): AsyncGenerator<InNote> {
  const { store } = workspace;
  const find = finderOf(workspace, query, options);
  for await (const [document, text] of withTexts(store, await store.documents(scope))) {
    const ranges: Required<FirstMatch>[] = [];
    let lineEnd = -1;
    for await (const range of find(text)) {
      if (range.start > lineEnd) {
        ranges.push({ ...range, others: [] });
        lineEnd = text.indexOf("\n", range.start);
        if (lineEnd < 0) lineEnd = text.length;
      } else if (ranges.at(-1)!.others.length < MOST_OTHERS) ranges.at(-1)!.others.push(range);
      else if (lineEnd === text.length) break;
    }
    if (ranges.length > 0) yield { document, passages: await store.passagesOf(document.id), ranges };
  }
}

/** The lines of a passage that meet the query by themselves. Where its words are spread over several, the best stands for them. */
function linesMeeting(required: Match, query: string, passage: string): Range[] {
  const language = detectLanguage(passage);
  const marked = matchedRanges(passage, query);
  const lines = linesOf(passage).flatMap(({ text, start, end }) => {
    const own = marked.filter(([from]) => start <= from && from <= end);
    return own.length > 0 ? { text, words: own.length, range: { start: own[0]![0], end: own[0]![1] } } : [];
  });
  const whole = lines.filter(({ text }) => isMatch(required, { head: "", body: analyse(text, language).terms }));
  return (whole.length > 0 ? whole : lines.sort((a, b) => b.words - a.words).slice(0, 1)).map(({ range }) => range);
}

async function* byWords(store: Store, query: string, scope: Scope, signal?: AbortSignal): AsyncGenerator<InNote> {
  const clauses = parseQuery(query);
  await resolveFields(store, clauses);
  const { required, excluded } = allWordsOf(clauses, languagesOf(await store.statistics()));
  if (!required) return;
  const match: Match = excluded ? { type: "without", keep: required, drop: excluded } : required;
  const ids = new Set(await store.match(match, scope, EVERY));
  const notes = new Set((await store.passages([...ids])).map(({ documentId }) => documentId));
  for await (const [document, text] of withTexts(store, await store.documentsById([...notes], scope))) {
    signal?.throwIfAborted();
    const passages = await store.passagesOf(document.id);
    const all = passages.flatMap(({ id, end }, at) => {
      const from = passages[at - 1]?.end ?? 0;
      const found = ids.has(id) ? linesMeeting(required, query, text.slice(from, end)) : [];
      return found.map(({ start, end }) => ({ start: from + start, end: from + end }));
    });
    // A long line may lie in two passages.
    const ranges = all.filter(({ start }, at) => at === 0 || text.lastIndexOf("\n", start) >= all[at - 1]!.start);
    yield { document, passages, ranges };
  }
}

/** By path. Notes that may not be shown are dropped here, before anything is counted or paged. */
export async function matchingNotes(
  workspace: Workspace,
  query: string,
  { scope, collections, pending }: SearchScope,
  options: CountOptions,
): Promise<MatchedNote[]> {
  const found =
    options.regex || options.exact
      ? byPattern(workspace, query, scope, options)
      : byWords(workspace.store, query.toWellFormed(), scope, options.signal);
  const notes: MatchedNote[] = [];
  let outdated = 0;
  for await (const { document, passages, ranges } of found) {
    const verdict = (await checkDocuments(workspace, collections, [document])).get(document.id);
    if (verdict === "changed") outdated++;
    // The scope lets in a whole log for one of its days.
    const matches = ranges
      .map((range) => ({ ...range, date: passageAt(passages, range.start)?.date ?? document.date }))
      .filter(({ date }) => !date || (date >= (scope.since ?? date) && date <= (scope.until ?? date)));
    if (verdict !== "changed" && matches.length > 0)
      notes.push({ document, matches, ...(verdict === "stale" && { stale: true }) });
  }
  pending.files = Math.max(pending.files, outdated);
  const names = notes.map(({ document }) => document);
  const open = scope.hidePrivate && notes.length > 0 ? await openNotes(workspace, names) : undefined;
  return notes
    .filter(({ document }) => open?.has(citationName(document)) ?? true)
    .sort((a, b) => byPath(a.document, b.document));
}

/** What has no date comes last in both orders: the time of a file says nothing of when a thing was first or last said. */
export function byDate(sort: "date" | "oldest"): (a: { date: string | null }, b: { date: string | null }) => number {
  const sign = sort === "oldest" ? 1 : -1;
  return ({ date: a }, { date: b }) => (a && b ? sign * a.localeCompare(b) : Number(!a) - Number(!b));
}

export async function count(workspace: Workspace, query: string, options: CountOptions = {}): Promise<CountResult> {
  checkRequest(query, options);
  const { sort = "relevance", offset = 0, limit = EVERY } = options;
  const { scope, collections, pendingFiles } = await freshScope(workspace, options);
  const within = { scope, collections, pending: { files: pendingFiles, passages: 0 } };
  const text = await narrowBy(query, within, options);
  checkRequest(text, options);
  const notes = await matchingNotes(workspace, text, within, options);
  const days = new Set(notes.flatMap(({ matches }) => matches.flatMap(({ date }) => date ?? []))).size;
  const files = notes.map(({ document, matches, stale }) => {
    const { date } = sort === "relevance" ? document : matches.toSorted(byDate(sort))[0]!;
    return { ...refOf(document), date, count: matches.length, ...(stale && { stale }) };
  });
  files.sort(sort === "relevance" ? (a, b) => b.count - a.count : byDate(sort));
  return {
    query,
    files: files.slice(offset, offset + limit),
    total: { files: files.length, lines: files.reduce((lines, { count }) => lines + count, 0) },
    ...(days > 0 && { days }),
    ...(files.length > offset + limit && { more: true }),
    pending: { files: within.pending.files },
  };
}
