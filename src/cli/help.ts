/** The help screens, made from the commands' own descriptions. */
import { GLOBAL_FLAGS } from "./args.ts";
import type { Catalogue, Command, Flag } from "./command.ts";
import { columns } from "./streams.ts";
import { hang, pad, style, wrap } from "./text.ts";

const AREAS: Command["area"][] = ["Ask", "Sources", "Notes", "Past answers", "Set-up", "Serve"];

const EVERYDAY: [string, string][] = [
  ["brain init", "Set up, step by step"],
  ["brain add FOLDER", "Index a folder of notes"],
  ["brain ask QUESTION", "Get an answer with its sources"],
  ["brain search WORDS", "Find passages"],
  ["brain chat", "Ask and follow up"],
];

/** With less room than this, a description goes under its term. */
const LEAST_DESCRIPTION = 30;

function definitions(rows: [string, string][], termWidth = Math.max(...rows.map(([term]) => term.length))): string {
  const width = columns();
  const stacked = width - termWidth - 4 < LEAST_DESCRIPTION;
  const line = ([term, about]: [string, string]): string =>
    stacked
      ? `  ${style.cyan(term)}\n${hang("      ", about, width)}`
      : hang(`  ${pad(style.cyan(term), termWidth)}  `, about, width);
  return rows.map(line).join("\n");
}

/** Descriptions are written with and without their full stop. */
function sentence(text: string): string {
  return text.replace(/(?<![.?])$/, ".");
}

function section(title: string, body: string): string {
  return body && `${style.bold(title)}\n${body}`;
}

/** `-c, --collection NAME` and what it does. */
export function describeFlags(flags: Record<string, Flag>): [string, string][] {
  return Object.entries(flags).map(([name, { type, short, value, choices, about }]) => {
    const placeholder = type === "boolean" ? "" : ` ${value ?? (type === "count" ? "N" : "VALUE")}`;
    const notes = [
      sentence(about),
      choices && `One of: ${choices.join(", ")}.`,
      type === "strings" && "May be repeated.",
    ];
    return [`${short ? `-${short}, ` : "    "}--${name}${placeholder}`, notes.filter(Boolean).join(" ")];
  });
}

/** Every command with its name, grouped by area. */
export async function commandsByArea(catalogue: Catalogue): Promise<[string, [string, Command][]][]> {
  const all = await Promise.all(
    catalogue.names.map(async (name): Promise<[string, Command]> => [name, await catalogue.load(name)]),
  );
  return AREAS.map((area) => [area, all.filter(([, command]) => command.area === area)]);
}

function introduction(): string {
  return wrap(`${style.bold("brain")} turns folders of notes and documents into cited answers.`, columns()).join("\n");
}

/** For somebody who has added no notes. */
export function welcome(): string {
  const ways = definitions([...EVERYDAY.slice(0, 2), ["brain --help", "List every command"]]);
  return [introduction(), section("There are no notes yet. To start:", ways)].join("\n\n");
}

export async function overview(catalogue: Catalogue): Promise<string> {
  const nameWidth = Math.max(...catalogue.names.map((name) => name.length));
  const areas = (await commandsByArea(catalogue)).map(([area, commands]) => {
    const rows = commands.map(([name, { summary }]): [string, string] => [name, summary.replace(/\.$/, "")]);
    return section(area, definitions(rows, nameWidth));
  });
  const parts = [
    introduction(),
    section("Every day", definitions(EVERYDAY)),
    ...areas,
    wrap("For a command's flags and examples: brain COMMAND --help", columns()).join("\n"),
  ];
  return parts.filter(Boolean).join("\n\n");
}

export function commandHelp(name: string, command: Command): string {
  const indented = (lines: string[]): string => lines.map((line) => `  ${line}`.trimEnd()).join("\n");
  const parts = [
    wrap(command.summary, columns()).join("\n"),
    section("Usage", indented(command.usage.map((form) => `brain ${name} ${form}`))),
    wrap(command.details ?? "", columns()).join("\n"),
    section("Subcommands", definitions(Object.entries(command.subcommands ?? {}))),
    section("Flags", definitions(describeFlags({ ...command.flags, ...GLOBAL_FLAGS }))),
    section("Examples", indented(command.examples)),
  ];
  return parts.filter(Boolean).join("\n\n");
}
