/** The tool that lists dated lines. */
import { z } from "zod";
import { entryRows, timelineRemarks } from "../../answer/research/entries.ts";
import type { ToolOutputs } from "../../answer/research/toolbox.ts";
import { type BriefNote, briefly, clipped } from "../../answer/snippets/stretches.ts";
import type { ReadingGuest } from "../reading-guest.ts";
import { noteRefSchema } from "../schemas.ts";
import type { TimelineEntry } from "../types.ts";
import { bareFilters, defineTool, pageFields } from "./tool.ts";

type Page = ToolOutputs["timeline"];

const PAGE = 20;
const LINE_CHARS = 300;
const ALL_CHARS = { usual: 3500, most: 16_000 };

export const briefNoteSchema = z.looseObject({
  note: z.string().describe("collection/path."),
  title: z.string().optional().describe("Where its name does not say it. So with `date`."),
  date: z.string().optional(),
  memory: noteRefSchema.shape.memory,
  lines: z.string().describe("Rows of `number|text`. A row of `#` gives their page, date or heading."),
  stale: z.literal(true).optional(),
});

const input = z.strictObject({
  subject: z.string().max(1000).optional(),
  lines: z.int().min(1).max(20).optional().describe("Per note and day."),
  ...pageFields,
  ...bareFilters,
});

const briefEntry = (entry: TimelineEntry): BriefNote => briefly(entry, entryRows(entry));

/** As many entries as fit, and at least one. */
export async function timelinePage(
  guest: ReadingGuest,
  { subject = "", limit, offset = 0, ...options }: z.infer<typeof input> & { currentOnly?: boolean },
  signal: AbortSignal,
): Promise<Page> {
  const found = await guest.timeline(subject, { ...options, limit: limit ?? PAGE, offset, signal });
  let left = limit ? ALL_CHARS.most : ALL_CHARS.usual;
  const entries = found.entries
    .map((entry) => ({
      ...entry,
      lines: entry.lines.map((line) => ({ ...line, text: clipped(line.text, LINE_CHARS) })),
    }))
    .filter((entry, at) => {
      left -= JSON.stringify(briefEntry(entry)).length;
      return at === 0 || left >= 0;
    });
  const next = entries.length < found.entries.length ? entries.length : found.more && (limit ?? PAGE);
  return { ...found, entries, nextOffset: next ? offset + next : null };
}

const output = z.looseObject({
  notes: z.array(briefNoteSchema).describe("One for each note and day."),
  corrected: z.string().optional(),
  remark: z.string().optional(),
  nextOffset: z.number().optional(),
});

export function briefTimeline(page: Page): z.infer<typeof output> {
  const { entries, corrected, pending, nextOffset } = page;
  const behind = pending.files > 0 ? [`Files that are not indexed yet: ${pending.files}.`] : [];
  const remark = [...timelineRemarks(page), ...behind].join(" ") || undefined;
  return { notes: entries.map(briefEntry), corrected, remark, nextOffset: nextOffset ?? undefined };
}

export const timeline = defineTool({
  title: "Follow a subject over time",
  description:
    "Lists the dated lines about a subject (a few words), oldest first; with none, what a period contains. " +
    'Use it for how something developed; for how it ended, search with show:"outcome".',
  input,
  output,
  run: async (guest, given, signal) => briefTimeline(await timelinePage(guest, given, signal)),
});
