/** Who writes the text? The way in to every provider. */

import { findEndpoint, requireKey } from "../endpoints/endpoint.ts";
import { isRemote } from "../endpoints/locality.ts";
import { parseProvider, type Target } from "../endpoints/names.ts";
import { BrainError, toBrainError } from "../errors.ts";
import type { Config } from "../settings/config.ts";
import { anthropicBackend } from "./anthropic.ts";
import type { Backend } from "./backend.ts";
import { claudeBackend } from "./claude-cli.ts";
import { CLAUDE_ALIASES } from "./claude-models.ts";
import { customBackend } from "./custom.ts";
import { withFallback } from "./fallback.ts";
import { localBackend } from "./local.ts";
import { openaiBackend } from "./openai.ts";
import type { Provider, Task } from "./provider.ts";
import { type Caller, providerOf } from "./reply.ts";
import { presentProviders, wantedTarget } from "./target.ts";

export { type DetectedProvider, detectProviders, listModels } from "./detect.ts";

/** These go on without a model. The others fail, or are steps of one of these. */
const WORKS_WITHOUT: Task[] = ["answer", "brief", "ingest"];

/** What has been said to each caller, so that a chat names its provider once and not at every turn. */
const announced = new WeakMap<Config, Set<string>>();

/**
 * The provider for a task, or null when answers are to be extractive. It sends no text. One that was detected and not
 * chosen is named through `notify` just before its first request.
 */
export async function chooseProvider(
  caller: Caller,
  { model = "", task = "answer" }: { model?: string; task?: Task } = {},
): Promise<Provider | null> {
  const provider = await providerFor(caller, model, task);
  if (!provider && model && model !== "extractive" && WORKS_WITHOUT.includes(task))
    caller.notify({ type: "warning", message: `The model is not used. ${noProviderFor(model)}`, fix: "brain init" });
  return provider;
}

async function providerFor(caller: Caller, model: string, task: Task): Promise<Provider | null> {
  const { config, notify } = caller;
  if (caller.custom?.provider && !model) return providerOf(caller, customBackend(caller.custom.provider), task);
  const wanted = wantedTarget(config, model, task);
  const [detected] = wanted.provider ? [] : presentProviders(config);
  const provider = detected?.provider ?? wanted.provider;
  if (!provider || provider === "extractive") return null;
  const spare = parseProvider(config, config.settings.fallback);
  const second = await usableFallback(caller, spare);
  let backend: Backend;
  try {
    backend = await backendFor(caller, { provider, model: wanted.model });
  } catch (error) {
    if (!second) throw error;
    const { message, fix } = toBrainError(error);
    notify({ type: "warning", message: `Using ${second.name}:${second.model} instead: ${message}`, fix });
    return providerOf(caller, second, task);
  }
  const first = providerOf(caller, backend, task, detected && (() => announce(caller, backend, detected.because)));
  if (!second || (second.name === first.name && second.model === first.model)) return first;
  return withFallback(first, providerOf(caller, second, task), notify);
}

/** A fallback that is badly set up must not stop a first choice that works. */
async function usableFallback({ config, notify }: Caller, spare: Target): Promise<Backend | null> {
  if (!spare.provider || spare.provider === "extractive") return null;
  try {
    return await backendFor({ config, notify }, spare);
  } catch (error) {
    const { message, fix } = toBrainError(error);
    notify({ type: "warning", message: `The fallback cannot be used: ${message}`, fix });
    return null;
  }
}

async function backendFor(caller: Caller, { provider, model }: Target): Promise<Backend> {
  const { config } = caller;
  if (provider === "claude-cli") return claudeBackend(config, model || "sonnet");
  if (provider === "local") return localBackend(caller, model);
  const endpoint = findEndpoint(config, provider);
  requireKey(endpoint);
  if (endpoint.preset === "anthropic") return anthropicBackend(config, endpoint, model || endpoint.model || "sonnet");
  const name = !model || CLAUDE_ALIASES.has(model) ? endpoint.model : model;
  if (name) return openaiBackend(config, endpoint, name, await isRemote(caller, endpoint, name));
  throw new BrainError("no-model", {
    message: `${provider} has no default model. \`brain models\` lists what it offers.`,
    fix: `brain config set providers.${provider}.model MODEL`,
  });
}

function announce({ config, notify }: Caller, { name, model, destination }: Backend, because: string): void {
  const message = `Asking ${name} (${model}, ${destination}), because ${because}.`;
  const said = announced.get(config) ?? new Set();
  if (!said.has(message)) notify({ type: "info", message });
  announced.set(config, said.add(message));
}

function noProviderFor(model: string): string {
  return `No provider is chosen that could run "${model}". Name one too, as in ollama:${model}.`;
}

/** The provider for a model that the user named, where quoting the notes cannot stand in for it. */
export async function namedProvider(caller: Caller, model: string): Promise<Provider | null> {
  const provider = await providerFor(caller, model, "answer");
  if (provider || model === "extractive") return provider;
  throw new BrainError("no-provider", { message: noProviderFor(model), fix: "brain init" });
}
