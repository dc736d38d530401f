import { z } from "zod";
import { finalResult } from "../../requests.ts";
import type { Guest } from "../guest.ts";
import { askResultSchema, modeSchema, researchSchema } from "../schemas.ts";
import { sizedAnswer } from "./sizes.ts";
import { bareFilters, defineTool } from "./tool.ts";

export const ask = defineTool({
  title: "Answer from the notes",
  description:
    "Answers a question with citations, and checks each claim. It may call the user's language model, so `search` is quicker.",
  input: z.strictObject({
    question: z.string().min(1),
    mode: modeSchema.optional(),
    research: researchSchema.optional(),
    ...bareFilters,
  }),
  output: askResultSchema,
  annotations: { openWorldHint: true },
  run: async (guest: Guest, { question, ...options }, signal) =>
    sizedAnswer(await finalResult(guest.ask(question, { ...options, signal }))),
});
