/** How much an OpenAI-compatible server lets a model read. The protocol has no word for it, so each is asked its own way. */
import { type Endpoint, fetchOptions, isRemote } from "../endpoints/endpoint.ts";

/** Ollama's default on most machines. It cuts a longer prompt without telling the client. */
const OLLAMA_DEFAULT = 4096;
const HOSTED_DEFAULT = 128_000;
/** Other servers refuse a prompt that is too long, and that error names the setting. */
const LOCAL_DEFAULT = 32_768;
const PROBE_MS = 2000;

type OllamaLoaded = { models?: { name?: string; context_length?: number }[] };
type LlamaServerProps = { default_generation_settings?: { n_ctx?: number } };
type LmStudioModels = { data?: { id?: string; loaded_context_length?: number }[] };

export type ServerFacts = { contextTokens: number; isOllama: boolean };

export async function examineServer(endpoint: Endpoint, model: string, signal?: AbortSignal): Promise<ServerFacts> {
  const { preset } = endpoint;
  const selfHosted = preset === "ollama" || preset === "lmstudio" || /:(11434|1234)\//.test(endpoint.baseUrl);
  if (/[:-]cloud$/.test(model) || (!selfHosted && isRemote(endpoint, model)))
    return { contextTokens: HOSTED_DEFAULT, isOllama: false };
  const [ollama, llamaServer, lmStudio] = await Promise.all([
    probe<OllamaLoaded>(endpoint, "/api/ps", signal),
    probe<LlamaServerProps>(endpoint, "/props", signal),
    probe<LmStudioModels>(endpoint, "/api/v0/models", signal),
  ]);
  const inOllama = listed(ollama.models).find(({ name }) => name === model || name === `${model}:latest`);
  const inLmStudio = listed(lmStudio.data).find(({ id }) => id === model);
  const told = [
    inOllama?.context_length,
    llamaServer.default_generation_settings?.n_ctx,
    inLmStudio?.loaded_context_length,
  ].find((size) => typeof size === "number" && size > 0);
  const isOllama = Array.isArray(ollama.models);
  return { contextTokens: told ?? (selfHosted || isOllama ? OLLAMA_DEFAULT : LOCAL_DEFAULT), isOllama };
}

function listed<T>(items: T[] | undefined): T[] {
  return Array.isArray(items) ? items.filter(Boolean) : [];
}

/** Empty when the server has no such route. */
async function probe<T>(endpoint: Endpoint, route: string, signal?: AbortSignal): Promise<Partial<T>> {
  try {
    const response = await fetch(endpoint.baseUrl.replace(/\/v1$/, "") + route, {
      ...fetchOptions(endpoint),
      headers: endpoint.key ? { authorization: `Bearer ${endpoint.key}` } : {},
      signal: AbortSignal.any([AbortSignal.timeout(PROBE_MS), ...(signal ? [signal] : [])]),
    });
    return response.ok ? Object(await response.json()) : {};
  } catch {
    return {};
  }
}
