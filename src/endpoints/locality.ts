/**
 * Whether what is sent to an endpoint stays on this machine. A loopback address proves nothing, since gateways listen
 * there too: the server has to show that it runs the model itself.
 */

import { anySignal } from "../platform/waiting.ts";
import type { Config } from "../settings/config.ts";
import type { Notice } from "../types.ts";
import { type Endpoint, fetchOptions, isLoopback } from "./endpoint.ts";

type Asker = { config: Config; notify(notice: Notice): void };

type OllamaModels = { models?: { name?: unknown; remote_host?: string; remote_model?: string }[] };
export type LlamaServerProps = { default_generation_settings?: { n_ctx?: number } };
export type LmStudioModels = { data?: { id?: string; compatibility_type?: string; loaded_context_length?: number }[] };

/** Ollama hands these to its own service, even when it does not list them. */
export const OLLAMA_CLOUD = /[:-]cloud$/i;
const PROBE_MS = 5000;

/** What each caller has been told, so that a chat says it once. */
const told = new WeakMap<Config, Set<string>>();

/** Whether nothing but the server's own answers can settle it. */
export function mayBeLocal({ baseUrl, preset, remote }: Endpoint): boolean {
  return isLoopback(baseUrl) && preset !== "anthropic" && remote !== true;
}

/** Asks anew each time: another program may have taken the port, and a model may have been replaced by a cloud one. */
export async function isRemote({ config, notify }: Asker, endpoint: Endpoint, model: string): Promise<boolean> {
  if (OLLAMA_CLOUD.test(model)) return true;
  if (endpoint.remote === false) return false;
  if (!mayBeLocal(endpoint)) return true;
  const [ollama, llamaServer, lmStudio] = await Promise.all([
    probe<OllamaModels>(endpoint, "/api/tags"),
    probe<LlamaServerProps>(endpoint, "/props"),
    probe<LmStudioModels>(endpoint, "/api/v0/models"),
  ]);
  const inOllama = listed(ollama?.models).find(({ name }) => isOllamaName(name, model));
  if (inOllama) return Boolean(inOllama.remote_host || inOllama.remote_model);
  if (llamaServer?.default_generation_settings) return false;
  if (listed(lmStudio?.data).some(({ id, compatibility_type }) => id === model && compatibility_type)) return false;
  // A server that is not running needs no advice on trust: the request will fail, and say so.
  if (!(ollama ?? llamaServer ?? lmStudio)) return true;
  const { baseUrl, name } = endpoint;
  const message = `${baseUrl} counts as remote, as it does not show that ${model} runs on this machine. If it does: brain config set providers.${name}.remote false`;
  const said = told.getOrInsert(config, new Set());
  if (!said.has(message)) notify({ type: "info", message });
  said.add(message);
  return true;
}

export function isOllamaName(name: unknown, model: string): boolean {
  return [model, `${model}:latest`].some((each) => each.toLowerCase() === String(name).toLowerCase());
}

export function listed<T>(items: T[] | undefined): T[] {
  return Array.isArray(items) ? items.filter(Boolean) : [];
}

/** Reads a route beside the endpoint's `/v1`. Empty when the server has no such route, and null when there is no server. */
export async function probe<T>(endpoint: Endpoint, route: string, signal?: AbortSignal): Promise<Partial<T> | null> {
  const timeout = AbortSignal.timeout(PROBE_MS);
  try {
    const response = await fetch(endpoint.baseUrl.replace(/\/v1$/, "") + route, {
      ...fetchOptions(endpoint),
      headers: endpoint.key ? { authorization: `Bearer ${endpoint.key}` } : {},
      signal: anySignal(timeout, signal),
    });
    return response.ok ? Object(await response.json().catch(() => null)) : {};
  } catch {
    return timeout.aborted ? {} : null;
  }
}
