/** What the notes say of a subject, or what a period contains, day by day. It runs no model. */

import { type ListFilters, openList } from "../browse/list.ts";
import { plainText } from "../document/inline.ts";
import { type NoteRef, refOf } from "../graph/notes.ts";
import { stopLanguages } from "../language/languages.ts";
import { during, periodNamed } from "../language/periods.ts";
import { preferring } from "../platform/preferring.ts";
import { type AnalysedQuery, analyseQuery, checkRequest } from "../search/search.ts";
import type { Scope, Store } from "../store/store.ts";
import type { Workspace } from "../store/workspace.ts";
import { type Entry, leastCoverage, placesAbout, placesIn, readEntries } from "./entries.ts";
import { lineNumbers } from "./lines.ts";
import { coverageOfText, type Subject, subjectOf } from "./subject.ts";
import { TELLING } from "./telling.fitted.ts";
import { bestFirst, type Scored, scored, tellingOf } from "./telling.ts";

export type TimelineLine = {
  /** Without markup. */
  text: string;
  speaker: string | null;
  /** The headings and list items above it, outermost first, joined by ` > `. */
  heading: string;
  /** The nearest of those that has words of the subject, where the line itself has none. */
  under?: string;
  /** From 1, in the file itself; null where it has no lines (PDF, Word). */
  line: number | null;
  page: number | null;
  /** The later days that repeat it unchanged, as far as this page reaches. They do not show it again. */
  again?: string[];
};

/** What one note has for one day. */
export type TimelineEntry = NoteRef & {
  /** YYYY-MM-DD. */
  date: string;
  /** In reading order. */
  lines: TimelineLine[];
  /** How many of its lines are left out as less telling. */
  moreLines?: number;
  /** Its file could not be checked, so it is as last indexed. */
  stale?: true;
};

export type TimelineOptions = ListFilters & {
  /** How many lines an entry shows at most. Default: 5 for a subject, else 2. */
  lines?: number;
  /** Leaves out superseded and retracted memories, as a search does. */
  currentOnly?: boolean;
};

export type Timeline = {
  subject: string;
  /** Oldest first. `limit` (default 50) and `offset` count entries. */
  entries: TimelineEntry[];
  /** There are later entries. */
  more?: true;
  /** There were too many matches or notes to look at them all. A shorter period has them. */
  partial?: true;
  /** How many notes match the subject but have no date, and so no place here. */
  undated: number;
  /** Words of the subject that no note has. */
  unknown?: string[];
  /** What was looked for, when a misspelt word was replaced by one that the notes contain. */
  corrected?: string;
  /** Files that are not indexed yet, or not since they changed. */
  pending: { files: number };
};

const ENTRIES = 50;
const LINES = { subject: 5, period: 2 };
/** Of the most of its subject that any line has. */
export const ABOUT = 0.75;

/** Without its stop word, "on-call" would be any call. */
function withCompounds(text: string): string {
  if (text.includes('"')) return text;
  return text.replace(/(?<!\S)\p{L}+(?:-\p{L}+)+(?!\S)/gu, (word) =>
    word.split("-").some((part) => stopLanguages(part.toLowerCase()).includes("en")) ? `"${word}"` : word,
  );
}

/** Each line names its headings, so they are lines only where there is no other. */
function withoutHeadings(lines: Scored[]): Scored[] {
  return preferring(lines, ({ kind }) => kind !== "heading");
}

function labelOf({ own, from, parents }: Scored, subject: Subject | null): string | undefined {
  if (!subject || own > 0) return undefined;
  const labels = [...from.hit.heading.split(" > ").map((each) => plainText(each)), ...parents];
  return labels.findLast((each) => coverageOfText(subject, each) > 0);
}

function entryOf(all: Scored[], most: number, subject: Subject | null): TimelineEntry {
  const { entry, from } = all[0]!;
  const shown = new Set(bestFirst(all).slice(0, most));
  const lines = all.flatMap((line): TimelineLine | [] => {
    const { text, speaker, parents, again, from } = line;
    const heading = [from.hit.heading, ...parents].filter(Boolean).join(" > ");
    const place = { line: lineNumbers(line)?.[0] ?? null, page: from.hit.page };
    if (!shown.has(line)) return [];
    const under = labelOf(line, subject);
    return { text, speaker, heading, ...(under && { under }), ...place, ...(again.length > 0 && { again }) };
  });
  return {
    date: entry.date!,
    ...refOf(entry.document),
    lines,
    ...(all.length > most && { moreLines: all.length - most }),
    ...(from.hit.stale && { stale: true }),
  };
}

/** A year before or after the subject is its period, unless nothing of that year is about it, as with "Windows 2000". */
async function queryOf(store: Store, text: string, scope: Scope): Promise<AnalysedQuery> {
  const query = await analyseQuery(store, text, scope);
  const [year] = /^\s*(?:19|20)\d\d(?!\S)|(?<!\S)(?:19|20)\d\d\s*$/.exec(text) ?? [];
  const period = year && !query.period && periodNamed(year);
  if (!period) return query;
  const rest = await analyseQuery(store, text.replace(year, " "), scope);
  const subject = await subjectOf(store, rest, scope);
  const { places } = subject ? await placesAbout(store, subject, ABOUT, during(scope, period)) : { places: null };
  return !places || places.some(({ date }) => date) ? { ...rest, period } : query;
}

export async function timeline(workspace: Workspace, text: string, options: TimelineOptions = {}): Promise<Timeline> {
  const { limit = ENTRIES, offset = 0, signal } = options;
  checkRequest(text.trim() || "*", { limit: options.lines });
  const { store, ...opened } = await openList(workspace, options, { withEnded: !options.currentOnly });
  const query = await queryOf(store, withCompounds(text.toWellFormed()), opened.scope);
  const within = { ...opened, scope: query.period ? during(opened.scope, query.period) : opened.scope };
  const subject = await subjectOf(store, query, opened.scope);
  const least = subject ? await leastCoverage(workspace, within, subject, ABOUT) : 0;
  // Without its unknown words, a subject would be another one.
  const isKnown = !subject || subject.unknownShare <= 1 - ABOUT;
  const { places, isPartial } = !isKnown
    ? { places: [], isPartial: false }
    : await (subject ? placesAbout(store, subject, least, within.scope) : placesIn(store, within.scope));
  const dated = places.filter(({ date }) => date);
  const read: Entry[] = [];
  let groups: Scored[][] = [];
  // Only as many are read as the page needs. Some turn out to be repeats, so each round takes more.
  for (let next = 0; next < dated.length && groups.length <= offset + limit; ) {
    signal?.throwIfAborted();
    const batch = dated.slice(next, next + Math.max(next, offset + limit + 1));
    next += batch.length;
    read.push(...(await readEntries(workspace, within, batch, subject, least)));
    const lines = scored(tellingOf(read, query.language), subject ? TELLING.history : TELLING.period);
    const fresh = lines.filter(({ isRepeat }) => !isRepeat);
    groups = Array.from(Map.groupBy(fresh, ({ entry }) => entry).values(), withoutHeadings);
  }
  const most = options.lines ?? (subject ? LINES.subject : LINES.period);
  return {
    subject: text,
    entries: groups.slice(offset, offset + limit).map((lines) => entryOf(lines, most, subject)),
    ...(groups.length > offset + limit && { more: true }),
    ...(isPartial && { partial: true }),
    undated: subject ? places.length - dated.length : 0,
    ...(subject && subject.unknown.length > 0 && { unknown: subject.unknown }),
    ...(query.corrected && { corrected: query.corrected }),
    pending: within.pending,
  };
}
