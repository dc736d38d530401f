/** A table as a grid, in which every value stands in the column where a reader sees it. */
import { collapse } from "./marks.ts";
import { bounded } from "./numbering.ts";

/** `header` is what the file declares; `bold` is only a hint. */
export type Emphasis = "header" | "bold";

/** A cell as files list them: those that a span covers are left out, or have `joins`. */
export type Cell = {
  text: string;
  columns?: number | string;
  rows?: number | string;
  joins?: "above" | "left";
  emphasis?: Emphasis;
};

export type Row = {
  /** A merged cell's text stands in every place that it covers. There may be holes. */
  cells: string[];
  /** The columns whose cell is the same as the one to its left. */
  spanned?: Set<number>;
  /** Of all its cells. */
  emphasis?: Emphasis;
  /** Only its first cell is emphasised. */
  hasLabel?: boolean;
};

const WIDEST_SPAN = 256;
/** In twentieths of a point. */
const EDGE_PRECISION = 40;

export function layOut(table: Cell[][]): Row[] {
  const rows: Row[] = table.map(() => ({ cells: [] }));
  for (const [top, cells] of table.entries()) {
    const row = rows[top]!;
    let column = 0;
    for (const cell of cells) {
      while (row.cells[column] !== undefined) column++;
      const width = bounded(cell.columns, 1, WIDEST_SPAN);
      const shared = { above: rows[top - 1]?.cells[column], left: row.cells[column - 1] };
      row.cells[column] = (cell.joins && shared[cell.joins]) || collapse(cell.text);
      if (cell.joins === "left") merge(rows, top, column - 1, 1, 2);
      else merge(rows, top, column, bounded(cell.rows, 1, rows.length), width);
    }
    emphasise(row, cells);
  }
  return rows;
}

/** Spreads the cell at a place over those that it covers. */
export function merge(rows: Row[], top: number, left: number, height: number, width: number): void {
  const text = rows[top]?.cells[left] ?? "";
  if (left < 0 || height * width === 1) return;
  for (const row of rows.slice(top, top + height)) {
    for (let column = left; row && column < left + Math.min(width, WIDEST_SPAN); column++) {
      row.cells[column] = text;
      if (column === left) continue;
      row.spanned ??= new Set();
      row.spanned.add(column);
    }
  }
}

export function emphasise(row: Row, cells: Pick<Cell, "text" | "emphasis">[]): void {
  const [first, ...rest] = cells.filter(({ text }) => text.trim() !== "");
  if (!first?.emphasis) return;
  if (rest.every(({ emphasis }) => emphasis)) row.emphasis = rest.at(-1)?.emphasis ?? first.emphasis;
  else row.hasLabel = true;
}

/** The columns in which a cell with text begins. */
export function filledColumns({ cells, spanned }: Row): number[] {
  const columns: number[] = [];
  for (let column = 0; column < cells.length; column++)
    if (cells[column] && !spanned?.has(column)) columns.push(column);
  return columns;
}

/** RTF and old Word files give no spans, only where the right edge of each cell lies. */
export function spanByEdges(table: (Cell & { edge?: number })[][]): Cell[][] {
  const place = (edge: number): number => Math.round(edge / EDGE_PRECISION);
  const all = new Set(table.flat().flatMap(({ edge }) => (edge === undefined ? [] : place(edge))));
  const columns = new Map([...all].sort((a, b) => a - b).map((edge, at) => [edge, at]));
  // Edges that only wander from row to row are no spans.
  if (table.every(({ length }) => length === table[0]!.length)) return table;
  return table.map((cells) => {
    let last = -1;
    return cells.map((cell) => {
      const [from, to] = [last, (cell.edge === undefined ? undefined : columns.get(place(cell.edge))) ?? last + 1];
      last = to;
      return { ...cell, columns: to - from };
    });
  });
}

export function isWide(row: Row): boolean {
  return filledColumns(row).length > 1;
}
