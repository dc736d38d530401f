/** The tools that list tags and tasks. */
import { z } from "zod";
import { clipped } from "../../answer/snippets/stretches.ts";
import { tagFields, tagListSchema, taskFields, taskListSchema } from "../list-schemas.ts";
import { bareFilters, defineTool, pageFields } from "./tool.ts";

const PAGE = 50;
const TASK_CHARS = 500;

const nextField = { nextOffset: z.number().nullable() };

export const tags = defineTool({
  title: "List tags",
  description: "Lists tags, with how many notes have each.",
  input: z.strictObject({ sort: tagFields.sort.unwrap().optional(), ...pageFields, ...bareFilters }),
  output: tagListSchema.extend(nextField),
  async run(guest, { limit = PAGE, offset = 0, ...options }, signal) {
    const list = await guest.tags({ ...options, limit, offset, signal });
    return { ...list, nextOffset: offset + limit < list.total ? offset + limit : null };
  },
});

export const tasks = defineTool({
  title: "List tasks",
  description: "Lists tasks (checkboxes and TODO keywords), those with a deadline first.",
  input: z.strictObject({ ...taskFields, ...pageFields, ...bareFilters }),
  output: taskListSchema.extend(nextField),
  async run(guest, { limit = PAGE, offset = 0, ...options }, signal) {
    const list = await guest.tasks({ ...options, limit, offset, signal });
    return {
      ...list,
      tasks: list.tasks.map((task) => ({ ...task, text: clipped(task.text, TASK_CHARS) })),
      nextOffset: offset + limit < list.total ? offset + limit : null,
    };
  },
});
