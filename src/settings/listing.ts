/** The settings as people read them: listed with their origins, or as a commented file. */

import { SETTINGS, type SettingKey } from "./all.ts";
import type { Config } from "./config.ts";
import { tomlKey, tomlValue } from "./edit.ts";
import { fieldsOf, findSetting } from "./keys.ts";
import { type Setting, variableOf } from "./setting.ts";
import type { TablesSetting } from "./tables.ts";
import { valueAt } from "./toml.ts";

export type ListedSetting = {
  key: string;
  /** Masked where it is a secret. Null for a field of a named table that is not set. */
  value: unknown;
  /** `default`, `flag`, a variable's name or the file's path. */
  origin: string;
  about: string;
};

const MASK = "********";

function masked(setting: Setting<unknown>, value: unknown): unknown {
  if (typeof value !== "string" || value === "") return value;
  return setting.secret ? MASK : value.replace(/(:\/\/[^/:@\s]*:)[^/\s]+@/, `$1${MASK}@`);
}

export function describeSetting(config: Config, key: string): ListedSetting {
  const { path, setting } = findSetting(key);
  const inTable = fieldsOf(path[0]!) !== undefined;
  const owner = (inTable ? path[0] : key) as SettingKey;
  const origin = config.origins[owner] ?? "default";
  if (inTable && path.length === 1) {
    const value = Object.fromEntries(
      tableKeys(config, owner).map((each) => [each, describeSetting(config, each).value]),
    );
    return { key, value, origin, about: setting.about };
  }
  const value = inTable ? valueAt(config.settings, path) : config.settings[owner];
  if (value === undefined) return { key, value: null, origin: "default", about: setting.about };
  return { key, value: masked(setting, value), origin, about: setting.about };
}

function tableKeys(config: Config, key: SettingKey): string[] {
  const entries = Object.entries(config.settings[key] as Record<string, object>);
  return entries.flatMap(([name, entry]) => Object.keys(entry).map((field) => `${key}.${name || '""'}.${field}`));
}

/** Every setting in force, those of one table together. */
export function listSettings(config: Config): ListedSetting[] {
  const keys = [...sections().values()].flat();
  return keys
    .flatMap((key) => (fieldsOf(key) ? tableKeys(config, key) : [key]))
    .map((key) => describeSetting(config, key));
}

/** Keys by their table's name. TOML needs those of no table first. */
function sections(): Map<string, SettingKey[]> {
  const keys = Object.keys(SETTINGS) as SettingKey[];
  const grouped = Map.groupBy(keys, (key) => (fieldsOf(key) ? key : key.split(".").slice(0, -1).join(".")));
  return new Map([...grouped].sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** A file that shows every setting at its default. It changes nothing until a line is uncommented. */
export function commentedFile(): string {
  const parts = ["# brain's settings. Each is shown at its default: remove the # before a line to change it."];
  for (const [section, keys] of sections()) {
    if (fieldsOf(section)) {
      parts.push(exampleTable(section, SETTINGS[keys[0]!] as TablesSetting));
      continue;
    }
    const entries = keys.map((key) => {
      const setting: Setting<unknown> = SETTINGS[key];
      return entry(
        key.split(".").at(-1)!,
        setting,
        ` Variable: ${[variableOf(key), ...(setting.env ?? [])].join(", ")}.`,
      );
    });
    parts.push((section ? `[${section}]\n` : "") + entries.join("\n\n"));
  }
  return `${parts.join("\n\n")}\n`;
}

function exampleTable(key: string, { about, example, fields }: TablesSetting): string {
  const header = `${comment(`${about} Variable: ${variableOf(key)}, as JSON. For example:`)}\n# [${tomlKey([key, example])}]`;
  return [header, ...Object.entries(fields).map(([name, field]) => entry(name, field, ""))].join("\n");
}

function entry(name: string, setting: Setting<unknown>, variables: string): string {
  const range = setting.expects === "text" ? "" : ` It must be ${setting.expects}.`;
  return `${comment(setting.about + range + variables)}\n# ${name} = ${tomlValue(setting.default)}`;
}

function comment(text: string): string {
  return Bun.wrapAnsi(text, 110).replace(/^/gm, "## ");
}
