/**
 * What every parser hands its document to: headings, marked text, list items, tables and notes. It writes them out as
 * Markdown, and records their blocks on the way, so that no text is mistaken for structure.
 */

import type { Block, BlockText, NewBlock } from "../../document/blocks.ts";
import { BlockList, moveBlock, titleHeading } from "../../document/blocks.ts";
import { speakerOf } from "../../document/inline.ts";
import { parseBlocks } from "../../document/markdown.ts";
import type { Range } from "../../document/ranges.ts";
import { linesOf } from "../../document/ranges.ts";
import { readTask } from "../../document/tasks.ts";
import { cleanText } from "../decode.ts";
import type { Extracted } from "../extracted.ts";
import { checkTextSize, type Limits, pastLimit } from "../unreadable.ts";
import { type Cell, filledColumns, layOut, type Row } from "./grid.ts";
import { findHeader, type Header } from "./header.ts";
import { collapse } from "./marks.ts";
import type { DescribedRow } from "./rows.ts";
import { describeSheet, describeTable, rowBlock } from "./rows.ts";

/** About a passage. The rows of a longer table each carry the names of their columns. */
const SMALL_TABLE = 800;

export class Writer {
  private text = "";
  private readonly list = new BlockList();
  /** The last item at each depth of the list that is being written. */
  private items: Block[] = [];
  private readonly pages: number[] = [];
  private lastKind = "";
  private readonly notes: string[] = [];
  private footnotes = 0;
  /** Headings go this much deeper, inside a message or a note that has a heading of its own. */
  private base = 0;

  /** A line that opens with a tick is a task, even outside a list. In most formats it is a box of a form. */
  ticksAreTasks = false;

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
    this.list.add({ kind: "heading", start: this.text.length, end: this.text.length, level: 0, name: "" });
  }

  /** How much has been written. */
  get length(): number {
    return this.text.length;
  }

  /** Begins one of the messages, conversations or notes of a file. */
  entry(title: string, day?: string | null, tags: string[] = []): void {
    this.base = 0;
    this.heading(1, [collapse(title).slice(0, 150) || "Untitled", day].filter(Boolean).join(" · "));
    Object.assign(this.list.heading!, day && { date: day }, tags.length > 0 && { tags });
    this.base = 1;
  }

  heading(rank: number, written: string): void {
    const [level, name] = [this.base + rank, collapse(written)];
    if (!name) return;
    const range = this.add(`${"#".repeat(Math.min(level, 6))} ${name}`);
    this.list.add({ kind: "heading", ...range, textStart: range.end - name.length, level, name });
  }

  /** Line ends within it are kept, and with them the lists and speakers that were typed by hand. */
  paragraph(written: string): void {
    const text = lines(written).join("\n");
    const { start } = this.add(text);
    const known = this.ticksAreTasks ? linesOf(text).filter((line) => /^\[[ x]\] ./.test(line.text)) : [];
    const ticked = known.map(({ start, end }): NewBlock => ({ kind: "item", start, end, marker: "-" }));
    const blocks = parseBlocks(text, ticked, { isPlain: true });
    for (const item of ticked) readTask(item as Block, text, false);
    for (const block of blocks) this.list.add(moveBlock(block, start));
  }

  item(depth: number, marker: string, text: string): void {
    const indent = "  ".repeat(Math.min(depth, 8));
    const words = `${marker && `${marker} `}${lines(text).join(`\n${indent}  `)}`;
    if (lines(text).length === 0) return;
    const parent = this.lastKind === "item" ? this.items.slice(0, depth).findLast(Boolean) : undefined;
    const [bullet = ""] = marker.split(" [");
    const range = { start: 0, end: words.length, textStart: bullet ? bullet.length + 1 : 0, textEnd: words.length };
    const item: Block = { kind: "item", ...range, parent: parent ?? null, marker: /\w/.test(bullet) ? bullet : "-" };
    readTask(item, words, false);
    item.speaker = speakerOf(words.slice(item.textStart));
    this.items = this.lastKind === "item" ? this.items.slice(0, depth) : [];
    this.items[depth] = this.list.add(moveBlock(item, this.add(indent + words, "item").start + indent.length));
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
    if (!code) return;
    const { start, end } = this.add(`${fence}${language}\n${code}\n${fence}`);
    const textEnd = end - fence.length - 1;
    this.list.add({ kind: "code", start, end, textStart: textEnd - code.length, textEnd, keep: "together" });
  }

  /** One line that belongs together. */
  row(row: Omit<DescribedRow, "at">, more?: Partial<Block>): void {
    if (row.text) this.list.add({ ...rowBlock(row, this.add(row.text, "row")), ...more });
  }

  table(cells: Cell[][]): void {
    const rows = layOut(cells).filter((row) => row.cells.some(Boolean));
    this.grid(rows, findHeader(rows));
  }

  /** A table without empty rows, whose header is settled. */
  grid(rows: Row[], header: Header | "pairs" | undefined): void {
    this.lastKind = "";
    const size = rows.reduce((sum, { cells }) => cells.reduce((all, cell) => all + cell.length + 3, sum), 0);
    if (header === undefined) for (const row of rows) this.row({ text: piped(row) }, { isDelimited: true });
    else if (header === "pairs" || header.start < 0 || size > SMALL_TABLE)
      for (const row of describeTable(rows, header)) this.row(row);
    else {
      const { start, end, names } = header;
      for (const { text } of describeTable(rows.slice(0, start), undefined)) this.paragraph(text);
      const text = `${piped({ cells: names })}\n|${"---|".repeat(names.length)}`;
      this.row({ text, columns: names, isHeader: true }, { isDelimited: true });
      for (const row of rows.slice(end))
        this.row({ text: piped(row, names.length), columns: names }, { isDelimited: true, keep: "with-previous" });
    }
    this.lastKind = "";
  }

  /** A spreadsheet's rows, with holes where it has none. */
  sheet(name: string, rows: Row[], isHidden = false): void {
    if (rows.some(({ cells }) => cells.some(Boolean))) this.heading(1, isHidden ? `${name} (hidden sheet)` : name);
    for (const row of describeSheet(rows)) this.row(row);
    this.flushNotes();
  }

  markdown(written: string): void {
    const text = cleanText(written).trim();
    this.include({ text, blocks: parseBlocks(text) });
  }

  /** Another document, such as an attachment, under a heading of its own where it has a `name`. */
  include({ text, blocks }: BlockText, name = ""): void {
    this.heading(1, name);
    const { start } = this.add(text);
    const base = this.base + (name ? 1 : 0);
    for (const block of blocks.filter(({ level }) => level !== 0)) {
      if (block.level) block.level += base;
      this.list.add(moveBlock(block, start));
    }
  }

  /** The title is that of the headings, unless `facts` has one. */
  finish(facts: Partial<Extracted> = {}): Extracted {
    this.flushNotes();
    const structure = { blocks: this.list.blocks, pages: this.pages.length > 0 ? this.pages : undefined };
    const title = facts.title ?? titleHeading(this.text, structure);
    return { ...facts, ...structure, title, text: this.text.toWellFormed(), hasLines: false };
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
