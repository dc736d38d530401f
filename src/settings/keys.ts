/** From a key as a user writes it to the setting that it names. */
import { usageError } from "../errors.ts";
import { nearestWord } from "../language/spelling.ts";
import { SETTINGS } from "./all.ts";
import type { Setting } from "./setting.ts";
import type { Fields } from "./tables.ts";

const ALL: Record<string, Setting<unknown> & { fields?: Fields }> = SETTINGS;

/** `path` is its place in the file. */
export type NamedSetting = { path: string[]; setting: Setting<unknown> };

/** The fields of a setting such as `providers`, which contains a table for each name; undefined for any other. */
export function fieldsOf(key: string): Fields | undefined {
  return Object.hasOwn(ALL, key) ? ALL[key]?.fields : undefined;
}

export function settingAt(path: string[]): Setting<unknown> | undefined {
  const [head = "", , field = ""] = path;
  const fields = fieldsOf(head);
  if (fields && path.length > 1) return path.length === 3 && Object.hasOwn(fields, field) ? fields[field] : undefined;
  const key = path.join(".");
  return Object.hasOwn(ALL, key) && key.split(".").length === path.length ? ALL[key] : undefined;
}

/** A table's name may contain dots, with or without quotes: `per_model.llama3.1:8b.temperature`. */
export function findSetting(key: string): NamedSetting {
  const parts = key.split(".");
  const name = parts
    .slice(1, -1)
    .join(".")
    .replace(/^"(.*)"$/, "$1");
  const path = fieldsOf(parts[0]!) && name ? [parts[0]!, name, parts.at(-1)!] : parts;
  const setting = settingAt(path);
  if (setting) return { path, setting };
  const near = nearestKey(path);
  throw usageError(`There is no setting "${key}".${near ? ` Did you mean "${near}"?` : ""}`, "brain config");
}

/** The key that a wrong one most likely meant: misspelt, under the wrong heading, or under none. */
export function nearestKey(path: string[]): string | undefined {
  const [head = "", last = ""] = [path[0], path.at(-1)];
  const keys = Object.keys(ALL);
  const tables = keys.filter(fieldsOf);
  const table = nearestWord(head, tables);
  if (table && path.length > 2) {
    const field = nearestWord(last, Object.keys(fieldsOf(table) ?? {}));
    return field && [table, ...path.slice(1, -1), field].join(".");
  }
  const fields = tables.flatMap((key) => Object.keys(fieldsOf(key) ?? {}).map((field) => `${key}.NAME.${field}`));
  const endingIn = (name: string | undefined): string | undefined =>
    [...keys, ...fields].find((key) => key.split(".").at(-1) === name);
  const endings = [...keys, ...fields].map((key) => key.split(".").at(-1)!);
  return nearestWord(path.join("."), keys) ?? endingIn(nearestWord(last, endings));
}
