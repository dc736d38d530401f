/** The tools that only read. MCP offers `READ_TOOLS` and `ask`; the rounds of `ask` take five of them. */
import { z } from "zod";
import type { ToolOutputs } from "../../answer/research/toolbox.ts";
import { briefName } from "../../answer/snippets/stretches.ts";
import { fileFields, fileListSchema } from "../list-schemas.ts";
import type { ReadingGuest } from "../reading-guest.ts";
import { collectionSchema, neighbourhoodSchema } from "../schemas.ts";
import { get, getMany } from "./get.ts";
import { tags, tasks } from "./lists.ts";
import { inFolder } from "./names.ts";
import { search } from "./search.ts";
import { sizedLinks } from "./sizes.ts";
import { briefNoteSchema, timeline } from "./timeline.ts";
import { bareFilters, defineTool, pageFields, type Tool } from "./tool.ts";

export const links = defineTool({
  title: "Follow a note's links",
  description: "Lists a note's links, backlinks, tags and similar notes.",
  input: z.strictObject({ note: z.string().min(1), offset: pageFields.offset }),
  output: neighbourhoodSchema.extend({ nextOffset: z.number().nullable() }),
  run: async (guest, { note, offset = 0 }, signal) => sizedLinks(await guest.links(note, { signal }), offset),
});

export const listInput = z.strictObject({ ...fileFields, ...pageFields, ...bareFilters });

export async function listPage(
  guest: ReadingGuest,
  { limit = 50, offset = 0, ...options }: z.infer<typeof listInput>,
  signal: AbortSignal,
): Promise<ToolOutputs["list"]> {
  const found = await guest.files({ ...options, limit, offset, signal });
  return { ...found, nextOffset: offset + limit < found.total ? offset + limit : null };
}

export const list = defineTool({
  title: "List notes",
  description: "Lists notes by name, and their total. Titles and dates are given where the name does not say them.",
  input: listInput.extend({ details: z.boolean().optional().describe("All that is known of each.") }),
  output: fileListSchema.partial({ files: true, pending: true }).extend({
    folder: z.string().optional().describe("What the names in `notes` begin with."),
    notes: z.array(z.union([z.string(), briefNoteSchema.omit({ lines: true })])).optional(),
    nextOffset: z.number().nullable().optional(),
  }),
  async run(guest, { details, ...options }, signal) {
    const page = await listPage(guest, options, signal);
    if (details) return page;
    const { files, pending, nextOffset, ...rest } = page;
    const { names, ...shared } = inFolder(files);
    const notes = files.map((file, at) => {
      const { note: _whole, ...facts } = {
        ...briefName(file),
        ...(file.fields && { fields: file.fields }),
        ...(options.sort?.startsWith("modified") && { modified: file.modified }),
      };
      return Object.keys(facts).length > 0 ? { note: names[at]!, ...facts } : names[at]!;
    });
    return { ...shared, notes, ...rest, ...(pending.files > 0 && { pending }), nextOffset: nextOffset ?? undefined };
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
