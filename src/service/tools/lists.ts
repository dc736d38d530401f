/** The tools that list tags and tasks, and the one that reads several notes. */
import { z } from "zod";
import type { ErrorJson } from "../../errors.ts";
import type { Excerpt } from "../../requests.ts";
import { tagFields, tagListSchema, taskFields, taskListSchema } from "../list-schemas.ts";
import { publicError } from "../public-errors.ts";
import { errorSchema, excerptSchema, filterFields } from "../schemas.ts";
import { sizedText } from "./sizes.ts";
import { defineTool } from "./tool.ts";

type Note = Omit<Excerpt, "location"> & { reference: string; nextOffset: number | null };

const PAGE = 50;
const TASK_CHARS = 500;
const ALL_NOTES_CHARS = 30_000;

const pageFields = {
  limit: z.int().min(1).max(200).optional().describe(`Default: ${PAGE}.`),
  offset: z.int().min(0).optional(),
};
const nextField = { nextOffset: z.number().nullable() };
const GOES_ON = "While `nextOffset` is not null, the list goes on from that `offset`.";

export const tags = defineTool({
  title: "List tags",
  description: `Lists the notes' tags, with how many notes have each. \`list\` gives the notes of a tag. ${GOES_ON}`,
  input: z.strictObject({ ...filterFields, ...tagFields, ...pageFields }),
  output: tagListSchema.extend(nextField),
  async run(guest, { limit = PAGE, offset = 0, ...options }, signal) {
    const list = await guest.tags({ ...options, limit, offset, signal });
    return { ...list, nextOffset: offset + limit < list.total ? offset + limit : null };
  },
});

export const tasks = defineTool({
  title: "List tasks",
  description:
    "Lists the tasks in the notes (checkboxes and TODO keywords), those with a deadline first. Use it rather than " +
    `\`search\` for what is open, due or done. ${GOES_ON}`,
  input: z.strictObject({ ...filterFields, ...taskFields, ...pageFields }),
  output: taskListSchema.extend(nextField),
  async run(guest, { limit = PAGE, offset = 0, ...options }, signal) {
    const list = await guest.tasks({ ...options, limit, offset, signal });
    const clipped = (text: string): string =>
      text.length <= TASK_CHARS ? text : `${text.slice(0, TASK_CHARS).toWellFormed()}…`;
    return {
      ...list,
      tasks: list.tasks.map((task) => ({ ...task, text: clipped(task.text) })),
      nextOffset: offset + limit < list.total ? offset + limit : null,
    };
  },
});

export const getMany = defineTool({
  title: "Read several notes",
  description:
    "Reads several notes, sections or passages at once, each named as for `get`. A long one is cut: `get` goes on " +
    "from its `nextOffset`. One that cannot be read is listed under `failed`, and the others still come.",
  input: z.strictObject({ references: z.array(z.string().min(1)).min(1).max(20) }),
  output: z.looseObject({
    notes: z.array(excerptSchema.extend({ reference: z.string(), ...nextField })),
    failed: z.array(z.looseObject({ reference: z.string(), error: errorSchema })),
  }),
  async run(guest, { references }, signal) {
    const [notes, failed] = [[], []] as [Note[], { reference: string; error: ErrorJson }[]];
    for (const reference of references) {
      try {
        const excerpt = await guest.get(reference, { signal });
        notes.push({
          reference,
          ...excerpt,
          ...sizedText(excerpt, 0, Math.floor(ALL_NOTES_CHARS / references.length)),
        });
      } catch (cause) {
        const error = publicError(cause);
        if (!["not-found", "ambiguous-path", "usage"].includes(error.code)) throw cause;
        failed.push({ reference, error });
      }
    }
    return { notes, failed };
  },
});
