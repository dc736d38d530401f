/** Where state lives and which settings are in force: flags, then environment, then `config.toml`, then defaults. */
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { BrainError, toBrainError, usageError } from "../errors.ts";
import { SETTINGS, type SettingKey, type Settings } from "./all.ts";
import { badValue, type Problem, unknownKeys } from "./problems.ts";
import { type Setting, variableOf } from "./setting.ts";
import { parseToml, readConfigText, type Table, valueAt } from "./toml.ts";

export type Env = Record<string, string | undefined>;

export type ConfigOptions = {
  /** The folder of all state. Default: `BRAIN_HOME`, else `~/.brain`. */
  home?: string;
  /** The index's name. Default: `default`. */
  index?: string;
  /** A configuration file in place of the home's `config.toml`. Default: `BRAIN_CONFIG`. */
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
  /** What the user should be told, such as a misspelt key. */
  problems: Problem[];
  env: Env;
};

/** Throws when the file cannot be read or a value is wrong. */
export function loadConfig(options: ConfigOptions = {}): Config {
  const config = inspectConfig(options);
  const fatal = config.problems.find((problem) => problem.fatal);
  if (fatal) throw new BrainError(fatal.code, fatal);
  return config;
}

/** For commands that show or fix a broken configuration: what is wrong is passed over and listed in `problems`. */
export function inspectConfig(options: ConfigOptions = {}): Config {
  const env = options.env ?? process.env;
  const index = checkedIndexName(options.index);
  const paths = pathsFor(options, env, index);
  const problems: Problem[] = [];
  const file = readFile(paths.configFile, Boolean(options.configFile || env.BRAIN_CONFIG), problems);
  const settings: Record<string, unknown> = {};
  const origins: Config["origins"] = {};
  for (const key of Object.keys(SETTINGS) as SettingKey[]) {
    const setting: Setting<unknown> = SETTINGS[key];
    const offer = (origin: string, raw: unknown): void => {
      if (raw === undefined) return;
      const value = setting.parse(raw);
      // A wrong value that a stronger source hides stops nothing, but is still told.
      if (value === undefined) problems.push(badValue(key, raw, origin, paths.configFile, !origins[key]));
      else if (!origins[key]) [settings[key], origins[key]] = [value, origin];
    };
    settings[key] = setting.default;
    offer("flag", options.settings?.[key]);
    for (const name of [variableOf(key), ...(setting.env ?? [])]) offer(name, env[name] || undefined);
    if (file) offer(paths.configFile, valueAt(file, key.split(".")));
  }
  if (file) problems.push(...unknownKeys(file, paths.configFile));
  return { index, paths, settings: settings as Settings, origins, problems, env };
}

function checkedIndexName(name: string | undefined): string {
  if (name === undefined || /^[\p{L}\p{N}_][\p{L}\p{N}_.-]{0,63}$/u.test(name)) return name ?? "default";
  throw usageError(`"${name}" cannot name an index: use up to 64 letters, digits, dots, dashes and underscores.`);
}

/** The user's home folder. `node:os` is loaded only when the environment does not name it. */
export function userHome(env: Env): string {
  return env.HOME || process.getBuiltinModule("node:os").homedir();
}

/** An absolute path. No shell expands the `~` of a value that is set in an MCP client's or a service's own file. */
export function userPath(path: string, env: Env): string {
  return resolve(path === "~" || path.startsWith("~/") ? userHome(env) + path.slice(1) : path);
}

export function homeOf(options: ConfigOptions, env: Env): string {
  return userPath((options.home ?? env.BRAIN_HOME) || "~/.brain", env);
}

function pathsFor(options: ConfigOptions, env: Env, index: string): Config["paths"] {
  const chosenHome = options.home ?? env.BRAIN_HOME;
  const home = homeOf(options, env);
  const stateHome = !chosenHome && env.XDG_STATE_HOME ? join(env.XDG_STATE_HOME, "brain") : home;
  return {
    home,
    configFile: userPath(options.configFile || env.BRAIN_CONFIG || join(home, "config.toml"), env),
    index: join(home, "indexes", `${index}.db`),
    data: join(home, "data", `${index}.db`),
    history: userPath(env.BRAIN_HISTORY_DIR || join(stateHome, "history"), env),
    models: userPath(env.BRAIN_MODELS_DIR || join(home, "models"), env),
  };
}

function readFile(path: string, chosen: boolean, problems: Problem[]): Table | undefined {
  try {
    return chosen || existsSync(path) ? parseToml(readConfigText(path), path) : undefined;
  } catch (error) {
    problems.push({ ...toBrainError(error).toJSON(), fatal: true });
    return undefined;
  }
}
