/** What a file in `commands/` exports, and what it is given to work with. */

import type { Service } from "../service/service.ts";
import type { Audience } from "../service/types.ts";
import type { Config, ConfigOptions } from "../settings/config.ts";

export type Flag = {
  /** `strings` may be repeated. `count` is a whole number from 1. */
  type: "boolean" | "string" | "strings" | "count";
  about: string;
  short?: string;
  /** The value's name in the help, such as `NAME`. */
  value?: string;
  choices?: readonly string[];
  /** It names collections, and the command is also given those that lie in their subfolders. */
  withInner?: true;
};

type FlagValue<F extends Flag> = F extends { type: "boolean" }
  ? boolean
  : F extends { type: "strings" }
    ? string[] | undefined
    : F extends { type: "count" }
      ? number | undefined
      : F extends { choices: readonly (infer Choice)[] }
        ? Choice | undefined
        : string | undefined;

export type FlagValues<Flags extends Record<string, Flag>> = { [Name in keyof Flags]: FlagValue<Flags[Name]> };

export type CommandContext = {
  /** Read on first use, so that a command which fixes the configuration can run while it is broken. */
  readonly config: Config;
  /** What `--index` and `--config` gave. */
  configOptions: ConfigOptions;
  commands: Catalogue;
  /** `--json` was given. */
  json: boolean;
  audience: Audience;
  /** A person can be asked: stdin and stderr are terminals, and the output is not JSON. */
  interactive: boolean;
  /** Aborted by Ctrl+C or SIGTERM. */
  signal: AbortSignal;
  /**
   * Opens the index on first use; it is closed when the command ends. Where it is new, the Go brain's collections are
   * taken over, unless `takeOver` is false.
   */
  service(options?: { takeOver?: boolean }): Promise<Service>;
  /** Shows a warning, a remark or progress on stderr. */
  notify: Service["notify"];
  /** Names the work in hand beside a spinner, on a terminal. It ends with `null`, or with the next output. */
  stage(label: string | null): void;
  /** Prints the result on stdout: the rendered text and a line end, or under `--json` the object, as the command ends. */
  report<T extends object>(result: T, render: (result: T) => string): void;
  /** Writes to stdout as it is. */
  write(text: string): void;
  /** Asks a yes-or-no question; false where nobody can be asked. */
  confirm(question: string, isAdvised?: boolean): Promise<boolean>;
};

export type Command<Flags extends Record<string, Flag> = Record<string, Flag>> = {
  area: "Ask" | "Sources" | "Notes" | "Past answers" | "Set-up" | "Serve";
  summary: string;
  /** Each form of the arguments, after `brain NAME`. */
  usage: string[];
  /** What else its help should say, in a sentence or two. */
  details?: string;
  /** Words that may come first, for the help and for completion. */
  subcommands?: Record<string, string>;
  /** Besides the global `--json`, `--index`, `--config`, `--verbose` and `--help`. */
  flags: Flags;
  examples: string[];
  /**
   * Throws a `BrainError` to fail; a result already reported under `--json` gets the error added to it. The process
   * ends when this does, so a server waits for `context.signal`.
   */
  run(words: string[], flags: FlagValues<Flags>, context: CommandContext): Promise<void>;
};

/** The commands there are. Each is loaded when it is asked for. */
export type Catalogue = { names: string[]; load(name: string): Promise<Command> };

export function defineCommand<const Flags extends Record<string, Flag>>(command: Command<Flags>): Command<Flags> {
  return command;
}
