/** The tool that searches. It gives lines unless it is asked for files or whole passages. */
import { z } from "zod";
import { hasNoWords } from "../../answer/research/arguments.ts";
import type { Searched } from "../../answer/research/toolbox.ts";
import { briefly, rowsOf } from "../../answer/snippets/stretches.ts";
import { usageError } from "../../errors.ts";
import { ON_SUBJECT } from "../../search/search.ts";
import type { MemoryMark } from "../../types.ts";
import { sortSchema } from "../list-schemas.ts";
import type { ReadingGuest } from "../reading-guest.ts";
import { filterFields, memorySchema, retrievalSchema, searchResultSchema } from "../schemas.ts";
import type { NoteRef } from "../types.ts";
import { inFolder } from "./names.ts";
import { sizedHits } from "./sizes.ts";
import { briefNoteSchema, briefTimeline, timelinePage } from "./timeline.ts";
import { defineTool } from "./tool.ts";

/** Of a whole result. With a `limit` it may be larger, since more was asked for. */
export const PAGE_CHARS = { usual: 3500, most: 16_000 };
/** For what stands around the notes in a result. */
const FRAME_CHARS = 120;
const FILES = 100;
const OUTCOME_LINES = 3;
const ORDERS = { relevance: "path", date: "date", oldest: "date:asc" };
const MOST_PASSAGES = 50;

const input = z.strictObject({
  query: z.string().optional().describe("With none, the filters alone choose."),
  show: z
    .enum(["lines", "files", "count", "outcome", "passages"])
    .optional()
    .describe(
      "files: every note with all the words, and its count of lines. count: only totals of notes, lines and days. outcome: the lines that likely settle it. passages: whole, with scores.",
    ),
  exact: z.boolean().optional().describe("Every line with this text, in any case."),
  regex: z.boolean().optional().describe("Every line that matches. RE2, smart case."),
  sort: sortSchema.optional().describe("date (newest first) or oldest: every line with all the words."),
  context: z.int().min(0).max(20).optional().describe("Lines around each match."),
  width: z
    .int()
    .min(0)
    .max(2000)
    .optional()
    .describe("Characters per match, with exact, regex or sort. 0: the match alone."),
  limit: z.int().min(1).max(500).optional(),
  offset: z.int().min(0).optional(),
  ...filterFields,
  retrieval: retrievalSchema.optional(),
  rerank: z.boolean().optional(),
});

type Input = z.infer<typeof input>;

async function find(guest: ReadingGuest, given: Input, signal: AbortSignal, usual: number): Promise<Searched> {
  const { query = "", show = "lines", ...rest } = given;
  const options = { ...rest, read: rest.rerank !== false, signal };
  const { limit, offset = 0 } = options;
  if (show === "outcome" && (rest.exact || rest.regex || (rest.sort ?? "relevance") !== "relevance"))
    throw usageError('show:"outcome" takes a few words, without exact, regex or sort.');
  if (show !== "passages" && !rest.exact && hasNoWords({ query, ...rest })) {
    if (show === "files" || show === "count") {
      const [most, sort] = [limit ?? FILES, ORDERS[rest.sort ?? "relevance"]];
      const listed = await guest.files({ ...options, sort, limit: most, items: true, currentOnly: true });
      if (show === "count") return { listed: { ...listed, files: [] } };
      return { listed, nextOffset: offset + most < listed.total ? offset + most : null };
    }
    if (!rest.since && !rest.until) throw usageError("Give a query, or `since` or `until` to list a period.");
    return { period: await timelinePage(guest, { ...rest, currentOnly: true }, signal) };
  }
  if (show === "count") {
    const { more: _listed, ...counted } = await guest.count(query, { ...options, limit: 1 });
    return { counted: { ...counted, files: [] } };
  }
  if (show === "files") {
    const counted = await guest.count(query, { ...options, limit: limit ?? FILES });
    return { counted, nextOffset: counted.more ? offset + (limit ?? FILES) : null };
  }
  if (show === "passages") {
    const result = await guest.search(query, { ...options, limit: limit && Math.min(limit, MOST_PASSAGES) });
    return { passages: result, nextOffset: result.more ? offset + result.hits.length : null };
  }
  const characters = (limit ? PAGE_CHARS.most : usual) - FRAME_CHARS;
  const settled = show === "outcome" && { outcome: true, limit: limit ?? OUTCOME_LINES };
  return { lines: await guest.snippets(query, { ...options, characters, ...settled }) };
}

/** What the result cannot show by itself. */
function remarkOn(
  { lines, counted, passages }: Searched,
  { exact, regex, sort = "relevance", offset }: Input,
): string | undefined {
  const isLiteral = exact || regex;
  if (lines?.offSubject)
    return `The notes seem not to be about this.${lines.notes.length > 0 ? " This is only the closest." : ""} Try the words that a note would use.`;
  if (lines?.isUnsettled && !offset) return "No dated line settles this. These match best.";
  if (lines?.isDoubtful && !offset && sort === "relevance") return "Weak matches. If none answers, try other words.";
  if ((lines?.total ?? counted?.total)?.lines === 0)
    return isLiteral ? "No line matches." : "No passage has all these words. Use fewer, or OR.";
  if (lines && !lines.total && sort !== "relevance" && lines.notes.length > 0)
    return "No passage has all these words. These match best, and may not be the first or last.";
  const isWeak = passages?.hits.length && !offset && passages.hits.every(({ score }) => score < ON_SUBJECT);
  return isWeak ? "Nothing matches well. These are the closest." : undefined;
}

/** `usual` is the size of a page of lines. */
export async function runSearch(
  guest: ReadingGuest,
  given: Input,
  signal: AbortSignal,
  usual = PAGE_CHARS.usual,
): Promise<Searched> {
  const found = await find(guest, given, signal, usual);
  const { collections, query, paths, offset } = given;
  const isEmpty = (found.counted?.total.files ?? (found.lines?.notes ?? found.passages?.hits)?.length) === 0;
  const sought = { collections, query, names: isEmpty ? paths : undefined, onlyFailed: !isEmpty };
  const leftOut = offset || found.period || found.listed ? [] : await guest.leftOut(sought);
  const remarks = [
    remarkOn(found, given) ?? [],
    ...leftOut.map(({ name, reason }) => `Not searched: ${name} ${reason}.`),
  ].flat();
  return { ...found, ...(remarks.length > 0 && { remark: remarks.join(" ") }) };
}

type BriefFiles = { folder?: string; files: Record<string, number> | string[]; memories?: Record<string, MemoryMark> };

/** With no query there is nothing to count, and the names stand alone. */
function briefFiles(files: (NoteRef & { count?: number })[]): BriefFiles {
  const { names, ...shared } = inFolder(files);
  const memories = files.flatMap(({ memory }, at) => (memory ? [[names[at]!, memory]] : []));
  return {
    ...shared,
    files: "count" in files[0]! ? Object.fromEntries(files.map(({ count }, at) => [names[at]!, count!])) : names,
    ...(memories.length > 0 && { memories: Object.fromEntries(memories) }),
  };
}

export const search = defineTool({
  title: "Search the notes",
  description:
    "Finds the lines that best answer a question, numbered and grouped by note. A whole question ranks better than " +
    'keywords, and one on what was decided or changed gives that first. Takes "a phrase", OR, -word, prefix*. ' +
    "To read least, start with limit:2, which answers six times in ten, and go on with `nextOffset` as `offset`. " +
    'For which notes or how many, use `show`; for the first mention, sort:"oldest", limit:1.',
  input,
  output: searchResultSchema.partial().extend({
    notes: z.array(briefNoteSchema).optional(),
    folder: z.string().optional().describe("What the names in `files` begin with."),
    files: z
      .union([z.record(z.string(), z.number()), z.array(z.string())])
      .optional()
      .describe("With a query, how many lines match in each."),
    memories: z.record(z.string(), memorySchema).optional().describe("Those of `files` that `remember` saved."),
    total: z
      .looseObject({ files: z.number(), lines: z.number().optional(), days: z.number().optional() })
      .optional()
      .describe("Left out where the result has every line."),
    remark: z.string().optional(),
    nextOffset: z.number().optional(),
  }),
  async run(guest, given, signal) {
    const { lines, counted, listed, passages, period, remark, ...paged } = await runSearch(guest, given, signal);
    if (period) return briefTimeline(period);
    const nextOffset = (lines ?? paged).nextOffset ?? undefined;
    if (passages) return { ...passages, hits: sizedHits(passages.hits), remark, nextOffset };
    const { total, pending } = lines ?? counted ?? { ...listed!, total: { files: listed!.total } };
    const { files = [] } = counted ?? listed ?? {};
    const isWhole = lines && lines.notes.length > 0 && !given.offset && nextOffset === undefined;
    const behind = { passages: 0, ...pending };
    return {
      ...(lines && { notes: lines.notes.map((note) => briefly(note, rowsOf(note, true))) }),
      ...(files.length > 0 && briefFiles(files)),
      total: isWhole ? undefined : total && { ...total, days: given.show === "count" ? counted?.days : undefined },
      corrected: lines?.corrected,
      pending: behind.files > 0 || (behind.passages > 0 && !total) ? behind : undefined,
      remark,
      nextOffset,
    };
  },
});
