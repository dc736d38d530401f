/** Word, as it reads with all tracked changes accepted. */
import type { Extracted, ExtractOptions } from "../extracted.ts";
import { Archive } from "../support/archive.ts";
import { child, type Element, elementsOf, findAll, textOf } from "../support/tree.ts";
import { Writer } from "../support/writer.ts";
import { contentOf, mainPart } from "./package.ts";

type Document = {
  writer: Writer;
  styles: Map<string | undefined, Element>;
  /** Whether each level of each list is numbered, by `list/level`. */
  numbered: Set<string>;
  counters: Map<string, number[]>;
  /** Footnotes, endnotes and comments, by kind and id. */
  notes: Map<string, Element>;
  notesSeen: number;
  title?: string;
};

/** What a paragraph holds besides its own words, to be written after it. */
type Asides = { notes: { label: string; note: Element }[]; boxes: Element[] };

const REMOVED = new Set(["del", "moveFrom", "pPr", "rPr", "instrText", "rt"]);
const CHARACTERS: Record<string, string> = { tab: " ", ptab: " ", br: "\n", cr: "\n", noBreakHyphen: "-" };
const NOTE_KINDS = ["footnote", "endnote", "comment"];

const value = (element: Element | undefined): string | undefined => element?.attributes[":val"];

export async function read(bytes: Uint8Array, { limits }: ExtractOptions): Promise<Extracted> {
  const archive = new Archive(bytes, limits);
  const { tree, relations } = await mainPart(archive, "word/document.xml");
  const part = (type: string): Promise<Element | undefined> => archive.xml(relations.byType(type)[0]);
  const document: Document = {
    writer: new Writer(limits),
    styles: new Map(findAll(await part("styles"), "style").map((style) => [style.attributes[":styleId"], style])),
    numbered: numberedLevels(await part("numbering")),
    counters: new Map(),
    notes: new Map(),
    notesSeen: 0,
  };
  for (const kind of NOTE_KINDS) {
    for (const note of findAll(await part(`${kind}s`), kind))
      document.notes.set(`${kind}Reference${note.attributes[":id"]}`, note);
  }
  const body = child(tree, "document", "body");
  if (!body) throw new Error("it has no body");
  writeBlocks(body, document);
  // A heading further down is "Introduction", which names a report worse than its file does.
  const written = document.writer.finish();
  return { ...written, title: document.title ?? (written.text.startsWith("# ") ? written.title : "") };
}

function numberedLevels(numbering: Element | undefined): Set<string> {
  const kinds = new Map(findAll(numbering, "abstractNum").map((kind) => [kind.attributes[":abstractNumId"], kind]));
  const keys = findAll(numbering, "num").flatMap((list) =>
    elementsOf(kinds.get(value(child(list, "abstractNumId"))), "lvl")
      .filter((level) => !["bullet", "none"].includes(value(child(level, "numFmt")) ?? "none"))
      .map((level) => `${list.attributes[":numId"]}/${level.attributes[":ilvl"]}`),
  );
  return new Set(keys);
}

function writeBlocks(parent: Element, document: Document): void {
  for (const element of contentOf(parent)) {
    if (REMOVED.has(element.name)) continue;
    const asides: Asides = { notes: [], boxes: [] };
    if (element.name === "p") writeParagraph(element, wordsOf(element, document, asides), document);
    else if (element.name === "tbl") writeTable(element, document, asides);
    else writeBlocks(element, document);
    for (const box of asides.boxes) writeBlocks(box, document);
    for (const { label, note } of asides.notes)
      document.writer.paragraph(`${label}: ${wordsOf(note, document, asides)}`);
  }
}

function writeTable(table: Element, document: Document, asides: Asides): void {
  const rows = findAll(table, "tr")
    .filter((row) => !child(row, "trPr", "del"))
    .map((row) => findAll(row, "tc"));
  // A table of one column is a frame around ordinary text.
  if (rows.every((cells) => cells.length < 2)) for (const cell of rows.flat()) writeBlocks(cell, document);
  else document.writer.table(rows.map((cells) => cells.map((cell) => wordsOf(cell, document, asides))));
}

function wordsOf(parent: Element, document: Document, asides: Asides): string {
  const pieces = contentOf(parent).map((element) => {
    const { name, attributes } = element;
    if (REMOVED.has(name)) return "";
    if (name === "t") return textOf(element);
    if (name === "txbxContent") asides.boxes.push(element);
    if (name === "txbxContent" || Object.hasOwn(CHARACTERS, name)) return CHARACTERS[name] ?? "";
    const key = name + attributes[":id"];
    const note = document.notes.get(key);
    if (!note) return wordsOf(element, document, asides) + (name === "p" ? "\n" : "");
    document.notes.delete(key);
    const label = name === "commentReference" ? "Comment" : `[^${++document.notesSeen}]`;
    asides.notes.push({ label, note });
    return name === "commentReference" ? "" : label;
  });
  return pieces.join("");
}

/** A paragraph's own properties, then those of its style and of the styles that this is based on. */
function lineageOf(paragraph: Element, { styles }: Document): Element[] {
  const lineage = [paragraph];
  let style = styles.get(value(child(paragraph, "pPr", "pStyle")));
  for (; style && !lineage.includes(style); style = styles.get(value(child(style, "basedOn")))) lineage.push(style);
  return lineage;
}

function writeParagraph(paragraph: Element, words: string, document: Document): void {
  const { writer } = document;
  const lineage = lineageOf(paragraph, document);
  const property = (...path: string[]): string | undefined =>
    lineage.map((each) => value(child(each, "pPr", ...path))).find(Boolean);
  const style = (value(child(lineage[1], "name")) ?? property("pStyle") ?? "").toLowerCase();
  const depth = Number(/^heading ?(\d)$/.exec(style)?.[1] ?? Number(property("outlineLvl") ?? 9) + 1);
  const list = property("numPr", "numId") ?? "0";
  if (words.trim() === "" || /^toc ?\d$/.test(style)) return;
  if (style === "title") document.title ??= words;
  if (style === "title" || depth <= 9) writer.heading(style === "title" ? 1 : depth, words);
  else if (list === "0") writer.paragraph(words);
  else {
    const level = Math.min(8, Math.abs(Number.parseInt(property("numPr", "ilvl") ?? "0", 10) || 0));
    const counts = (document.counters.get(list) ?? []).slice(0, level + 1);
    counts[level] = (counts[level] ?? 0) + 1;
    document.counters.set(list, counts);
    writer.item(level, document.numbered.has(`${list}/${level}`) ? `${counts[level]}.` : "-", words);
  }
}
