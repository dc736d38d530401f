/** Gives each value of a table its column's name, so that a row makes sense in whichever passage it lands. */
import { collapse } from "./writer.ts";

/** Enough to get past titles and notes above a table. */
export const HEADER_SAMPLE = 30;

const LONGEST_NAME = 80;
const NUMBER_OR_DATE = /^[-+(]?[$€£]?\d[\d\s.,:/-]*[%)€]?$/;
const YEAR_OR_MONTH = /^(?:19|20)\d\d(?:-\d\d){0,2}$/;

/** The position of the row of column names among a table's first rows; -1 when it has none. */
export function findHeader(rows: string[][]): number {
  const filled = rows.map((cells) => cells.map(collapse).filter(Boolean));
  const widest = Math.max(0, ...filled.map((cells) => cells.length));
  const header = filled.findIndex((cells) => cells.length > widest / 2);
  const names = filled[header] ?? [];
  const isData = (name: string, column: number): boolean =>
    NUMBER_OR_DATE.test(name) && (column === 0 || !YEAR_OR_MONTH.test(name));
  const hasRowsBelow = filled.slice(header + 1).some((cells) => cells.length > 0);
  return hasRowsBelow && names.filter(isData).length < names.length / 2 ? header : -1;
}

export function columnNames(header: string[] = []): string[] {
  return header.map((name) => collapse(name).slice(0, LONGEST_NAME).toWellFormed());
}

/** As `Name: Ada; Born: 1815`. */
export function describeRow(cells: string[], names: string[] = []): string {
  const values = cells.flatMap((cell, column) => {
    const value = collapse(cell);
    return value === "" ? [] : names[column] ? `${names[column]}: ${value}` : value;
  });
  return values.join("; ");
}
