/** Turns arguments into words and flags. A query needs no quotes, so a stray `-word` is refused, never guessed at. */
import { usageError } from "../errors.ts";
import { nearestWord } from "../language/spelling.ts";
import type { Flag, FlagValues } from "./command.ts";

export const GLOBAL_FLAGS = {
  json: { type: "boolean", about: "Print one JSON object." },
  index: { type: "string", value: "NAME", about: "Use another index, with its own collections." },
  config: { type: "string", value: "FILE", about: "Read the settings from this file." },
  "env-file": { type: "strings", value: "FILE", about: "Read variables from this file. Those already set win." },
  verbose: { type: "boolean", about: "Say what is happening, on stderr." },
  help: { type: "boolean", short: "h", about: "Show the help." },
} as const satisfies Record<string, Flag>;

type Flags = Record<string, Flag>;

/** A lone dash means stdin, and no flag's name contains a space. */
function looksLikeFlag(arg: string): boolean {
  return /^-[^\s=]+(=|$)/.test(arg);
}

/** The name of the flag that is spelt `--name` or `-n`. */
export function flagNamed(spelling: string, flags: Flags): string | undefined {
  return Object.entries(flags).find(
    ([name, { short }]) => spelling === `--${name}` || (short !== undefined && spelling === `-${short}`),
  )?.[0];
}

/** Finds the command's name, which global flags may come before, and returns the other arguments in their order. */
export function splitCommand(argv: string[]): { name: string | undefined; rest: string[] } {
  for (let at = 0; at < argv.length; at++) {
    const arg = argv[at]!;
    if (!looksLikeFlag(arg)) return { name: arg, rest: argv.toSpliced(at, 1) };
    if (["--index", "--config", "--env-file"].includes(arg)) at++;
  }
  return { name: undefined, rest: argv };
}

/** Whether a flag stands before `--`. It serves where parsing may yet fail, as for `--json` and `--help`. */
export function mentions(argv: string[], ...spellings: string[]): boolean {
  const end = argv.indexOf("--");
  return (end < 0 ? argv : argv.slice(0, end)).some((arg) => spellings.includes(arg));
}

function unknownFlag(spelling: string, flags: Flags): Error {
  const name = spelling.replace(/^-+/, "");
  const near = name.length > 2 ? nearestWord(name, Object.keys(flags)) : undefined;
  const hint = near ? `Did you mean --${near}?` : `To use it as a word, put -- before it.`;
  return usageError(`There is no flag ${spelling}. ${hint}`);
}

function checkedValue(spelling: string, flag: Flag, value: string): string | number {
  if (flag.type === "count") {
    if (/^\d+$/.test(value) && Number(value) >= 1 && Number.isSafeInteger(Number(value))) return Number(value);
    throw usageError(`${spelling} takes a whole number from 1, not "${value}".`);
  }
  if (flag.choices && !flag.choices.includes(value)) {
    throw usageError(`${spelling} takes one of ${flag.choices.join(", ")}, not "${value}".`);
  }
  return value;
}

export function parseArguments<F extends Flags>(argv: string[], flags: F): { words: string[]; values: FlagValues<F> } {
  const words: string[] = [];
  const values: Record<string, unknown> = {};
  for (const [name, flag] of Object.entries(flags)) if (flag.type === "boolean") values[name] = false;
  for (let at = 0; at < argv.length; at++) {
    const arg = argv[at]!;
    if (arg === "--") return { words: words.concat(argv.slice(at + 1)), values: values as FlagValues<F> };
    if (!looksLikeFlag(arg)) {
      words.push(arg);
      continue;
    }
    const equals = arg.startsWith("--") ? arg.indexOf("=") : -1;
    const spelling = equals < 0 ? arg : arg.slice(0, equals);
    const name = flagNamed(spelling, flags);
    if (!name) throw unknownFlag(spelling, flags);
    const flag = flags[name]!;
    if (flag.type === "boolean") {
      if (equals >= 0) throw usageError(`${spelling} takes no value.`);
      values[name] = true;
      continue;
    }
    const given = equals < 0 ? argv[++at] : arg.slice(equals + 1);
    if (given === undefined || (equals < 0 && (given === "--" || flagNamed(given, flags)))) {
      throw usageError(`${spelling} needs a value.`);
    }
    const value = checkedValue(spelling, flag, given);
    values[name] = flag.type === "strings" ? [...((values[name] as string[] | undefined) ?? []), value] : value;
  }
  return { words, values: values as FlagValues<F> };
}
