/** `history browse`: a full-screen list of saved answers, and a reader for one of them. */

import { looselyFolded } from "../../language/fold.ts";
import type { ListedEntry, PastAnswers } from "../../service/past-answers.ts";
import { edit, lineOf } from "../chat/line.ts";
import { FULL_SCREEN, type Key, Keyboard } from "../keyboard.ts";
import { markdownRows } from "../markdown/show.ts";
import { columns, STDOUT, screenRows, writeAll } from "../streams.ts";
import { counted, formatCount, oneLine, pad, style, truncate } from "../text.ts";
import { entryLine, entryRows } from "./entries.ts";
import { fuzzyFilter } from "./fuzzy.ts";

type Filter = { on: "questions" | "answers"; text: string; typing: boolean };

/** The title above, and the line of keys below. */
const MARGIN_ROWS = 2;

const bodyRows = (): number => Math.max(1, screenRows(STDOUT) - MARGIN_ROWS);
const within = (value: number, max: number): number => Math.max(0, Math.min(value, max));

/** How far a key moves through a list or a text; 0 for any other key. */
function distance(key: string): number {
  const page = bodyRows();
  const far = Number.MAX_SAFE_INTEGER;
  const steps = { up: -1, k: -1, down: 1, j: 1, pageup: -page, b: -page, pagedown: page, " ": page };
  return { ...steps, home: -far, g: -far, end: far, G: far }[key] ?? 0;
}

class Browser {
  private entries: ListedEntry[] = [];
  private shown: ListedEntry[] = [];
  private selected = 0;
  private top = 0;
  private filter: Filter | null = null;
  /** The first row on screen of the entry being read; null in the list. */
  private scrolled: number | null = null;
  private confirming = false;
  /** Folded on first use, since most visits filter nothing. */
  private readonly searchable = { questions: new Map<ListedEntry, string>(), answers: new Map<ListedEntry, string>() };

  constructor(
    private readonly past: PastAnswers,
    private readonly maxWidth: number,
  ) {}

  /** Draws the first screen as soon as its entries are read, and then reads the rest. */
  async load(): Promise<void> {
    this.entries = this.shown = await this.past.answers(bodyRows());
    this.draw(style.bold("History"));
    this.entries = this.shown = await this.past.answers(Number.POSITIVE_INFINITY);
  }

  /** Returns false to leave. */
  async press(key: Key): Promise<boolean> {
    const name = key.text || key.name;
    if (key.name === "ctrl+c" || key.name === "closed") return false;
    if (key.name === "resize") return true;
    if (this.confirming) await this.confirm(name);
    else if (this.filter?.typing) this.type(key, this.filter);
    else if (name === "escape" || name === "q") return this.back(name);
    else if (name === "d") this.confirming = this.shown.length > 0;
    else if (this.scrolled !== null) this.scrolled += distance(name);
    else if (name === "/" || name === "f")
      this.narrow({ on: name === "/" ? "questions" : "answers", text: "", typing: true });
    else if (name === "return") this.read();
    else this.select(distance(name));
    return true;
  }

  private back(key: string): boolean {
    if (this.scrolled !== null) this.scrolled = null;
    else if (this.filter && key === "escape") this.narrow(null);
    else return false;
    return true;
  }

  private read(): void {
    if (this.shown.length > 0) this.scrolled = 0;
  }

  private select(step: number): void {
    this.selected = within(this.selected + step, this.shown.length - 1);
  }

  private type(key: Key, filter: Filter): void {
    if (key.name === "escape") this.narrow(null);
    else if (key.name === "return") {
      filter.typing = false;
      this.read();
    } else if (distance(key.name) !== 0) this.select(distance(key.name));
    else this.narrow({ ...filter, text: edit(lineOf(filter.text), key).text });
  }

  private narrow(filter: Filter | null): void {
    this.filter = filter;
    this.selected = 0;
    this.shown = filter?.text.trim() ? this.matching(filter) : this.entries;
  }

  private matching({ on, text }: Filter): ListedEntry[] {
    const cache = this.searchable[on];
    const textOf = (entry: ListedEntry): string => {
      if (!cache.has(entry)) cache.set(entry, looselyFolded(on === "questions" ? entry.question : entry.answer));
      return cache.get(entry)!;
    };
    if (on === "questions") return fuzzyFilter(this.entries, text, textOf);
    const words = looselyFolded(text).split(/\s+/);
    return this.entries.filter((entry) => words.every((word) => textOf(entry).includes(word)));
  }

  private async confirm(key: string): Promise<void> {
    this.confirming = false;
    if (key !== "y" && key !== "Y") return;
    const doomed = this.shown[this.selected]!;
    await this.past.removeAnswers([doomed]);
    this.entries = this.entries.filter((entry) => entry !== doomed);
    this.shown = this.shown.filter((entry) => entry !== doomed);
    for (const entry of this.entries) if (entry.id > doomed.id) entry.id--;
    this.scrolled = null;
    this.select(0);
  }

  private listRows(width: number): string[] {
    if (this.shown.length === 0) return [style.dim(this.filter ? "Nothing matches." : "The history is empty.")];
    this.top = Math.max(Math.min(this.top, this.selected), this.selected + 1 - bodyRows());
    const idWidth = String(this.entries.length).length;
    return this.shown.slice(this.top, this.top + bodyRows()).map((entry, row) => {
      const line = entryLine(entry, idWidth, width - 2);
      return this.top + row === this.selected ? style.inverse(pad(`› ${Bun.stripANSI(line)}`, width)) : `  ${line}`;
    });
  }

  private readerRows(scrolled: number, width: number): string[] {
    const entry = this.shown[this.selected]!;
    const rows = entryRows(entry, markdownRows(entry.answer, width), width);
    this.scrolled = within(scrolled, rows.length - bodyRows());
    return rows.slice(this.scrolled, this.scrolled + bodyRows());
  }

  private title(): string {
    const { filter, shown, entries } = this;
    if (this.scrolled !== null) return `${style.bold("History")} ${style.dim(oneLine(shown[this.selected]!.name))}`;
    if (!filter) return `${style.bold("History")} ${style.dim(counted(entries.length, "answer"))}`;
    const label = style.bold(filter.on === "questions" ? "Filter:" : "In answers:");
    const count = style.dim(`${formatCount(shown.length)} of ${formatCount(entries.length)}`);
    return `${label} ${oneLine(filter.text)}${filter.typing ? style.inverse(" ") : ""}  ${count}`;
  }

  private keys(width: number): string {
    if (this.confirming) return style.red(`Delete? y/n  ${oneLine(this.shown[this.selected]!.question)}`);
    if (this.scrolled !== null) return style.dim("↑↓ scroll · d delete · Esc back");
    if (this.filter?.typing) return style.dim("↑↓ choose · Enter read · Esc back");
    const all = `Enter read · / filter · f search answers · d delete · Esc ${this.filter ? "back" : "quit"}`;
    return style.dim(all.length <= width ? all : "⏎ read / filter f search d delete Esc");
  }

  draw(title = this.title()): void {
    const width = columns() - 1;
    const body =
      this.scrolled === null ? this.listRows(width) : this.readerRows(this.scrolled, Math.min(width, this.maxWidth));
    const rows = [title, ...body, ...Array(bodyRows() - body.length).fill(""), this.keys(width)];
    writeAll(STDOUT, `\x1b[H${rows.map((row) => `${truncate(row, width)}\x1b[K`).join("\n")}`);
  }
}

export async function browse(past: PastAnswers, maxWidth: number, signal: AbortSignal): Promise<void> {
  const browser = new Browser(past, maxWidth);
  using keyboard = new Keyboard(signal, FULL_SCREEN);
  await browser.load();
  for (let open = true; open; ) {
    if (!keyboard.hasMore) browser.draw();
    const key = await keyboard.next();
    if (key.name === "ctrl+z") keyboard.suspend();
    else open = await browser.press(key);
  }
}
