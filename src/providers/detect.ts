/** What could write answers on this machine, and which models it offers. Nothing here is a paid call. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import { endpointNames, findEndpoint, requireKey } from "../endpoints/endpoint.ts";
import { isRemote, mayBeLocal } from "../endpoints/locality.ts";
import { parseProvider } from "../endpoints/names.ts";
import { BrainError, type ErrorJson, toBrainError } from "../errors.ts";
import { anySignal } from "../platform/waiting.ts";
import type { Config } from "../settings/config.ts";
import { anthropicModels } from "./anthropic.ts";
import { type ModelInfo, writesText } from "./backend.ts";
import { claudeBackend } from "./claude-cli.ts";
import { CLAUDE_ALIASES } from "./claude-models.ts";
import { localBackend } from "./local.ts";
import { openaiModels } from "./openai.ts";
import { presentProviders, wantedTarget } from "./target.ts";

const LIST_MS = 15_000;
const LOOPBACK_MS = 3000;

export type DetectedProvider = {
  name: string;
  /** The sign that it is there, such as "ANTHROPIC_API_KEY is set". */
  because: string;
  /** It is used without being chosen. The others need the `provider` setting or `-m`. */
  automatic: boolean;
  remote: boolean;
  /** Its default model, or else the first that a server on this machine lists. */
  model: string | null;
  /** What stands in the way of using it; null when nothing is known to. */
  problem: ErrorJson | null;
};

/** In the order of preference. Only servers on this machine are contacted, for their lists of models. */
export async function detectProviders(config: Config): Promise<DetectedProvider[]> {
  const automatic = [...presentProviders(config)];
  const offered = endpointNames(config).flatMap((provider) => {
    const because = signOf(config, provider);
    return because ? [{ provider, because }] : [];
  });
  const found = [...automatic, ...offered].filter(
    ({ provider }, at, all) => all.findIndex((each) => each.provider === provider) === at,
  );
  return Promise.all(
    found.map(async (each) => ({
      name: each.provider,
      because: each.because,
      automatic: automatic.includes(each),
      ...(await examine(config, each.provider)),
    })),
  );
}

/** A default port is tried only where its program has left a trace, since anything else might be listening there. */
function signOf(config: Config, name: string): string | undefined {
  const { env, settings } = config;
  if (Object.hasOwn(settings.providers, name)) return "it is in the settings";
  if (wantedTarget(config, "", "answer").provider === name) return "it is chosen in the settings";
  if (name === "ollama" && env.OLLAMA_HOST) return "OLLAMA_HOST is set";
  if (name === "ollama" || name === "lmstudio") {
    const installed = (env.HOME && existsSync(join(env.HOME, `.${name}`))) || Bun.which(name, { PATH: env.PATH ?? "" });
    return installed ? "it is installed" : undefined;
  }
  const variable = `${name.toUpperCase()}_API_KEY`;
  return env[variable] ? `${variable} is set` : undefined;
}

async function examine(config: Config, name: string): Promise<Pick<DetectedProvider, "remote" | "model" | "problem">> {
  try {
    if (name === "claude-cli" || name === "local") {
      const { remote, model } =
        name === "local" ? localBackend({ config, notify() {} }) : claudeBackend(config, "sonnet");
      return { remote, model, problem: null };
    }
    const endpoint = findEndpoint(config, name);
    requireKey(endpoint);
    const here = mayBeLocal(endpoint);
    const listed = here ? await listModels(config, name, AbortSignal.timeout(LOOPBACK_MS)) : [];
    const model = endpoint.model || listed.find(writesText)?.id;
    const fix = name === "ollama" ? "ollama pull MODEL" : `brain config set providers.${name}.model MODEL`;
    const empty = here && !model ? { code: "no-model", message: `${name} has no chat model.`, fix } : null;
    const remote = await isRemote({ config, notify() {} }, endpoint, model ?? "");
    return { remote, model: model ?? null, problem: empty };
  } catch (error) {
    return { remote: true, model: null, problem: toBrainError(error).toJSON() };
  }
}

/** What a provider offers, with every page of its list. The local models are listed by their own catalogue. */
export async function listModels(config: Config, name: string, signal?: AbortSignal): Promise<ModelInfo[]> {
  const { provider } = parseProvider(config, name);
  if (provider === "local" || provider === "extractive") return [];
  if (provider === "claude-cli")
    return [...CLAUDE_ALIASES.keys()].map((id) => ({ id, name: null, contextTokens: null }));
  const endpoint = findEndpoint(config, provider);
  const limited = anySignal(AbortSignal.timeout(LIST_MS), signal);
  try {
    return await (endpoint.preset === "anthropic" ? anthropicModels : openaiModels)(endpoint, limited);
  } catch (error) {
    if (!limited.aborted) throw error;
    if (Object(limited.reason).name !== "TimeoutError") throw new BrainError("cancelled", { message: "Cancelled." });
    const message = `${provider} did not list its models in time, at ${endpoint.baseUrl}.`;
    throw new BrainError("provider-timeout", { message, fix: "check the network, and base_url in `brain config`" });
  }
}
