/**
 * What every reader hands its document to: headings, marked text, list items, tables and notes. It writes them out as
 * Markdown, and records the outline on the way, so that no text is mistaken for structure.
 */

import { markdownOutline } from "../../document/markdown-outline.ts";
import { type Heading, type Range, titleHeading } from "../../document/outline.ts";
import { cleanText } from "../decode.ts";
import type { Extracted } from "../extracted.ts";
import { checkTextSize, type Limits, pastLimit } from "../unreadable.ts";
import { type Cell, filledColumns, layOut, type Row } from "./grid.ts";
import { findHeader, type Header } from "./header.ts";
import { collapse } from "./marks.ts";
import { describeSheet, describeTable } from "./rows.ts";

/** About a passage. The rows of a longer table each carry the names of their columns. */
const SMALL_TABLE = 800;

export class Writer {
  private text = "";
  private readonly headings: Heading[] = [];
  private readonly solid: Range[] = [];
  private readonly pages: number[] = [];
  private lastKind = "";
  private readonly notes: string[] = [];
  private footnotes = 0;
  /** Headings go this much deeper, inside a message or a note that has a heading of its own. */
  private base = 0;

  constructor(readonly limits: Limits) {}

  /** Begins a page, slide or sheet. */
  page(): void {
    if (this.pages.length >= this.limits["limits.pages"])
      throw pastLimit("has more pages", "limits.pages", this.limits);
    this.pages.push(this.text.length);
    this.lastKind = "";
  }

  /** What follows is under no heading. */
  closeHeadings(): void {
    this.headings.push({ start: this.text.length, end: this.text.length, depth: 0, text: "" });
  }

  /** How much has been written. */
  get length(): number {
    return this.text.length;
  }

  /** Begins one of the messages, conversations or notes of a file. The day in its heading dates its passages. */
  entry(title: string, day?: string | null): void {
    this.base = 0;
    this.heading(1, [collapse(title).slice(0, 150) || "Untitled", day].filter(Boolean).join(" · "));
    this.base = 1;
  }

  heading(level: number, written: string): void {
    const [depth, text] = [this.base + level, collapse(written)];
    if (text) this.headings.push({ ...this.add(`${"#".repeat(Math.min(depth, 6))} ${text}`), depth, text });
  }

  /** Line ends within it are kept. */
  paragraph(text: string): void {
    this.add(lines(text).join("\n"));
  }

  item(depth: number, marker: string, text: string): void {
    const indent = "  ".repeat(Math.min(depth, 8));
    const content = lines(text).join(`\n${indent}  `);
    if (content) this.add(`${indent}${marker && `${marker} `}${content}`, "item");
  }

  /** Returns the mark to put in the text. The note itself waits for `flushNotes`. */
  footnote(text: string): string {
    const mark = `[^${++this.footnotes}]`;
    this.notes.push(`${mark}: ${text.trim()}`);
    return mark;
  }

  /** `subject` is what it is attached to. It waits for `flushNotes`. */
  comment(text: string, author = "", subject = ""): void {
    const label = ["Comment", author.trim() && `by ${author}`, subject && `on ${subject}`].filter(Boolean).join(" ");
    if (text.trim()) this.notes.push(`${collapse(label)}: ${text.trim()}`);
  }

  /** Writes the footnotes and comments of what was written last. */
  flushNotes(): void {
    for (const note of this.notes.splice(0)) this.paragraph(note);
  }

  code(written: string, language = ""): void {
    const code = cleanText(written).replace(/^\n+/, "").trimEnd();
    const fence = code.includes("```") ? "~~~~" : "```";
    if (code) this.solid.push(this.add(`${fence}${language}\n${code}\n${fence}`));
  }

  /** One line that belongs together. */
  row(text: string): void {
    if (text) this.solid.push(this.add(text, "row"));
  }

  table(cells: Cell[][]): void {
    const rows = layOut(cells).filter((row) => row.cells.some(Boolean));
    this.grid(rows, findHeader(rows));
  }

  /** A table without empty rows, whose header is settled. */
  grid(rows: Row[], header: Header | "pairs" | undefined): void {
    this.lastKind = "";
    const size = rows.reduce((sum, { cells }) => cells.reduce((all, cell) => all + cell.length + 3, sum), 0);
    if (header === undefined) for (const row of rows) this.row(piped(row));
    else if (header === "pairs" || header.start < 0 || size > SMALL_TABLE)
      for (const text of describeTable(rows, header)) this.row(text);
    else {
      const { start, end, names } = header;
      for (const text of describeTable(rows.slice(0, start), undefined)) this.paragraph(text);
      const body = rows.slice(end).map((row) => piped(row, names.length));
      this.row([piped({ cells: names }), `|${"---|".repeat(names.length)}`, ...body].join("\n"));
    }
    this.lastKind = "";
  }

  /** A spreadsheet's rows, with holes where it has none. */
  sheet(name: string, rows: Row[]): void {
    if (rows.some(({ cells }) => cells.some(Boolean))) this.heading(1, name);
    for (const { text } of describeSheet(rows)) this.row(text);
    this.flushNotes();
  }

  markdown(written: string): void {
    const text = cleanText(written).trim();
    this.include({ text, outline: markdownOutline(text) });
  }

  /** Another document, such as an attachment, under a heading of its own where it has a `name`. */
  include({ text, outline }: Pick<Extracted, "text" | "outline">, name = ""): void {
    this.heading(1, name);
    const { start } = this.add(text);
    const moved = <T extends Range>(range: T): T => ({ ...range, start: start + range.start, end: start + range.end });
    const base = this.base + (name ? 1 : 0);
    for (const heading of outline.headings)
      if (heading.depth > 0) this.headings.push({ ...moved(heading), depth: base + heading.depth });
    for (const range of outline.solid) this.solid.push(moved(range));
  }

  /** The title is that of the headings, unless `facts` has one. */
  finish(facts: Partial<Extracted> = {}): Extracted {
    this.flushNotes();
    const { headings, solid } = this;
    const outline = { headings, solid, pages: this.pages.length > 0 ? this.pages : undefined };
    const title = facts.title ?? titleHeading(this.text, outline);
    return { ...facts, title, text: this.text.toWellFormed(), hasLines: false, outline };
  }

  /** Items and rows follow their like on the next line; all else is set apart by an empty one. */
  private add(text: string, kind = ""): Range {
    if (text && this.text) this.text += kind && kind === this.lastKind ? "\n" : "\n\n";
    if (text) this.lastKind = kind;
    const start = this.text.length;
    checkTextSize(start + text.length, this.limits);
    this.text += text;
    return { start, end: this.text.length };
  }
}

function lines(text: string): string[] {
  return text.split("\n").map(collapse).filter(Boolean);
}

/** A row of a Markdown table, with its empty cells. One cell that spans the row is given once. */
function piped(row: Row, width = 0): string {
  const filled = filledColumns(row);
  const cells = Array.from({ length: Math.max(width, row.cells.length) }, (_, column) =>
    filled.length === 1 && column !== filled[0] ? "" : (row.cells[column] ?? "").replaceAll("|", "\\|"),
  );
  return `| ${cells.join(" | ")} |`;
}
