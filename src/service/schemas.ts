/**
 * The shapes of `types.ts` and `requests.ts` as schemas, which MCP and HTTP validate with and publish. Results are
 * open objects, since fields may be added.
 */
import { z } from "zod";

const words = z.array(z.string().min(1).max(1000)).max(100);

export const filterFields = {
  collections: words.min(1).optional().describe("Default: all."),
  paths: words.optional().describe("Folders, files or globs inside a collection."),
  tags: words.optional().describe("A note has every one."),
  since: z.string().max(100).optional().describe('The earliest date: 2024, 2024-03, 2024-03-15 or "last week".'),
  until: z.string().max(100).optional().describe("The latest date, written like `since`."),
  where: z
    .record(z.string().max(1000), z.string().max(1000))
    .refine((fields) => Object.keys(fields).length <= 100, "Too many fields: expected up to 100")
    .optional()
    .describe("Front-matter or record fields, and the value that each must have."),
  conditions: words
    .optional()
    .describe('Tests of fields that must all hold: "rating>=4", "due<2025-01-01", "status!=done", "author" (has it).'),
};

export const retrievalSchema = z.enum(["keyword", "vector", "hybrid"]);
export const modeSchema = z.enum(["auto", "recall", "analysis", "decision", "synthesis"]);

export const errorSchema = z.looseObject({ code: z.string(), message: z.string(), fix: z.string().nullable() });

export const memorySchema = z.looseObject({
  state: z.enum(["current", "superseded", "retracted"]),
  by: z.enum(["user", "agent"]),
  agent: z.string().optional(),
});

const noteFields = {
  collection: z.string(),
  path: z.string().describe("Inside the collection."),
  item: z.string().optional().describe("Which message, note or conversation of the file. Name it as path#item."),
  title: z.string(),
  date: z.string().nullable().describe("The note's own date, YYYY-MM-DD."),
  memory: memorySchema.optional().describe("It was remembered, and is not the user's own note."),
};

const partFields = {
  startLine: z.number().nullable().describe("From 1 and inclusive; null where the file has no lines."),
  endLine: z.number().nullable(),
  page: z.number().nullable().describe("Page, slide or sheet, from 1."),
  text: z.string(),
  stale: z.literal(true).optional().describe("Its origin could not be checked, so it is as last indexed."),
};

export const excerptSchema = z.looseObject({
  ...noteFields,
  ...partFields,
  items: z.array(z.looseObject(noteFields)).optional().describe("For a file of many: the items that `text` has."),
  thread: z
    .array(z.looseObject({ ...noteFields, text: z.string() }))
    .optional()
    .describe("For a message: its whole thread, oldest first."),
});

export const hitSchema = z.looseObject({
  id: z.string().describe("Names the passage until its text changes."),
  ...noteFields,
  heading: z.string(),
  score: z.number().describe("0 to 1. A weak best hit has a low score."),
  ...partFields,
});

export const searchResultSchema = z.looseObject({
  query: z.string(),
  retrieval: retrievalSchema,
  hits: z.array(hitSchema),
  pending: z.looseObject({ files: z.number(), passages: z.number() }).describe("Not yet indexed, not yet embedded."),
  more: z.literal(true).optional().describe("A higher limit would give more hits."),
  corrected: z.string().optional().describe("What was searched, when a misspelt word was replaced."),
});

const citationSchema = z.looseObject({
  claim: z.string(),
  source: z.number().nullable().describe("Position in `sources`, from 0, of the passage that supports it best."),
  verdict: z.enum(["supported", "unsupported", "unknown-source", "uncited", "unchecked"]),
  quote: z.string().nullable().describe("The words of the source that bear on the claim."),
  reason: z.string().optional().describe("Why it is doubted."),
});

export const researchSchema = z.boolean().describe("Has the model plan, then search and read for many rounds. Slower.");

const stepSchema = z.looseObject({
  round: z.number(),
  tool: z.string().describe("search, read, list, links or plan."),
  input: z.record(z.string(), z.unknown()),
  summary: z.string().describe("For the reader, as plain text."),
  sources: z.array(z.number()).optional().describe("Positions in `sources` of what it added."),
  error: z.string().optional(),
});

export const askResultSchema = z.looseObject({
  question: z.string(),
  status: z.enum(["answered", "not-found", "incomplete"]),
  answer: z.string().describe("Markdown, citing notes as [collection/path]."),
  mode: z.string(),
  provider: z.string(),
  model: z.string().nullable(),
  sources: z.array(hitSchema.extend({ cited: z.boolean() })),
  citations: z.array(citationSchema),
  quotes: z
    .array(z.looseObject({ text: z.string(), source: z.number(), mark: z.array(z.number()).optional() }))
    .optional()
    .describe("With no provider: what was quoted, best first. `mark` is the start and end of the answer's own words."),
  usage: z.looseObject({ inputTokens: z.number(), outputTokens: z.number() }).nullable(),
  evidence: z.enum(["strong", "thin", "none"]),
  check: z.enum(["words", "checker", "verify"]).optional(),
  pending: z.looseObject({ files: z.number(), passages: z.number() }).optional(),
  plan: z
    .looseObject({ kind: z.string(), subject: z.string() })
    .optional()
    .describe("How the question was understood."),
  basedOn: z.looseObject({ notes: z.number(), of: z.number() }).optional(),
  steps: z.array(stepSchema).optional().describe("The model's own searches and reads, in order."),
  nearest: z.array(hitSchema).optional().describe("With `not-found`: the closest passages."),
  error: errorSchema.optional().describe("With `incomplete`: why."),
});

export const collectionSchema = z.looseObject({
  name: z.string(),
  kind: z.enum(["folder", "file", "url", "stored"]).describe("Only `stored` takes uploads."),
  context: z.string().describe("What it is about."),
  files: z.number(),
  passages: z.number(),
  embedded: z.number(),
});

export const documentSchema = z.looseObject({
  ...noteFields,
  origin: z.enum(["file", "url", "upload", "record"]),
  modified: z.string().describe("ISO 8601."),
  passages: z.number(),
  itemCount: z.number().optional().describe("For a file of many: how many of its items pass the filters."),
});

export const noteRefSchema = z.looseObject({
  collection: z.string(),
  path: z.string(),
  item: noteFields.item,
  title: z.string(),
  memory: noteFields.memory,
});

const connectionSchema = noteRefSchema.extend({
  kind: z.enum(["wikilink", "embed", "markdown"]),
  field: z.string().nullable().describe("The front-matter field that contains the link."),
  count: z.number(),
  targets: z.array(z.string()).describe("The note's names, as the links write them."),
});

export const neighbourhoodSchema = z.looseObject({
  note: noteRefSchema,
  links: z.array(connectionSchema),
  backlinks: z.array(connectionSchema),
  unresolved: z.array(z.string()).describe("Targets of its links that name no note."),
  tags: z.array(z.string()),
  similar: z.array(noteRefSchema.extend({ score: z.number() })).describe("Alike, but not linked."),
  facts: z.array(z.looseObject({ subject: z.string(), relation: z.string(), object: z.string(), passage: z.string() })),
});
