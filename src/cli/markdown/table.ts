/** A Markdown table, fitted to the width. */
import { hang, type Palette, pad, wrap } from "../text.ts";

const GAP = " │ ";
/** A column narrower than this is no longer readable, and the rows are then set one below the other. */
const LEAST_COLUMN = 10;

function cellsOf(line: string): string[] {
  const inner = line.trim().replace(/^\||(?<!\\)\|$/g, "");
  return inner.split(/(?<!\\)\|/).map((cell) => cell.trim().replaceAll("\\|", "|"));
}

/** Whether this is the line of dashes under a table's header. */
export function isTableRule(line: string): boolean {
  return line.includes("|") && cellsOf(line).every((cell) => /^:?-+:?$/.test(cell));
}

/** Narrow columns keep their width, and the wide ones share the rest. Null when that leaves them too little. */
function fitted(natural: number[], room: number): number[] | null {
  for (let cap = Math.min(room, Math.max(LEAST_COLUMN, ...natural)); cap >= LEAST_COLUMN; cap--) {
    const widths = natural.map((width) => Math.min(width, cap));
    if (widths.reduce((sum, width) => sum + width, 0) <= room) return widths;
  }
  return null;
}

function stacked([header, ...body]: string[][], width: number, colours: Palette): string[] {
  if (body.length === 0) return wrap(header!.join(", "), width);
  return body.flatMap((row, index) => [
    ...(index > 0 ? [colours.dim("─".repeat(Math.min(width, LEAST_COLUMN)))] : []),
    ...row.flatMap((cell, column) => hang("", `${header![column]}: ${cell}`, width).split("\n")),
  ]);
}

/** `lines` are the header, its rule and the rows. */
export function renderTable(
  [head, rule, ...rest]: string[],
  width: number,
  inline: (text: string) => string,
  colours: Palette,
): string[] {
  const cells = [head!, ...rest].map(cellsOf);
  const count = Math.max(...cells.map((row) => row.length));
  const rows = cells.map((row, index) =>
    Array.from({ length: count }, (_, column) => {
      const text = inline(row[column] ?? "").replace(/<br ?\/?>/g, " ");
      return index === 0 ? colours.bold(text) : text;
    }),
  );
  const natural = rows[0]!.map((_, column) => Math.max(1, ...rows.map((row) => Bun.stringWidth(row[column]!))));
  const widths = fitted(natural, width - GAP.length * (count - 1));
  if (!widths) return stacked(rows, width, colours);
  const sides = cellsOf(rule!).map((cell) => (/^-+:$/.test(cell) ? "right" : "left"));
  const set = (row: string[]): string[] => {
    const wrapped = row.map((cell, column) => wrap(cell, widths[column]!));
    return Array.from({ length: Math.max(...wrapped.map((cell) => cell.length)) }, (_, line) =>
      wrapped.map((cell, column) => pad(cell[line] ?? "", widths[column]!, sides[column])).join(colours.dim(GAP)),
    );
  };
  const line = colours.dim(widths.map((each) => "─".repeat(each)).join("─┼─"));
  return [...set(rows[0]!), line, ...rows.slice(1).flatMap(set)].map((row) => row.trimEnd());
}
