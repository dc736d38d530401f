/** Where state lives and which settings are in force: flags, then environment, then `config.toml`, then defaults. */
import { lstatSync } from "node:fs";
import { join, resolve } from "node:path";
import { BrainError, errorCode, toBrainError, usageError } from "../errors.ts";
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
  /** Of the file's text, by which `currentConfig` notices a change; null when there was no file. */
  fileHash: string | null;
  /** The private rules that variables or a program's options add to the file's. */
  addedRules: Partial<Record<PrivateKey, string[]>>;
};

/** No source of these overrides another: they add up. */
export const PRIVATE_KEYS = ["private.tags", "private.paths", "private.collections"] as const;
export type PrivateKey = (typeof PRIVATE_KEYS)[number];

const KEYS = Object.keys(SETTINGS) as SettingKey[];
const DEFAULTS = Object.fromEntries(KEYS.map((key) => [key, SETTINGS[key].default]));

/** The strongest first. */
function variablesOf(key: SettingKey): string[] {
  return [variableOf(key), ...(SETTINGS[key].env ?? [])];
}

/** Each variable, with the settings that it gives. */
export const VARIABLES = new Map<string, SettingKey[]>();
for (const key of KEYS) for (const name of variablesOf(key)) VARIABLES.getOrInsert(name, []).push(key);

/** The few keys that may be off their defaults. A host resolves the settings twice for each search. */
function givenKeys({ settings = {} }: ConfigOptions, env: Env, file: Table | undefined): Set<string> {
  const inFile = file ? KEYS.filter((key) => Object.hasOwn(file, key.split(".", 1)[0]!)) : [];
  const inEnv = Object.keys(env).flatMap((name) => VARIABLES.get(name) ?? []);
  return new Set([...PRIVATE_KEYS, ...Object.keys(settings), ...inEnv, ...inFile]);
}

/** Throws when the file cannot be read or a value is wrong. */
export function loadConfig(options: ConfigOptions = {}): Config {
  return checked(inspectConfig(options));
}

function checked(config: Config): Config {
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
  const { file, fileHash } = readFile(paths.configFile, Boolean(options.configFile || env.BRAIN_CONFIG), problems);
  const addedRules: Config["addedRules"] = {};
  const settings: Record<string, unknown> = { ...DEFAULTS };
  const origins: Config["origins"] = {};
  const given = givenKeys(options, env, file);
  for (const key of KEYS.filter((each) => given.has(each))) {
    const setting: Setting<unknown> = SETTINGS[key];
    const ruleKey = PRIVATE_KEYS.find((each) => each === key);
    const offer = (origin: string, raw: unknown): void => {
      if (raw === undefined) return;
      const value = setting.parse(raw);
      // A wrong value that a stronger source hides stops nothing, but is still told.
      if (value === undefined) problems.push(badValue(key, raw, origin, paths.configFile, !origins[key] || !!ruleKey));
      else if (ruleKey && origin !== paths.configFile)
        addedRules[ruleKey] = [addedRules[ruleKey] ?? [], value as string[]].flat();
      else if (ruleKey || !origins[key]) settings[key] = value;
      if (value !== undefined) origins[key] ??= origin;
    };
    offer("flag", options.settings?.[key]);
    for (const name of variablesOf(key)) offer(name, env[name] || undefined);
    if (file) offer(paths.configFile, valueAt(file, key.split(".")));
    if (ruleKey) settings[key] = [...new Set([...(settings[key] as string[]), ...(addedRules[ruleKey] ?? [])])];
  }
  if (file) problems.push(...unknownKeys(file, paths.configFile));
  return { index, paths, settings: settings as Settings, origins, problems, env, fileHash, addedRules };
}

const reloaded = new WeakMap<Config, Config>();

/**
 * The same flags and variables over the file as it is now, for a process that outlives a change to it. It is the same
 * object until the file changes. Throws when the file has been broken or has gone.
 */
export function currentConfig(config: Config): Config {
  const { paths, index, env, origins } = config;
  const isExpected = config.fileHash !== null || reloaded.has(config);
  const text = configText(paths.configFile, isExpected);
  const known = [config, reloaded.get(config)].find((each) => each?.fileHash === hashOf(text));
  if (known) return known;
  const flags = Object.entries(config.settings).filter(([key]) => origins[key as SettingKey] === "flag");
  const settings = { ...Object.fromEntries(flags), ...config.addedRules };
  const next = loadConfig({ home: paths.home, configFile: paths.configFile, index, env, settings });
  // An open index stays where it is.
  const current = { ...next, paths, settings: { ...next.settings, "database.url": config.settings["database.url"] } };
  reloaded.set(config, current);
  return current;
}

/** For work that sends nothing, and so can go on with the last settings that were sound. */
export function lastSoundConfig(config: Config): Config {
  try {
    return currentConfig(config);
  } catch {
    return reloaded.get(config) ?? config;
  }
}

/** The settings of the home's own file, when the caller has chosen another; null when this is that file. */
export function homeConfig({ paths, settings, env }: Config): Config | null {
  if (paths.configFile === join(paths.home, "config.toml")) return null;
  const own = inspectConfig({
    home: paths.home,
    env: { HOME: env.HOME },
    settings: { "database.url": settings["database.url"] },
  });
  return checked(own);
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

/** A link whose target is away is a file that cannot be read, not a missing one. */
export function configText(path: string, isExpected = false): string | null {
  try {
    if (!isExpected && !lstatSync(path, { throwIfNoEntry: false })) return null;
  } catch (error) {
    if (errorCode(error) === "ENOTDIR") return null;
  }
  return readConfigText(path);
}

function hashOf(text: string | null): string | null {
  return text === null ? null : Bun.hash(text).toString(36);
}

/** A save that failed, or that is under way, leaves the file with no bytes. */
export function hasContent({ fileHash }: Config): boolean {
  return fileHash !== null && fileHash !== hashOf("");
}

function readFile(path: string, chosen: boolean, problems: Problem[]): { file?: Table; fileHash: string | null } {
  let text: string | null = null;
  try {
    text = configText(path, chosen);
    return { file: text === null ? undefined : parseToml(text, path), fileHash: hashOf(text) };
  } catch (error) {
    problems.push({ ...toBrainError(error).toJSON(), fatal: true });
    return { fileHash: hashOf(text) };
  }
}

/** For another thread, to which `process.env` cannot be sent as it is. */
export function portable(config: Config): Config {
  return { ...config, env: { ...config.env } };
}
