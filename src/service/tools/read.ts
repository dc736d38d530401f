/** The tools that only read. MCP offers `READ_TOOLS` and `ask`; the rounds of `ask` take five of them. */
import { z } from "zod";
import { fileFields, fileListSchema } from "../list-schemas.ts";
import { collectionSchema, neighbourhoodSchema } from "../schemas.ts";
import { get, getMany } from "./get.ts";
import { tags, tasks } from "./lists.ts";
import { search } from "./search.ts";
import { sizedLinks } from "./sizes.ts";
import { timeline } from "./timeline.ts";
import { bareFilters, defineTool, pageFields, type Tool } from "./tool.ts";

export const links = defineTool({
  title: "Follow a note's links",
  description: "Lists a note's links, backlinks, tags and similar notes.",
  input: z.strictObject({ note: z.string().min(1), offset: pageFields.offset }),
  output: neighbourhoodSchema.extend({ nextOffset: z.number().nullable() }),
  run: async (guest, { note, offset = 0 }, signal) => sizedLinks(await guest.links(note, { signal }), offset),
});

export const list = defineTool({
  title: "List notes",
  description: "Lists notes with their titles and dates, without their text.",
  input: z.strictObject({ ...fileFields, ...pageFields, ...bareFilters }),
  output: fileListSchema.extend({ nextOffset: z.number().nullable() }),
  async run(guest, { limit = 50, offset = 0, ...options }, signal) {
    const found = await guest.files({ ...options, limit, offset, signal });
    return { ...found, nextOffset: offset + limit < found.total ? offset + limit : null };
  },
});

const listCollections = defineTool({
  title: "List the collections",
  description: "Lists the collections, and what each is about.",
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
