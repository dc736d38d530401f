/** Which provider and model the flag, the settings and the machine add up to. */
import { keyVariableOf } from "../endpoints/endpoint.ts";
import { parseProvider, splitTarget, type Target } from "../endpoints/names.ts";
import type { Config } from "../settings/config.ts";
import { PRESET_NAMES } from "../settings/providers.ts";
import { findClaude } from "./claude-cli.ts";
import { hasLocalChatModel } from "./local.ts";
import type { Task } from "./provider.ts";

/** Steps inside another command, whose -m is meant for its answer. */
const SIDE_TASKS: Task[] = ["expand", "deep", "verify"];

/** As for -m. `mistral` and `mistral:7b` are also models of Ollama's, whose users must not be sent to Mistral's service. */
function parseTarget(config: Config, text: string): Target {
  const target = splitTarget(config, text);
  if (target.provider !== "mistral") return target;
  const hasAccount = config.env.MISTRAL_API_KEY || config.settings.providers.mistral;
  const isModel = target.model ? /^(v?\d|latest$|instruct|text)/.test(target.model) : !hasAccount;
  return isModel ? { provider: "", model: text.trim() } : target;
}

export function wantedTarget(config: Config, flag: string, task: Task): Target {
  const forTask = task === "answer" ? "" : config.settings[`tasks.${task}`];
  const texts = SIDE_TASKS.includes(task) ? [forTask, flag] : [flag, forTask];
  const wishes = [...texts.map((text) => parseTarget(config, text)), ...standingWishes(config)];
  const provider = wishes.find((wish) => wish.provider)?.provider ?? "";
  // A bare model is meant for the next provider named, and means nothing to one that overrides that provider.
  const fitting = wishes.filter((_wish, at) => {
    const meantFor = wishes.slice(at).find((wish) => wish.provider)?.provider ?? "";
    return meantFor === provider;
  });
  return { provider, model: fitting.find((wish) => wish.model)?.model ?? "" };
}

/** The `model` and `provider` settings, the one from the stronger source first. */
function standingWishes(config: Config): Target[] {
  const { settings, origins, paths } = config;
  const wishes = [parseTarget(config, settings.model), parseProvider(config, settings.provider)];
  const overridden = origins.model === paths.configFile && origins.provider && origins.provider !== paths.configFile;
  return overridden ? wishes.reverse() : wishes;
}

/** The providers that are used without being chosen, in order, each with the sign that it is there. */
export function* presentProviders(config: Config): Generator<{ provider: string; because: string }> {
  const { settings, origins, paths } = config;
  for (const key of ["anthropic.api_key", "anthropic.auth_token", "openai.api_key", "openai.base_url"] as const) {
    if (!settings[key].trim()) continue;
    const origin = origins[key] === paths.configFile || origins[key] === "flag" ? key : origins[key];
    yield { provider: key.split(".")[0]!, because: `${origin} is set` };
  }
  if (settings["claude.bin"]) yield { provider: "claude-cli", because: "its program is named in the settings" };
  else if (findClaude(config)) yield { provider: "claude-cli", because: "claude is on the PATH" };
  if (hasLocalChatModel(config)) yield { provider: "local", because: "a chat model is installed" };
}

/** The presets whose key is set. None is used until it is chosen, since it has no default model. */
function presetsWithKey({ env }: Config): { provider: string; variable: string }[] {
  return PRESET_NAMES.filter((name) => name !== "anthropic" && name !== "openai").flatMap((provider) => {
    const variable = keyVariableOf(provider);
    return variable && env[variable]?.trim() ? { provider, variable } : [];
  });
}

/** The shortest way from quoted answers to written ones, to follow "For written answers, ". */
export function wayToProvider(config: Config): string {
  // A key changes nothing for somebody who has chosen quoted answers.
  if (config.settings.provider === "extractive") return "run brain init";
  const [preset] = presetsWithKey(config);
  if (!preset) return "set ANTHROPIC_API_KEY or run brain init";
  return `run brain init to use ${preset.provider} (${preset.variable} is set), or pass -m ${preset.provider}:MODEL`;
}
