/** The tools that only read. MCP offers `READ_TOOLS` and `ask`; the rounds of `ask` take five of them. */
import { z } from "zod";
import { hasNoWords } from "../../answer/research/arguments.ts";
import { usageError } from "../../errors.ts";
import { fileFields, fileListSchema, orderFields } from "../list-schemas.ts";
import {
  collectionSchema,
  excerptSchema,
  filterFields,
  neighbourhoodSchema,
  retrievalSchema,
  searchResultSchema,
} from "../schemas.ts";
import { adjacentNote } from "./adjacent.ts";
import { getMany, tags, tasks } from "./lists.ts";
import { sizedHits, sizedLinks, sizedText } from "./sizes.ts";
import { periodAsHits, timeline } from "./timeline.ts";
import { defineTool, type Tool } from "./tool.ts";

export const search = defineTool({
  title: "Search the notes",
  description:
    "Finds passages in the user's notes and documents by keywords and meaning, best first. Plain words or a " +
    'question work best; "a phrase", -word, prefix* and field:word narrow it. To find every mention of a name, ' +
    "or the first, use `regex`.",
  aboutJson: "Scores under 0.3 are weak. A text that ends in … is cut: pass the hit's id to `get`.",
  input: z.strictObject({
    query: z.string().optional().describe("With none, `since` and `until` list that period."),
    limit: z.int().min(1).max(50).optional().describe("How many passages. Default: the best few."),
    ...filterFields,
    retrieval: retrievalSchema.optional().describe("Default: hybrid where the notes are embedded."),
    ...orderFields,
    rerank: z
      .boolean()
      .optional()
      .describe("Default: a small model reads the best hits. true: the configured reranker. false: none."),
  }),
  output: searchResultSchema,
  async run(guest, { query = "", ...options }, signal) {
    if (hasNoWords({ query, ...options })) {
      if (!options.since && !options.until) throw usageError("Give a query, or `since` or `until` to list a period.");
      const period = await periodAsHits(guest, { ...options, signal });
      return { ...period, hits: sizedHits(period.hits) };
    }
    const result = await guest.search(query, { ...options, read: options.rerank !== false, signal });
    return { ...result, hits: sizedHits(result.hits) };
  },
});

export const get = defineTool({
  title: "Read a note",
  description:
    "Reads a note: whole, or a section, lines or a page of it. With `adjacent` it reads the dated note that comes " +
    "after or before it, such as the next meeting. A long text comes in parts: go on with `nextOffset` as `offset`.",
  aboutJson: "`reference` may also be a hit's id.",
  input: z.strictObject({
    reference: z
      .string()
      .min(1)
      .describe("collection/path or an end of it, a title, an alias or a wikilink. May end in #heading or #^block."),
    adjacent: z.enum(["next", "previous"]).optional().describe("Reads that note's neighbour by date, in its place."),
    startLine: z.int().min(1).optional(),
    endLine: z.int().min(1).optional().describe("Inclusive. Default: the last line."),
    page: z.int().min(1).optional().describe("Page, slide or sheet, for a file that has no lines."),
    offset: z.int().min(0).optional(),
  }),
  output: excerptSchema.extend({ nextOffset: z.number().nullable() }),
  async run(guest, { reference, adjacent, startLine, endLine, page, offset = 0 }, signal) {
    const lines = startLine || endLine ? `${startLine ?? 1}-${endLine ?? ""}` : undefined;
    if (lines && page) throw usageError("Give lines or a page, not both.");
    let excerpt = await guest.get(reference, { signal });
    if (adjacent) excerpt = await guest.read(await adjacentNote(guest, excerpt, adjacent, signal), { signal });
    // Through the note's own name, so that lines can be asked for around a hit's id too.
    const place = page ? `p${page}` : lines;
    if (place) excerpt = await guest.read(excerpt, { place, signal });
    return { ...excerpt, ...sizedText(excerpt, offset) };
  },
});

export const links = defineTool({
  title: "Follow a note's links",
  description:
    "Lists what lies around a note: the notes that it links to, those that link to it, its tags, and similar " +
    "notes that no link joins it to. While `nextOffset` is not null, the lists go on from that `offset`.",
  input: z.strictObject({
    note: z.string().min(1).describe("collection/path, an end of it, a title or an alias."),
    offset: z.int().min(0).optional(),
  }),
  output: neighbourhoodSchema.extend({ nextOffset: z.number().nullable() }),
  run: async (guest, { note, offset = 0 }, signal) => sizedLinks(await guest.links(note, { signal }), offset),
});

export const list = defineTool({
  title: "List notes",
  description:
    "Lists notes by folder, tag, field or date, with their titles and dates and without their text. " +
    "While `nextOffset` is not null, the list goes on from that `offset`.",
  input: z.strictObject({
    ...filterFields,
    ...fileFields,
    limit: z.int().min(1).max(200).optional().describe("Default: 50."),
    offset: z.int().min(0).optional(),
  }),
  output: fileListSchema.extend({ nextOffset: z.number().nullable() }),
  async run(guest, { limit = 50, offset = 0, ...options }, signal) {
    const found = await guest.files({ ...options, limit, offset, signal });
    return { ...found, nextOffset: offset + limit < found.total ? offset + limit : null };
  },
});

const listCollections = defineTool({
  title: "List the collections",
  description: "Lists the collections of notes, with what each is about and how much it contains.",
  input: z.strictObject({}),
  output: z.looseObject({ collections: z.array(collectionSchema) }),
  run: async (guest) => ({ collections: await guest.collections() }),
});

export const READ_TOOLS: Record<string, Tool> = {
  search,
  get,
  links,
  list,
  tags,
  tasks,
  timeline,
  get_many: getMany,
  list_collections: listCollections,
};
