/** Writes a document out as Markdown, and notes its outline on the way, so that no text is mistaken for structure. */
import { type Heading, type Range, titleHeading } from "../../chunk/outline.ts";
import { cleanText } from "../../text/decode.ts";
import { markdownOutline } from "../../text/markdown-outline.ts";
import { checkTextSize, type Limits, pastLimit } from "../../unreadable.ts";
import type { Extracted } from "../extracted.ts";

export function collapse(text: string): string {
  return text
    .replaceAll("\u00ad", "")
    .replace(/[\s\0]+/g, " ")
    .trim();
}

export class Writer {
  private text = "";
  private readonly headings: Heading[] = [];
  private readonly solid: Range[] = [];
  private readonly pages: number[] = [];
  private lastKind = "";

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

  heading(depth: number, written: string): void {
    const text = collapse(written);
    if (text) this.headings.push({ ...this.add(`${"#".repeat(Math.min(depth, 6))} ${text}`), depth, text });
  }

  /** Line ends within it are kept. */
  paragraph(text: string): void {
    this.add(lines(text).join("\n"));
  }

  item(depth: number, marker: string, text: string): void {
    const indent = "  ".repeat(Math.min(depth, 8));
    const content = lines(text).join(`\n${indent}  `);
    if (content) this.add(`${indent}${marker} ${content}`, "item");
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

  table(rows: string[][]): void {
    this.lastKind = "";
    const filled = rows.map((cells) => cells.map(collapse)).filter((cells) => cells.some(Boolean));
    for (const [index, cells] of filled.entries()) {
      this.row(`| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`);
      if (index === 0 && filled.length > 1) this.row(`|${"---|".repeat(cells.length)}`);
    }
  }

  markdown(written: string): void {
    const text = cleanText(written).trim();
    const { start } = this.add(text);
    const moved = <T extends Range>(range: T): T => ({ ...range, start: start + range.start, end: start + range.end });
    const { headings, solid } = markdownOutline(text);
    for (const heading of headings) this.headings.push(moved(heading));
    for (const range of solid) this.solid.push(moved(range));
  }

  /** The title is that of the headings, unless `facts` has one. */
  finish(facts: Partial<Extracted> = {}): Extracted {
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
