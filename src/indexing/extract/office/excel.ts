/** Excel: each sheet is a page, and each row keeps its column names. Formulas give their last computed values. */
import type { Extracted, ExtractOptions } from "../extracted.ts";
import { Archive } from "../support/archive.ts";
import { columnNames, describeRow, findHeader, HEADER_SAMPLE } from "../support/rows.ts";
import { child, type Element, elementsOf, findAll, textOf } from "../support/tree.ts";
import { Writer } from "../support/writer.ts";
import { mainPart } from "./package.ts";

type Kind = "date" | "time" | "percent" | "number";
type Workbook = { strings: string[]; kinds: Kind[]; dayZero: number };

const DAY_MS = 86_400_000;
const LAST_DAY = 2_958_465;
const LAST_COLUMN = 16_383;

export async function read(bytes: Uint8Array, { limits }: ExtractOptions): Promise<Extracted> {
  const archive = new Archive(bytes, limits);
  const { tree, relations } = await mainPart(archive, "xl/workbook.xml");
  if (!child(tree, "workbook")) throw new Error("it has no sheets");
  const counts1904 = /^(1|true)$/.test(child(tree, "workbook", "workbookPr")?.attributes.date1904 ?? "");
  const workbook: Workbook = {
    strings: [],
    kinds: kindsOf(await archive.xml(relations.byType("styles")[0])),
    dayZero: counts1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30),
  };
  await archive.xml(
    relations.byType("sharedStrings")[0],
    (item) => item.name === "si" && workbook.strings.push(stringOf(item)) > 0,
  );
  const writer = new Writer(limits);
  for (const { attributes } of findAll(tree, "sheet")) {
    writer.page();
    const sheet = new SheetWriter(writer, attributes.name ?? "");
    await archive.xml(relations.byId(attributes[":id"]), (row) => {
      if (row.name === "row") sheet.add(cellsOf(row, workbook));
      return row.name === "row";
    });
    sheet.flush();
  }
  return writer.finish({ title: "" });
}

/** Holds back a sheet's first rows until it can tell which has the column names. */
class SheetWriter {
  private held: string[][] = [];
  private names: string[] | undefined;

  constructor(
    private readonly writer: Writer,
    private readonly name: string,
  ) {}

  add(cells: string[]): void {
    if (this.names) this.writer.row(describeRow(cells, this.names));
    else if (cells.some(Boolean) && this.held.push(cells) === HEADER_SAMPLE) this.flush();
  }

  flush(): void {
    if (this.held.length === 0) return;
    const header = findHeader(this.held);
    this.names = columnNames(this.held[header]);
    this.writer.heading(1, this.name);
    for (const [index, cells] of this.held.entries())
      this.writer.row(describeRow(cells, index > header ? this.names : []));
    this.held = [];
  }
}

/** Leaves out the phonetic guides that Japanese workbooks carry. */
function stringOf(item: Element | undefined): string {
  const pieces = findAll(item, ({ name }) => name === "t" || name === "rPh").filter(({ name }) => name === "t");
  return pieces
    .map(textOf)
    .join("")
    .replace(/_x([\dA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}

function cellsOf(row: Element, workbook: Workbook): string[] {
  const cells: string[] = [];
  let column = -1;
  for (const cell of elementsOf(row, "c")) {
    const letters = /^[A-Z]{1,3}/.exec(cell.attributes.r ?? "")?.[0];
    column = letters ? [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1 : column + 1;
    const value = cellText(cell, workbook);
    if (value && column <= LAST_COLUMN) cells[column] = value;
  }
  return cells;
}

function cellText(cell: Element, { strings, kinds, dayZero }: Workbook): string {
  const { t: type = "n", s: style = "0" } = cell.attributes;
  const stored = textOf(child(cell, "v"));
  if (type === "inlineStr") return stringOf(child(cell, "is"));
  if (stored === "") return "";
  if (type === "s") return strings[Number(stored)] ?? "";
  if (type === "b") return stored === "1" ? "TRUE" : "FALSE";
  const number = Number(stored);
  if (type !== "n" || !Number.isFinite(number)) return stored;
  const kind = kinds[Number(style)] ?? "number";
  if (kind === "percent") return `${Number((number * 100).toPrecision(12))}%`;
  if (kind === "number" || number < 0 || number > LAST_DAY)
    return /^\d+$/.test(stored) ? stored : String(Number(number.toPrecision(15)));
  const seconds = Math.round((number * DAY_MS) / 1000);
  if (kind === "time" && number < 366)
    return `${Math.floor(seconds / 3600)}:${new Date(seconds * 1000).toISOString().slice(14, 19)}`.replace(/:00$/, "");
  return new Date(dayZero + seconds * 1000)
    .toISOString()
    .slice(0, 19)
    .replace("T", " ")
    .replace(/(?: 00:00)?:00$/, "");
}

/** A date is stored as a count of days; only its cell's format tells it from a number. */
function kindsOf(styles: Element | undefined): Kind[] {
  const codes = new Map(
    findAll(styles, "numFmt").map(({ attributes }) => [attributes.numFmtId, attributes.formatCode]),
  );
  return elementsOf(child(styles, "styleSheet", "cellXfs"), "xf").map(({ attributes: { numFmtId } }) => {
    const code = (codes.get(numFmtId) ?? builtInCode(Number(numFmtId))).replace(
      /"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|General/gi,
      "",
    );
    if (/[yd]|mmm/i.test(code)) return "date";
    return /[hs]/i.test(code) ? "time" : code.includes("%") ? "percent" : "number";
  });
}

function builtInCode(id: number): string {
  if (id === 9 || id === 10) return "%";
  if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) return "h";
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? "d" : "";
}
