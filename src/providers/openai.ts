/** OpenAI's chat completions, and every server that speaks them, through OpenAI's SDK. */
import type OpenAI from "openai";
import { type Endpoint, fetchOptions, requireKey } from "../endpoints/endpoint.ts";
import { sdkFailure, statedTokenLimit } from "../endpoints/failures.ts";
import { BrainError, errorMessage } from "../errors.ts";
import type { Config } from "../settings/config.ts";
import {
  argumentsOf,
  type Backend,
  LOW_TEMPERATURE,
  type ModelInfo,
  modelSettings,
  SDK_TIMEOUT_MS,
} from "./backend.ts";
import { examineServer, type ServerFacts } from "./context-size.ts";
import { tokensPerMinute } from "./limits.ts";
import { type Chunks, type OpenAiEcho, readChunks } from "./openai-stream.ts";
import type { Prompt, ToolRound } from "./provider.ts";
import { type Refusals, refusalsOf, rememberRefusals } from "./refusals.ts";

type Request = OpenAI.ChatCompletionCreateParamsStreaming;
type ListedModel = { id: string; name?: string; context_length?: number; context_window?: number };

/** Left to itself, Ollama samples at 1.0, and lets a model think until no token is left for its answer. */
const FOR_OLLAMA = { temperature: LOW_TEMPERATURE, reasoning_effort: "none" } as const;
/** A reply with less room than this is not worth asking for. */
const LEAST_REPLY_TOKENS = 800;
/** Fields that a request can do without, and how a refusal names each. */
const OPTIONAL_FIELDS = [
  ["stream_options", /stream_options/],
  ["temperature", /temperature/],
  ["reasoning_effort", /reasoning|think/i],
] as const;

export function openaiBackend(config: Config, endpoint: Endpoint, model: string, remote: boolean): Backend {
  const { context_tokens, ...own } = modelSettings(config, endpoint.name, model);
  const who = { name: endpoint.name, model, destination: endpoint.baseUrl };
  let server: ServerFacts | undefined;
  return {
    ...who,
    remote,
    takesTools: true,
    load: () => import("openai"),
    async contextTokens(signal) {
      if (context_tokens === undefined) server ??= await examineServer(endpoint, { model, remote }, signal);
      return Math.min(context_tokens ?? server!.contextTokens, tokensPerMinute(config, who));
    },
    async *stream(prompt, signal) {
      const isOllama = endpoint.preset === "ollama" || /:11434\//.test(endpoint.baseUrl) || server?.isOllama;
      const defaults = isOllama ? FOR_OLLAMA : undefined;
      const first: Request = {
        ...requestFor(endpoint, model, prompt),
        temperature: own.temperature ?? defaults?.temperature,
        reasoning_effort: own.reasoning_effort ?? defaults?.reasoning_effort,
      };
      let answering = false;
      try {
        const remember = (refused: Refusals): void => rememberRefusals(config, who, refused);
        const known = refusalsOf(config, who);
        const { chunks, sent, learned } = await open(endpoint, first, signal, known, remember);
        answering = true;
        const remark = learned.reasoningWithTools && {
          message: `${model} takes tools only without reasoning, so it now answers without reasoning.`,
          fix: "to keep its reasoning and give up the second look: brain config set answer.rounds 0",
        };
        return { ...(yield* readChunks(endpoint.name, model, chunks)), maxTokens: replyLimitOf(sent), remark };
      } catch (error) {
        throw sdkFailure(endpoint, model, error, answering);
      }
    },
  };
}

export async function openaiModels(endpoint: Endpoint, signal: AbortSignal): Promise<ModelInfo[]> {
  const models = new Map<string, ModelInfo>();
  try {
    const client = await connect(endpoint);
    // OpenAI's own list has one page, so its SDK follows none; gateways page theirs as OpenAI's other lists do.
    for (let after: string | undefined; ; ) {
      const query = after ? { after } : {};
      const page = await client.get<{ data?: ListedModel[]; has_more?: boolean }>("/models", { query, signal });
      if (typeof page !== "object" || !("data" in page)) throw notThisProtocol(endpoint);
      const before = models.size;
      for (const { id, name, context_length, context_window } of page.data ?? []) {
        models.set(id, { id, name: name ?? null, contextTokens: context_length ?? context_window ?? null });
        after = id;
      }
      if (!page.has_more || models.size === before) return [...models.values()];
    }
  } catch (error) {
    throw sdkFailure(endpoint, "", error, false);
  }
}

async function connect(endpoint: Endpoint): Promise<OpenAI> {
  requireKey(endpoint);
  const { default: Client } = await import("openai");
  // Left unset, each of these is read from the environment and sent to whichever server this is.
  return new Client({
    baseURL: endpoint.baseUrl,
    apiKey: endpoint.key || "none",
    ...(!(endpoint.official && endpoint.preset === "openai") && { organization: null, project: null }),
    maxRetries: 0,
    timeout: SDK_TIMEOUT_MS,
    logLevel: "off",
    fetchOptions: fetchOptions(endpoint),
  });
}

function messagesOf({ request: { calls, echo }, text, results }: ToolRound): Request["messages"] {
  const { message, extraContent } = (echo as OpenAiEcho | undefined) ?? {};
  const tool_calls = calls.map((call, at) => ({
    id: call.id,
    type: "function" as const,
    function: { name: call.name || "unnamed", arguments: JSON.stringify(argumentsOf(call) ?? {}) },
    extra_content: extraContent?.[at],
  }));
  return [
    { role: "assistant", content: text.toWellFormed(), tool_calls, ...message },
    ...results.map(({ text }, at) => ({
      role: "tool" as const,
      tool_call_id: calls[at]!.id,
      content: text.toWellFormed(),
    })),
  ];
}

function requestFor(
  { official, preset }: Endpoint,
  model: string,
  { system, messages, maxTokens, tools }: Prompt,
): Request {
  const all = system ? [{ role: "system" as const, content: system }, ...messages] : messages;
  return {
    model,
    messages: [
      ...all.map(({ role, content }) => ({ role, content: content.toWellFormed() })),
      ...(tools?.rounds.flatMap(messagesOf) ?? []),
    ],
    tools: tools?.specs.map(({ schema, ...about }) => ({
      type: "function",
      function: { ...about, parameters: schema },
    })),
    tool_choice: tools?.calls === "never" ? "none" : undefined,
    stream: true,
    stream_options: { include_usage: true },
    // OpenAI's reasoning models refuse the old name, and Ollama silently ignores the new one.
    [official && preset === "openai" ? "max_completion_tokens" : "max_tokens"]: maxTokens,
  };
}

function replyLimitOf({ max_tokens, max_completion_tokens }: Request): number {
  return (max_tokens ?? max_completion_tokens)!;
}

/** The request without what the server is known to refuse. */
function avoiding(refused: Refusals, wanted: Request): Request {
  const { max_tokens, max_completion_tokens, ...request } = wanted;
  const usual = max_tokens === undefined ? "max_completion_tokens" : "max_tokens";
  const other = max_tokens === undefined ? "max_tokens" : "max_completion_tokens";
  const limit = Math.min(replyLimitOf(wanted), refused.replyTokens || Number.POSITIVE_INFINITY);
  if (request.tools && refused.reasoningWithTools) request.reasoning_effort = "none";
  for (const [field] of OPTIONAL_FIELDS) if (JSON.stringify(request[field]) === refused[field]) delete request[field];
  return { ...request, [refused.limitName === usual ? other : usual]: limit };
}

/**
 * Starts the stream, and asks again when a refusal names something that the request can do without. That is remembered
 * only once the server has taken the changed request, since the wording of a refusal can mislead.
 */
async function open(
  endpoint: Endpoint,
  wanted: Request,
  signal: AbortSignal,
  known: Refusals,
  remember: (refused: Refusals) => void,
): Promise<{ chunks: Chunks; sent: Request; learned: Refusals }> {
  const client = await connect(endpoint);
  const learned: Refusals = {};
  let withinMinute: Refusals | undefined;
  for (;;) {
    const request = avoiding({ ...known, ...learned, ...withinMinute }, wanted);
    try {
      const { data, response } = await client.chat.completions.create(request, { signal }).withResponse();
      if (/^(application\/json|text\/html)/.test(response.headers.get("content-type") ?? "")) {
        // Some servers report a failure with status 200 and a JSON body, which the SDK reads as an empty stream.
        const { error } = Object([await response.json().catch(() => null)].flat()[0]);
        throw error ? sdkFailure(endpoint, request.model, { error }, false) : notThisProtocol(endpoint);
      }
      if (Object.keys(learned).length > 0) remember(learned);
      return { chunks: data, sent: request, learned };
    } catch (error) {
      const stated = statedTokenLimit(errorMessage(error));
      if (stated) {
        remember({ tokensPerMinute: stated.limit });
        // Groq counts the room for the reply against its limit. With tools, every round would count again.
        const replyTokens = replyLimitOf(request) - (stated.requested - stated.limit);
        if (withinMinute || request.tools || replyTokens < LEAST_REPLY_TOKENS) throw error;
        withinMinute = { replyTokens };
        continue;
      }
      const refused = refusedIn(request, error);
      if (Object.keys(refused).every((name) => name in learned)) throw error;
      Object.assign(learned, refused);
    }
  }
}

/** Empty where the error names nothing that can be changed. */
function refusedIn(request: Request, error: unknown): Refusals {
  if (![400, 422].includes(Object(error).status)) return {};
  const said = `${Object(error).param} ${errorMessage(error)}`;
  if (/max_(completion_)?tokens/.test(said)) {
    const replyTokens = Number(/(?:at most|less than or equal to) `?(\d+)/.exec(said)?.[1]);
    return replyTokens ? { replyTokens } : { limitName: request.max_tokens ? "max_tokens" : "max_completion_tokens" };
  }
  // OpenAI's newer models reason unless they are told not to, so leaving the field out does not help.
  if (request.tools && request.reasoning_effort !== "none" && /\btools?\b/i.test(said) && /reasoning_effort/.test(said))
    return { reasoningWithTools: true };
  const [field] = OPTIONAL_FIELDS.find(([each, named]) => request[each] !== undefined && named.test(said)) ?? [];
  return field ? { [field]: JSON.stringify(request[field]) } : {};
}

function notThisProtocol({ name, baseUrl }: Endpoint): BrainError {
  return new BrainError("bad-address", {
    message: `${baseUrl} answered, but not as an OpenAI-compatible server does.`,
    fix: `check the base_url of ${name} in \`brain config\`; most end in /v1`,
  });
}
