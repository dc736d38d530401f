/** Gives each value of a table its column's name, so that a row makes sense in whichever passage it lands. */

import type { Block, NewBlock } from "../../document/blocks.ts";
import type { Range } from "../../document/ranges.ts";
import { filledColumns, isWide, type Row } from "./grid.ts";
import { columnKind, findHeader, type Header, hasYears, kindOf, SAMPLE } from "./header.ts";

/** `at` is its place in its table or sheet, from 0. Tables that stand side by side give a row several texts. */
export type DescribedRow = { at: number; text: string } & Pick<Block, "columns" | "isHeader">;

type Placed = Row & { at: number };
/** A table with a header, to which later rows may belong. */
type Named = { names: string[]; body: Row[]; isEmphasised: boolean };

/** A longer value is not repeated for each column that it spans. */
const LONGEST_REPEATED = 60;
const MOST_SIDE_BY_SIDE = 8;
const RECENT_ROWS = 6;

/** As `Name: Ada; Born: 1815`. */
function describeRow(row: Row, names: string[] = []): string {
  const { cells, spanned } = row;
  const columns = filledColumns(row);
  const first = cells[columns[0] ?? 0] ?? "";
  // A lone cell at the left is a subheading or a remark as often as a value.
  if (columns.length === 1 && columns[0]! <= names.findIndex(Boolean) && kindOf(first) === "text") return first;
  const values: string[] = [];
  for (let column = 0; column < cells.length; column++) {
    const [value, name] = [cells[column], names[column]];
    if (!value) continue;
    if (spanned?.has(column) && (!name || name === names[column - 1] || value.length > LONGEST_REPEATED)) continue;
    values.push(name ? `${name}: ${value}` : value);
  }
  return values.join("; ").replaceAll(":; ", ": ");
}

function describePair(row: Row): string {
  const [label, ...values] = filledColumns(row).map((column) => row.cells[column]!);
  return values.length === 1 ? `${label!.replace(/ ?:$/, "")}: ${values[0]}` : describeRow(row);
}

/** A text for each row of one table. The names stand in place of the header's first row, and its others are empty. */
export function* describeTable(rows: Row[], header: Header | "pairs" | undefined): Generator<DescribedRow> {
  for (const [at, row] of rows.entries()) {
    if (header === "pairs") yield { at, text: describePair(row) };
    else if (!header || at < header.start) yield { at, text: describeRow(row) };
    else if (at >= header.end) yield { at, text: describeRow(row, header.names), columns: header.names };
    else
      yield {
        at,
        text: at === header.start ? header.names.filter(Boolean).join("; ") : "",
        columns: header.names,
        isHeader: true,
      };
  }
}

export function rowBlock({ columns, isHeader }: Partial<DescribedRow>, { start, end }: Range): NewBlock {
  return { kind: "row", start, end, columns, isHeader };
}

/** A sheet may have many tables, under and beside each other, and a table may have empty rows within it. */
export function describeSheet(rows: Row[], isHeaderExpected = false): Generator<DescribedRow> {
  const placed = rows.flatMap((row, at) => (row.cells.some(Boolean) ? [Object.assign(row, { at })] : []));
  return describeArea(placed, isHeaderExpected, MOST_SIDE_BY_SIDE);
}

function* describeArea(rows: Placed[], isExpected: boolean, splits: number): Generator<DescribedRow> {
  const blocks = blocksOf(rows);
  let last: Named | undefined;
  for (const [index, block] of blocks.entries()) {
    const fit = last ? fitOf(block, last) : "other";
    const sides = fit === "other" && splits > 0 ? sidesOf(block) : [];
    for (const side of sides) yield* describeArea(side, isExpected, splits - 1);
    if (sides.length > 0) continue;
    let header: ReturnType<typeof findHeader>;
    if (fit === "same") {
      header = { start: -1, end: 0, names: last!.names };
      if (last!.body.length === 0) last!.body = block.slice(0, SAMPLE);
    } else if (fit === "other") {
      // An empty row may part a header from its body.
      const isBare = !block.slice(0, -1).some(isWide);
      const sample = [...block.slice(0, SAMPLE), ...((isBare && blocks[index + 1]?.slice(0, SAMPLE)) || [])];
      header = findHeader(sample, isExpected);
      if (typeof header === "object" && header.end > block.length) header = findHeader(block, isExpected);
      if (typeof header === "object") {
        const isEmphasised = block[header.end - 1]!.emphasis !== undefined;
        last = { names: header.names, body: block.slice(header.end, SAMPLE), isEmphasised };
      }
    }
    for (const row of describeTable(block, header)) yield { ...row, at: block[row.at]!.at };
  }
}

/** Cuts at empty rows, and where a new header follows figures at once. */
function blocksOf(rows: Placed[]): Placed[][] {
  const blocks: Placed[][] = [];
  for (const [index, row] of rows.entries()) {
    const block = blocks.at(-1);
    if (!block || row.at > rows[index - 1]!.at + 1) blocks.push([row]);
    else if (!interrupts(row, block, rows.slice(index + 1, index + 4))) block.push(row);
    else blocks.push([...(isWide(block.at(-1)!) ? [] : block.splice(-1)), row]);
  }
  return blocks;
}

function interrupts(row: Row, above: Row[], below: Row[]): boolean {
  const isFigure = (cell: string | undefined): boolean => (kindOf(cell) ?? "text") !== "text";
  if (above.length < 2 || row.cells.some(isFigure) || !below[0]?.cells.some(isFigure)) return false;
  const recent = above.slice(-RECENT_ROWS).filter(({ cells }) => cells.some(isFigure));
  const names = row.cells.filter(Boolean);
  if (recent.length === 0 || names.length < 2 || new Set(names).size < names.length) return false;
  const wide = above.slice(-RECENT_ROWS).filter(isWide);
  if (wide.length < 2) return false;
  if (row.emphasis !== undefined || !isWide(above.at(-1)!)) return compare(row, recent).unlike > 0;
  // With nothing to set it off, it must stand out: where columns mix words and figures, a row of words is one more row.
  const hasFigures = (rows: Row[], column: number): boolean =>
    rows.filter(({ cells }) => isFigure(cells[column])).length >
    rows.filter(({ cells }) => kindOf(cells[column]) === "text").length;
  const columns = filledColumns(row).filter((column) => kindOf(row.cells[column]));
  const body = wide.slice(wide.indexOf(recent[0]!));
  return (
    columns.filter((column) => hasFigures(body, column)).length > 1 &&
    columns.some((column) => hasFigures(below, column))
  );
}

/** In how many columns a row has a figure as those of `body` do, and in how many something else than they. */
function compare(row: Row, body: Row[]): { alike: number; unlike: number } {
  const tally = { alike: 0, unlike: 0 };
  const years = hasYears(row);
  for (const column of filledColumns(row)) {
    const [own, usual] = [kindOf(row.cells[column]), columnKind(body, column)].map((kind) =>
      kind === "year" && !years ? "number" : kind,
    );
    if (own && usual && own !== usual) tally.unlike++;
    else if (own && usual && own !== "text") tally.alike++;
  }
  return tally;
}

/** Whether a block goes on with the table before it. */
function fitOf(block: Row[], { names, body, isEmphasised }: Named): "same" | "other" | "doubtful" {
  const first = block.slice(0, SAMPLE).find(isWide);
  if (!first) return "doubtful";
  const columns = filledColumns(first);
  const isKnown = (column: number): boolean => !!names[column] || body.some(({ cells }) => cells[column]);
  if (body.length === 0) return columns.slice(1).every(isKnown) ? "same" : "other";
  const isPair = columns.length === 2 && columns[1] === columns[0]! + 1 && names.filter(Boolean).length > 2;
  // A label and its value start at the table's left edge. Further in, they are a row that lacks its first cell.
  const isInset = columns[0]! > names.findIndex(Boolean) && !first.cells[columns[0]!]!.endsWith(":");
  if ((isPair && !isInset) || !columns.every(isKnown)) return "other";
  const { alike, unlike } = compare(first, body.slice(0, RECENT_ROWS));
  if (alike > 0 && alike >= unlike) return "same";
  if (unlike > 0 || first.emphasis || columns.every((column) => first.cells[column] === names[column])) return "other";
  const repeats = columns.some((column) => body.some(({ cells }) => cells[column] === first.cells[column]));
  if (isEmphasised || repeats || block.length === 1) return "same";
  return first === block[0] ? "doubtful" : "other";
}

/** The two sides of the first empty column that parts tables, and does not merely space the columns of one. */
function sidesOf(block: Placed[]): Placed[][] {
  const used: boolean[] = [];
  for (const { cells } of block) for (const [column, cell] of cells.entries()) if (cell) used[column] = true;
  let tries = 0;
  for (let cut = used.indexOf(true) + 1; cut < used.length && tries < MOST_SIDE_BY_SIDE; cut++) {
    if (!used[cut] || used[cut - 1]) continue;
    tries++;
    const sides = [true, false].map((isLeft) =>
      block
        .map((row) => ({ ...row, cells: row.cells.map((cell, column) => (column < cut === isLeft ? cell : "")) }))
        .filter(({ cells }) => cells.some(Boolean)),
    );
    const [left, right] = sides.map((side) => side.filter(isWide)) as [Placed[], Placed[]];
    if (left.length < 2 || right.length < 2) continue;
    const offset = Math.max(Math.abs(left[0]!.at - right[0]!.at), Math.abs(left.at(-1)!.at - right.at(-1)!.at));
    const hasLabels = columnKind(right.slice(1, SAMPLE), cut) === "text";
    const sharesName = right[0]!.cells.some((name) => name && left[0]!.cells.includes(name));
    if (offset > 1 || (hasLabels && (offset > 0 || sharesName))) return sides;
  }
  return [];
}
