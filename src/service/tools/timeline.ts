/** The tool that lists dated lines. */
import { z } from "zod";
import { citationName } from "../../document/citations.ts";
import { attributed } from "../../document/dated-lines.ts";
import type { SearchResult } from "../../types.ts";
import { timelineFields, timelineSchema } from "../list-schemas.ts";
import type { ReadingGuest } from "../reading-guest.ts";
import { filterFields } from "../schemas.ts";
import type { TimelineEntry, TimelineOptions } from "../types.ts";
import { defineTool } from "./tool.ts";

const PAGE = 20;
const LINE_CHARS = 400;
const ALL_CHARS = 16_000;

/** `search` explains them, and a definition is paid for in every request. */
const bareFilters = Object.fromEntries(
  Object.entries(filterFields).map(([name, field]) => [name, field.unwrap().optional()]),
) as typeof filterFields;

/** As many as fit an agent's context, and at least one. */
function sizedEntries(entries: TimelineEntry[]): TimelineEntry[] {
  const clipped = (text: string): string =>
    text.length <= LINE_CHARS ? text : `${text.slice(0, LINE_CHARS).toWellFormed()}…`;
  let left = ALL_CHARS;
  return entries
    .map((entry) => ({
      ...entry,
      lines: entry.lines.map((line) => ({ ...line, text: clipped(line.text), heading: clipped(line.heading) })),
    }))
    .filter((entry, at) => {
      left -= JSON.stringify(entry).length;
      return at === 0 || left >= 0;
    });
}

export const timeline = defineTool({
  title: "Follow a subject over time",
  description:
    "Lists the dated lines about a subject, oldest first; with no subject, what a period contains. Use it for " +
    "histories, outcomes, first or last times and counts. Filters as in `search`. Go on with `nextOffset` as `offset`.",
  input: z.strictObject({
    subject: timelineFields.subject,
    ...bareFilters,
    lines: z.int().min(1).max(20).optional().describe("Per note and day."),
    limit: z.int().min(1).max(200).optional(),
    offset: z.int().min(0).optional(),
  }),
  output: timelineSchema.extend({ nextOffset: z.number().nullable() }),
  async run(guest, { subject = "", limit = PAGE, offset = 0, ...options }, signal) {
    const found = await guest.timeline(subject, { ...options, limit, offset, signal });
    const entries = sizedEntries(found.entries);
    const next = entries.length < found.entries.length ? entries.length : found.more && limit;
    return { ...found, entries, ...(next && { more: true as const }), nextOffset: next ? offset + next : null };
  },
});

/** A period in the shape of a search: a hit for each entry, whose id is its note's name and so is fit for `get`. */
export async function periodAsHits(guest: ReadingGuest, options: TimelineOptions): Promise<SearchResult> {
  const { entries, more, partial, pending } = await guest.timeline("", { ...options, limit: options.limit ?? PAGE });
  const hits = entries.map(({ lines, moreLines: _left, ...note }) => {
    const { heading, line: startLine, page } = lines[0]!;
    const place = { heading, startLine, endLine: lines.at(-1)!.line, page };
    return { id: citationName(note), ...note, ...place, score: 1, text: lines.map(attributed).join("\n") };
  });
  const rest = (more || partial) && { more: true as const };
  return { query: "", retrieval: "keyword", hits, ...rest, pending: { ...pending, passages: 0 } };
}
