/** What may come next on a half-typed command line. The shells' scripts only ask and display. */

import { existsSync, readdirSync } from "node:fs";
import { dirname } from "node:path";
import { unlessMissing } from "../platform/files.ts";
import { PastAnswers } from "../service/past-answers.ts";
import { SETTINGS } from "../settings/all.ts";
import { loadConfig } from "../settings/config.ts";
import { flagNamed, GLOBAL_FLAGS, splitCommand } from "./args.ts";
import type { Command, CommandContext, Flag } from "./command.ts";

export type Candidate = { value: string; about: string };

/** `config` is that of the `--index` on the line being typed. */
type Sources = Pick<CommandContext, "config" | "commands">;

const bare = (values: readonly string[]): Candidate[] => values.map((value) => ({ value, about: "" }));

async function collectionNames({ config }: Sources): Promise<Candidate[]> {
  // Opening an index would create it, and a Tab must not.
  if (!config.settings["database.url"] && !existsSync(config.paths.data)) return [];
  const service = await (await import("../service/service.ts")).Service.open(config);
  const collections = await service.collections().finally(() => service.close());
  return collections.map(({ name, context, root }) => ({ value: name, about: context || (root ?? "") }));
}

function indexNames({ config }: Sources): Candidate[] {
  const files = unlessMissing(() => readdirSync(dirname(config.paths.data))) ?? [];
  return bare(files.flatMap((file) => /^(.+)\.db$/.exec(file)?.[1] ?? []));
}

async function sessionNames({ config }: Sources): Promise<Candidate[]> {
  return bare(await new PastAnswers(config).sessionNames());
}

async function commandNames({ commands }: Sources): Promise<Candidate[]> {
  return Promise.all(commands.names.map(async (value) => ({ value, about: (await commands.load(value)).summary })));
}

async function valuesOf(name: string, flag: Flag, sources: Sources): Promise<Candidate[]> {
  if (name === "collection") return collectionNames(sources);
  if (name === "session") return sessionNames(sources);
  return name === "index" ? indexNames(sources) : bare(flag.choices ?? []);
}

async function argumentsOf(name: string, command: Command, rest: string[], sources: Sources): Promise<Candidate[]> {
  const [subcommand] = rest.filter((word) => Object.hasOwn(command.subcommands ?? {}, word));
  if (command.subcommands && !subcommand) {
    return Object.entries(command.subcommands).map(([value, about]) => ({ value, about }));
  }
  if (name === "remove" || name === "index") return collectionNames(sources);
  if (name === "sessions" || rest.includes("--resume")) return sessionNames(sources);
  if (name !== "config" || !["get", "set"].includes(rest.at(-1)!)) return [];
  return Object.entries(SETTINGS).map(([value, { about }]) => ({ value, about }));
}

async function candidates(before: string[], typed: string, sources: Sources): Promise<Candidate[]> {
  const { name, rest } = splitCommand(before);
  const command = name && sources.commands.names.includes(name) ? await sources.commands.load(name) : undefined;
  const flags: Record<string, Flag> = { ...command?.flags, ...GLOBAL_FLAGS };
  if (before.includes("--")) return [];
  const waiting = flagNamed(before.at(-1) ?? "", flags);
  if (waiting && flags[waiting]!.type !== "boolean") return valuesOf(waiting, flags[waiting]!, sources);
  if (typed.startsWith("-")) return Object.entries(flags).map(([flag, { about }]) => ({ value: `--${flag}`, about }));
  if (name === undefined || name === "help") return commandNames(sources);
  return command ? argumentsOf(name, command, rest, sources) : [];
}

/** `words` are those after `brain`; the last is the one being typed. With no candidate, the shell offers files. */
export async function complete(words: string[], { commands, configOptions }: CommandContext): Promise<Candidate[]> {
  const before = words.slice(0, -1);
  const typed = words.at(-1) ?? "";
  const index = before.includes("--index") ? before[before.indexOf("--index") + 1] : undefined;
  const config = loadConfig({ ...configOptions, index });
  return (await candidates(before, typed, { commands, config })).filter(({ value }) => value.startsWith(typed));
}
