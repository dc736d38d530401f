/** How a setting is declared. Each area lists its own in a file beside this one. */
import { parseJson } from "../platform/json.ts";

export type Setting<T> = {
  default: T;
  /** One sentence, shown by `brain config` and in the generated file. */
  about: string;
  /** What a right value looks like, to finish the sentence "It must be …". */
  expects: string;
  /** Reads a value from the configuration file or the environment; undefined when it is not valid. */
  parse(raw: unknown): T | undefined;
  /** Variables read after the one named for the key (`search.floor` is `BRAIN_SEARCH_FLOOR`). */
  env?: string[];
  secret?: boolean;
};

type Extras = Pick<Setting<unknown>, "env" | "secret">;

function word(raw: unknown): string {
  return typeof raw === "object" ? "" : String(raw).trim().toLowerCase();
}

/** The variable named for a key. */
export function variableOf(key: string): string {
  return `BRAIN_${key.toUpperCase().replaceAll(".", "_")}`;
}

export function text(value: string, about: string, extras: Extras = {}): Setting<string> {
  const parse = (raw: unknown): string | undefined => (typeof raw === "string" ? raw : undefined);
  return { default: value, about, expects: "text", parse, ...extras };
}

export function choice<const T extends string>(value: NoInfer<T>, choices: readonly T[], about: string): Setting<T> {
  const parse = (raw: unknown): T | undefined => choices.find((each) => each.toLowerCase() === word(raw));
  return { default: value, about, expects: `one of ${choices.join(", ")}`, parse };
}

export function toggle(value: boolean, about: string): Setting<boolean> {
  const parse = (raw: unknown): boolean | undefined => {
    if (["true", "1", "yes", "on"].includes(word(raw))) return true;
    return ["false", "0", "no", "off"].includes(word(raw)) ? false : undefined;
  };
  return { default: value, about, expects: "true or false", parse };
}

export function decimal(value: number, min: number, max: number, about: string): Setting<number> {
  const parse = (raw: unknown): number | undefined => {
    const number = typeof raw === "string" && raw.trim() !== "" ? Number(raw) : raw;
    return typeof number === "number" && number >= min && number <= max ? number : undefined;
  };
  return { default: value, about, expects: `a number from ${min} to ${max}`, parse };
}

export function integer(value: number, min: number, max: number, about: string): Setting<number> {
  const number = decimal(value, min, max, about);
  const parse = (raw: unknown): number | undefined => {
    const parsed = number.parse(raw);
    return Number.isInteger(parsed) ? parsed : undefined;
  };
  return { ...number, expects: `a whole number from ${min} to ${max}`, parse };
}

/** A list in the file; in the environment, JSON or items separated by commas, but for those in braces. */
export function list(value: string[], about: string): Setting<string[]> {
  const parse = (raw: unknown): string[] | undefined => {
    if (Array.isArray(raw)) return raw.every((item) => typeof item === "string") ? raw : undefined;
    if (typeof raw !== "string") return undefined;
    if (!/^\s*\[\s*["\]]/.test(raw))
      return (raw.match(/(?:\{[^{}]*\}|[^,])+/g) ?? []).flatMap((item) => item.trim() || []);
    return parse(parseJson(raw));
  };
  return { default: value, about, expects: "a list of texts", parse };
}
