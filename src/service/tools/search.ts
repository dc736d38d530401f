/** The tool that searches. It gives lines unless it is asked for files or whole passages. */
import { z } from "zod";
import { hasNoWords } from "../../answer/research/arguments.ts";
import type { Searched } from "../../answer/research/toolbox.ts";
import { briefly, rowsOf } from "../../answer/snippets/stretches.ts";
import { citationName } from "../../document/citations.ts";
import { usageError } from "../../errors.ts";
import { ON_SUBJECT } from "../../search/search.ts";
import type { MemoryMark } from "../../types.ts";
import { sortSchema } from "../list-schemas.ts";
import type { ReadingGuest } from "../reading-guest.ts";
import { filterFields, memorySchema, retrievalSchema, searchResultSchema } from "../schemas.ts";
import type { NoteRef } from "../types.ts";
import { sizedHits } from "./sizes.ts";
import { briefNoteSchema, briefTimeline, timelinePage } from "./timeline.ts";
import { defineTool } from "./tool.ts";

/** Of a whole result. With a `limit` it may be larger, since more was asked for. */
export const PAGE_CHARS = { usual: 3500, most: 16_000 };
/** For what stands around the notes in a result. */
const FRAME_CHARS = 120;
const FILES = 100;
const ORDERS = { relevance: "path", date: "date", oldest: "date:asc" };
const MOST_PASSAGES = 50;

const input = z.strictObject({
  query: z.string().optional().describe("With none, the filters alone choose."),
  show: z
    .enum(["lines", "files", "count", "passages"])
    .optional()
    .describe(
      "files: every note with all the words, and its count of lines. count: only their totals. passages: whole, with scores.",
    ),
  exact: z.boolean().optional().describe("Every line with this text, in any case."),
  regex: z.boolean().optional().describe("Every line that matches. RE2, smart case."),
  sort: sortSchema.optional().describe("date (newest first) or oldest: every line with all the words."),
  context: z.int().min(0).max(20).optional().describe("Lines around each match."),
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
  return { lines: await guest.snippets(query, { ...options, characters }) };
}

/** What the result cannot show by itself. */
function remarkOn(
  { lines, counted, passages }: Searched,
  { exact, regex, sort = "relevance", offset }: Input,
): string | undefined {
  const isLiteral = exact || regex;
  if (lines?.offSubject)
    return `The notes seem not to be about this.${lines.notes.length > 0 ? " This is only the closest." : ""} Try the words that a note would use.`;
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

/** The folder that they share is said once. With no query there is nothing to count, and the names stand alone. */
function briefFiles(files: (NoteRef & { count?: number })[]): BriefFiles {
  const names = files.map(citationName);
  let folder = names.length > 1 ? names[0]!.replace(/[^/]*$/, "") : "";
  // An object would list a name that is a whole number before the others.
  const fits = (name: string): boolean => name.startsWith(folder) && !/^\d+$/.test(name.slice(folder.length));
  while (folder !== "" && !names.every(fits)) folder = folder.replace(/[^/]*\/$/, "");
  const rows = files.map((file, at) => [names[at]!.slice(folder.length), file] as const);
  const memories = rows.flatMap(([name, { memory }]) => (memory ? [[name, memory]] : []));
  return {
    ...(folder && { folder }),
    files:
      "count" in files[0]!
        ? Object.fromEntries(rows.map(([name, { count }]) => [name, count!]))
        : rows.map(([name]) => name),
    ...(memories.length > 0 && { memories: Object.fromEntries(memories) }),
  };
}

export const search = defineTool({
  title: "Search the notes",
  description:
    "Finds the lines that best match a question or a few words, by keywords and meaning, numbered and grouped by note. " +
    'Takes "a phrase", OR, -word, prefix*. To read least: limit:4 has the answer two times in three, and any tool goes on ' +
    'with its `nextOffset` as `offset`. For which notes or how many, use `show`; for the first mention, sort:"oldest", limit:1.',
  input,
  output: searchResultSchema.partial().extend({
    notes: z.array(briefNoteSchema).optional(),
    folder: z.string().optional().describe("What the names in `files` begin with."),
    files: z
      .union([z.record(z.string(), z.number()), z.array(z.string())])
      .optional()
      .describe("With a query, how many lines match in each."),
    memories: z.record(z.string(), memorySchema).optional().describe("Those of `files` that `remember` saved."),
    total: z.looseObject({ files: z.number(), lines: z.number().optional() }).optional(),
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
    const behind = { passages: 0, ...pending };
    return {
      ...(lines && { notes: lines.notes.map((note) => briefly(note, rowsOf(note, !total))) }),
      ...(files.length > 0 && briefFiles(files)),
      total,
      corrected: lines?.corrected,
      pending: behind.files > 0 || (behind.passages > 0 && !total) ? behind : undefined,
      remark,
      nextOffset,
    };
  },
});
