/** Finds tables among a PDF's lines by how their cells align, since most have no rules to go by. */

import type { Cell } from "../model/grid.ts";
import { hasYears, kindOf } from "../model/header.ts";
import type { Column } from "./fragments.ts";
import { extent, type Fragment, fragmentOf, GAP, isRightToLeft, joinScraps, rowsOf } from "./fragments.ts";
import { joinLines } from "./prose.ts";

import type { Placeholder, RuledTable } from "./ruled.ts";

/** Each line's cells, from the left. */
export type Table = { lines: Fragment[][]; columns: Column[] };

/** A column, with the lines that have a cell in it. */
type Found = Column & { lines: Set<number> };
/** A cell of one line, with the columns that it covers. */
type Placed = Fragment & { from: number; to: number };

/** In font sizes: the most from one row to the next, and from one line of a cell to the next. */
const ROW_STEP = 3.5;
const LINE_STEP = 1.65;
const MOST_LONE_LINES = 8;
const RECENT_LINES = 40;
/** In font sizes. */
const PROSE_LINE = 14;
const MOST_COLUMNS = 60;
const LONGEST_GROUP_NAME = 30;
const MARKER =
  /^(?:[^\p{L}\p{N}+–—-]|\[[x ]\]|\[\^\d+\]|\d{1,2}(?:\.\d{1,2})+\.?|\(?(?:\d{1,2}|[a-z]|[ivx]{1,4})[.)])$/iu;

/** The lines and tables of an area, from the top. */
export function partsOf(area: Fragment[]): (Fragment | Table | RuledTable)[] {
  const ruled = area.filter((each): each is Placeholder => "table" in each).sort((a, b) => a.y - b.y);
  const between = Map.groupBy(
    area.filter((each) => !("table" in each)),
    ({ y }) => ruled.filter((table) => table.y < y).length,
  );
  return [...ruled, undefined].flatMap((each, at) => [
    ...unruledParts(between.get(at) ?? []),
    ...(each ? [each.table] : []),
  ]);
}

function unruledParts(area: Fragment[]): (Fragment | Table)[] {
  const lines = rowsOf(area).map(cellsOf);
  const parts: (Fragment | Table)[] = [];
  for (let at = 0; at < lines.length; ) {
    const end = lines[at]!.length > 1 ? endOfTable(lines, at) : at + 1;
    const own = lines.slice(at, end);
    const columns = own.filter(({ length }) => length > 1).length > 1 ? columnsOf(own) : undefined;
    if (areColumnsOfProse(own)) parts.push(...own.flat().sort((a, b) => a.turn - b.turn));
    else if (!columns) parts.push(...own.map((cells) => fragmentOf(cells.flatMap(({ scraps }) => scraps))));
    else {
      // The first line of a header may have a single cell, over some columns.
      const above = parts.at(-1);
      const isHeader =
        above &&
        "text" in above &&
        above.left > columns[0]!.right &&
        above.text.length < LONGEST_GROUP_NAME &&
        step([above], own[0]!) < LINE_STEP;
      parts.push({ lines: isHeader ? [[parts.pop() as Fragment], ...own] : own, columns });
    }
    at = end;
  }
  return parts;
}

/** A few lines of each of a page's columns, as above a figure. */
function areColumnsOfProse(lines: Fragment[][]): boolean {
  const isFull = ({ left, right, size }: Fragment): boolean => right - left > PROSE_LINE * size;
  const wraps = lines.length > 1 && lines.slice(1).every((line, at) => interleaves(lines[at]!, line));
  return wraps && lines[0]!.every(isFull) && lines[1]!.some(({ text }) => /^\p{Ll}/u.test(text));
}

/** Joins what stands close together, whenever it was drawn. A bullet or a currency sign is no cell of its own. */
function cellsOf(row: Fragment[]): Fragment[] {
  const groups: Fragment[][] = [];
  for (const [at, fragment] of row.entries()) {
    const last = row[at - 1];
    const isMarker =
      last &&
      ((at === 1 && row.length === 2 && MARKER.test(last.text.trim()) && !isFigure(fragment)) ||
        /^\p{Sc}\s*$/u.test(last.text));
    if (last && (isMarker || fragment.left - last.right < GAP * fragment.size)) groups.at(-1)!.push(fragment);
    else groups.push([fragment]);
  }
  return groups.map((group) => (group.length > 1 ? fragmentOf(group.flatMap(({ scraps }) => scraps)) : group[0]!));
}

/** Cells that are centred beside taller ones stand between their lines, so the nearest two count. */
function step(above: Fragment[], below: Fragment[]): number {
  return (extent(below, ({ y }) => y)[0] - extent(above, ({ y }) => y)[1]) / Math.max(above[0]!.size, below[0]!.size);
}

function overlaps(a: Column, b: Column): boolean {
  return a.left < b.right && b.left < a.right;
}

function endOfTable(lines: Fragment[][], start: number): number {
  let [end, wide] = [start + 1, lines[start]!];
  for (let at = end; at < lines.length && at - end < MOST_LONE_LINES; at++) {
    const [above, line] = [lines[at - 1]!, lines[at]!];
    const [first] = line as [Fragment];
    const distance = step(above, line);
    if (distance > ROW_STEP || first.size > 1.15 * wide[0]!.size) break;
    if (beginsAnother(line, lines.slice(Math.max(start, at - RECENT_LINES), at))) break;
    if (line.length > 1) {
      // After a title with space above it, another table begins.
      if (above.length === 1 && end < at && !kindsMatch(line, wide)) break;

      [end, wide] = [at + 1, line];
    } else if (wide.filter((cell) => overlaps(cell, first)).length > 1 && first.left < wide[0]!.right) break;
    else if (end === at && distance < LINE_STEP && (first.left > wide[0]!.right || first.turn < wide.at(-1)!.turn))
      end++;
  }
  return end;
}

/** Whether a line is set off from a table's body: by far, or by a little and with its cells in other places. */
function beginsAnother(line: Fragment[], earlier: Fragment[][]): boolean {
  const cells = earlier.flat();
  const hasFigures = cells.some(isFigure);
  if (earlier.length < (hasFigures ? 2 : 4)) return false;
  const isOfYears = (cells: Fragment[]): boolean => hasYears({ cells: cells.map(({ text }) => text.trim()) });
  if (hasFigures && isOfYears(line) && !isOfYears(earlier.at(-1)!)) return true;
  const fonts = new Set(earlier.slice(1).flatMap((each) => each.map(({ font }) => font)));
  if (
    hasFigures &&
    line.length > 2 &&
    line.every((cell) => !isFigure(cell) && !fonts.has(cell.font)) &&
    earlier.slice(-2).every((each) => each.some(isFigure))
  )
    return true;
  const [, usual] = extent([...earlier.keys()].slice(1), (at) => step(earlier[at - 1]!, earlier[at]!));
  const gap = step(earlier.at(-1)!, line) / usual;
  const isAligned = ({ left, right, size }: Fragment): boolean =>
    cells.some(
      (each) =>
        Math.min(
          Math.abs(left - each.left),
          Math.abs(right - each.right),
          Math.abs(left + right - each.left - each.right),
        ) <
        0.1 * size,
    );
  const aligned = line.slice(1).filter(isAligned).length / (line.length - 1);
  return gap > (aligned === 1 ? 2 : aligned <= 1 / 3 ? 1.15 : 1.45);
}

function isFigure({ text }: Fragment): boolean {
  return (kindOf(text.trim()) ?? "text") !== "text";
}

/** A row without figures after rows with some is a header. */
function kindsMatch(line: Fragment[], earlier: Fragment[]): boolean {
  return line.some(isFigure) || !earlier.some(isFigure);
}

/**
 * Narrow cells go first, so that a wide one is seen to span columns and does not fuse them. Undefined where the cells
 * do not align, as in a justified paragraph.
 */
function columnsOf(lines: Fragment[][]): Column[] | undefined {
  const cells = lines.flatMap((line, at) => (line.length > 1 ? line.map((cell) => ({ ...cell, at })) : []));
  const columns: Found[] = [];
  const spanning: Column[] = [];
  for (const cell of cells.sort((a, b) => a.right - a.left - b.right + b.left)) {
    const [column, other] = columns.filter((each) => overlaps(each, cell));
    if (other || column?.lines.has(cell.at)) spanning.push(cell);
    else if (column) widen(column, cell).lines.add(cell.at);
    else if (columns.push({ left: cell.left, right: cell.right, lines: new Set([cell.at]) }) > MOST_COLUMNS)
      return undefined;
  }
  columns.sort((a, b) => a.left - b.left);
  const join = (isOne: (left: Found, right: Found) => boolean): void => {
    for (let at = columns.length - 1; at > 0; at--) {
      const [left, right] = [columns[at - 1]!, columns[at]!];
      if (!left.lines.isDisjointFrom(right.lines) || !isOne(left, right)) continue;
      widen(left, right).lines = left.lines.union(right.lines);
      columns.splice(at, 1);
    }
  };
  join((left, right) => spanning.some((cell) => overlaps(cell, left) && overlaps(cell, right)));
  // A name may be set to the left of a column whose figures are set to the right, or be centred over short values.
  const names = (name: Found, values: Found): boolean =>
    name.lines.size === 1 && name.lines.has(0) && !lines[0]!.some((cell) => overlaps(cell, values));
  join((left, right) => names(left, right) || names(right, left));
  const aligned = columns.filter(({ lines }) => lines.size > 1).length;
  const astride = spanning.filter((cell) => columns.filter((column) => overlaps(column, cell)).length > 1).length;
  const isTable = aligned > 1 && aligned >= columns.length / 2 && astride <= cells.length / 4;
  return isTable ? columns.map(({ left, right }) => ({ left, right })) : undefined;
}

function widen<T extends Column>(column: T, { left, right }: Column): T {
  return Object.assign(column, { left: Math.min(column.left, left), right: Math.max(column.right, right) });
}

/** Whether a table has no other columns than these, as when it goes on from the page before. */
export function fitsColumns(columns: Column[], earlier: Column[]): boolean {
  const places = columns.map((column) => earlier.filter((each) => overlaps(each, column)));
  return (
    places.every(({ length }) => length === 1) &&
    new Set(places.flat()).size === columns.length &&
    columns.length > earlier.length / 2
  );
}

function place(cell: Fragment, columns: Column[]): Placed {
  const from = columns.findIndex((column) => overlaps(column, cell));
  if (from >= 0) return { ...cell, from, to: columns.findLastIndex((column) => overlaps(column, cell)) };
  const distances = columns.map(({ left, right }) => Math.max(left - cell.right, cell.left - right));
  const nearest = distances.indexOf(Math.min(...distances));
  return { ...cell, from: nearest, to: nearest };
}

/** Two cells that nearly touch were taken for one, and part again at the edge of a column. */
function placeLine(line: Fragment[], columns: Column[]): Placed[] {
  return line.flatMap((cell) => {
    const whole = place(cell, columns);
    if (whole.from === whole.to) return whole;
    const inked = cell.scraps.filter(({ text }) => text.trim()).sort((a, b) => a.left - b.left);
    const pieces = inked.map((scrap) => place(fragmentOf([scrap]), columns));
    const isParted = pieces.every(({ from, to, left, size }, at) => {
      const last = pieces[at - 1];
      return from === to && (!last || last.from === from || left - last.right > 0.4 * size);
    });
    if (!isParted) return whole;
    return [...Map.groupBy(pieces, ({ from }) => from).values()].flatMap((own) =>
      joinScraps(own).map((each) => place(each, columns)),
    );
  });
}

/** Its rows, in which a cell of several lines is one text. `words` are those of the document, to undo hyphens. */
export function gridOf({ lines, columns }: Table, words: Set<string>): Cell[][] {
  const placed = lines.map((line) => placeLine(line, columns));
  const cells = placed.flat();
  const isByColumn = isDrawnByColumn(lines);
  const rows: Placed[][] = [];
  for (const [at, line] of placed.entries()) {
    const row = rows.at(-1);
    const next = placed.slice(at + 1, at + MOST_LONE_LINES).flat();
    if (row && step(placed[at - 1]!, line) < LINE_STEP && continuesRow(row, line, isByColumn ? undefined : next))
      row.push(...line);
    else rows.push([...line]);
  }
  const [usualFont] = [...Map.groupBy(cells, ({ font }) => font)].sort(([, a], [, b]) => b.length - a.length)[0]!;
  const mirrored = isRightToLeft(cells);
  return rows.map((row) => {
    const grid: Cell[] = [];
    for (let column = 0; column < columns.length; ) {
      let to = column;
      const own = row.filter(({ from }) => from === column);
      // A span ends where another cell of the row begins.
      while (own.some((cell) => cell.to > to) && !row.some(({ from }) => from === to + 1)) to++;
      const isBold = own.every(({ font }) => font !== undefined && font !== usualFont);
      grid.push({ text: joinLines(own, words), columns: to - column + 1, emphasis: isBold ? "bold" : undefined });
      column = to + 1;
    }
    return mirrored ? grid.reverse() : grid;
  });
}

/** Every line has a cell that was drawn before one of the line above. */
export function isDrawnByColumn(lines: Fragment[][]): boolean {
  return lines.length > 2 && lines.slice(1).every((line, at) => interleaves(lines[at]!, line));
}

/** Most programs draw a table cell by cell, so the lines of one row alternate. */
function interleaves(row: Fragment[], line: Fragment[]): boolean {
  return extent(line, ({ turn }) => turn)[0] < extent(row, ({ turn }) => turn)[1];
}

/** `next` has the cells of the lines below, unless the order of drawing says nothing about rows. */
function continuesRow(row: Placed[], line: Placed[], next: Placed[] | undefined): boolean {
  const above = line.map((cell) => row.findLast(({ from, to }) => from <= cell.to && cell.from <= to));
  // A figure under a figure is another row, and so are names under one that spans them.
  if (
    line.some(
      (cell, at) => isFigure(cell) && row.some((each) => each.from === cell.from && isFigure(each) && above[at]),
    )
  )
    return false;
  if (above.some((cell, at) => cell && cell === above[at - 1])) return false;
  const runsOn = line.some(({ text }, at) => /^\p{Ll}/u.test(text) && /\S \S+ \S|[-,]\s*$/.test(above[at]?.text ?? ""));
  if (next ? interleaves(row, [...line, ...next]) : runsOn) return true;
  // The first line of a tall cell stands above its row, where the other cells are centred.
  if (next && interleaves(line, next)) return false;
  if (line.some(isFigure)) return false;
  return row.some(({ from }) => from < line[0]!.from)
    ? line.length === 1 || runsOn
    : runsOn && line.length < row.length;
}
