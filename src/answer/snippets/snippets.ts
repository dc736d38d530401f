/** A search for whoever pays by the character: the lines that match, grouped by note, a page at a time. */

import { type BlockText, blocksIn } from "../../document/blocks.ts";
import type { Range } from "../../document/ranges.ts";
import type { Reranker } from "../../models/model.ts";
import type { CountResult, SearchOptions } from "../../requests.ts";
import { byDate, type MatchedNote, matchingNotes } from "../../search/reading.ts";
import {
  checkRequest,
  hitsOf,
  type Located,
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
import { sum } from "../../vectors/numbers.ts";
import { isDoubtful, isOffSubject } from "../gate.ts";
import { aroundMatch, parentOpening, withContext, wordAround } from "./around.ts";
import { type Choice, choicesOf } from "./choose.ts";
import { settlingLines } from "./settling.ts";
import { briefly, type NoteSnippets, type OpenNote, rowsOf, snippetsOf } from "./stretches.ts";

/** `limit` and `offset` count matches. */
export type SnippetOptions = SearchOptions & {
  /** How many lines are shown before and after each match. */
  context?: number;
  /** About how many characters of each match's sentence are shown, where every match is looked for. */
  width?: number;
  /** Takes the query as a matter whose end is asked for, however it is worded. */
  outcome?: boolean;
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
  /** The best passage is so weak that `ask` would warn a model of it. */
  isDoubtful?: boolean;
  /** An outcome was asked for, and no dated line gives one. */
  isUnsettled?: boolean;
};

/** `ranges` may need the note's text, which is read only for the matches of one page. */
type Match = {
  document: StoredDocument;
  open(): Promise<Opened>;
  ranges(note: BlockText): Range[];
  /** The words that matched, where it was not ranked. */
  found?: Range[];
  isWeak?: boolean;
};
type Opened = OpenNote & BlockText;

/** How many passages the lines are chosen from. Those after them hardly ever have the answer. */
const PASSAGES = 30;
/** So many matches are skimmed, not read, and each is cut to this width. */
const MANY = { matches: 5, width: 110 };

function everyLine(
  store: Store,
  notes: MatchedNote[],
  { sort, limit = Infinity, ...options }: SnippetOptions,
): Match[] {
  const isMany = Math.min(limit, sum(notes.map(({ matches }) => matches.length))) > MANY.matches;
  const { width = isMany ? MANY.width : undefined } = options;
  // The first or last mention is read alone, and may mean something else under another item.
  const hasParents = (sort ?? "relevance") !== "relevance" && !isMany && width === undefined;
  const all = notes.flatMap(({ document, matches, stale }) => {
    const { id } = document;
    const open = async (): Promise<Opened> => {
      const [text = "", blocks = []] = [(await store.texts([id])).get(id), (await store.blocks([id])).get(id)];
      return { document, text, blocks, passages: await store.passagesOf(id), stale };
    };
    return matches.map((match) => ({
      document,
      open,
      date: match.date,
      found: [match, ...(match.others ?? [])],
      ranges: (note: BlockText) => [
        ...(hasParents ? parentOpening(note.text, blocksIn(note.blocks, match)[0]) : []),
        aroundMatch(note, match, width),
        ...(match.others ?? []).map((other) =>
          width === 0 ? aroundMatch(note, other, 0) : wordAround(note.text, other),
        ),
      ],
    }));
  });
  return all.sort(byDate(sort === "oldest" ? sort : "date"));
}

async function pageOf(
  matches: Match[],
  isRanked: boolean,
  { offset = 0, limit, context = 0, characters }: SnippetOptions,
): Promise<Pick<Snippets, "notes" | "nextOffset">> {
  const page = new Map<number, { note: Opened; ranges: Range[]; found: Range[]; shown: NoteSnippets; size: number }>();
  let [at, used] = [offset, 0];
  for (; at < Math.min(matches.length, offset + (limit ?? Infinity)); at++) {
    const match = matches[at]!;
    if (match.isWeak && !matches[offset]!.isWeak && !limit) break;
    const before = page.get(match.document.id);
    const note = before?.note ?? (await match.open());
    // It was replaced since it matched.
    if (note.text === "") continue;
    const ranges = [...(before?.ranges ?? []), ...withContext(note.text, match.ranges(note), context)];
    const found = [...(before?.found ?? []), ...(match.found ?? [])];
    // Only the best match's section is likely to be read on.
    const best = at === offset && isRanked ? match.ranges(note).at(-1) : undefined;
    if (best) note.best = best;
    const shown = snippetsOf(note, ranges, isRanked, found);
    const size = JSON.stringify(briefly(shown, rowsOf(shown, true))).length + 1;
    used += size - (before?.size ?? 0);
    if (used > characters && page.size > 0) break;
    page.set(match.document.id, { note, ranges, found, shown, size });
  }
  return { notes: Array.from(page.values(), ({ shown }) => shown), nextOffset: at < matches.length ? at : null };
}

async function bestLines(
  workspace: Workspace,
  text: string,
  within: SearchScope,
  options: SnippetOptions,
  reranker?: Reranker,
): Promise<{ matches: Match[] } & Pick<Snippets, "corrected" | "offSubject" | "isDoubtful" | "isUnsettled">> {
  const first = await retrieve(workspace, text, within, options, PASSAGES);
  const isOff = isOffSubject(workspace.config, first);
  const retrieved = isOff ? first : await refine(workspace, first, options, reranker);
  const found = await hitsOf(workspace, retrieved, within, { limit: isOff ? 1 : PASSAGES });
  const settling = isOff ? [] : await settlingLines(workspace, text, within, retrieved, options);
  const choices: Choice<Located>[] = [
    ...settling.map(({ from, block, start, end }) => ({
      from,
      ranges: [...parentOpening(from.noteText, block), { start, end }],
      isWeak: false,
    })),
    ...(await choicesOf(workspace.store, found, retrieved)),
  ];
  const known = [
    ...new Map([...settling.map(({ from }) => from), ...found].map(({ passage }) => [passage.id, passage])).values(),
  ];
  const matches = choices.map(({ from, ranges, isWeak }): Match => {
    const { document } = from.candidate;
    // These are the passages as they stand in the file now, which the index may be behind on.
    const passages = known.filter(({ documentId }) => documentId === document.id);
    const open = async (): Promise<Opened> => ({
      document,
      blocks: [],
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
  if (isOff) return { matches: matches.slice(0, 1), corrected, offSubject: true };
  if (settling.length > 0) return { matches, corrected };
  return { matches, corrected, isDoubtful: isDoubtful(workspace.config, retrieved), isUnsettled: options.outcome };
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
  const page = await pageOf(matches, true, {
    ...options,
    characters: options.characters - (facts.corrected?.length ?? 0),
  });
  if (dated)
    page.notes.sort((a, b) => byDate(options.sort as "date" | "oldest")(a.stretches[0] ?? a, b.stretches[0] ?? b));
  return { ...page, ...facts, pending };
}
