/** Text for the terminal: made harmless, coloured, cut to size and set in columns. */

import type { Display } from "../ipc/protocol.ts";
import type { Env } from "../settings/config.ts";
import { isScreen, type Output, STDERR, STDOUT } from "./streams.ts";

// biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the purpose
const CONTROL = /\r\n|[\x00-\x08\x0b-\x1f\x7f-\x9f\u202d\u202e]/g;

/** Shows control characters as symbols, so that a note, a file name or an answer cannot steer the terminal. */
export function plain(text: string): string {
  return text.replace(CONTROL, (found) => {
    if (found === "\r\n") return "\n";
    const code = found.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(0x2400 + code) : "\ufffd";
  });
}

/** {@link plain}, on one line. */
export function oneLine(text: string): string {
  return plain(text.replace(/\s{2,}|[^\S ]/g, " ").trim());
}

/** JSON that is harmless on a terminal too: `JSON.stringify` leaves the 8-bit control characters as they are. */
export function toJson(value: object, indent = 0): string {
  const escaped = (found: string): string => `\\u00${found.charCodeAt(0).toString(16)}`;
  return JSON.stringify(value, null, indent).replace(/[\x7f-\x9f]/g, escaped);
}

// Yellow is for marks, never for words: it cannot be read on a light background. White and black are left out too.
const STYLES = [
  ...["bold", "dim", "italic", "underline", "inverse", "strikethrough"],
  ...["red", "green", "yellow", "blue", "magenta", "cyan"],
] as const;

export type Palette = Record<(typeof STYLES)[number], (text: string) => string>;

export function palette(coloured: boolean): Palette {
  if (!coloured) return Object.fromEntries(STYLES.map((name) => [name, (text: string) => text])) as Palette;
  // Loaded only when needed, since kleur sets up `process.stdout`.
  const kleur: typeof import("kleur/colors") = require("kleur/colors");
  kleur.$.enabled = true;
  return kleur;
}

function hasColour(stream: Output): boolean {
  return !process.env.NO_COLOR && isScreen(stream);
}

/** Colours for stdout, as in `style.bold(text)`. They do nothing without a terminal, or under `NO_COLOR`. */
export const style: Palette = palette(hasColour(STDOUT));
/** The same for stderr. */
export const errorStyle: Palette = palette(hasColour(STDERR));

/** Cuts a line, which may be coloured, to a number of columns. */
export function truncate(line: string, width: number): string {
  if (Bun.stringWidth(line) <= width) return line;
  const kept = Bun.sliceAnsi(line, 0, Math.max(0, width - 1));
  // A wide character that starts in the last column is kept whole by the slice.
  return `${Bun.stringWidth(kept) < width ? kept : Bun.sliceAnsi(line, 0, Math.max(0, width - 2))}…`;
}

export function pad(text: string, width: number, side: "left" | "right" = "left"): string {
  const space = " ".repeat(Math.max(0, width - Bun.stringWidth(text)));
  return side === "left" ? text + space : space + text;
}

/** Breaks text into lines of at most `width` columns. Each line opens and closes its own colours and links. */
export function wrap(text: string, width: number): string[] {
  if (!Number.isFinite(width)) return text.split("\n");
  return text.split("\n").flatMap((line) => {
    if (Bun.stringWidth(line) <= width) return line;
    const rows = Bun.wrapAnsi(line, Math.max(2, width), { hard: true }).split("\n");
    if (!line.includes("\x1b")) return rows;
    // Wrapping carries only the innermost style over a break; slicing carries all of them.
    const joined = rows.join("");
    let end = 0;
    return rows.map((row) => {
      const start = end;
      end += Bun.stringWidth(row);
      return Bun.sliceAnsi(joined, start, end);
    });
  });
}

/** Wraps text after a lead, such as a bullet, and indents the following lines to match. */
export function hang(lead: string, text: string, width: number): string {
  const indent = Bun.stringWidth(lead);
  return lead + wrap(text, width - indent).join(`\n${" ".repeat(indent)}`);
}

export type TableOptions = {
  header?: string[];
  /** The columns, from 0, that are set to the right, as numbers are. */
  right?: number[];
  indent?: number;
};

/** Sets rows in columns. Cells may be coloured; pass users' text through {@link oneLine} first. */
export function table(rows: string[][], { header, right = [], indent = 0 }: TableOptions = {}): string {
  const all = header ? [header.map((cell) => style.dim(cell)), ...rows] : rows;
  const widths: number[] = [];
  for (const row of all) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, Bun.stringWidth(cell));
  }
  const set = (cell: string, column: number): string =>
    pad(cell, widths[column]!, right.includes(column) ? "right" : "left");
  return all.map((row) => (" ".repeat(indent) + row.map(set).join("  ")).trimEnd()).join("\n");
}

/** `12345` as `12,345`, without the start-up cost of `Intl`. */
export function formatCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** `1 file`, `1,200 files`. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : plural}`;
}

export function formatBytes(bytes: number): string {
  const units = ["B", "kB", "MB", "GB", "TB"];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  const size = bytes / 1000 ** power;
  return `${size.toFixed(power > 0 && size < 10 ? 1 : 0)} ${units[power]}`;
}

/** A share from 0 to 1 as a bar. */
export function bar(share: number, width: number, colours: Palette = style): string {
  const filled = Math.round(Math.min(1, Math.max(0, share)) * width);
  return colours.cyan("█".repeat(filled)) + colours.dim("░".repeat(width - filled));
}

/** Indented for a person, and on one line for a program. */
export function jsonFor(value: object, display: Display): string {
  return toJson(value, display.isTerminal ? 2 : 0);
}

export function paletteFor({ columns }: Display, env: Env): Palette {
  return palette(columns !== null && !env.NO_COLOR);
}
