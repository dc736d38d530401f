/** `brain.1`, from the same descriptions as the help. */
import { description, version } from "../../package.json";
import { GLOBAL_FLAGS } from "../../src/cli/args.ts";
import type { Catalogue, Command } from "../../src/cli/command.ts";
import { commandsByArea, describeFlags } from "../../src/cli/help.ts";

const FILES: [string, string][] = [
  ["~/.brain", "All state: indexes, collections, history and models. BRAIN_HOME moves it."],
  ["~/.brain/config.toml", "The settings. brain config generate explains each, and names its environment variable."],
];
const EXIT_CODES: [string, string][] = [
  ["0", "Done, even if nothing was found."],
  ["1", "Failed."],
  ["2", "Wrong usage."],
  ["130", "Interrupted."],
];

/** The leading `\&` keeps a line that starts with a dot or a quote from being read as a request. */
function text(line: string): string {
  const escaped = line.replaceAll("\\", "\\e").replaceAll("-", "\\-").replaceAll("'", "\\(aq").replaceAll("`", "\\(ga");
  const named = (character: string): string =>
    `\\[u${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}]`;
  return `\\&${escaped.replace(/[^ -~]/gu, named)}`;
}

function terms(rows: [string, string][]): string[] {
  return rows.flatMap(([term, about]) => [".TP", `\\fB${text(term.trim())}\\fR`, text(about)]);
}

function section(name: string, { summary, usage, subcommands = {}, flags, examples }: Command): string[] {
  const block = (lines: string[]): string[] => [".PP", ".nf", ...lines.map(text), ".fi"];
  return [
    `.SS ${name}`,
    text(summary),
    ...block(usage.map((form) => `brain ${name} ${form}`.trim())),
    ...terms([...Object.entries(subcommands), ...describeFlags(flags)]),
    ...block(examples.map((example) => `$ ${example}`)),
  ];
}

export async function manPage(catalogue: Catalogue): Promise<string> {
  const areas = (await commandsByArea(catalogue)).filter(([, commands]) => commands.length > 0);
  const lines = [
    ...[`.TH BRAIN 1 "" "brain ${version}"`, ".nh", ".ad l"],
    ...[".SH NAME", `brain \\- ${description}`],
    ...[".SH SYNOPSIS", text("brain COMMAND [WORDS] [FLAGS]")],
    ...[".SH FLAGS OF EVERY COMMAND", ...terms(describeFlags(GLOBAL_FLAGS))],
    ...areas.flatMap(([area, commands]) => [
      `.SH ${area.toUpperCase()}`,
      ...commands.flatMap((each) => section(...each)),
    ]),
    ...[".SH FILES", ...terms(FILES)],
    ...[".SH EXIT STATUS", ...terms(EXIT_CODES)],
  ];
  return `${lines.join("\n")}\n`;
}
