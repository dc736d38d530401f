/** OpenAI's chat completions, and every server that speaks them, through OpenAI's SDK. */
import type OpenAI from "openai";
import { type Endpoint, fetchOptions, isRemote, requireKey } from "../endpoints/endpoint.ts";
import { cutStream, refused, sdkFailure } from "../endpoints/failures.ts";
import { BrainError, errorMessage } from "../errors.ts";
import type { Config } from "../settings/config.ts";
import type { Usage } from "../types.ts";
import { type Backend, type Finish, type ModelInfo, modelSettings, SDK_TIMEOUT_MS } from "./backend.ts";
import { contextOfServer } from "./context-size.ts";
import type { Prompt } from "./provider.ts";

type Request = OpenAI.ChatCompletionCreateParamsStreaming;
type Chunks = AsyncIterable<OpenAI.ChatCompletionChunk>;
type ListedModel = { id: string; name?: string; context_length?: number; context_window?: number };

export function openaiBackend(config: Config, endpoint: Endpoint, model: string): Backend {
  const { temperature, context_tokens } = modelSettings(config, endpoint.name, model);
  return {
    name: endpoint.name,
    model,
    destination: endpoint.baseUrl,
    remote: isRemote(endpoint, model),
    contextTokens: async (signal) => context_tokens ?? contextOfServer(endpoint, model, signal),
    async *stream(prompt, signal) {
      let chunks: Chunks | undefined;
      try {
        chunks = await open(endpoint, { ...requestFor(endpoint, model, prompt), temperature }, signal);
        return yield* readChunks(endpoint.name, model, chunks);
      } catch (error) {
        throw sdkFailure(endpoint, model, error, chunks !== undefined);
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

function requestFor({ official, preset }: Endpoint, model: string, { system, messages, maxTokens }: Prompt): Request {
  const all = system ? [{ role: "system" as const, content: system }, ...messages] : messages;
  return {
    model,
    messages: all.map(({ role, content }) => ({ role, content: content.toWellFormed() })),
    stream: true,
    stream_options: { include_usage: true },
    // OpenAI's reasoning models refuse the old name, and Ollama silently ignores the new one.
    [official && preset === "openai" ? "max_completion_tokens" : "max_tokens"]: maxTokens,
  };
}

/** Starts the stream, fixing each optional field at most once when the server names it in a refusal. */
async function open(endpoint: Endpoint, first: Request, signal: AbortSignal): Promise<Chunks> {
  const client = await connect(endpoint);
  const repaired = new Set<string>();
  for (let request = first; ; ) {
    try {
      const { data, response } = await client.chat.completions.create(request, { signal }).withResponse();
      if (!/^(application\/json|text\/html)/.test(response.headers.get("content-type") ?? "")) return data;
      // Some servers report a failure with status 200 and a JSON body, which the SDK reads as an empty stream.
      const { error } = Object(await response.json().catch(() => null));
      throw error ? sdkFailure(endpoint, request.model, { error }, false) : notThisProtocol(endpoint);
    } catch (error) {
      const repair = [400, 422].includes(Object(error).status) ? repairFor(request, error) : undefined;
      if (!repair || repaired.has(repair.fault)) throw error;
      repaired.add(repair.fault);
      request = { ...request, ...repair.change };
    }
  }
}

function repairFor(request: Request, error: unknown): { fault: string; change: Partial<Request> } | undefined {
  const said = `${Object(error).param} ${errorMessage(error)}`;
  const { max_tokens, max_completion_tokens } = request;
  if (/max_(completion_)?tokens/.test(said)) {
    const most = Number(/(?:at most|less than or equal to) `?(\d+)/.exec(said)?.[1]);
    if (most) return { fault: "size", change: max_tokens ? { max_tokens: most } : { max_completion_tokens: most } };
    return { fault: "name", change: { max_tokens: max_completion_tokens, max_completion_tokens: max_tokens } };
  }
  const fault = (["stream_options", "temperature"] as const).find((field) => said.includes(field));
  return fault && request[fault] !== undefined ? { fault, change: { [fault]: undefined } } : undefined;
}

async function* readChunks(name: string, asked: string, chunks: Chunks): AsyncGenerator<string, Finish> {
  let model = asked;
  let usage: Usage | null = null;
  let stop: string | undefined;
  let refusal = "";
  for await (const chunk of chunks) {
    const choice = chunk.choices?.[0];
    model = chunk.model || model;
    stop = choice?.finish_reason || stop;
    refusal += choice?.delta?.refusal ?? "";
    if (chunk.usage) {
      usage = { inputTokens: chunk.usage.prompt_tokens ?? 0, outputTokens: chunk.usage.completion_tokens ?? 0 };
    }
    yield typeof choice?.delta?.content === "string" ? choice.delta.content : "";
  }
  if (refusal || stop === "content_filter") throw refused(model, refusal);
  if (!stop || stop === "error") throw cutStream(name);
  return { reason: /^(stop|eos|end_turn)$/i.test(stop) ? "complete" : "truncated", model, usage };
}

function notThisProtocol({ name, baseUrl }: Endpoint): BrainError {
  return new BrainError("bad-address", {
    message: `${baseUrl} answered, but not as an OpenAI-compatible server does.`,
    fix: `check the base_url of ${name} in \`brain config\`; most end in /v1`,
  });
}
