/** The lists' options and results as schemas, for MCP and HTTP. */
import { z } from "zod";
import { documentSchema, noteRefSchema } from "./schemas.ts";

const listedFields = {
  total: z.number().describe("How many there are on all pages together."),
  pending: z.looseObject({ files: z.number() }).describe("Files that are not indexed yet, and so are missing."),
};

export const sortSchema = z.enum(["relevance", "date", "oldest"]);

/** What `search` takes and `ask` does not. */
export const orderFields = {
  sort: sortSchema.optional().describe("Of the good matches, `date` gives the newest first, and `oldest` the oldest."),
  offset: z.int().min(0).max(10_000).optional().describe("How many to skip."),
  exact: z.boolean().optional().describe("The query is a literal text, in any case."),
  regex: z.boolean().optional().describe("The query is a regular expression (RE2)."),
};

export const countSchema = z.looseObject({
  query: z.string(),
  files: z.array(
    noteRefSchema.extend({
      date: z.string().nullable(),
      count: z.number().describe("Its matching lines."),
      stale: z.literal(true).optional(),
    }),
  ),
  total: z.looseObject({ files: z.number(), lines: z.number() }).describe("On all pages together."),
  days: z.number().optional().describe("On how many days those lines were written."),
  more: z.literal(true).optional(),
  pending: listedFields.pending,
});

export const fileFields = {
  sort: z
    .string()
    .max(200)
    .optional()
    .describe("path (the default), title, date or modified (newest first), or a field; may end in :asc or :desc."),
  fields: z.array(z.string().min(1).max(200)).max(50).optional().describe("Fields to read, such as tags or status."),
  items: z.boolean().optional().describe("List each message or note of a file of many."),
};

export const tagFields = { sort: z.enum(["count", "name"]).optional().describe("Default: the most used first.") };

const statusSchema = z.enum(["open", "done", "cancelled"]);

export const taskFields = {
  status: z
    .enum([...statusSchema.options, "all"])
    .optional()
    .describe("Default: open."),
  due: z.string().max(100).optional().describe('Only those due by then, overdue included: 2024-03-15, "next week".'),
};

export const fileListSchema = z.looseObject({
  files: z.array(documentSchema.extend({ fields: z.record(z.string(), z.array(z.string())).optional() })),
  ...listedFields,
});

export const tagListSchema = z.looseObject({
  tags: z.array(z.looseObject({ tag: z.string(), count: z.number().describe("Notes with it, or a tag under it.") })),
  ...listedFields,
});

export const taskListSchema = z.looseObject({
  tasks: z.array(
    noteRefSchema.extend({
      text: z.string(),
      status: statusSchema,
      line: z.number().describe("From 1."),
      heading: z.string(),
      date: z.string().nullable().describe("When it is due, else scheduled, else its note's date. YYYY-MM-DD."),
      due: z.string().nullable(),
      scheduled: z.string().nullable(),
      completed: z.string().nullable(),
      stale: z.literal(true).optional(),
    }),
  ),
  ...listedFields,
});

export const timelineFields = { subject: z.string().max(1000).optional().describe("A few words that its lines have.") };

export const timelineSchema = z.looseObject({
  subject: z.string(),
  entries: z.array(
    noteRefSchema.extend({
      date: z.string(),
      lines: z.array(
        z.looseObject({
          text: z.string(),
          speaker: z.string().nullable(),
          heading: z.string(),
          line: z.number().nullable(),
          page: z.number().nullable(),
          under: z.string().optional().describe("The heading or item that matched, where the line did not."),
          again: z.array(z.string()).optional().describe("Later days that repeat it."),
        }),
      ),
      moreLines: z.number().optional().describe("How many `lines` leaves out."),
      stale: z.literal(true).optional(),
    }),
  ),
  more: z.literal(true).optional(),
  partial: z.literal(true).optional().describe("Too many to look at: take a shorter period."),
  undated: z.number().describe("Matching notes that have no date."),
  unknown: z.array(z.string()).optional().describe("Words that no note has."),
  corrected: z.string().optional(),
  pending: listedFields.pending,
});
