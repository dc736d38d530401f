/** The chat's prompt: one line being edited, earlier questions on Up and Down, and a menu of completions below. */
import type { Key, Keyboard } from "../keyboard.ts";
import { LiveRows } from "../live.ts";
import { columns, STDERR, screenRows, writeAll } from "../streams.ts";
import { errorStyle, pad, plain, truncate } from "../text.ts";
import { edit, insert, type Line, layOut, lineOf, moveVertically } from "./line.ts";

/** `text` is the whole line that choosing it gives. */
export type Suggestion = { text: string; label: string; about: string };

const LEAD = "❯ ";
const SECOND_INTERRUPT_MS = 2000;

function commonStart(texts: string[]): string {
  return texts.reduce((shared, text) => {
    let length = shared.length;
    while (!text.startsWith(shared.slice(0, length))) length--;
    return shared.slice(0, length);
  });
}

export class Prompt {
  private readonly rows = new LiveRows(STDERR);
  private line: Line = lineOf("");
  /** The place in `past` being shown, and what was typed before going back there. */
  private recalled: { at: number; draft: Line } | null = null;
  private selected: number | null = null;
  private interruptedAt: number | null = null;

  /** `past` contains earlier questions, oldest first. */
  constructor(
    private readonly keyboard: Keyboard,
    private readonly past: string[],
    private readonly suggest: (text: string) => Suggestion[],
  ) {}

  /** The next line, or null when the user leaves. */
  async read(): Promise<string | null> {
    for (;;) {
      if (!this.keyboard.hasMore) this.draw();
      const key = await this.keyboard.next();
      if (this.leaves(key)) {
        this.rows.clear();
        return null;
      }
      const text = key.name === "return" ? this.enter() : this.press(key);
      if (text) return text;
    }
  }

  /** Draws the menu again, when suggestions have come in late. */
  refresh(): void {
    if (this.line.text !== "") this.draw();
  }

  private leaves({ name }: Key): boolean {
    const empty = this.line.text === "";
    const again = this.interruptedAt !== null && performance.now() - this.interruptedAt < SECOND_INTERRUPT_MS;
    if (name !== "resize") this.interruptedAt = name === "ctrl+c" && empty ? performance.now() : null;
    return name === "closed" || (empty && (name === "ctrl+d" || (name === "ctrl+c" && again)));
  }

  private enter(): string | undefined {
    const { text, cursor } = this.line;
    if (text[cursor - 1] === "\\") return this.change(insert(edit(this.line, { name: "backspace", text: "" }), "\n"));
    const entered = (this.menu()[this.selected ?? -1]?.text ?? text).trim();
    if (entered === "") return this.change(lineOf(""));
    this.rows.update(this.textRows(lineOf(entered), errorStyle.bold).rows, []);
    if (this.past.at(-1) !== entered) this.past.push(entered);
    this.change(lineOf(""));
    return entered;
  }

  private press(key: Key): undefined {
    if (key.name === "up" || key.name === "ctrl+p") this.move(-1);
    else if (key.name === "down" || key.name === "ctrl+n") this.move(1);
    else if (key.name === "tab") this.complete();
    else if (key.name === "ctrl+c" || (key.name === "escape" && this.menu().length > 0)) this.change(lineOf(""));
    else if (key.name === "ctrl+l" || key.name === "ctrl+z") {
      this.rows.clear();
      if (key.name === "ctrl+z") this.keyboard.suspend();
      else writeAll(STDERR, "\x1b[H\x1b[2J");
    } else {
      const edited = edit(this.line, key);
      if (edited.text === this.line.text) this.line = edited;
      else this.change(edited);
    }
  }

  private change(line: Line): undefined {
    this.line = line;
    this.selected = null;
    this.recalled = null;
  }

  /** Up and Down move in the menu, else between the lines of the text, else through earlier questions. */
  private move(direction: -1 | 1): void {
    const choices = this.menu().length;
    if (choices > 0) {
      this.selected = ((this.selected ?? (direction < 0 ? 0 : -1)) + direction + choices) % choices;
      return;
    }
    this.line = moveVertically(this.line, direction) ?? this.recall(direction);
  }

  private recall(direction: -1 | 1): Line {
    const { at, draft } = this.recalled ?? { at: this.past.length, draft: this.line };
    const next = Math.max(0, at + direction);
    this.recalled = next < this.past.length ? { at: next, draft } : null;
    return this.recalled ? lineOf(plain(this.past[next]!)) : draft;
  }

  /** Tab completes as far as the choices agree, and then steps through them. */
  private complete(): void {
    const menu = this.menu();
    if (menu.length === 0) return;
    const chosen = menu.length === 1 ? menu[0] : menu[this.selected ?? -1];
    const text = chosen ? `${chosen.text} ` : commonStart(menu.map((each) => each.text));
    // A note's name need not begin with what was typed.
    if (chosen || (text.length > this.line.text.length && text.startsWith(this.line.text))) this.change(lineOf(text));
    else this.move(1);
  }

  private menu(): Suggestion[] {
    return this.recalled ? [] : this.suggest(this.line.text);
  }

  private textRows(line: Line, paint = (text: string): string => text): ReturnType<typeof layOut> {
    const { rows, cursor } = layOut(line, Math.max(2, columns(STDERR) - LEAD.length - 1));
    const lead = (index: number): string => (index === 0 ? errorStyle.cyan(LEAD) : " ".repeat(LEAD.length));
    return {
      rows: rows.map((row, index) => lead(index) + paint(row)),
      cursor: { row: cursor.row, column: cursor.column + LEAD.length },
    };
  }

  private menuRows(): string[] {
    if (this.interruptedAt !== null) return [errorStyle.dim("  Ctrl+C again to leave")];
    const menu = this.menu();
    const width = Math.max(...menu.map(({ label }) => Bun.stringWidth(label)));
    const rows = menu.map(({ label, about }, index) => {
      const lead = index === this.selected ? "› " : "  ";
      const paint = index === this.selected ? errorStyle.inverse : errorStyle.cyan;
      return `${lead}${pad(paint(label), width)}  ${errorStyle.dim(about)}`;
    });
    const room = Math.max(1, screenRows(STDERR) - 3);
    return rows.slice(Math.max(0, (this.selected ?? 0) + 1 - room)).slice(0, room);
  }

  private draw(): void {
    const { rows, cursor } = this.textRows(this.line);
    this.rows.update([], [...rows, ...this.menuRows().map((row) => truncate(row, columns(STDERR) - 1))], cursor);
  }
}
