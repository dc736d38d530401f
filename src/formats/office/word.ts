/** Word, as it reads with all tracked changes accepted. */
import type { Extracted, ExtractOptions } from "../extracted.ts";
import type { Cell } from "../model/grid.ts";
import { inFont, markedText, type Span, tick } from "../model/marks.ts";
import { officeMath } from "../model/math.ts";
import { Writer } from "../model/writer.ts";
import { Archive } from "../support/archive.ts";
import { InnerDocuments } from "../support/inner.ts";
import { child, type Element, elementsOf, findAll, textOf } from "../support/tree.ts";
import { writeFigures } from "./drawing.ts";
import { asidesOf, contentOf, isSet, mainPart, type Relations } from "./package.ts";
import { value, WordNumbering } from "./word-numbering.ts";

type Document = {
  archive: Archive;
  relations: Relations;
  writer: Writer;
  inserted: InnerDocuments;
  styles: Map<string | undefined, Element>;
  numbering: WordNumbering;
  /** Footnotes, endnotes and comments, by the name and id of what refers to them. */
  notes: Map<string, Element>;
  /** Text boxes, to be written after the paragraph or table that they hang from. */
  boxes: Element[];
  title?: string;
};

/** A paragraph with its styles, nearest first. */
type Lineage = Element[];

const REMOVED = new Set(["del", "moveFrom", "pPr", "rPr", "sdtPr", "instrText", "rt"]);
const CHARACTERS = new Map(Object.entries({ tab: " ", ptab: " ", br: "\n", cr: "\n", noBreakHyphen: "-" }));
const NOTE_KINDS = ["footnote", "endnote", "comment"];

export async function parse(bytes: Uint8Array, options: ExtractOptions): Promise<Extracted> {
  const archive = new Archive(bytes, options.limits);
  const { tree, relations } = await mainPart(archive, "word/document.xml");
  const part = (type: string): Promise<Element | undefined> => archive.xml(relations.byType(type)[0]);
  const writer = new Writer(options.limits);
  const document: Document = {
    archive,
    relations,
    writer,
    inserted: new InnerDocuments(writer, options),
    styles: new Map(findAll(await part("styles"), "style").map((style) => [style.attributes[":styleId"] ?? "", style])),
    numbering: new WordNumbering(await part("numbering")),
    notes: new Map(),
    boxes: [],
  };
  for (const kind of NOTE_KINDS) {
    for (const note of findAll(await part(`${kind}s`), kind))
      document.notes.set(`${kind}Reference${note.attributes[":id"]}`, note);
  }
  const body = child(tree, "document", "body");
  if (!body) throw new Error("it has no body");
  await writeBlocks(body, document);
  await writeFigures(archive, relations, writer);
  document.inserted.mark({ asides: await asidesOf(archive, relations) });
  // A heading further down is "Introduction", which names a report worse than its file does.
  const written = writer.finish(document.inserted.facts());
  return { ...written, title: document.title ?? (written.text.startsWith("# ") ? written.title : "") };
}

async function writeBlocks(parent: Element, document: Document): Promise<void> {
  for (const element of contentOf(parent)) {
    if (REMOVED.has(element.name)) continue;
    if (element.name === "p") writeParagraph(element, document);
    else if (element.name === "tbl") await writeTable(element, document);
    else if (element.name === "altChunk") {
      const name = document.relations.byId(element.attributes[":id"]) ?? "";
      const bytes = document.archive.bytes(name);
      if (bytes) await document.inserted.write({ name, bytes });
      else document.inserted.fail(name, "is missing");
    } else await writeBlocks(element, document);
    for (const box of document.boxes.splice(0)) await writeBlocks(box, document);
    document.writer.flushNotes();
  }
}

async function writeTable(table: Element, document: Document): Promise<void> {
  const rows = findAll(table, "tr").filter((row) => !child(row, "trPr", "del"));
  const cells = rows.map((row) => findAll(row, "tc"));
  // A table of one column is a frame around ordinary text, and one with tables in it lays out the page.
  if (cells.every(({ length }) => length < 2) || findAll(table, "tbl").length > 0) {
    for (const cell of cells.flat()) await writeBlocks(cell, document);
    return;
  }
  const grid = rows.map((row, at): Cell[] => {
    const skipped = value(row, "trPr", "gridBefore");
    const own = cells[at]!.map((cell) => cellOf(cell, isSet(child(row, "trPr", "tblHeader")), document));
    return Number(skipped) > 0 ? [{ text: "", columns: skipped }, ...own] : own;
  });
  document.writer.table(grid);
}

function cellOf(cell: Element, isHeader: boolean, document: Document): Cell {
  const continues = (name: string): boolean => !!child(cell, "tcPr", name) && value(cell, "tcPr", name) !== "restart";
  const isBold = findAll(cell, "r").every((run) => !textOf(run).trim() || isSet(child(run, "rPr", "b")));
  return {
    text: textIn(cell, document),
    columns: value(cell, "tcPr", "gridSpan"),
    joins: continues("vMerge") ? "above" : continues("hMerge") ? "left" : undefined,
    emphasis: isHeader ? "header" : isBold ? "bold" : undefined,
  };
}

/** The paragraphs of a cell or a note, each on a line with its number. */
function textIn(parent: Element, document: Document): string {
  const lines = findAll(parent, "p").map((paragraph) => {
    const { words, marker = "-" } = readParagraph(paragraph, document);
    return marker === "-" ? words : `${marker} ${words}`;
  });
  return lines.join("\n");
}

function withStyles(element: Element, id: string | undefined, { styles }: Document): Lineage {
  const lineage = [element];
  for (let style = styles.get(id); style && !lineage.includes(style); style = styles.get(value(style, "basedOn")))
    lineage.push(style);
  return lineage;
}

function inherited(lineage: Lineage, ...path: string[]): Element | undefined {
  for (const each of lineage) {
    const found = child(each, ...path);
    if (found) return found;
  }
  return undefined;
}

/** `lineage` is that of the run that `parent` lies in, or else the styles of its paragraph. */
function spansOf(parent: Element, lineage: Lineage, document: Document): Span[] {
  return contentOf(parent).flatMap((element): Span[] => {
    const { name, attributes } = element;
    if (REMOVED.has(name)) return [];
    if (name === "r") {
      const own = [...withStyles(element, value(element, "rPr", "rStyle"), document), ...lineage];
      return isSet(inherited(own, "rPr", "vanish")) ? [] : spansOf(element, own, document);
    }
    if (name === "t") return [styled(textOf(element), lineage)];
    if (name === "sym") {
      const symbol = String.fromCharCode(Number.parseInt(attributes[":char"] ?? "20", 16));
      return [styled(inFont(symbol, attributes[":font"]), lineage)];
    }
    const text = ownText(element, document);
    return text === undefined ? spansOf(element, lineage, document) : [{ text }];
  });
}

function styled(text: string, lineage: Lineage): Span {
  const property = (name: string): Element | undefined => inherited(lineage, "rPr", name);
  const shift = value(property("vertAlign"));
  return {
    text: inFont(text, property("rFonts")?.attributes[":ascii"]),
    struck: isSet(property("strike")) || isSet(property("dstrike")),
    shift: shift === "superscript" ? "super" : shift === "subscript" ? "sub" : undefined,
  };
}

/** What stands in the text for an element that is not read run by run. */
function ownText(element: Element, document: Document): string | undefined {
  const { name, attributes } = element;
  if (name === "oMath") return officeMath(element);
  if (name === "oMathPara") return `\n${elementsOf(element, "oMath").map(officeMath).join("\n")}\n`;
  if (name === "checkBox") return tick(isSet(child(element, "checked") ?? child(element, "default")));
  if (name === "ddList") return value(elementsOf(element, "listEntry")[Number(value(element, "result") ?? 0)]);
  if (name === "sdt" && child(element, "sdtPr", "checkbox"))
    return tick(isSet(child(element, "sdtPr", "checkbox", "checked")));
  if (name === "txbxContent") {
    document.boxes.push(element);
    return "";
  }
  const key = name + attributes[":id"];
  const note = document.notes.get(key);
  if (!note) return CHARACTERS.get(name);
  document.notes.delete(key);
  if (note.name !== "comment") return document.writer.footnote(textIn(note, document));
  document.writer.comment(textIn(note, document), note.attributes[":author"]);
  return "";
}

function readParagraph(
  paragraph: Element,
  document: Document,
): { words: string; lineage: Lineage; depth?: number; marker?: string } {
  const style = value(paragraph, "pPr", "pStyle");
  const lineage = withStyles(paragraph, style, document);
  const words = markedText(spansOf(paragraph, lineage.slice(1), document));
  const numbering = (name: string): string | undefined => value(inherited(lineage, "pPr", "numPr", name));
  const list = numbering("numId") ?? "0";
  const isRemoved = findAll(child(paragraph, "pPr", "rPr"), ({ name }) => name === "del" || name === "moveFrom");
  if (list === "0" || (isRemoved.length > 0 && words.trim() === "")) return { words, lineage };
  return { words, lineage, ...document.numbering.next(list, numbering("ilvl"), style) };
}

function writeParagraph(paragraph: Element, document: Document): void {
  const { writer } = document;
  const { words, lineage, depth = 0, marker } = readParagraph(paragraph, document);
  const style = (value(lineage[1], "name") ?? value(paragraph, "pPr", "pStyle") ?? "").toLowerCase();
  const outline = value(inherited(lineage, "pPr", "outlineLvl")) ?? 9;
  const rank = style === "title" ? 1 : Number(/^heading ?(\d)$/.exec(style)?.[1] ?? Number(outline) + 1);
  if (words.trim() === "" || /^toc ?\d$/.test(style)) return;
  if (style === "title") document.title ??= words;
  if (rank >= 1 && rank <= 9) writer.heading(rank, marker && marker !== "-" ? `${marker} ${words}` : words);
  else if (marker === undefined) writer.paragraph(words);
  else writer.item(depth, marker, words);
}
