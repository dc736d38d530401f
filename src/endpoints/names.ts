/** Reads `provider:model`. */
import { BrainError } from "../errors.ts";
import { nearestWord } from "../language/spelling.ts";
import type { Config } from "../settings/config.ts";
import { endpointNames } from "./endpoint.ts";

/** An empty part is left to the next place that has a say. */
export type Target = { provider: string; model: string };

function providerNames(config: Config): string[] {
  return [...endpointNames(config), "claude-cli", "local", "extractive"];
}

/** Splits at a colon only after a provider's name, since `llama3.1:8b` is a model. */
export function splitTarget(config: Config, text: string): Target {
  const [name = "", ...rest] = text.trim().split(":");
  const provider = providerNames(config).find((each) => each.toLowerCase() === name.toLowerCase());
  return provider ? { provider, model: rest.join(":") } : { provider: "", model: text.trim() };
}

/** For a setting that must begin with a provider's name. */
export function parseProvider(config: Config, text: string): Target {
  const target = splitTarget(config, text);
  if (target.provider || !text.trim()) return target;
  const names = providerNames(config);
  const near = nearestWord(text.split(":")[0] ?? "", names);
  throw new BrainError("unknown-provider", {
    message: `There is no provider "${text}". ${near ? `Did you mean "${near}"?` : `There are: ${names.join(", ")}.`}`,
    fix: "brain config",
  });
}
