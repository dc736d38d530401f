/** RTF and old Word files are a flow of text in which marks end each paragraph, cell and row. */
import { type Cell, spanByEdges } from "../model/grid.ts";
import { markedText, type Span } from "../model/marks.ts";
import type { Writer } from "../model/writer.ts";

/** `rank` is that of a heading, from 1, and `depth` that of a list item, from 0. */
export type ParagraphShape = { inTable?: boolean; rank?: number; marker?: string; depth?: number };
export type CellShape = { edge: number; joins?: Cell["joins"] };

export class Flow {
  private readonly spans: Span[] = [];
  private isAllBold = true;
  private readonly lines: string[] = [];
  private readonly cells: Cell[] = [];
  private readonly rows: Cell[][] = [];

  constructor(private readonly writer: Writer) {}

  add(span: Span, isBold = false): void {
    this.spans.push(span);
    if (!isBold && span.text.trim() !== "") this.isAllBold = false;
  }

  endParagraph({ inTable, rank, marker, depth = 0 }: ParagraphShape): void {
    const words = markedText(this.spans.splice(0));
    const numbered = marker && marker !== "-" && words.trim() ? `${marker} ${words}` : words;
    if (inTable) {
      this.lines.push(numbered);
      return;
    }
    this.endTable();
    if (rank) this.writer.heading(rank, numbered);
    else if (marker) this.writer.item(depth, marker, words);
    else this.writer.paragraph(words);
    this.writer.flushNotes();
    this.isAllBold = true;
  }

  endCell(shape: ParagraphShape): void {
    this.endParagraph({ ...shape, inTable: true });
    this.cells.push({ text: this.lines.splice(0).join("\n"), emphasis: this.isAllBold ? "bold" : undefined });
    this.isAllBold = true;
  }

  endRow(shapes: CellShape[], isHeader: boolean): void {
    const cells = this.cells.splice(0);
    this.rows.push(
      cells.map((cell, at) => ({ ...cell, ...shapes[at], emphasis: isHeader ? "header" : cell.emphasis })),
    );
  }

  private endTable(): void {
    if (this.cells.length > 0) this.endRow([], false);
    const rows = this.rows.splice(0);
    if (rows.some(({ length }) => length > 1)) this.writer.table(spanByEdges(rows));
    else for (const { text } of rows.flat()) this.writer.paragraph(text);
    this.writer.paragraph(this.lines.splice(0).join("\n"));
  }
}
