/** The last rows on the screen, redrawn in place while they still change. Finished rows scroll away above them. */
import { setUnfinished, stage } from "./screen.ts";
import { columns, type Output, screenRows, writeAll } from "./streams.ts";

export type Cursor = { row: number; column: number };

export class LiveRows {
  private shown: string[] = [];
  private cursor: Cursor = { row: 0, column: 0 };

  constructor(private readonly stream: Output) {}

  /**
   * Prints `finished` for good and shows `rows` below it. Each row must be narrower than the terminal. Without a
   * `cursor`, it waits on an empty row below them, where an echoed ^C or a resize does no harm.
   */
  update(finished: string[], rows: string[], cursor?: Cursor): void {
    const { row, column } = cursor ?? { row: rows.length, column: 0 };
    // The cursor cannot go back above the top of the screen, so of very many rows only those around it are shown.
    const room = Math.max(1, screenRows(this.stream) - 1);
    const first = Math.max(0, row + 1 - room);
    const visible = (cursor ? rows : [...rows, ""]).slice(first, first + room);
    const all = [...finished, ...visible];
    let same = 0;
    while (same < Math.min(this.cursor.row, all.length - 1) && all[same] === this.shown[same]) same++;
    const erase = `\r${move(this.heightAboveCursor(same), "A")}\x1b[J`;
    const place = `\r${move(visible.length - 1 - (row - first), "A")}${move(column, "C")}`;
    stage(null);
    writeAll(this.stream, erase + all.slice(same).join("\n") + place);
    this.shown = visible;
    this.cursor = { row: row - first, column };
    setUnfinished(rows.length > 0 ? this : null);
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

/** Moves the cursor up (A) or to the right (C). A count of 0 would be taken for 1. */
function move(count: number, direction: "A" | "C"): string {
  return count > 0 ? `\x1b[${count}${direction}` : "";
}
