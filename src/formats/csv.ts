/** CSV and TSV. Each row keeps its column names, and its line. */

import Papa from "papaparse";
import { listOf } from "../document/blocks.ts";
import { linesOf } from "../document/ranges.ts";
import type { Extracted, ExtractOptions } from "./extracted.ts";
import type { Row } from "./model/grid.ts";
import { SAMPLE as SAMPLE_ROWS } from "./model/header.ts";
import { collapse } from "./model/marks.ts";
import type { DescribedRow } from "./model/rows.ts";
import { describeSheet, rowBlock } from "./model/rows.ts";
import { isPasswordTable } from "./password-export.ts";
import { checkTextSize } from "./unreadable.ts";

const SAMPLE = 64 * 1024;
const DECLARED_SEPARATOR = /^"?sep=(.)"?(?=\n)/i;

export function parse(written: string, { extension, limits }: ExtractOptions): Extracted {
  const source = written.replace(DECLARED_SEPARATOR, "");
  const delimiter = DECLARED_SEPARATOR.exec(written)?.[1] ?? guessDelimiter(source, extension);
  const rows: Row[] = [];
  /** The line, from 0, on which each row begins. */
  const starts: number[] = [];
  let [position, line] = [0, 0];
  Papa.parse<string[]>(source, {
    delimiter,
    newline: "\n",
    step({ data, errors, meta }) {
      const lines = source.slice(position, meta.cursor).split("\n");
      position = meta.cursor;
      // A quote that is never closed swallows the rest of the file, which is then better read line by line.
      const isBroken = errors.some(({ type }) => type === "Quotes");
      for (const [offset, cells] of (isBroken ? lines.map((each) => each.split(delimiter)) : [data]).entries()) {
        rows.push({ cells: cells.map(cellText) });
        starts.push(line + offset);
      }
      line += lines.length - 1;
    },
  });
  const lines = new Array<string>(line + 1).fill("");
  let size = 0;
  const described = new Map<number, DescribedRow>();
  for (const row of describeSheet(rows, true)) {
    const { at, text } = row;
    described.set(starts[at]!, row);
    size += text.length;
    checkTextSize(size, limits);
    lines[starts[at]!] = [lines[starts[at]!], text].filter(Boolean).join(" | ");
  }
  const text = lines.join("\n");
  const blocks = linesOf(text).flatMap((range, at) => (range.text ? rowBlock(described.get(at)!, range) : []));
  const isPrivate = isPasswordTable(rows.slice(0, SAMPLE_ROWS).map(({ cells }) => cells));
  return { text, hasLines: true, blocks: listOf(blocks), ...(isPrivate && { private: true }) };
}

/** `="007"` is how an export keeps a spreadsheet from dropping the zeros. */
function cellText(cell: string): string {
  return collapse(cell).replace(/^="(.*)"$/, "$1");
}

function isBlank(cells: string[]): boolean {
  return cells.every((cell) => cell.trim() === "");
}

function firstRows(source: string, delimiter: string): string[][] {
  const { data } = Papa.parse<string[]>(source.slice(0, SAMPLE), { delimiter, newline: "\n" });
  return data.filter((cells) => !isBlank(cells)).slice(0, SAMPLE_ROWS);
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
