/** Settings that contain one table for each name that the user picks, such as `[providers.work]`. */
import { isTable, parseJson } from "../platform/json.ts";
import type { Setting } from "./setting.ts";

export type Fields = Record<string, Setting<unknown>>;
export type Entry<F extends Fields> = { [Name in keyof F]?: F[Name]["default"] };
export type TablesSetting<F extends Fields = Fields> = Setting<Record<string, Entry<F>>> & {
  fields: F;
  /** A name to show in the generated file. */
  example: string;
};

/** In the environment it is JSON. A field that is left out stays undefined, and an unknown one is dropped. */
export function tables<F extends Fields>(fields: F, example: string, about: string): TablesSetting<F> {
  const parseEntry = (raw: unknown): Entry<F> | undefined => {
    if (!isTable(raw)) return undefined;
    const values = Object.entries(fields).flatMap(([name, field]) =>
      raw[name] === undefined ? [] : [[name, field.parse(raw[name])]],
    );
    return values.every(([, value]) => value !== undefined) ? Object.fromEntries(values) : undefined;
  };
  const parse = (raw: unknown): Record<string, Entry<F>> | undefined => {
    const table = typeof raw === "string" ? parseJson(raw) : raw;
    if (!isTable(table)) return undefined;
    const entries = Object.entries(table).map(([name, entry]) => [name, parseEntry(entry)]);
    return entries.every(([, entry]) => entry) ? Object.fromEntries(entries) : undefined;
  };
  const expects = `named tables that contain ${Object.keys(fields).join(", ")}`;
  return { default: {}, about, expects, parse, fields, example };
}
