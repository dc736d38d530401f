/** Reads the chunks of a chat completion, with the ways in which servers differ from OpenAI's own. */
import type OpenAI from "openai";
import { cutStream, refused } from "../endpoints/failures.ts";
import { BrainError } from "../errors.ts";
import type { Usage } from "../types.ts";
import { CALL_BEGINS, type Finish, newCallId, type Piece } from "./backend.ts";
import type { ToolCall } from "./provider.ts";

export type Chunks = AsyncIterable<OpenAI.ChatCompletionChunk>;

/** What a server wants back with its calls: Gemini a signature on each, DeepSeek and OpenRouter the reasoning. */
export type OpenAiEcho = {
  message: { reasoning_content?: string; reasoning_details?: unknown[] };
  extraContent: unknown[];
};

type CallDelta = {
  index?: number;
  id?: string;
  function?: { name?: string; arguments?: unknown };
  extra_content?: unknown;
};
type Delta = OpenAiEcho["message"] & { content?: unknown; refusal?: string | null; tool_calls?: CallDelta[] | null };
type OpenCall = ToolCall & { index?: number; extraContent?: unknown };

/** Parts of Mistral's content that have no words of the answer. */
const WORDLESS_PARTS = ["thinking", "reference"];

/** The text of `content`, which is a string or a list of parts. The kinds of part that are not known go in `unknown`. */
function textOf(content: unknown, unknown: Set<string>): string {
  if (typeof content === "string" || typeof content === "number") return String(content);
  if (Array.isArray(content)) return content.map((part) => textOf(part, unknown)).join("");
  if (content === null || content === undefined) return "";
  const { type, text } = Object(content);
  if (WORDLESS_PARTS.includes(type)) return "";
  if (typeof text === "string" && (type ?? "text").endsWith("text")) return text;
  unknown.add(String(type ?? typeof content));
  return "";
}

/** Gemini and Ollama send whole calls, with no `index` or the same one, so a new id or a second name opens a call too. */
function addCallDelta(calls: OpenCall[], { index, id, function: part, extra_content }: CallDelta): void {
  let call = calls.findLast((each) => (id ? each.id === id : true) && (index === undefined || each.index === index));
  if (!call || (part?.name && call.name && call.arguments.trimEnd().endsWith("}"))) {
    call = { id: id ?? "", name: "", arguments: "", index };
    calls.push(call);
  }
  call.name ||= part?.name ?? "";
  const given = part?.arguments ?? "";
  call.arguments += typeof given === "string" ? given : JSON.stringify(given);
  call.extraContent ??= extra_content;
}

export async function* readChunks(name: string, asked: string, chunks: Chunks): AsyncGenerator<Piece, Finish> {
  let model = asked;
  let usage: Usage | null = null;
  let stop: string | undefined;
  let refusal = "";
  const open: OpenCall[] = [];
  const message: OpenAiEcho["message"] = {};
  const unknown = new Set<string>();
  for await (const chunk of chunks) {
    const choice = chunk.choices?.[0];
    const delta: Delta = choice?.delta ?? {};
    model = chunk.model || model;
    stop = choice?.finish_reason || stop;
    refusal += delta.refusal ?? "";
    if (chunk.usage) {
      usage = { inputTokens: chunk.usage.prompt_tokens ?? 0, outputTokens: chunk.usage.completion_tokens ?? 0 };
    }
    if (delta.reasoning_content)
      message.reasoning_content = (message.reasoning_content ?? "") + delta.reasoning_content;
    if (delta.reasoning_details?.length)
      message.reasoning_details = [...(message.reasoning_details ?? []), ...delta.reasoning_details];
    yield textOf(delta.content, unknown);
    for (const each of delta.tool_calls ?? []) addCallDelta(open, each);
    if (delta.tool_calls?.length) yield CALL_BEGINS;
  }
  if (refusal || stop === "content_filter") throw refused(model, refusal);
  if (!stop || stop === "error") throw cutStream(name);
  if (unknown.size > 0) {
    throw new BrainError("unreadable-reply", {
      message: `The reply from ${name} has parts of a kind that brain cannot show: ${[...unknown].join(", ")}.`,
      fix: "pick another model with -m",
    });
  }
  const calls = open.map(({ id, name, arguments: given }, at) => {
    const isOwn = id && open.findIndex((each) => each.id === id) === at;
    return { id: isOwn ? id : newCallId(), name, arguments: given };
  });
  const echo: OpenAiEcho = { message, extraContent: open.map(({ extraContent }) => extraContent) };
  const isWhole = /^(stop|eos|end_turn|tool_calls)$|function_call/i.test(stop);
  return { reason: isWhole ? "complete" : "truncated", model, usage, calls, echo };
}
