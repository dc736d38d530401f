/** CSV and TSV. Each row keeps its column names, and its line. */
import Papa from "papaparse";
import type { Range } from "../chunk/outline.ts";
import { checkTextSize } from "../unreadable.ts";
import type { Extracted, ExtractOptions } from "./extracted.ts";
import { columnNames, describeRow, findHeader, HEADER_SAMPLE } from "./support/rows.ts";

const SAMPLE = 64 * 1024;
const DECLARED_SEPARATOR = /^"?sep=(.)"?(?=\n)/i;

export function read(written: string, { extension, limits }: ExtractOptions): Extracted {
  const source = written.replace(DECLARED_SEPARATOR, "");
  const delimiter = DECLARED_SEPARATOR.exec(written)?.[1] ?? guessDelimiter(source, extension);
  const sample = firstRows(source, delimiter);
  const header = findHeader(sample);
  const names = columnNames(sample[header]);
  const solid: Range[] = [];
  let [text, position, rowsSeen] = ["", 0, 0];
  Papa.parse<string[]>(source, {
    delimiter,
    newline: "\n",
    step({ data, errors, meta }) {
      const raw = source.slice(position, meta.cursor);
      position = meta.cursor;
      // A quote that is never closed swallows the rest of the file, which is then better read line by line.
      const isBroken = errors.some(({ type }) => type === "Quotes");
      const rows = isBroken
        ? raw
            .replace(/\n$/, "")
            .split("\n")
            .map((line) => line.split(delimiter))
        : [data];
      const described = rows
        .map((cells) => (isBlank(cells) ? "" : describeRow(cells, rowsSeen++ > header ? names : [])))
        .join("\n");
      if (described && !isBroken) solid.push({ start: text.length, end: text.length + described.length });
      text += described + raw.replace(/[^\n]+/g, "").slice(rows.length - 1);
      checkTextSize(text.length, limits);
    },
  });
  return { text, hasLines: true, outline: { headings: [], solid } };
}

function isBlank(cells: string[]): boolean {
  return cells.every((cell) => cell.trim() === "");
}

function firstRows(source: string, delimiter: string): string[][] {
  const { data } = Papa.parse<string[]>(source.slice(0, SAMPLE), { delimiter, newline: "\n" });
  return data.filter((cells) => !isBlank(cells)).slice(0, HEADER_SAMPLE);
}

/** The one that cuts most rows into the same number of cells. Commas come last, as they are also found in numbers. */
function guessDelimiter(source: string, extension: string): string {
  let best = { delimiter: extension === "tsv" ? "\t" : ",", rows: 0 };
  for (const delimiter of ["\t", ";", "|", ","]) {
    const widths = firstRows(source, delimiter)
      .map((cells) => cells.length)
      .filter((width) => width > 1);
    const rows = Math.max(0, ...widths.map((width) => widths.filter((other) => other === width).length));
    if (rows > best.rows) best = { delimiter, rows };
  }
  return best.delimiter;
}
