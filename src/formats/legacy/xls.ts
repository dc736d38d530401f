/** Excel 97–2003, through SheetJS. */
import { type CellObject, read as readWorkbook } from "@e965/xlsx";
import type { Extracted, ExtractOptions } from "../extracted.ts";
import { type Cell, emphasise, merge, type Row } from "../model/grid.ts";
import { collapse, markedText } from "../model/marks.ts";
import { Writer } from "../model/writer.ts";
import { showNumber } from "../office/number-format.ts";
import { cellSubject, referenceOf } from "../office/places.ts";
import { isCompoundFile } from "../sniff.ts";
import { Unreadable } from "../unreadable.ts";
import { cellRuns, type Run } from "./xls-fonts.ts";

export async function parse(bytes: Uint8Array, options: ExtractOptions): Promise<Extracted> {
  // Banks and shops export tab-separated text, or a bare HTML table, under this name.
  if (!isCompoundFile(bytes))
    return options.extract(bytes, {
      ...options,
      extension: /^\s*</.test(Buffer.from(bytes.subarray(0, 64)).toString()) ? "html" : "tsv",
    });
  const { SheetNames, Sheets, Workbook } = open(bytes);
  const writer = new Writer(options.limits);
  const runs = cellRuns(bytes);
  for (const [index, name] of SheetNames.entries()) {
    writer.page();
    const sheet = Sheets[name];
    const cells: CellObject[][] = sheet?.["!data"] ?? [];
    const rows = cells.map((own, top) => {
      const marked = own.map((cell, left) =>
        withRuns(textOf(cell, Workbook?.WBProps?.date1904), runs[index]?.get(`${top},${left}`)),
      );
      const row: Row = { cells: marked.map(({ text }) => text) };
      emphasise(row, marked.flat());
      return row;
    });
    for (const { s, e } of sheet?.["!merges"] ?? []) merge(rows, s.r, s.c, e.r - s.r + 1, e.c - s.c + 1);
    cells.forEach((row, top) => {
      row.forEach((cell, left) => {
        for (const { t, a } of cell.c ?? []) writer.comment(t ?? "", a, cellSubject(rows, referenceOf(top, left)));
      });
    });
    writer.sheet(name, rows, Boolean(Workbook?.Sheets?.[index]?.Hidden));
  }
  return writer.finish({ title: "" });
}

function open(bytes: Uint8Array): ReturnType<typeof readWorkbook> {
  try {
    return readWorkbook(bytes, { dense: true, cellNF: true, cellFormula: false, cellHTML: false });
  } catch (error) {
    throw /password|encrypt/i.test(String(error)) ? new Unreadable("locked", "needs a password") : error;
  }
}

function textOf({ t, v = "", w, z }: CellObject, counts1904: boolean | undefined): string {
  return t === "n" ? showNumber(String(v), String(z ?? ""), counts1904) : t === "s" ? String(v) : (w ?? "");
}

function withRuns(text: string, runs: Run[] | undefined): Cell {
  const spans = runs?.map((run, at) => ({ ...run, text: text.slice(run.start, runs[at + 1]?.start) })) ?? [{ text }];
  return { text: collapse(markedText(spans)), emphasis: runs?.[0]?.isBold ? "bold" : undefined };
}
