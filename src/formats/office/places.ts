/** Places in a sheet, as in `B2`. */
import type { Row } from "../model/grid.ts";

export const LAST_COLUMN = 16_383;
export const LAST_ROW = 1_048_576;

/** Counted from 0. */
export function placeOf(reference = ""): { row: number; column: number } | undefined {
  const [, letters, digits] = /^([A-Z]{1,3})(\d{0,7})/.exec(reference) ?? [];
  if (!letters) return undefined;
  const column = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
  return { row: Number(digits) - 1, column };
}

export function referenceOf(row: number, column: number): string {
  let letters = "";
  for (let rest = column + 1; rest > 0; rest = Math.floor((rest - 1) / 26))
    letters = String.fromCharCode(65 + ((rest - 1) % 26)) + letters;
  return letters + (row + 1);
}

/** What a comment on a cell is about: `B2 (Rent; 900)`, with the first cell of its row. */
export function cellSubject(rows: Row[], reference: string): string {
  const { row = -1, column = -1 } = placeOf(reference) ?? {};
  const cells = rows[row]?.cells ?? [];
  const shown = [...new Set([cells.find(Boolean), cells[column]])].flatMap((cell) => cell?.slice(0, 60) || []);
  return shown.length > 0 ? `${reference} (${shown.join("; ")})` : reference;
}
