/** Builds what a command is handed. Whatever it does not use is never opened. */

import type { Service } from "../service/service.ts";
import { ownerAudience } from "../service/standalone.ts";
import { type Config, type ConfigOptions, loadConfig } from "../settings/config.ts";
import type { Notice } from "../types.ts";
import type { Catalogue, CommandContext } from "./command.ts";
import { isShownAt, print, printLine, showNotice, stage } from "./screen.ts";
import { isScreen, isTerminal, STDERR, STDIN } from "./streams.ts";

export type ContextParts = {
  commands: Catalogue;
  configOptions: ConfigOptions;
  json: boolean;
  verbose: boolean;
  /** `--include-private` was given. */
  includePrivate: boolean;
  includeSecrets: boolean;
  signal: AbortSignal;
  /** Takes the result under `--json`. */
  keep(result: object): void;
};

export function createContext(parts: ContextParts): CommandContext & AsyncDisposable {
  const { commands, configOptions, json, verbose, signal } = parts;
  const audience = ownerAudience(parts.includePrivate || undefined, parts.includeSecrets);
  let config: Config | undefined;
  let service: Promise<Service> | undefined;

  function notify(notice: Notice): void {
    if (isShownAt(verbose ? "debug" : (config?.settings["log.level"] ?? "info"), notice)) showNotice(notice);
  }

  async function open(): Promise<Service> {
    const opened = await (await import("../service/service.ts")).Service.open(context.config, notify);
    return opened.for({ confirm: context.interactive ? context.confirm : undefined, audience });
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
    ...{ configOptions, commands, json, signal, audience, notify, stage },
    write: print,
    async service({ takeOver = true } = {}): Promise<Service> {
      const first = service === undefined;
      service ??= open();
      if (first && takeOver) await (await service).takeOverOnFirstUse(signal);
      return service;
    },
    report(result, render): void {
      if (json) parts.keep(result);
      else printLine(render(result));
    },
    async confirm(question, isAdvised): Promise<boolean> {
      return context.interactive && (await import("./prompts.ts")).confirm(question, isAdvised);
    },
    async [Symbol.asyncDispose](): Promise<void> {
      // A failure to open was the command's to report.
      const opened = await service?.catch(() => undefined);
      await opened?.close();
    },
  };
  return context;
}
