/** `docs/commands.md`, made from the same descriptions as the help. */
import { GLOBAL_FLAGS } from "./args.ts";
import type { Catalogue, Command } from "./command.ts";
import { commandsByArea, describeFlags } from "./help.ts";

const INTRODUCTION = `# Commands

<!-- Written by \`bun scripts/write-reference.ts\`. To change it, change the command in src/cli/commands/. -->

Words that are not flags make up the query, so it needs no quotes. \`--\` ends the flags. Results go to stdout; progress
and warnings go to stderr. The exit code is 0 when done (nothing found included), 1 on a failure, 2 for wrong usage and
130 when interrupted.`;

function table(header: string, rows: [string, string][]): string {
  const cell = (text: string): string => text.trim().replaceAll("|", "\\|");
  const lines = rows.map(([term, about]) => `| \`${cell(term)}\` | ${cell(about)} |`);
  return rows.length > 0 ? [`| ${header} | Meaning |`, "|---|---|", ...lines].join("\n") : "";
}

function section(name: string, { summary, usage, subcommands = {}, flags, examples }: Command): string[] {
  const block = (language: string, lines: string[]): string => [`\`\`\`${language}`, ...lines, "```"].join("\n");
  const forms = usage.map((form) => `brain ${name} ${form}`.trim());
  return [
    `## ${name}`,
    summary,
    block("text", forms),
    table("Subcommand", Object.entries(subcommands)),
    table("Flag", describeFlags(flags)),
    block("sh", examples),
  ];
}

export async function renderReference(catalogue: Catalogue): Promise<string> {
  const areas = (await commandsByArea(catalogue)).filter(([, commands]) => commands.length > 0);
  const links = areas.map(([area, all]) => `| ${area} | ${all.map(([name]) => `[${name}](#${name})`).join(", ")} |`);
  const parts = [
    INTRODUCTION,
    ["| Area | Commands |", "|---|---|", ...links].join("\n"),
    "Every command takes these flags, before or after its name:",
    table("Flag", describeFlags(GLOBAL_FLAGS)),
    ...areas.flatMap(([, commands]) => commands.flatMap(([name, command]) => section(name, command))),
  ];
  return `${parts.filter(Boolean).join("\n\n")}\n`;
}
