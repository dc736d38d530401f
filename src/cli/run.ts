/** One run of the command line: find the command, parse, run, report a failure, and give the exit code. */

import { existsSync } from "node:fs";
import { BrainError, toBrainError, usageError } from "../errors.ts";
import { nearestWord } from "../language/spelling.ts";
import { VERSION } from "../platform/version.ts";
import { GLOBAL_FLAGS, mentions, parseArguments, splitCommand } from "./args.ts";
import type { Catalogue, Command, CommandContext } from "./command.ts";
import { createContext } from "./context.ts";
import { print, remark, showError, stage } from "./screen.ts";
import { isTerminal, ownDisplay, STDOUT } from "./streams.ts";
import { jsonFor, plain } from "./text.ts";

const EXIT = { done: 0, failed: 1, usage: 2, interrupted: 130 } as const;
/** How long a command may tidy up after Ctrl+C. */
const GRACE_MS = 3000;

type Run = { argv: string[]; commands: Catalogue; signal: AbortSignal; keep(result: object): void };

/** What similar tools call our commands. */
const OTHER_NAMES: Record<string, string[]> = {
  search: ["query", "vsearch", "grep"],
  collections: ["list", "collection"],
  files: ["ls"],
  status: ["stats", "info"],
  remove: ["delete", "rm"],
  rename: ["mv"],
  index: ["update", "reindex", "sync", "embed"],
  get: ["cat", "show", "read"],
  add: ["import"],
  init: ["setup"],
};

async function findCommand(name: string, commands: Catalogue): Promise<Command> {
  if (commands.names.includes(name)) return commands.load(name);
  const near =
    commands.names.find((each) => OTHER_NAMES[each]?.includes(name)) ??
    nearestWord(name, commands.names) ??
    commands.names.find((each) => name && each.startsWith(name));
  if (near) throw usageError(`There is no command "${name}". Did you mean "${near}"?`, `brain ${near} --help`);
  throw usageError(`There is no command "${name}". To ask a question, start with "brain ask".`, "brain --help");
}

async function showHelp(name: string | undefined, commands: Catalogue): Promise<void> {
  const { commandHelp, overview } = await import("./help.ts");
  print(`${name === undefined ? await overview(commands) : commandHelp(name, await findCommand(name, commands))}\n`);
}

/** A bare `brain` is a chat for a person who has notes, and offers `init` to one who has none. */
async function runBare(context: CommandContext): Promise<void> {
  const { commands, config } = context;
  const isPerson = context.interactive && isTerminal(STDOUT);
  const isShared = Boolean(config.settings["database.url"]);
  if (isShared && !isPerson) return showHelp(undefined, commands);
  const hasNotes =
    (isShared || existsSync(config.paths.data)) && (await (await context.service()).collections()).length > 0;
  if (hasNotes && !isPerson) return showHelp(undefined, commands);
  if (!hasNotes) {
    print(`${(await import("./help.ts")).welcome()}\n`);
    if (!isPerson || !(await (await import("./prompts.ts")).confirm("Run brain init now?", true))) return;
  }
  const command = await commands.load(hasNotes ? "chat" : "init");
  await command.run([], parseArguments([], command.flags).values, context);
}

/** Beside `--from`, `-c` is a usage error, which the command reports. */
async function widened({ flags }: Command, values: Record<string, unknown>, context: CommandContext): Promise<object> {
  if (!flags.collection?.withInner || !Array.isArray(values.collection) || values.from) return values;
  return { ...values, collection: await (await context.service()).withInnerCollections(values.collection) };
}

async function dispatch({ argv, commands, signal, keep }: Run): Promise<void> {
  const { name, rest } = splitCommand(argv);
  if (name === "help") return showHelp(splitCommand(rest).name, commands);
  if (mentions(rest, "--help", "-h")) return showHelp(name, commands);
  if (name === "version" || (name === undefined && mentions(rest, "--version", "-v"))) {
    return mentions(rest, "--json") ? keep({ version: VERSION }) : print(`brain ${VERSION}\n`);
  }
  const command = name === undefined ? undefined : await findCommand(name, commands);
  const { words, values } = parseArguments(rest, { ...command?.flags, ...GLOBAL_FLAGS });
  const { json, verbose, index, config: configFile } = values;
  if (values["env-file"]) await (await import("./env-file.ts")).loadEnvFiles(values["env-file"], signal);
  const includePrivate = "include-private" in values && values["include-private"] === true;
  await using context = createContext({
    commands,
    includePrivate,
    includeSecrets: "include-secrets" in values && values["include-secrets"] === true,
    configOptions: { index, configFile },
    json,
    verbose,
    signal,
    keep,
  });
  if (command) await command.run(words, (await widened(command, values, context)) as never, context);
  else await runBare(context);
}

/** The first signal asks the command to stop. A second one, or a command that does not listen, ends the process. */
function watchSignals(isServer: boolean): { signal: AbortSignal; interrupted(): boolean } {
  const controller = new AbortController();
  let interrupted = false;
  const leave = (): never => {
    stage(null);
    process.exit(EXIT.interrupted);
  };
  process.on("SIGTERM", () => {
    if (controller.signal.aborted) leave();
    // A server lets the answers under way end, and has its own limit for that.
    if (!isServer) setTimeout(leave, 2 * GRACE_MS).unref();
    controller.abort();
  });
  process.on("SIGINT", () => {
    if (interrupted) leave();
    interrupted = true;
    setTimeout(leave, GRACE_MS);
    controller.abort();
  });
  return { signal: controller.signal, interrupted: () => interrupted };
}

/** A usage error with no fix of its own points at the command's help. */
function withHelp(error: BrainError, argv: string[]): BrainError {
  if (error.code !== "usage" || error.fix) return error;
  return usageError(error.message, ["brain", splitCommand(argv).name, "--help"].filter(Boolean).join(" "));
}

function exitCode({ code }: BrainError): number {
  if (code === "usage") return EXIT.usage;
  return code === "cancelled" ? EXIT.interrupted : EXIT.failed;
}

export async function run(argv: string[], commands: Catalogue): Promise<number> {
  const { signal, interrupted } = watchSignals(argv.includes("serve"));
  let result: object | undefined;
  let failure: BrainError | undefined;
  const keep = (kept: object): void => {
    result = kept;
  };
  try {
    await dispatch({ argv, commands, signal, keep });
  } catch (cause) {
    failure = signal.aborted ? new BrainError("cancelled", { message: "Cancelled." }) : toBrainError(cause);
    failure = withHelp(failure, argv);
    if (failure.code !== "cancelled") showError(failure);
    if (mentions(argv, "--verbose") && cause instanceof Error) remark(plain(cause.stack ?? ""));
  }
  stage(null);
  if (mentions(argv, "--json") && (result || failure)) {
    print(`${jsonFor({ ...result, ...(failure && { error: failure }) }, ownDisplay())}\n`);
  }
  if (failure) return exitCode(failure);
  // A server that SIGTERM told to stop, and that did, has done its job.
  return interrupted() ? EXIT.interrupted : EXIT.done;
}
