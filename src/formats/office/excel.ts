/** Excel: each sheet is a page, and each row keeps its column names. Formulas give their last computed values. */
import { getFormatFromId } from "numfmt";
import type { Extracted, ExtractOptions } from "../extracted.ts";
import { type Cell, emphasise, merge, type Row } from "../model/grid.ts";
import { collapse, type Marks, markedText, type Span } from "../model/marks.ts";
import { bounded } from "../model/numbering.ts";
import { Writer } from "../model/writer.ts";
import { Archive } from "../support/archive.ts";
import { child, type Element, elementsOf, findAll, textOf } from "../support/tree.ts";
import { checkTextSize } from "../unreadable.ts";
import { paragraphsOf } from "./drawing.ts";
import { showNumber } from "./number-format.ts";
import { asidesOf, isOn, isSet, mainPart, type Relations, relationsOf } from "./package.ts";
import { cellSubject, LAST_COLUMN, LAST_ROW, placeOf } from "./places.ts";

type Style = { code: string; marks: Marks; isBold: boolean };
/** A run without marks of its own has those of its cell. */
type RichText = string | { text: string; marks?: Marks }[];
type Workbook = {
  archive: Archive;
  writer: Writer;
  strings: RichText[];
  styles: Style[];
  counts1904: boolean;
  people: Map<string | undefined, string | undefined>;
};

export async function parse(bytes: Uint8Array, { limits }: ExtractOptions): Promise<Extracted> {
  const archive = new Archive(bytes, limits);
  const { tree, relations } = await mainPart(archive, "xl/workbook.xml");
  if (!child(tree, "workbook")) throw new Error("it has no sheets");
  const people = findAll(await archive.xml(relations.byType("person")[0]), "person");
  const workbook: Workbook = {
    archive,
    writer: new Writer(limits),
    strings: [],
    styles: stylesOf(child(await archive.xml(relations.byType("styles")[0]), "styleSheet")),
    counts1904: isOn(child(tree, "workbook", "workbookPr")?.attributes.date1904),
    people: new Map(people.map(({ attributes }) => [attributes.id, attributes.displayName])),
  };
  await archive.xml(
    relations.byType("sharedStrings")[0],
    (item) => item.name === "si" && workbook.strings.push(richTextOf(item)) > 0,
  );
  for (const { attributes } of findAll(tree, "sheet"))
    await writeSheet(attributes, relations.byId(attributes[":id"]) ?? "", workbook);
  return workbook.writer.finish({ title: "", asides: await asidesOf(archive, relations) });
}

async function writeSheet(
  { name = "", state = "" }: Element["attributes"],
  part: string,
  workbook: Workbook,
): Promise<void> {
  const { archive, writer } = workbook;
  writer.page();
  const rows: Row[] = [];
  let size = 0;
  const sheet = await archive.xml(part, (element) => {
    if (element.name !== "row") return false;
    const row = rowOf(element, workbook);
    size = row.cells.reduce((sum, cell) => sum + cell.length + 1, size);
    checkTextSize(size, writer.limits);
    rows[bounded(element.attributes.r ?? rows.length + 1, 1, LAST_ROW) - 1] = row;
    return true;
  });
  for (const { attributes } of findAll(sheet, "mergeCell")) {
    const [from, to] = (attributes.ref ?? "").split(":").map(placeOf);
    if (from && to) merge(rows, from.row, from.column, to.row - from.row + 1, to.column - from.column + 1);
  }
  const relations = await relationsOf(archive, part);
  for (const table of relations.byType("table")) {
    const { ref, headerRowCount } = child(await archive.xml(table), "table")?.attributes ?? {};
    const header = rows[placeOf(ref)?.row ?? -1];
    if (header && headerRowCount !== "0") header.emphasis = "header";
  }
  await addComments(relations, rows, workbook);
  writer.sheet(name, rows, /hidden/i.test(state));
  for (const drawing of relations.byType("drawing")) writer.paragraph(paragraphsOf(await archive.xml(drawing)));
}

async function addComments(relations: Relations, rows: Row[], { archive, writer, people }: Workbook): Promise<void> {
  const threads = findAll(await archive.xml(relations.byType("threadedComment")[0]), "threadedComment");
  const notes = await archive.xml(relations.byType("comments")[0]);
  const authors = findAll(notes, "author").map(textOf);
  // A thread is stored a second time as a note, for older programs.
  const threaded = new Set(threads.map(({ attributes }) => attributes.ref));
  const comments = [...findAll(notes, "comment").filter(({ attributes }) => !threaded.has(attributes.ref)), ...threads];
  for (const comment of comments) {
    const { ref = "", authorId, personId } = comment.attributes;
    const body = child(comment, "text");
    const text = comment.name === "comment" ? shown(richTextOf(body), {}) : textOf(body);
    writer.comment(text, people.get(personId) ?? authors[Number(authorId)], cellSubject(rows, ref));
  }
}

function marksOf(font: Element | undefined): Marks {
  const shift = child(font, "vertAlign")?.attributes.val;
  return {
    struck: isSet(child(font, "strike")),
    shift: shift === "superscript" ? "super" : shift === "subscript" ? "sub" : undefined,
  };
}

/** Leaves out the phonetic guides that Japanese workbooks carry. */
function richTextOf(item: Element | undefined): RichText {
  const own = (parent: Element | undefined): string =>
    textOf(child(parent, "t")).replace(/_x([\dA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  const runs = elementsOf(item, "r");
  if (runs.length === 0) return own(item);
  return [item, ...runs].map((run) => ({ text: own(run), marks: child(run, "rPr") && marksOf(child(run, "rPr")) }));
}

function shown(text: RichText, outer: Marks): string {
  const runs = typeof text === "string" ? [{ text, marks: outer }] : text;
  return markedText(runs.map(({ text, marks }): Span => ({ ...(marks ?? outer), text })));
}

function rowOf(element: Element, workbook: Workbook): Row {
  const row: Row = { cells: [] };
  const filled: Cell[] = [];
  let column = -1;
  for (const cell of elementsOf(element, "c")) {
    column = placeOf(cell.attributes.r)?.column ?? column + 1;
    const style = workbook.styles[Number(cell.attributes.s ?? 0)];
    const text = collapse(shown(cellValue(cell, style?.code, workbook), { struck: style?.marks.struck }));
    if (!text || column > LAST_COLUMN) continue;
    row.cells[column] = text;
    filled.push({ text, emphasis: style?.isBold ? "bold" : undefined });
  }
  emphasise(row, filled);
  return row;
}

function cellValue(cell: Element, code: string | undefined, { strings, counts1904 }: Workbook): RichText {
  const type = cell.attributes.t ?? "n";
  const stored = textOf(child(cell, "v"));
  if (type === "inlineStr") return richTextOf(child(cell, "is"));
  if (stored === "") return "";
  if (type === "s") return strings[Number(stored)] ?? "";
  if (type === "b") return stored === "1" ? "TRUE" : "FALSE";
  return type === "n" ? showNumber(stored, code, counts1904) : stored;
}

function stylesOf(sheet: Element | undefined): Style[] {
  const formats = elementsOf(child(sheet, "numFmts"), "numFmt");
  const codes = new Map(formats.map(({ attributes }) => [attributes.numFmtId, attributes.formatCode]));
  const fonts = elementsOf(child(sheet, "fonts"), "font");
  return elementsOf(child(sheet, "cellXfs"), "xf").map(({ attributes: { numFmtId = "0", fontId } }) => ({
    code: codes.get(numFmtId) ?? getFormatFromId(Number(numFmtId)),
    marks: marksOf(fonts[Number(fontId)]),
    isBold: isSet(child(fonts[Number(fontId)], "b")),
  }));
}
