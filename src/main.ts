#!/usr/bin/env -S bun --no-env-file --config=/dev/null
/** The entry point. It loads nothing that the given arguments do not need. */
import type { Catalogue } from "./cli/command.ts";
import { relay } from "./cli/relay.ts";
import { VERSION } from "./platform/version.ts";

/** Set by the build. From source, the folder is listed instead. */
declare const BUILT_COMMANDS: string[] | undefined;

function commandNames(): string[] {
  if (typeof BUILT_COMMANDS !== "undefined") return BUILT_COMMANDS;
  const files = new Bun.Glob("*.ts").scanSync(`${import.meta.dir}/cli/commands`);
  return [...files].map((file) => file.slice(0, -".ts".length)).sort();
}

const argv = process.argv.slice(2);
if (argv.length === 1 && argv[0] === "--version") {
  console.log(`brain ${VERSION}`);
} else {
  const relayed = argv[0] === "search" ? await relay(argv.slice(1)) : null;
  if (relayed !== null) process.exit(relayed);
  // The import stays in this file: inside the binary, only the main entry point keeps its place beside the commands.
  const commands: Catalogue = {
    names: commandNames(),
    load: async (name) => (await import(`./cli/commands/${name}.ts`)).default,
  };
  const { run } = await import("./cli/run.ts");
  process.exit(await run(argv, commands));
}
