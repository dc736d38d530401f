/** The results that only HTTP has. The web page takes its types from here, so this imports nothing of Bun's. */
import { z } from "zod";
import type { fileListSchema, tagListSchema, taskListSchema, timelineSchema } from "../service/list-schemas.ts";
import {
  askResultSchema,
  type collectionSchema,
  type documentSchema,
  errorSchema,
  type excerptSchema,
  filterFields,
  hitSchema,
  type neighbourhoodSchema,
  searchResultSchema,
} from "../service/schemas.ts";

const moment = z.string().describe("ISO 8601.");

export const meSchema = z.object({
  name: z.string(),
  write: z.boolean(),
  collections: z.array(z.string()).nullable().describe("Null: all of them."),
  history: z.boolean().describe("Whether this server saves answers and sessions."),
  includePrivate: z.boolean().describe("Whether this server serves private notes."),
  uploadBytes: z.number().describe("The size of the largest upload that it takes."),
});

export const highlightedSchema = searchResultSchema.extend({
  hits: z.array(
    hitSchema.extend({
      matches: z
        .array(z.tuple([z.number(), z.number()]))
        .optional()
        .describe("With `highlight`: UTF-16 start and end of each word of the query in `text`."),
    }),
  ),
});

export const jobSchema = z.object({
  id: z.string(),
  collection: z.string(),
  path: z.string().nullable().describe("Null until an address has been fetched."),
  status: z.enum(["queued", "indexing", "done", "failed"]).describe("`done`: keywords find it, and vectors follow."),
  error: errorSchema
    .extend({ limit: z.object({ setting: z.string(), value: z.number() }).optional().describe("With `past-limit`.") })
    .nullable(),
  created: moment,
  finished: moment.nullable(),
  private: z.literal(true).optional().describe("It is stored, and turned out to be private."),
  warning: z.string().optional().describe("It is stored, but the parts that this names were not read."),
});

export const thumbSchema = z.enum(["up", "down"]);

export const answerSchema = askResultSchema.extend({
  id: z.string().nullable().describe("For the history and for feedback. Null when answers are not saved."),
  date: moment,
  session: z.string().nullable(),
  thumb: thumbSchema.nullable(),
  timings: z.record(z.string(), z.number()).optional().describe("Milliseconds in each stage, by its name."),
});

export const sessionSchema = z.object({
  id: z.string(),
  title: z.string(),
  created: moment,
  updated: moment,
  turns: z.number(),
  filters: z.looseObject(filterFields).optional().describe("Those of its latest answer."),
});

export type CollectionSummary = z.infer<typeof collectionSchema>;
export type DocumentSummary = z.infer<typeof documentSchema>;
export type FileRow = z.infer<typeof fileListSchema>["files"][number];
export type NoteText = z.infer<typeof excerptSchema>;
export type Around = z.infer<typeof neighbourhoodSchema>;
export type Me = z.infer<typeof meSchema>;
export type Highlighted = z.infer<typeof highlightedSchema>;
export type Job = z.infer<typeof jobSchema>;
export type Answer = z.infer<typeof answerSchema>;
export type SessionSummary = z.infer<typeof sessionSchema>;
export type TagCount = z.infer<typeof tagListSchema>["tags"][number];
export type Task = z.infer<typeof taskListSchema>["tasks"][number];
export type TimelinePage = z.infer<typeof timelineSchema>;
