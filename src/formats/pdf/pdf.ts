/** PDF, through PDF.js. */
// With its parser loaded here, PDF.js starts no thread of its own.
import "pdfjs-dist/build/pdf.worker.mjs";
import { getDocument } from "pdfjs-dist";
import type { Extracted, ExtractOptions } from "../extracted.ts";
import { layOut, type Row } from "../model/grid.ts";
import { columnKind, findHeader, SAMPLE } from "../model/header.ts";
import { collapse } from "../model/marks.ts";
import { Writer } from "../model/writer.ts";
import { pastLimit, Unreadable } from "../unreadable.ts";
import { CmapSource } from "./cmaps.ts";
import type { Column, Fragment } from "./fragments.ts";
import { rowsOf } from "./fragments.ts";
import { dropFurniture } from "./furniture.ts";
import { areasOf } from "./layout.ts";
import { type Pdf, type ReadPage, readPage } from "./page.ts";
import { habitsOf, writeLines } from "./prose.ts";
import { type RuledTable, ruledGrid } from "./ruled.ts";
import { fitsColumns, gridOf, isDrawnByColumn, partsOf, type Table } from "./tables.ts";

/** The last table with a header, which may go on further down or on the next page. */
type Named = { columns: Column[]; names: string[]; figures: number[] };

const MOST_LINES_WITHIN_TABLE = 2;
/** Programs fill in the title with whatever they have. */
const NO_TITLE =
  /^(?:untitled|unbenannt|sans titre|title$|document\d*$|slide \d|powerpoint presentation|microsoft \w+ - )|\.\w{2,4}$|^\S*$/i;

export async function parse(bytes: Uint8Array, { limits }: ExtractOptions): Promise<Extracted> {
  const pdf = await open(bytes);
  try {
    if (pdf.numPages > limits["limits.pages"]) throw pastLimit("has more pages", "limits.pages", limits);
    const pages: ReadPage[] = [];
    for (let number = 1; number <= pdf.numPages; number++) pages.push(await readPage(pdf, number));
    const writer = new Writer(limits);
    writePages(dropFurniture(pages), writer);
    const { Title = "", Keywords = "" } = Object((await pdf.getMetadata()).info);
    const title = collapse(String(Title ?? ""));
    // Running heads are dropped from the text, and some begin only after the title page.
    const heads = pages
      .slice(0, 3)
      .flatMap(({ fragments }) => rowsOf(fragments).map((row) => row.map(({ text }) => text).join(" ")));
    const scannedPages = pages.flatMap(({ isPicture }, at) => (isPicture ? at + 1 : []));
    return writer.finish({
      asides: [title, `keywords: ${Keywords}`, ...heads],
      scannedPages,
      title: NO_TITLE.test(title) ? "" : title,
    });
  } finally {
    await pdf.loadingTask.destroy();
  }
}

async function open(bytes: Uint8Array): Promise<Pdf> {
  try {
    return await getDocument({
      data: bytes,
      useSystemFonts: true,
      verbosity: 0,
      BinaryDataFactory: CmapSource,
      cMapPacked: true,
      useWorkerFetch: false,
      maxImageSize: 0,
      disableFontFace: true,
    }).promise;
  } catch (error) {
    if (error instanceof Error && error.name === "PasswordException")
      throw new Unreadable("locked", "needs a password");
    throw error;
  }
}

function writePages(pages: ReadPage[], writer: Writer): void {
  const habits = habitsOf(pages.flatMap(({ fragments }) => fragments));
  let named: Named | undefined;
  for (const { fragments, sideways, tables, comments, width, height } of pages) {
    writer.page();
    const lines: Fragment[] = [];
    for (const part of areasOf([...fragments, ...tables], width > height ? width / 2 : undefined).flatMap(partsOf)) {
      if ("text" in part) lines.push(part);
      else {
        const isNear = lines.length <= MOST_LINES_WITHIN_TABLE;
        writeLines(lines.splice(0), habits, writer);
        named = writeTable(part, isNear ? named : undefined, habits.words, writer);
      }
    }
    if (lines.length > MOST_LINES_WITHIN_TABLE) named = undefined;
    writeLines([...lines, ...sideways], habits, writer);
    for (const { text, author, subject } of comments) writer.comment(text, author, subject);
    writer.flushNotes();
  }
}

function writeTable(
  table: Table | RuledTable,
  earlier: Named | undefined,
  words: Set<string>,
  writer: Writer,
): Named | undefined {
  const rowsIn = (columns: Column[]): Row[] =>
    layOut("boxes" in table ? ruledGrid({ ...table, columns }, words) : gridOf({ ...table, columns }, words)).filter(
      ({ cells }) => cells.some(Boolean),
    );
  const rows = rowsIn(table.columns);
  const header = findHeader(rows);
  if (earlier && fitsColumns(table.columns, earlier.columns)) {
    const continued = rowsIn(earlier.columns);
    const { names, figures } = earlier;
    const hasFigures = figures.some((column) => (columnKind(continued.slice(0, 1), column) ?? "text") !== "text");
    if (hasFigures && typeof header !== "object") {
      writer.grid(continued, { start: -1, end: 0, names });
      return earlier;
    }
    // Without figures, nothing tells a table's next row from another table's header.
    if (figures.length === 0 && !rows[0]?.emphasis && String(rows[0]?.cells) !== String(names)) {
      writer.grid(continued, undefined);
      return earlier;
    }
  }
  // Two addresses side by side are no labels and values.
  const areBlocks =
    header === "pairs" && "lines" in table && isDrawnByColumn(table.lines) && !rows[0]!.cells[0]?.endsWith(":");
  writer.grid(rows, areBlocks ? undefined : header);
  if (typeof header !== "object") return undefined;
  const body = rows.slice(header.end, SAMPLE);
  const figures = [...header.names.keys()].filter((column) => (columnKind(body, column) ?? "text") !== "text");
  return { columns: table.columns, names: header.names, figures };
}
