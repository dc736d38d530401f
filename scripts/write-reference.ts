/** Writes docs/commands.md from the same descriptions as the help: `bun scripts/write-reference.ts`. */
import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { GLOBAL_FLAGS } from "../src/cli/args.ts";
import type { Catalogue, Command, Flag } from "../src/cli/command.ts";
import { commandsByArea, describeFlags } from "../src/cli/help.ts";
import { ANSWER_FLAGS, CONVERSATION_FLAGS, FILTER_FLAGS, SEARCH_FLAGS } from "../src/cli/query-flags.ts";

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

type Flags = Record<string, Flag>;

function without(flags: Flags, others: Flags): Flags {
  return Object.fromEntries(Object.entries(flags).filter(([name]) => !(name in others)));
}

/** Described once, each under its heading. A command that takes a whole group links to it. */
const SHARED: [string, Flags][] = [
  ["Filters", FILTER_FLAGS],
  ["Search flags", without(SEARCH_FLAGS, FILTER_FLAGS)],
  ["Answer flags", without(ANSWER_FLAGS, SEARCH_FLAGS)],
  ["Conversation flags", without(CONVERSATION_FLAGS, ANSWER_FLAGS)],
];

function escaped(text: string): string {
  return text.replace(/[*<]/g, "\\$&");
}

/** A list, not a table: the formatter would pad a table, and one new flag would change every row. */
function list(rows: [string, string][]): string {
  return rows.map(([term, about]) => `- \`${term.trim()}\`: ${escaped(about)}`).join("\n");
}

/** The sentence that names a command's shared groups, and the flags that those do not describe as the command does. */
function splitFlags(flags: Flags): { shared: string; own: Flags } {
  const groups = SHARED.filter(([, group]) => Object.keys(group).every((name) => name in flags));
  const links = groups.map(([title]) => `[${title.toLowerCase()}](#${title.toLowerCase().replaceAll(" ", "-")})`);
  const own = Object.entries(flags).filter(([name, flag]) => !groups.some(([, group]) => group[name] === flag));
  return {
    shared: links.length > 0 ? `It takes the ${new Intl.ListFormat("en-GB").format(links)}.` : "",
    own: Object.fromEntries(own),
  };
}

function section(name: string, { summary, usage, details = "", subcommands = {}, flags, examples }: Command): string[] {
  const block = (language: string, lines: string[]): string => [`\`\`\`${language}`, ...lines, "```"].join("\n");
  const forms = usage.map((form) => `brain ${name} ${form}`.trim());
  const { shared, own } = splitFlags(flags);
  return [
    `## ${name}`,
    summary,
    block("text", forms),
    escaped(details),
    shared,
    list([...Object.entries(subcommands), ...describeFlags(own)]),
    block("sh", examples),
  ];
}

export async function renderReference(): Promise<string> {
  const areas = (await commandsByArea(catalogue)).filter(([, commands]) => commands.length > 0);
  const links = areas.map(([area, all]) => `- ${area}: ${all.map(([name]) => `[${name}](#${name})`).join(", ")}`);
  const parts = [
    INTRODUCTION,
    links.join("\n"),
    "## Shared flags",
    "Every command takes these flags, before or after its name:",
    list(describeFlags(GLOBAL_FLAGS)),
    ...SHARED.flatMap(([title, flags]) => [`### ${title}`, list(describeFlags(flags))]),
    ...areas.flatMap(([, commands]) => commands.flatMap(([name, command]) => section(name, command))),
  ];
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}

if (import.meta.main) await Bun.write(REFERENCE, await renderReference());
