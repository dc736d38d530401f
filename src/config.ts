/** Where state lives and which settings are in force: flags, then environment, then `config.toml`, then defaults. */
import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { BrainError, usageError } from "./errors.ts";
import { SETTINGS, type SettingKey, type Settings } from "./settings/all.ts";

export type Env = Record<string, string | undefined>;

export type ConfigOptions = {
  /** The folder of all state. Default: `BRAIN_HOME`, else `~/.brain`. */
  home?: string;
  /** The index's name. Default: `default`. */
  index?: string;
  /** A configuration file in place of the home's `config.toml`. */
  configFile?: string;
  /** Values that beat the environment and the file, by their key in the file. */
  settings?: Partial<Settings>;
  /** Default: the process's own. */
  env?: Env;
};

/** Plain data, so that it can be sent to the host. Code reads `env` here and never `process.env`. */
export type Config = {
  index: string;
  paths: { home: string; configFile: string; index: string; data: string; history: string; models: string };
  settings: Settings;
  /** Where each setting that is not at its default came from: `flag`, a variable's name, or the file's path. */
  origins: Partial<Record<SettingKey, string>>;
  env: Env;
};

export function loadConfig(options: ConfigOptions = {}): Config {
  const env = options.env ?? process.env;
  const index = options.index ?? "default";
  if (!/^[\p{L}\p{N}_][\p{L}\p{N}_.-]{0,63}$/u.test(index)) {
    throw usageError(`"${index}" cannot name an index: use up to 64 letters, digits, dots, dashes and underscores.`);
  }
  const chosenHome = options.home ?? env.BRAIN_HOME;
  const home = resolve(chosenHome || join(env.HOME || homedir(), ".brain"));
  const stateHome = !chosenHome && env.XDG_STATE_HOME ? join(env.XDG_STATE_HOME, "brain") : home;
  const paths: Config["paths"] = {
    home,
    configFile: resolve(options.configFile ?? join(home, "config.toml")),
    index: join(home, "indexes", `${index}.db`),
    data: join(home, "data", `${index}.db`),
    history: resolve(env.BRAIN_HISTORY_DIR || join(stateHome, "history")),
    models: resolve(env.BRAIN_MODELS_DIR || join(home, "models")),
  };
  const file: unknown = existsSync(paths.configFile) ? Bun.TOML.parse(readFileSync(paths.configFile, "utf8")) : {};
  const settings: Record<string, unknown> = {};
  const origins: Config["origins"] = {};
  for (const key of Object.keys(SETTINGS) as SettingKey[]) {
    const setting = SETTINGS[key];
    const variables = [`BRAIN_${key.toUpperCase().replaceAll(".", "_")}`, ...(setting.env ?? [])];
    const layers: [string, unknown][] = [
      ["flag", options.settings?.[key]],
      ...variables.map((name): [string, unknown] => [name, env[name] || undefined]),
      [paths.configFile, key.split(".").reduce((table, part) => Object(table)[part], file)],
    ];
    const [origin, raw] = layers.find(([, value]) => value !== undefined) ?? [undefined, setting.default];
    settings[key] = origin ? setting.parse(raw) : raw;
    if (origin) origins[key] = origin;
    if (settings[key] === undefined) {
      throw new BrainError("bad-setting", { message: `${key} (from ${origin}) must be ${setting.expects}.` });
    }
  }
  return { index, paths, settings: settings as Settings, origins, env };
}
