/** The last rows on the screen, redrawn in place while they still change. Finished rows scroll away above them. */
import { setUnfinished, stage } from "./screen.ts";
import { columns, type Output, screenRows, writeAll } from "./streams.ts";

export type Cursor = { row: number; column: number };

export class LiveRows {
  private shown: string[] = [];
  private cursor: Cursor = { row: 0, column: 0 };

  constructor(private readonly stream: Output) {}

  /**
   * Prints `finished` for good and shows `rows` below it. Each row must be narrower than the terminal. The cursor goes
   * to `cursor`, or after the last row.
   */
  update(finished: string[], rows: string[], cursor?: Cursor): void {
    const wanted = cursor ?? { row: Math.max(0, rows.length - 1), column: Bun.stringWidth(rows.at(-1) ?? "") };
    // The cursor cannot go back above the top of the screen, so of very many rows only those around it are shown.
    const room = Math.max(1, screenRows(this.stream) - 1);
    const first = Math.max(0, wanted.row + 1 - room);
    const visible = rows.slice(first, first + room);
    const all = [...finished, ...(visible.length > 0 ? visible : [""])];
    let same = 0;
    while (same < Math.min(this.cursor.row, all.length - 1) && all[same] === this.shown[same]) same++;
    const up = (count: number): string => (count > 0 ? `\x1b[${count}A` : "");
    const erase = `\r${up(this.heightAboveCursor(same))}\x1b[J`;
    const place = cursor ? `\r${up(visible.length - 1 - (cursor.row - first))}${right(cursor.column)}` : "";
    stage(null);
    writeAll(this.stream, erase + all.slice(same).join("\n") + place);
    this.shown = visible;
    this.cursor = { row: wanted.row - first, column: wanted.column };
    setUnfinished(visible.length > 0 ? this : null);
  }

  clear(): void {
    this.update([], []);
  }

  /** A terminal that was made narrower has folded the rows that no longer fit. */
  private heightAboveCursor(from: number): number {
    const width = columns(this.stream);
    const heights = this.shown.slice(from, this.cursor.row).map((row) => Math.ceil(Bun.stringWidth(row) / width) || 1);
    return heights.reduce((sum, height) => sum + height, Math.floor(this.cursor.column / width));
  }
}

function right(count: number): string {
  return count > 0 ? `\x1b[${count}C` : "";
}
