import { z } from "zod";
import { finalResult } from "../../requests.ts";
import { countSchema, orderFields } from "../../service/list-schemas.ts";
import { matchedRanges } from "../../service/previews.ts";
import { filterFields, modeSchema, researchSchema, retrievalSchema } from "../../service/schemas.ts";
import { eventStream, frame } from "../event-stream.ts";
import { route } from "../route.ts";
import { answerSchema, highlightedSchema } from "../shapes.ts";

const searchFields = {
  ...filterFields,
  limit: z.int().min(1).max(200).optional().describe("How many passages. Giving it keeps weak hits too."),
  retrieval: retrievalSchema.optional().describe("Default: hybrid where the notes are embedded."),
  rerank: z.boolean().optional().describe("Reorders the best hits with a cross-encoder."),
  expand: z.boolean().optional().describe("Also searches variants that a model writes."),
  hyde: z.boolean().optional().describe("Also searches by an ideal answer that a model makes up."),
  explain: z.boolean().optional().describe("Says why each hit ranks where it does."),
};

const search = route({
  id: "search",
  method: "POST",
  path: "/v1/search",
  summary: "Find passages, best first.",
  body: z.strictObject({ query: z.string(), ...searchFields, ...orderFields, highlight: z.boolean().optional() }),
  result: highlightedSchema,
  async handle({ body: { query, highlight, ...options } }, { guest, signal }) {
    const result = await guest.search(query, { ...options, signal });
    if (!highlight) return result;
    const hits = result.hits.map((hit) => ({ matches: matchedRanges(hit.text, result.corrected ?? query), ...hit }));
    return { ...result, hits };
  },
});

const count = route({
  id: "count",
  method: "POST",
  path: "/v1/count",
  summary: "List every note that matches, with its count of lines.",
  body: z.strictObject({
    query: z.string(),
    ...filterFields,
    ...orderFields,
    offset: z.int().min(0).optional().describe("How many notes to skip."),
    limit: z.int().min(1).max(1000).default(200).describe("How many notes."),
  }),
  result: countSchema,
  handle: ({ body: { query, ...options } }, { guest, signal }) => guest.count(query, { ...options, signal }),
});

const ask = route({
  id: "ask",
  method: "POST",
  path: "/v1/ask",
  summary: "Answer a question with checked citations. Closing the connection stops the model.",
  body: z
    .strictObject({
      question: z.string(),
      stream: z.boolean().default(true).describe("False: one JSON result in place of server-sent events."),
      session: z
        .string()
        .regex(/^\w{1,100}$/, "Expected a session's id")
        .optional()
        .describe("Continues this session, and adds the answer to it."),
      turns: z
        .array(z.strictObject({ question: z.string(), answer: z.string() }))
        .max(200)
        .optional()
        .describe("The conversation so far, oldest first, for a client that keeps it by itself."),
      mode: modeSchema.optional(),
      anyway: z.boolean().optional().describe("Answers even when the notes do not seem to cover the question."),
      deep: z.boolean().optional().describe("Lets the model narrow the passages first."),
      verify: z.boolean().optional().describe("Has the model judge each claim."),
      research: researchSchema.optional(),
      ...searchFields,
    })
    .refine(({ session, turns }) => session === undefined || !turns, "Give `session` or `turns`, not both"),
  result: answerSchema,
  also: {
    type: "text/event-stream",
    about: "Events `stage`, `sources`, `step` and `text`, then one `done` that contains the `result`, or one `error`.",
  },
  async handle({ body: { question, stream, ...options } }, call) {
    const events = call.history.ask(question, { ...options, signal: call.signal });
    if (!stream) return finalResult(events);
    return eventStream(call, events, {
      opens: ({ type }) => type !== "stage",
      event: (event) => frame(event, event.type),
      failure: (error) => frame({ type: "error", error }, "error"),
    });
  },
});

export const askRoutes = [search, count, ask];
