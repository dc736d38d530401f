/** How much an OpenAI-compatible server lets a model read. The protocol has no word for it, so each is asked its own way. */
import type { Endpoint } from "../endpoints/endpoint.ts";
import {
  isOllamaName,
  type LlamaServerProps,
  type LmStudioModels,
  listed,
  mayBeLocal,
  OLLAMA_CLOUD,
  probe,
} from "../endpoints/locality.ts";

/** Ollama's default on most machines. It cuts a longer prompt without telling the client. */
const OLLAMA_DEFAULT = 4096;
const HOSTED_DEFAULT = 128_000;
/** Other servers refuse a prompt that is too long, and that error names the setting. */
const LOCAL_DEFAULT = 32_768;
/** Behind a gateway on loopback, these have the context that their vendors give them. */
const HOSTED_MODEL = /(^|\/)(gpt-[3-9]|chatgpt|o[1-9](-|$)|claude|gemini|grok)/i;

type OllamaLoaded = { models?: { name?: string; context_length?: number }[] };

export type ServerFacts = { contextTokens: number; isOllama: boolean };

export async function examineServer(
  endpoint: Endpoint,
  { model, remote }: { model: string; remote: boolean },
  signal?: AbortSignal,
): Promise<ServerFacts> {
  const { preset } = endpoint;
  const selfHosted = preset === "ollama" || preset === "lmstudio" || /:(11434|1234)\//.test(endpoint.baseUrl);
  const isHosted = remote && !selfHosted && (!mayBeLocal(endpoint) || HOSTED_MODEL.test(model));
  if (isHosted || OLLAMA_CLOUD.test(model)) return { contextTokens: HOSTED_DEFAULT, isOllama: false };
  const [ollama, llamaServer, lmStudio] = await Promise.all([
    probe<OllamaLoaded>(endpoint, "/api/ps", signal),
    probe<LlamaServerProps>(endpoint, "/props", signal),
    probe<LmStudioModels>(endpoint, "/api/v0/models", signal),
  ]);
  const inOllama = listed(ollama?.models).find(({ name }) => isOllamaName(name, model));
  const inLmStudio = listed(lmStudio?.data).find(({ id }) => id === model);
  const told = [
    inOllama?.context_length,
    llamaServer?.default_generation_settings?.n_ctx,
    inLmStudio?.loaded_context_length,
  ].find((size) => typeof size === "number" && size > 0);
  const isOllama = Array.isArray(ollama?.models);
  return { contextTokens: told ?? (selfHosted || isOllama ? OLLAMA_DEFAULT : LOCAL_DEFAULT), isOllama };
}
