/** What can be wrong with the settings, in words that lead to the fix. */

import type { ErrorJson } from "../errors.ts";
import { isTable } from "../platform/json.ts";
import { SETTINGS, type SettingKey } from "./all.ts";
import { fieldsOf, nearestKey, settingAt } from "./keys.ts";
import type { Setting } from "./setting.ts";
import { type Table, valueAt } from "./toml.ts";

/** `fatal`: no command but `brain config` runs until it is fixed. */
export type Problem = ErrorJson & { fatal: boolean };

const MOST_UNKNOWN_KEYS = 20;
const DEEPEST_KEY = 6;

export function mustBe(key: string, setting: Setting<unknown>, raw: unknown): string {
  const shown = setting.secret || typeof raw === "object" ? "" : `, not ${JSON.stringify(raw).slice(0, 60)}`;
  return `${key} must be ${setting.expects}${shown}`;
}

export function badValue(key: SettingKey, raw: unknown, origin: string, file: string, fatal: boolean): Problem {
  const [name, setting, value] = wrongField(key, raw) ?? [key, SETTINGS[key], raw];
  const where = origin === "flag" ? "the options" : origin;
  const fix = origin === "flag" ? null : origin === file ? `brain config set ${name} VALUE` : `unset ${origin}`;
  return { code: "bad-setting", message: `In ${where}, ${mustBe(name, setting, value)}.`, fix, fatal };
}

function wrongField(key: string, raw: unknown): [string, Setting<unknown>, unknown] | undefined {
  for (const name of isTable(raw) ? Object.keys(raw) : []) {
    for (const [field, setting] of Object.entries(fieldsOf(key) ?? {})) {
      const value = valueAt(raw, [name, field]);
      if (value !== undefined && setting.parse(value) === undefined) return [`${key}.${name}.${field}`, setting, value];
    }
  }
  return undefined;
}

export function unknownKeys(file: Table, path: string): Problem[] {
  return unknownPaths(file, [])
    .slice(0, MOST_UNKNOWN_KEYS)
    .map((parts) => {
      const [key, near] = [parts.join("."), nearestKey(parts)];
      const hint =
        near === key ? " Quote a table's name that contains a dot, and no other key." : ` Did you mean "${near}"?`;
      // A privacy rule that is passed over would send out the very notes that it was written to keep.
      const fatal = near !== undefined && /^private\.|\.remote$/.test(near);
      const message = `${path} sets "${key}", which is not a setting.${near ? hint : ""}`;
      return { code: "unknown-setting", message, fix: "brain config edit", fatal };
    });
}

function unknownPaths(value: unknown, path: string[]): string[][] {
  if (settingAt(path) && !(isTable(value) && fieldsOf(path.join(".")))) return [];
  if (!isTable(value) || path.length >= DEEPEST_KEY) return [path];
  return Object.entries(value).flatMap(([name, inner]) => unknownPaths(inner, [...path, name]));
}
