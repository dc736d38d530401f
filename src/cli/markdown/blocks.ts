/** Markdown, a line at a time. A whole-document parser could change rows that have already scrolled away. */
import { hang, type Palette, wrap } from "../text.ts";
import { colourCode } from "./code.ts";
import { isTableRule, renderTable } from "./table.ts";

export type Look = { width: number; colours: Palette; inline(text: string): string };

/** What the lines so far mean for the next one. */
export type BlockState = {
  fence: { marks: string; language: string; indent: number } | null;
  /** A table's lines, held until it ends; or one line that may turn out to be a table's header. */
  table: string[];
  /** Whether a row has been given, and whether a blank one is due before the next. */
  spacing: "start" | "tight" | "gap";
};

export type Step = { state: BlockState; rows: string[] };

export const START: BlockState = { fence: null, table: [], spacing: "start" };

const LEAST_TEXT = 12;
const BULLETS = ["•", "◦"];

function listItem(line: string, { width, colours, inline }: Look): string[] | null {
  const [, spaces, marker, text] = /^( *)([-*+]|\d{1,9}[.)]) +(.*)$/.exec(line) ?? [];
  if (spaces === undefined || marker === undefined || text === undefined) return null;
  const task = /^\[([ xX])\] /.exec(text);
  const bullet = /\d/.test(marker) ? marker : BULLETS[spaces ? 1 : 0]!;
  const mark = task ? (task[1] === " " ? "☐" : "☑") : bullet;
  const lead = `${spaces.slice(0, Math.max(0, width - LEAST_TEXT - mark.length))}${colours.cyan(mark)} `;
  return hang(lead, inline(text.slice(task?.[0].length)), width).split("\n");
}

function textRows(line: string, look: Look): string[] {
  const { width, colours, inline } = look;
  const quoted = /^ *> ?(.*)$/.exec(line);
  if (quoted && width > LEAST_TEXT) {
    return textRows(quoted[1]!, { ...look, width: width - 2 }).map((row) => `${colours.dim("│")} ${row}`);
  }
  const heading = /^ {0,3}(#{1,6}) +(.*)$/.exec(line);
  if (heading) {
    const text = colours.bold(inline(heading[2]!.replace(/ #+$/, "")));
    return wrap(heading[1]!.length <= 2 ? colours.cyan(text) : text, width);
  }
  if (/^(-{3,}|\*{3,}|_{3,})$/.test(line.replaceAll(" ", ""))) return [colours.dim("─".repeat(width))];
  const indent = /^ */.exec(line)![0].slice(0, Math.max(0, width - LEAST_TEXT));
  return listItem(line, look) ?? hang(indent, inline(line.trim()), width).split("\n");
}

/** Code keeps every space, so it is cut at the edge and not between words. */
function codeRows(line: string, fence: NonNullable<BlockState["fence"]>, { width, colours }: Look): string[] {
  const code = line.slice(Math.min(fence.indent, /^ */.exec(line)![0].length));
  const room = Math.max(2, width - 2);
  const rows = Bun.wrapAnsi(code, room, { hard: true, wordWrap: false, trim: false }).split("\n");
  return rows.map((row) => `  ${colourCode(row, fence.language, colours)}`);
}

function give(state: BlockState, rows: string[]): Step {
  if (rows.length === 0) return { state, rows };
  return { state: { ...state, spacing: "tight" }, rows: state.spacing === "gap" ? ["", ...rows] : rows };
}

function withGap(state: BlockState): BlockState {
  return state.spacing === "start" ? state : { ...state, spacing: "gap" };
}

/** Gives the rows of any lines that are held. */
export function flush(state: BlockState, look: Look): Step {
  const { table } = state;
  const rows =
    table.length > 1
      ? renderTable(table, look.width, look.inline, look.colours)
      : table.flatMap((line) => textRows(line, look));
  return give({ ...state, table: [] }, rows);
}

export function nextLine(state: BlockState, line: string, look: Look): Step {
  const { fence, table } = state;
  if (fence) {
    const closes = line.trim().startsWith(fence.marks) && /^(`+|~+)$/.test(line.trim());
    return closes ? { state: { ...state, fence: null }, rows: [] } : give(state, codeRows(line, fence, look));
  }
  if (table.length > 0) {
    const continues = table.length === 1 ? isTableRule(line) : line.includes("|");
    if (continues) return { state: { ...state, table: [...table, line] }, rows: [] };
    const held = flush(state, look);
    const next = nextLine(held.state, line, look);
    return { state: next.state, rows: [...held.rows, ...next.rows] };
  }
  if (line.trim() === "") return { state: withGap(state), rows: [] };
  const [, indent, marks, language] = /^( *)(`{3,}(?!.*`)|~{3,}) *(\S*)/.exec(line) ?? [];
  if (marks) {
    const opened = { marks, language: language!.toLowerCase(), indent: indent!.length };
    return { state: { ...state, fence: opened }, rows: [] };
  }
  if (line.includes("|")) return { state: { ...state, table: [line] }, rows: [] };
  return give(/^#{1,6} /.test(line) ? withGap(state) : state, textRows(line, look));
}
