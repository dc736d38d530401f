/** Builds what a command is handed. Whatever it does not use is never opened. */
import { type Config, type ConfigOptions, loadConfig } from "../config.ts";
import type { ModelContext } from "../models/resolve.ts";
import type { Notice } from "../types.ts";
import type { Workspace } from "../workspace.ts";
import type { Catalogue, CommandContext } from "./command.ts";
import { isShownAt, print, printLine, showNotice, stage } from "./screen.ts";
import { isScreen, isTerminal, STDERR, STDIN } from "./streams.ts";

export type ContextParts = {
  commands: Catalogue;
  configOptions: ConfigOptions;
  json: boolean;
  verbose: boolean;
  signal: AbortSignal;
  /** Takes the result under `--json`. */
  keep(result: object): void;
};

export function createContext(parts: ContextParts): CommandContext & AsyncDisposable {
  const { commands, configOptions, json, verbose, signal } = parts;
  let config: Config | undefined;
  let workspace: Promise<Workspace> | undefined;

  function notify(notice: Notice): void {
    if (isShownAt(verbose ? "debug" : (config?.settings["log.level"] ?? "info"), notice)) showNotice(notice);
  }

  async function open(): Promise<Workspace & ModelContext> {
    const { openWorkspace } = await import("../open.ts");
    return { ...(await openWorkspace(context.config, notify)), confirm: context.confirm };
  }

  const context: CommandContext & AsyncDisposable = {
    get config(): Config {
      if (config) return config;
      config = loadConfig(configOptions);
      for (const { message, fix } of config.problems) notify({ type: "warning", message, fix });
      return config;
    },
    get interactive(): boolean {
      return !json && isTerminal(STDIN) && isScreen(STDERR);
    },
    ...{ configOptions, commands, json, signal, notify, stage },
    write: print,
    async workspace({ takeOver = true } = {}): Promise<Workspace> {
      const first = workspace === undefined;
      workspace ??= open();
      if (first && takeOver)
        await (await import("../takeover/first-use.ts")).takeOverOnFirstUse(await workspace, signal);
      return workspace;
    },
    report(result, render): void {
      if (json) parts.keep(result);
      else printLine(render(result));
    },
    async confirm(question): Promise<boolean> {
      return context.interactive && (await import("./prompts.ts")).confirm(question);
    },
    async [Symbol.asyncDispose](): Promise<void> {
      // A failure to open was the command's to report.
      const opened = await workspace?.catch(() => undefined);
      if (opened) await (await import("../open.ts")).closeWorkspace(opened);
    },
  };
  return context;
}
