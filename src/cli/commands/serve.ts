import { usageError } from "../../errors.ts";
import type { LogEntry } from "../../http/telemetry.ts";
import type { Settings } from "../../settings/all.ts";
import { loadConfig } from "../../settings/config.ts";
import { type CommandContext, defineCommand, type FlagValues } from "../command.ts";
import { isShownAt } from "../screen.ts";
import { isTerminal, STDERR, STDOUT, writeAll } from "../streams.ts";
import { expectWords, subcommandOf } from "../subcommands.ts";
import { oneLine, style, table, toJson } from "../text.ts";

const FLAGS = {
  host: { type: "string", value: "ADDRESS", about: "Where to listen. Default: 127.0.0.1, this machine only." },
  port: { type: "string", value: "PORT", about: "Default: 7420. 0 takes any free one." },
  "include-private": { type: "boolean", about: "Serve private notes too, to every token." },
  "include-secrets": { type: "boolean", about: "Let passwords and keys reach MCP clients and remote models." },
  write: { type: "boolean", about: "With `token create`: it may upload and delete." },
  collection: {
    type: "strings",
    short: "c",
    value: "NAME",
    about: "With `token create`: it may use only this collection.",
  },
} as const;

type Flags = FlagValues<typeof FLAGS>;

const SUBCOMMANDS = { token: "Make, list and revoke the tokens that clients need." };

async function create(name: string, flags: Flags, { service, notify, report }: CommandContext): Promise<void> {
  const opened = await service();
  // A token that writes may be meant for a collection that its first upload will make.
  if (!flags.write) await opened.collections(flags.collection);
  const { token, secret } = await opened.tokens.createToken({
    name,
    write: flags.write,
    collections: flags.collection ?? null,
  });
  notify({
    type: "info",
    message: `Made the ${token.write ? "read-write" : "read-only"} token "${name}". It is shown only now.`,
  });
  report({ ...token, token: secret }, () => secret);
}

async function list({ service, report }: CommandContext): Promise<void> {
  const tokens = await (await service()).tokens.listTokens();
  const rows = tokens.map(({ name, write, collections, created }) => [
    style.cyan(name),
    write ? "read-write" : "read-only",
    oneLine(collections?.join(", ") ?? "all"),
    created.slice(0, 10),
  ]);
  const header = ["Name", "Rights", "Collections", "Made"];
  report({ tokens }, () => (rows.length > 0 ? table(rows, { header }) : "There is no token."));
}

async function manageTokens(
  [first = "list", ...words]: string[],
  flags: Flags,
  context: CommandContext,
): Promise<void> {
  const action = subcommandOf(first, { create: "", list: "", revoke: "" });
  if (action === "list") {
    expectWords(words);
    return list(context);
  }
  const [name] = expectWords(words, "NAME");
  if (action === "create") return create(name, flags, context);
  await (await context.service()).tokens.revokeToken(name);
  context.report({ revoked: name }, () => `Revoked ${name}`);
}

function settingsOf({ host, port, write, collection }: Flags): Partial<Settings> {
  if (write || collection)
    throw usageError("Rights belong to tokens.", "brain serve token create NAME --write -c NAME");
  if (host === "") throw usageError("--host is empty.");
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 65_536)) {
    throw usageError(`--port must be a number from 0 to 65535, not "${port}".`);
  }
  return { "serve.host": host, "serve.port": port === undefined ? undefined : Number(port) };
}

async function serve(flags: Flags, context: CommandContext): Promise<void> {
  const { signal, notify, write, json } = context;
  const config = loadConfig({ ...context.configOptions, settings: settingsOf(flags) });
  const service = (await context.service()).for({ config });
  const log = (entry: LogEntry): void => {
    if (!isShownAt(config.settings["log.level"], { type: entry.level })) return;
    writeAll(STDERR, `${toJson({ time: new Date().toISOString(), ...entry })}\n`);
  };
  const hasToken = (await service.tokens.listTokens()).length > 0;
  const { startServer } = await import("../../http/server.ts");
  const { url, stop } = await startServer(service, {
    includePrivate: flags["include-private"],
    includeSecrets: flags["include-secrets"],
    log,
  });
  write(json ? `${toJson({ url })}\n` : `Listening on ${url}\n`);
  // A secret is shown to a person, and never written to a service's log.
  if (!hasToken && context.interactive && isTerminal(STDOUT)) {
    const { secret } = await service.tokens.createToken({ name: "owner", write: true, collections: null });
    write(`Made the token "owner". This link signs you in, and is shown only now:\n${url}/#token=${secret}\n`);
  } else if (!hasToken) {
    notify({
      type: "warning",
      message: "Every request needs a token, and there is none.",
      fix: "brain serve token create NAME",
    });
  }
  if (!signal.aborted) await new Promise((resolve) => signal.addEventListener("abort", resolve));
  await stop();
}

export default defineCommand({
  area: "Serve",
  summary: "Serve the web page, the HTTP API, OpenAI's chat API and MCP.",
  usage: ["", "token create NAME", "token list", "token revoke NAME"],
  subcommands: SUBCOMMANDS,
  flags: FLAGS,
  examples: ["brain serve", "brain serve token create ada --write", "brain serve token create wiki-bot -c handbook"],
  async run([first, ...words], flags, context) {
    if (first === undefined) return serve(flags, context);
    subcommandOf(first, SUBCOMMANDS);
    await manageTokens(words, flags, context);
  },
});
