/** The tools that list tags and tasks. */
import { z } from "zod";
import { tagFields, tagListSchema, taskFields, taskListSchema } from "../list-schemas.ts";
import { filterFields } from "../schemas.ts";
import { defineTool } from "./tool.ts";

const PAGE = 50;
const TASK_CHARS = 500;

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
