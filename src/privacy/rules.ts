/**
 * The private rules in force. They only add up: those of the caller's settings, of the home's own file, and those that
 * were saved with the index.
 */
import {
  type Config,
  currentConfig,
  hasContent,
  homeConfig,
  lastSoundConfig,
  PRIVATE_KEYS,
  type PrivateKey,
  userHome,
} from "../settings/config.ts";
import type { DataStore, KeyValueTable } from "../store/data.ts";
import type { Workspace } from "../store/workspace.ts";

export type PrivateRule = {
  key: PrivateKey;
  value: string;
  /** The configuration file that lists it, as `fileName` writes it; null when it came from a variable or a program. */
  file: string | null;
  /** The home folder that its `~` stands for. */
  home?: string;
  /** The location of the file that `whole-files.ts` made this rule for. `brain lift` ends such a rule. */
  keeps?: string;
};

type Saved = { rules: PrivateRule[] };

type Caller = Pick<Workspace, "config" | "data">;

/** A tag travels with a note's text. A place does not, so what such a rule covers has to be remembered. */
export function isPlaceRule({ key }: PrivateRule): boolean {
  return key !== "private.tags";
}

export function ruleId({ key, value }: Pick<PrivateRule, "key" | "value">): string {
  return `${key}=${value}`;
}

/** It changes whenever something is taken out of the memory of private notes, so that every note is judged again. */
export function revisionOfMemory(data: DataStore): Promise<string | null> {
  return data.table<string>("privacy").get("revision");
}

export function reviseMemory(data: DataStore): Promise<void> {
  return data.table<string>("privacy").put("revision", crypto.randomUUID());
}

function ruleTable(data: DataStore): KeyValueTable<Saved> {
  return data.table("privacy");
}

/** An index in Postgres is shared by machines whose files have the same path. One in SQLite moves with its home. */
function fileName({ paths, settings }: Config): string {
  if (!settings["database.url"]) return paths.configFile.replace(`${paths.home}/`, "");
  return `${process.getBuiltinModule("node:os").hostname()}:${paths.configFile}`;
}

function rulesOf(config: Config): PrivateRule[] {
  return PRIVATE_KEYS.flatMap((key) =>
    config.settings[key].map((value) => ({
      key,
      value,
      file: config.addedRules[key]?.includes(value) ? null : fileName(config),
      ...(value.startsWith("~/") && { home: userHome(config.env) }),
    })),
  );
}

function distinct(rules: PrivateRule[]): PrivateRule[] {
  return [...new Map(rules.map((rule) => [JSON.stringify(rule), rule])).values()];
}

/** A saved rule ends when the file that it came from is there, is not empty, and no longer lists it. */
function combined(caller: Config, saved: PrivateRule[] = []): PrivateRule[] {
  const own = currentConfig(caller);
  const configs = [own, homeConfig(own) ?? []].flat();
  const isLifted = ({ key, value, file }: PrivateRule): boolean =>
    configs.some((each) => hasContent(each) && fileName(each) === file && !each.settings[key].includes(value));
  return distinct([...configs.flatMap(rulesOf), ...saved.filter((rule) => !isLifted(rule))]);
}

/** Throws when the configuration file has been broken since it was loaded, as nothing can be told then. */
export async function rulesInForce({ config, data }: Caller): Promise<PrivateRule[]> {
  return combined(config, (await ruleTable(data).get("rules"))?.rules);
}

/** For indexing, which goes on while the configuration file is broken. */
export async function lastKnownRules(caller: Caller): Promise<PrivateRule[]> {
  const saved = (await ruleTable(caller.data).get("rules"))?.rules ?? [];
  try {
    return combined(caller.config, saved);
  } catch {
    return distinct([...rulesOf(lastSoundConfig(caller.config)), ...saved]);
  }
}

/**
 * What was remembered for a rule goes when its end is saved. Until then it only lies idle, since the file may be half
 * written.
 */
async function changeRules(data: DataStore, change: (old: Saved | null) => Saved | null): Promise<void> {
  const before = (await ruleTable(data).get("rules"))?.rules ?? [];
  const after = ((await ruleTable(data).update("rules", change))?.rules ?? []).map(ruleId);
  const ended = before.flatMap((rule) => (isPlaceRule(rule) && !after.includes(ruleId(rule)) ? ruleId(rule) : []));
  if (ended.length === 0) return;
  await (await import("./follow/remembered.ts")).dropRules(data, ended);
  await reviseMemory(data);
}

/** From now on these rules bind every process that opens the index, whatever its own settings. */
export async function saveRules({ config, data }: Caller, more: PrivateRule[] = []): Promise<void> {
  const saved = await ruleTable(data).get("rules");
  const next = (old: Saved | null): Saved => ({ rules: combined(config, [...(old?.rules ?? []), ...more]) });
  if (!Bun.deepEquals(next(saved), saved)) await changeRules(data, next);
}

/** For `brain config unset`, the owner's way to end a rule that came from elsewhere. */
export async function dropSavedRules({ data }: Caller, key: PrivateKey): Promise<void> {
  await changeRules(data, (old) => old && { rules: old.rules.filter((rule) => rule.key !== key) });
}

export async function dropKeepingRules({ data }: Caller, locations: string[]): Promise<void> {
  await changeRules(data, (old) => old && { rules: old.rules.filter(({ keeps }) => !locations.includes(keeps!)) });
}
