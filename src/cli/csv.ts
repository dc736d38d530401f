import { plain } from "./text.ts";

type Cell = string | number | null;

function field(cell: Cell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  // A spreadsheet runs a cell that starts with one of these, even in quotes, unless an apostrophe comes first.
  const text = plain(cell).replace(/^(?=\t|\s*[=+\-@＝＋－＠])/, "'");
  // Semicolons and tabs are quoted too, since some locales split at them.
  return /[",;\t\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** CSV in which text stays text in a spreadsheet. */
export function toCsv(header: string[], rows: Cell[][]): string {
  return [header, ...rows].map((row) => row.map(field).join(",")).join("\n");
}
