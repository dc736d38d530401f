/** Writes docs/commands.md from the same descriptions as the help: `bun scripts/write-reference.ts`. */
import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { GLOBAL_FLAGS } from "../src/cli/args.ts";
import type { Catalogue, Command } from "../src/cli/command.ts";
import { commandsByArea, describeFlags } from "../src/cli/help.ts";

const COMMANDS = join(import.meta.dir, "../src/cli/commands");
export const REFERENCE = join(import.meta.dir, "../docs/commands.md");

export const catalogue: Catalogue = {
  names: readdirSync(COMMANDS)
    .map((file) => basename(file, ".ts"))
    .sort(),
  load: async (name) => (await import(join(COMMANDS, `${name}.ts`))).default,
};

const INTRODUCTION = `# Commands

<!-- Written by \`bun scripts/write-reference.ts\`. To change it, change the command in src/cli/commands/. -->

Words that are not flags make up the query, so it needs no quotes. \`--\` ends the flags. Results go to stdout; progress
and warnings go to stderr. The exit code is 0 when done (nothing found included), 1 on a failure, 2 for wrong usage and
130 when interrupted.`;

function escaped(text: string): string {
  return text.replace(/[*<]/g, "\\$&");
}

/** A list, not a table: the formatter would pad a table, and one new flag would change every row. */
function list(rows: [string, string][]): string {
  return rows.map(([term, about]) => `- \`${term.trim()}\`: ${escaped(about)}`).join("\n");
}

function section(name: string, { summary, usage, details = "", subcommands = {}, flags, examples }: Command): string[] {
  const block = (language: string, lines: string[]): string => [`\`\`\`${language}`, ...lines, "```"].join("\n");
  const forms = usage.map((form) => `brain ${name} ${form}`.trim());
  return [
    `## ${name}`,
    summary,
    block("text", forms),
    escaped(details),
    list([...Object.entries(subcommands), ...describeFlags(flags)]),
    block("sh", examples),
  ];
}

export async function renderReference(): Promise<string> {
  const areas = (await commandsByArea(catalogue)).filter(([, commands]) => commands.length > 0);
  const links = areas.map(([area, all]) => `- ${area}: ${all.map(([name]) => `[${name}](#${name})`).join(", ")}`);
  const parts = [
    INTRODUCTION,
    links.join("\n"),
    "Every command takes these flags, before or after its name:",
    list(describeFlags(GLOBAL_FLAGS)),
    ...areas.flatMap(([, commands]) => commands.flatMap(([name, command]) => section(name, command))),
  ];
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}

if (import.meta.main) await Bun.write(REFERENCE, await renderReference());
