/** OpenAI's chat and embeddings API, so that its clients can talk to the notes. A collection is chosen as a model is. */

import { z } from "zod";
import { BrainError, usageError } from "../../errors.ts";
import { estimateTokens } from "../../language/tokens.ts";
import type { Turn } from "../../requests.ts";
import { finalResult } from "../../requests.ts";
import type { ClientAnswer } from "../../service/client-history.ts";
import type { TurnEvent } from "../../service/turn.ts";
import { eventStream, frame } from "../event-stream.ts";
import { Refusal } from "../failures.ts";
import { route } from "../route.ts";
import { type Answer, answerSchema } from "../shapes.ts";

const MODEL = "brain";

const message = z.looseObject({
  role: z.string().describe("Only `user` and `assistant` are read: brain writes its own instructions."),
  content: z.union([z.string(), z.array(z.looseObject({ text: z.string().optional() }))]).nullish(),
});

const usageSchema = z.object({ prompt_tokens: z.number(), completion_tokens: z.number(), total_tokens: z.number() });
const modelSchema = z.object({ id: z.string(), object: z.literal("model"), created: z.number(), owned_by: z.string() });

function modelOf(id: string): z.infer<typeof modelSchema> {
  return { id, object: "model", created: 0, owned_by: MODEL };
}

function collectionsOf(model: string): string[] | undefined {
  if (model === MODEL) return undefined;
  if (model.startsWith(`${MODEL}/`)) return [model.slice(MODEL.length + 1)];
  throw new Refusal(404, "model_not_found", `The model is "${MODEL}", or "${MODEL}/COLLECTION" for one collection.`);
}

function conversationOf(messages: z.infer<typeof message>[]): { question: string; turns: Turn[] } {
  const turns: Turn[] = [];
  for (const { role, content } of messages) {
    const text = typeof content === "string" ? content : (content ?? []).flatMap((part) => part.text ?? []).join("\n");
    const last = turns.at(-1);
    if (role === "user") turns.push({ question: text, answer: "" });
    else if (role === "assistant" && last) last.answer += text;
  }
  const asked = turns.pop();
  if (!asked || asked.answer) throw usageError("The last message must be the user's.");
  return { question: asked.question, turns };
}

/** An answer that broke off is a failure in this API, unless it only ran out of room. */
function finishReason({ error }: Answer): "stop" | "length" {
  if (error && error.code !== "truncated") throw new BrainError(error.code, error);
  return error ? "length" : "stop";
}

function usageOf({ usage }: Answer): z.infer<typeof usageSchema> {
  const { inputTokens, outputTokens } = usage ?? { inputTokens: 0, outputTokens: 0 };
  return { prompt_tokens: inputTokens, completion_tokens: outputTokens, total_tokens: inputTokens + outputTokens };
}

async function* chunksOf(
  events: AsyncIterable<TurnEvent<ClientAnswer>>,
  head: object,
  withUsage: boolean,
): AsyncGenerator<string> {
  const chunk = (more: object): string => frame({ ...head, object: "chat.completion.chunk", ...more });
  const choice = (delta: object, finish_reason: string | null): object => ({
    choices: [{ index: 0, delta, finish_reason }],
  });
  let role: string | undefined = "assistant";
  for await (const event of events) {
    if (event.type === "text") {
      yield chunk(choice({ role, content: event.text }, null));
      role = undefined;
    } else if (event.type === "done") {
      const reason = finishReason(event.result);
      if (role) yield chunk(choice({ role, content: event.result.answer }, null));
      yield chunk({ ...choice({}, reason), brain: event.result });
      if (withUsage) yield chunk({ choices: [], usage: usageOf(event.result) });
    }
  }
  yield "data: [DONE]\n\n";
}

const inputText = z.string().min(1);

const embeddings = route({
  id: "createEmbedding",
  method: "POST",
  path: "/v1/embeddings",
  summary: "As OpenAI's: unit vectors of texts, from the index's embedder. Nothing is stored.",
  body: z.looseObject({
    model: z.string().max(500).default(MODEL).describe("`brain`, or the embedder's own name."),
    input: z.union([inputText, z.array(inputText).min(1).max(2048)], {
      error: "Expected a text, or up to 2048 texts. Another model's token numbers cannot be read",
    }),
    encoding_format: z.enum(["float", "base64"]).nullish(),
    dimensions: z.int().nullish().describe("Must be the embedder's own."),
    input_type: z.enum(["query", "passage"]).default("passage").describe("Some embedders treat the two differently."),
  }),
  result: z.object({
    object: z.literal("list"),
    model: z.string(),
    data: z.array(
      z.object({
        object: z.literal("embedding"),
        index: z.number(),
        embedding: z.union([z.array(z.number()), z.string()]),
      }),
    ),
    usage: usageSchema.omit({ completion_tokens: true }).describe("An estimate."),
  }),
  async handle({ body: { input, encoding_format, dimensions, input_type, ...asked } }, { tools, signal }) {
    const model = await tools.embedderName();
    // Vectors of two models cannot be compared, so one is never passed off as another.
    if (asked.model !== MODEL && asked.model !== model)
      throw new Refusal(404, "model_not_found", `The embedding model is "${MODEL}", or by its own name "${model}".`);
    const texts = [input].flat().map((text) => text.toWellFormed());
    const vectors = await tools.embed(texts, input_type, signal);
    if (dimensions && dimensions !== vectors[0]!.length)
      throw usageError(`${model} gives ${vectors[0]!.length} dimensions, not ${dimensions}.`);
    const data = vectors.map((vector, index) => {
      const bytes = new Uint8Array(vector.buffer, vector.byteOffset, vector.byteLength);
      const embedding = encoding_format === "base64" ? bytes.toBase64() : [...vector];
      return { object: "embedding" as const, index, embedding };
    });
    const tokens = texts.reduce((sum, text) => sum + Math.ceil(estimateTokens(text)), 0);
    return { object: "list" as const, model, data, usage: { prompt_tokens: tokens, total_tokens: tokens } };
  },
});

export const openaiRoutes = [
  embeddings,
  route({
    id: "listModels",
    method: "GET",
    path: "/v1/models",
    summary: "As OpenAI's: `brain`, and `brain/NAME` for each collection.",
    result: z.object({ object: z.literal("list"), data: z.array(modelSchema) }),
    async handle(_, { guest }) {
      const names = (await guest.collections()).map(({ name }) => `${MODEL}/${name}`);
      return { object: "list" as const, data: [MODEL, ...names].map(modelOf) };
    },
  }),
  route({
    id: "getModel",
    method: "GET",
    path: "/v1/models/{path}",
    summary: "As OpenAI's: one model.",
    result: modelSchema,
    async handle({ params }, { guest }) {
      for (const name of collectionsOf(params.path) ?? []) await guest.collection(name);
      return modelOf(params.path);
    },
  }),
  route({
    id: "createChatCompletion",
    method: "POST",
    path: "/v1/chat/completions",
    summary: "As OpenAI's: answer the last message from the notes. Sampling options and tools are ignored.",
    body: z.looseObject({
      model: z.string().max(200).default(MODEL),
      messages: z.array(message).max(1000),
      stream: z.boolean().nullish(),
      stream_options: z.looseObject({ include_usage: z.boolean().nullish() }).nullish(),
    }),
    result: z.object({
      id: z.string(),
      object: z.literal("chat.completion"),
      created: z.number(),
      model: z.string(),
      choices: z.array(z.looseObject({ index: z.number(), message, finish_reason: z.enum(["stop", "length"]) })),
      usage: usageSchema,
      brain: answerSchema.describe("The answer as /v1/ask gives it, with sources and checked citations."),
    }),
    also: { type: "text/event-stream", about: "With `stream`: OpenAI's chunks, then `[DONE]`." },
    async handle({ body: { model, messages, stream, stream_options } }, call) {
      const { question, turns } = conversationOf(messages);
      const events = call.history.ask(question, { turns, signal: call.signal, collections: collectionsOf(model) });
      const head = { id: `chatcmpl-${crypto.randomUUID()}`, created: Math.floor(Date.now() / 1000), model };
      if (stream) {
        const chunks = chunksOf(events, head, stream_options?.include_usage === true);
        return eventStream(call, chunks, {
          opens: () => true,
          event: (text) => text,
          failure: (error) => frame({ error }),
        });
      }
      const answer = await finalResult(events);
      const reply = { role: "assistant", content: answer.answer };
      const choices = [{ index: 0, message: reply, finish_reason: finishReason(answer) }];
      return { ...head, object: "chat.completion" as const, choices, usage: usageOf(answer), brain: answer };
    },
  }),
];
