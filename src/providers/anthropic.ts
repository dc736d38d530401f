/** Anthropic's Messages API, through its SDK. */
import type Anthropic from "@anthropic-ai/sdk";
import { type Endpoint, fetchOptions, isRemote, requireKey } from "../endpoints/endpoint.ts";
import { cutStream, sdkFailure } from "../endpoints/failures.ts";
import { errorCode } from "../errors.ts";
import type { Config } from "../settings/config.ts";
import { type Backend, type Finish, type ModelInfo, modelSettings, SDK_TIMEOUT_MS } from "./backend.ts";
import { CLAUDE_ALIASES, CLAUDE_CONTEXT_TOKENS, type ClaudeUsage, claudeFinish } from "./claude-models.ts";
import type { Prompt } from "./provider.ts";

export function anthropicBackend(config: Config, endpoint: Endpoint, name: string): Backend {
  const model = CLAUDE_ALIASES.get(name) ?? name;
  const { temperature, context_tokens } = modelSettings(config, endpoint.name, name, model);
  return {
    name: endpoint.name,
    model,
    destination: endpoint.baseUrl,
    remote: isRemote(endpoint, model),
    contextTokens: async () => context_tokens ?? CLAUDE_CONTEXT_TOKENS,
    async *stream(prompt, signal) {
      const request = { ...requestFor(prompt), ...(temperature !== undefined && { temperature }) };
      try {
        return yield* streamMessage(endpoint, { ...request, model }, signal);
      } catch (error) {
        // An alias must outlive the model that it stood for when this binary was built.
        if (model === name || errorCode(error) !== "unknown-model") throw error;
        const models = await allModels(endpoint, signal).catch(() => []);
        const successor = models.find(({ line, lifecycle }) => line === name && lifecycle === "active");
        if (!successor || successor.id === model) throw error;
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

/** Marks what the next request will repeat. The last message holds this turn's passages, so caching it only costs. */
function requestFor({ system, messages, maxTokens }: Prompt): Omit<Anthropic.MessageCreateParamsStreaming, "model"> {
  const cached = (text: string): Anthropic.TextBlockParam[] => [
    { type: "text", text: text.toWellFormed(), cache_control: { type: "ephemeral" } },
  ];
  return {
    stream: true,
    max_tokens: maxTokens,
    ...(system && { system: cached(system) }),
    messages: messages.map(({ role, content }, at) => {
      // The API refuses an empty message, which a cancelled turn can leave in a conversation.
      const text = content.trim() ? content : "(nothing)";
      return { role, content: at === messages.length - 2 ? cached(text) : text.toWellFormed() };
    }),
  };
}

async function* streamMessage(
  endpoint: Endpoint,
  request: Anthropic.MessageCreateParamsStreaming,
  signal: AbortSignal,
): AsyncGenerator<string, Finish> {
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
        return claudeFinish(model, stop?.stop_reason ?? "", usage, stop?.stop_details?.explanation);
      }
      yield event.type === "content_block_delta" && event.delta.type === "text_delta" ? event.delta.text : "";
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
