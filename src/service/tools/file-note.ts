import { z } from "zod";
import type { Guest } from "../guest.ts";
import { noteRefSchema } from "../schemas.ts";
import { defineTool } from "./tool.ts";

export const fileNote = defineTool({
  title: "File a text among the notes",
  description:
    "Saves a Markdown text among the user's notes. brain decides whether it repeats a note (nothing is written), " +
    "adds to the one whose subject it names, or is new; a loose remark goes to the inbox. No existing word is changed or removed, and " +
    "`brain ingest --undo` takes the filing back. Tell the user where it went, and of any `conflicts`.",
  input: z.strictObject({
    text: z.string().min(1),
    name: z.string().optional().describe("What to call a new note. Default: the text's title or first words."),
    collection: z.string().optional().describe("Default: the one with the most similar notes."),
    folder: z.string().optional().describe("Makes a new note in this folder of the collection; `.` is its top."),
    into: z.string().optional().describe("Adds to this note."),
    asNew: z.boolean().optional().describe("Makes a new note, even of a repeat."),
    dryRun: z.boolean().optional().describe("Only says what would be done."),
  }),
  output: z.looseObject({
    action: z.enum(["repeat", "append", "new"]),
    collection: z.string(),
    path: z.string(),
    reason: z.string(),
    written: z.boolean(),
    tags: z.array(z.string()),
    links: z.array(noteRefSchema),
    conflicts: z
      .array(z.looseObject({ statement: z.string(), existing: noteRefSchema.extend({ quote: z.string() }) }))
      .describe("Statements of the text that a note contradicts."),
    diff: z.string().optional().describe("With `dryRun`."),
  }),
  annotations: { readOnlyHint: false, destructiveHint: false, openWorldHint: true },
  async run(guest: Guest, { text, name, ...options }, signal) {
    const filed = await guest.file({ text, name }, { ...options, signal });
    const { action, collection, path, reason, written, tags, links, conflicts } = filed;
    // The agent wrote the text, and need not read it again.
    const diff = options.dryRun ? filed.diff : undefined;
    return { action, collection, path, reason, written, tags, links, conflicts, diff };
  },
});
