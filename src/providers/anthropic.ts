/** Anthropic's Messages API, through its SDK. */
import type Anthropic from "@anthropic-ai/sdk";
import { type Endpoint, fetchOptions, requireKey } from "../endpoints/endpoint.ts";
import { cutStream, sdkFailure } from "../endpoints/failures.ts";
import { errorCode } from "../errors.ts";
import type { Config } from "../settings/config.ts";
import {
  argumentsOf,
  type Backend,
  CALL_BEGINS,
  type Finish,
  type ModelInfo,
  modelSettings,
  type Piece,
  SDK_TIMEOUT_MS,
} from "./backend.ts";
import { CLAUDE_ALIASES, CLAUDE_CONTEXT_TOKENS, type ClaudeUsage, claudeFinish } from "./claude-models.ts";
import type { Prompt, ToolCall, ToolRound } from "./provider.ts";
import { refusalsOf, rememberRefusals } from "./refusals.ts";

export function anthropicBackend(config: Config, endpoint: Endpoint, name: string): Backend {
  const model = CLAUDE_ALIASES.get(name) ?? name;
  const { temperature, context_tokens } = modelSettings(config, endpoint.name, name, model);
  return {
    name: endpoint.name,
    model,
    destination: endpoint.baseUrl,
    remote: endpoint.remote !== false,
    takesTools: true,
    load: () => import("@anthropic-ai/sdk"),
    contextTokens: async () => context_tokens ?? CLAUDE_CONTEXT_TOKENS,
    async *stream(prompt, signal) {
      const request = { ...requestFor(prompt), ...(temperature !== undefined && { temperature }) };
      const who = { model, destination: endpoint.baseUrl };
      const asked = (model !== name && refusalsOf(config, who).successor) || model;
      try {
        return yield* streamMessage(endpoint, { ...request, model: asked }, signal);
      } catch (error) {
        // An alias must outlive the model that it stood for when this binary was built.
        if (model === name || errorCode(error) !== "unknown-model") throw error;
        const models = await allModels(endpoint, signal).catch(() => []);
        const successor = models.find(({ line, lifecycle }) => line === name && lifecycle === "active");
        if (!successor || successor.id === asked) throw error;
        rememberRefusals(config, who, { successor: successor.id });
        return yield* streamMessage(endpoint, { ...request, model: successor.id }, signal);
      }
    },
  };
}

export async function anthropicModels(endpoint: Endpoint, signal: AbortSignal): Promise<ModelInfo[]> {
  return (await allModels(endpoint, signal))
    .filter(({ lifecycle }) => lifecycle !== "retired")
    .map((each) => ({ id: each.id, name: each.display_name ?? null, contextTokens: each.max_input_tokens ?? null }));
}

async function connect(endpoint: Endpoint): Promise<Anthropic> {
  requireKey(endpoint);
  const { default: Client } = await import("@anthropic-ai/sdk");
  // Every credential is given, so that the SDK looks for none in the process's environment or its stored profiles.
  return new Client({
    baseURL: endpoint.baseUrl,
    apiKey: endpoint.key || "none",
    authToken: null,
    maxRetries: 0,
    timeout: SDK_TIMEOUT_MS,
    streamIdleTimeout: SDK_TIMEOUT_MS,
    logLevel: "off",
    openTelemetry: false,
    fetchOptions: fetchOptions(endpoint),
  });
}

type Block = Anthropic.ContentBlockParam;
type Message = { role: "user" | "assistant"; content: string | Block[] };

function textBlock(text: string): Anthropic.TextBlockParam {
  return { type: "text", text: text.toWellFormed() };
}

function toolUse(call: ToolCall): Anthropic.ToolUseBlockParam {
  return { type: "tool_use", id: call.id, name: call.name, input: argumentsOf(call) ?? {} };
}

/** The model's own blocks go back as they came, since the API checks the signatures of its thinking. */
function messagesOf({ request: { calls, echo }, results }: ToolRound): Message[] {
  const content = results.map(
    ({ text, isError }, at): Block => ({
      type: "tool_result",
      tool_use_id: calls[at]!.id,
      content: text.toWellFormed(),
      ...(isError && { is_error: true }),
    }),
  );
  return [
    { role: "assistant", content: (echo as Block[] | undefined) ?? calls.map(toolUse) },
    { role: "user", content },
  ];
}

function cached(content: Message["content"]): Block[] {
  const blocks = typeof content === "string" ? [textBlock(content)] : content;
  return blocks.with(-1, { ...blocks.at(-1), cache_control: { type: "ephemeral" } } as Block);
}

/**
 * Marks what a later request will repeat: the system text, the conversation, and the rounds while more are likely.
 * Writing to the cache costs a quarter more, so the passages of a question that may need one call are not marked.
 */
function requestFor({
  system,
  messages,
  maxTokens,
  tools,
}: Prompt): Omit<Anthropic.MessageCreateParamsStreaming, "model"> {
  const all: Message[] = [
    // The API refuses an empty message, which a cancelled turn can leave in a conversation.
    ...messages.map(({ role, content }) => ({ role, content: content.trim() ? content.toWellFormed() : "(nothing)" })),
    ...(tools?.rounds.flatMap(messagesOf) ?? []),
  ];
  const marked = [messages.length - 2];
  if (tools?.rounds.length) marked.push(all.length - 3);
  if (tools?.calls === "likely") marked.push(all.length - 1);
  return {
    stream: true,
    max_tokens: maxTokens,
    ...(system && { system: cached(system) as Anthropic.TextBlockParam[] }),
    ...(tools && {
      tools: tools.specs.map(({ schema, ...about }) => ({ ...about, input_schema: { ...schema, type: "object" } })),
    }),
    ...(tools?.calls === "never" && { tool_choice: { type: "none" } }),
    messages: all.map(({ role, content }, at) => ({ role, content: marked.includes(at) ? cached(content) : content })),
  };
}

/** Puts a reply's blocks together from their deltas. */
class Blocks {
  private readonly blocks = new Map<number, Anthropic.ContentBlock>();
  private readonly json = new Map<number, string>();

  take(event: Anthropic.RawMessageStreamEvent): Piece {
    if (event.type === "content_block_start") {
      this.blocks.set(event.index, { ...event.content_block });
      return event.content_block.type === "tool_use" ? CALL_BEGINS : "";
    }
    if (event.type !== "content_block_delta") return "";
    const { index, delta } = event;
    const block = this.blocks.get(index);
    if (delta.type === "input_json_delta") this.json.set(index, (this.json.get(index) ?? "") + delta.partial_json);
    else if (delta.type === "thinking_delta" && block?.type === "thinking") block.thinking += delta.thinking;
    else if (delta.type === "signature_delta" && block?.type === "thinking") block.signature = delta.signature;
    else if (delta.type === "text_delta" && block?.type === "text") block.text += delta.text;
    return delta.type === "text_delta" ? delta.text : "";
  }

  request(): Pick<Finish, "calls" | "echo"> {
    const calls: ToolCall[] = [];
    const echo = [...this.blocks].flatMap(([index, block]): Block[] => {
      if (block.type === "text") return block.text.trim() ? [textBlock(block.text)] : [];
      if (block.type === "thinking" || block.type === "redacted_thinking") return [block];
      if (block.type !== "tool_use") return [];
      calls.push({
        id: block.id,
        name: block.name,
        arguments: this.json.get(index) || JSON.stringify(block.input ?? {}),
      });
      return [toolUse(calls.at(-1)!)];
    });
    return { calls, echo };
  }
}

async function* streamMessage(
  endpoint: Endpoint,
  request: Anthropic.MessageCreateParamsStreaming,
  signal: AbortSignal,
): AsyncGenerator<Piece, Finish> {
  const blocks = new Blocks();
  let model: string = request.model;
  let answering = false;
  let usage: ClaudeUsage | undefined;
  let stop: Anthropic.RawMessageDeltaEvent["delta"] | undefined;
  try {
    const events = await (await connect(endpoint)).messages.create(request, { signal });
    answering = true;
    for await (const event of events) {
      if (event.type === "message_start") {
        model = event.message.model || model;
        usage = event.message.usage;
      } else if (event.type === "message_delta") {
        stop = event.delta;
        usage = { ...usage, ...Object.fromEntries(Object.entries(event.usage ?? {}).filter(([, n]) => n !== null)) };
      } else if (event.type === "message_stop") {
        return {
          ...claudeFinish(model, stop?.stop_reason ?? "", usage, stop?.stop_details?.explanation),
          ...blocks.request(),
        };
      }
      yield blocks.take(event);
    }
  } catch (error) {
    throw sdkFailure(endpoint, model, error, answering);
  }
  // The SDK ends its loop quietly when the body stops early.
  throw cutStream(endpoint.name);
}

async function allModels(endpoint: Endpoint, signal: AbortSignal): Promise<Anthropic.ModelInfo[]> {
  const models = new Map<string, Anthropic.ModelInfo>();
  try {
    for await (const model of (await connect(endpoint)).models.list({ limit: 100 }, { signal })) {
      // A gateway that ignores the cursor would serve its first page for ever.
      if (models.has(model.id)) break;
      models.set(model.id, model);
    }
  } catch (error) {
    throw sdkFailure(endpoint, "", error, false);
  }
  return [...models.values()];
}
