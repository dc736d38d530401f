import { z } from "zod";
import { finalResult } from "../../requests.ts";
import type { Guest } from "../guest.ts";
import { askResultSchema, filterFields, modeSchema, researchSchema } from "../schemas.ts";
import { sizedAnswer } from "./sizes.ts";
import { defineTool } from "./tool.ts";

export const ask = defineTool({
  title: "Answer from the notes",
  description:
    "Answers a question from the notes, citing [collection/path], and checks each claim against its source. " +
    "`not-found` means that the notes do not cover it. It may call the language model that the user has set up; " +
    "`search` is quicker when you want to read the evidence yourself.",
  input: z.strictObject({
    question: z.string().min(1),
    ...filterFields,
    mode: modeSchema.optional(),
    research: researchSchema.optional(),
  }),
  output: askResultSchema,
  annotations: { openWorldHint: true },
  run: async (guest: Guest, { question, ...options }, signal) =>
    sizedAnswer(await finalResult(guest.ask(question, { ...options, signal }))),
});
