/** Which rows of a table name its columns. A wrong name makes a wrong fact, so in doubt there is no header. */
import { filledColumns, isWide, type Row } from "./grid.ts";

/** The rows from `start` up to `end` name the columns. Those before them are titles and remarks. */
export type Header = { start: number; end: number; names: string[] };

/** `measure` is a number with a unit in words. */
export type Kind = "text" | "number" | "measure" | "year" | "date";

/** Enough to get past titles and notes above a table, and to see what its columns contain. */
export const SAMPLE = 30;

const LONGEST_NAME = 80;
const DEEPEST_HEADER = 3;
/** Lists of labels and values are short. */
const LONG_TABLE = 20;
const NUMBER =
  /^[-+−(<>~]?(?:[A-Z]{0,3}\p{Sc}|[A-Z]{3} )? ?[-−(]?\.?\d[\d\s.,:/'’-]*(?:e[-+]?\d+)? ?(?:[%\p{Sc}]|[A-Z]{3})?\)?$/u;
const MEASURE = /^[-+−]?\d[\d.,]* ?[\p{L}°]{1,8}[²³.]?$/u;
const DATE =
  /^(?:\d{4}-\d\d(?:-\d\d)?|\d\d?([./-])\d\d?\1\d{2,4}|\d\d?[ -]\p{L}{3}(?:[ -]\d{2,4})?)(?:[ T]\d\d?:.*)?$/u;
const PLACEHOLDER = /^(?:[-–—?.]+|n\/?a|n\.a\.|tb[acd]|none|null|nan|unknown|#[A-Z/0]+[!?]?)$/i;

/** Undefined for a cell that says nothing. */
export function kindOf(cell: string | undefined): Kind | undefined {
  if (!cell || PLACEHOLDER.test(cell)) return undefined;
  if (cell.length > 40 || !/\d/.test(cell)) return "text";
  if (/^(?:19|20)\d\d$/.test(cell)) return "year";
  return DATE.test(cell) ? "date" : NUMBER.test(cell) ? "number" : MEASURE.test(cell) ? "measure" : "text";
}

/** The commonest kind in a column. */
export function columnKind(rows: Row[], column: number): Kind | undefined {
  const kinds = rows.flatMap((row) => (row.spanned?.has(column) ? [] : (kindOf(row.cells[column]) ?? [])));
  return [...Map.groupBy(kinds, (kind) => kind)].sort(([, a], [, b]) => b.length - a.length)[0]?.[0];
}

/** Whether a row has a run of years, as reports have over their columns. */
export function hasYears({ cells }: Row): boolean {
  const years = [...new Set(cells.filter((cell) => kindOf(cell) === "year"))].map(Number);
  return years.length > 1 && years.slice(1).every((year, at) => Math.abs(year - years[at]!) === 1);
}

/**
 * `rows` has no empty ones. "pairs" means that each row is a label and its value. `isExpected` is for formats such as
 * CSV, where the first row names the columns unless it shows otherwise.
 */
export function findHeader(all: Row[], isExpected = false): Header | "pairs" | undefined {
  const rows = all.slice(0, SAMPLE);
  const counts = rows.map((row) => row.cells.filter(Boolean).length);
  const widest = Math.max(0, ...counts.filter((_, at) => isWide(rows[at]!)));
  // Over a column of labels the corner is often empty, so a header of two columns may have one name.
  let start = rows.findIndex(
    (row, at) => (isWide(row) && counts[at]! > widest / 2) || (widest === 2 && at === 0 && !row.cells[0]),
  );
  const top = rows[start];
  if (!top) return undefined;
  const body = rows.slice(start + 1).filter(isWide);
  const isDeclared = top.emphasis === "header" && body.some(({ emphasis }) => emphasis !== "header");
  if (!isDeclared && widest === 2 && isWide(top) && arePairs(top, body, isExpected)) return "pairs";
  if (start + 1 >= rows.length || !(isDeclared || namesColumns(top, body))) return undefined;
  if (widest > 2 && !top.spanned && isForm(top, body)) return undefined;
  let end = start + 1;
  while (end - start < DEEPEST_HEADER && end + 1 < rows.length && refines(rows[end - 1]!, rows.slice(end))) end++;
  if (start > 0 && groupsColumns(rows[start - 1]!, top)) start--;
  return { start, end, names: namesOf(rows.slice(start, end)) };
}

function arePairs(top: Row, body: Row[], isExpected: boolean): boolean {
  const [left, right] = filledColumns(top) as [number, number];
  const rows = [top, ...body];
  if (rows.some((row) => kindOf(row.cells[left]) !== "text")) return false;
  if (top.emphasis && body.some(({ emphasis }) => !emphasis)) return kindOf(top.cells[right]) === "number";
  if (top.hasLabel || top.cells[left]!.endsWith(":") || body.length === 0) return true;
  const name = top.cells[right]!;
  const kind = columnKind(body, right);
  if (kindOf(name) === "year" && kind === "number") return false;
  if (kindOf(name) !== "text" || name.includes("@")) return true;
  if (body.length >= LONG_TABLE) return false;
  return looksLikeValue(name) || isMixed(body, right) || (kind === "text" && !isExpected);
}

/** A person's name, an address or a sentence, which is unlike the name of a column. */
function looksLikeValue(cell: string): boolean {
  return /\d|^\p{Lu}\p{Ll}+ \p{Lu}\p{Ll}/u.test(cell) || cell.length > 40;
}

function isMixed(rows: Row[], column: number): boolean {
  const kinds = rows.flatMap(({ cells }) => kindOf(cells[column])?.replace("year", "number") ?? []);
  const commonest = Math.max(0, ...[...Map.groupBy(kinds, (kind) => kind).values()].map(({ length }) => length));
  return commonest < 0.8 * kinds.length;
}

/** Labels and values with remarks beside them, or two such lists side by side. */
function isForm(top: Row, body: Row[]): boolean {
  const [label, value, second, secondValue] = filledColumns(top);
  if (top.emphasis || value === undefined || body.length >= LONG_TABLE) return false;
  const areLabels = (column: number): boolean =>
    body.every(({ cells }) => (kindOf(cells[column]) ?? "text") === "text");
  if (!areLabels(label!)) return false;
  if (second === undefined) return arePairs(top, body, true);
  const isDouble = secondValue !== undefined && areLabels(second) && isMixed(body, secondValue);
  return isMixed(body, value) && (isDouble || (secondValue === undefined && looksLikeValue(top.cells[value]!)));
}

/** No cell of a header is like the values under it. */
function namesColumns(top: Row, body: Row[]): boolean {
  const columns = filledColumns(top);
  const isLabel = (column: number | undefined): boolean => top.cells[column ?? -1]?.endsWith(":") ?? false;
  if (isLabel(columns[0]) && !isLabel(columns[1])) return false;
  const others = body.filter(({ cells }) => columns.some((column) => cells[column] !== top.cells[column]));
  const years = hasYears(top);
  return columns.every((column) => {
    const cell = top.cells[column]!;
    const kind = kindOf(cell);
    if (kind === undefined || (kind === "year" && years)) return true;
    if (kind === "year") return !others.every(({ cells }) => /^(?:[12]\d{3})?$/.test(cells[column] ?? ""));
    if (kind !== "text") return kind !== "number" && kind !== (columnKind(others, column) ?? kind);
    // A cell that is merged downward comes again in the next row.
    const repeats = others.slice(top.spanned ? DEEPEST_HEADER - 1 : 0).some(({ cells }) => cells[column] === cell);
    return !repeats && cell.length <= 3 * LONGEST_NAME && !/\S@\S+\.\w|^https?:/.test(cell);
  });
}

/** Whether the first of `rows` goes on with the header above it, as quarters do under a year or units under names. */
function refines(above: Row, [row, ...body]: Row[]): boolean {
  const columns = filledColumns(row!);
  if (
    columns.length < 2 ||
    row!.cells.some((cell) => cell.length > LONGEST_NAME / 2) ||
    !namesColumns({ ...row!, spanned: row!.spanned ?? new Set() }, body)
  )
    return false;
  if (row!.emphasis === "header" && body.some(({ emphasis }) => emphasis !== "header")) return true;
  if (columns.some((column) => above.spanned?.has(column) && above.cells[column])) return true;
  const isOverFigures = columns.some((column) => (columnKind(body, column) ?? "text") !== "text");
  const corner = filledColumns(above)[0]!;
  const hasOwnLabel = row!.cells[corner] && row!.cells[corner] !== above.cells[corner];
  return isOverFigures && (!hasOwnLabel || columns.some((column) => !above.cells[column]));
}

/** Whether a sparse row names groups of the columns under it, and is no title. */
function groupsColumns(row: Row, header: Row): boolean {
  const columns = filledColumns(row);
  if (columns.some((column) => !header.cells[column] || row.cells[column]!.endsWith(":"))) return false;
  const names = header.cells.filter(Boolean);
  const isInset = columns[0]! > filledColumns(header)[0]!;
  if (row.spanned) return isInset || columns.length > 1;
  return columns.length > 1 && columns.at(-1)! > columns[0]! + 1 && (isInset || new Set(names).size < names.length);
}

function namesOf(rows: Row[]): string[] {
  const parts: string[][] = [];
  const width = Math.max(...rows.map(({ cells }) => cells.length));
  for (const [at, { cells, spanned }] of rows.entries()) {
    const below = rows[at + 1]?.cells;
    const own = below?.filter(Boolean) ?? [];
    const hasGroups = !spanned && (new Set(own).size < own.length || hasYears({ cells }));
    let group = "";
    for (let column = 0; column < width; column++) {
      // Where cells cannot be merged, as in CSV, a group's name stands over its first column only.
      const name = cells[column] || (hasGroups && below?.[column] ? group : "");
      group = below?.[column] ? name : "";
      parts[column] ??= [];
      if (name && !parts[column]!.includes(name)) parts[column]!.push(name);
    }
  }
  return parts.map((names) => names.join(" ").replace(/:$/, "").slice(0, LONGEST_NAME).toWellFormed());
}
