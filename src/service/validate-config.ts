/** The checks that are too slow for every command, or that need more than one setting. */

import { findEndpoint } from "../endpoints/endpoint.ts";
import { parseProvider } from "../endpoints/names.ts";
import { toBrainError } from "../errors.ts";
import { editDistance } from "../language/spelling.ts";
import { SETTINGS } from "../settings/all.ts";
import type { Config } from "../settings/config.ts";
import type { Problem } from "../settings/problems.ts";
import { variableOf } from "../settings/setting.ts";

const PATH_VARIABLES = ["BRAIN_HOME", "BRAIN_CONFIG", "BRAIN_HISTORY_DIR", "BRAIN_MODELS_DIR"];

/** All that is wrong with a configuration from `inspectConfig`. It contacts nothing. */
export function validateConfig(config: Config): Problem[] {
  const { settings } = config;
  const checks = [
    ...[settings.provider, settings.fallback].map((name) => () => parseProvider(config, name)),
    ...new Set(["anthropic", "openai", ...Object.keys(settings.providers)])
      .values()
      .map((name) => () => findEndpoint(config, name)),
  ];
  return [...config.problems, ...checks.flatMap(problemOf), ...misspeltVariables(config)];
}

function problemOf(check: () => unknown): Problem[] {
  try {
    check();
    return [];
  } catch (error) {
    return [{ ...toBrainError(error).toJSON(), fatal: false }];
  }
}

/** Only near misses, since the installer, and other programs of this name, have variables that begin alike. */
function misspeltVariables({ env }: Config): Problem[] {
  const known = [
    ...PATH_VARIABLES,
    ...Object.entries(SETTINGS).flatMap(([key, each]) => [variableOf(key), ...(each.env ?? [])]),
  ];
  return Object.keys(env).flatMap((name) => {
    if (!name.startsWith("BRAIN_") || known.includes(name)) return [];
    const near = known.find((each) => editDistance(name, each) <= (name.length > 14 ? 2 : 1));
    const message = `The variable ${name} is not a setting. Did you mean ${near}?`;
    return near ? [{ code: "unknown-setting", message, fix: `unset ${name}`, fatal: false }] : [];
  });
}
