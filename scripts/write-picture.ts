/** Records docs/session.svg: the built binary on examples/, in a pseudo-terminal. `bun scripts/write-picture.ts`. */
import { cpSync } from "node:fs";
import { dirname, join } from "node:path";
import type { IBufferCell, Terminal } from "@xterm/headless";
import { BINARY, ROOT, sandbox } from "../test/support/sandbox.ts";
import { inTerminal, KEYS } from "../test/support/terminal.ts";

const COLUMNS = 96;
const CELL = { width: 8.4, height: 19 };
const MARGIN = 20;
const INK = "#d8dee9";
const COLOURS = [INK, "#f0787e", "#98c379", "#e5c07b", "#61afef", "#d291e4", "#56c8d8"];

/** Neighbouring cells that look alike. A word is placed on its own, so that any font keeps the columns. */
type Run = { column: number; text: string; look: string };

function lookOf(cell: IBufferCell): string {
  const fill = `fill="${(cell.isFgPalette() && COLOURS[cell.getFgColor()]) || INK}"`;
  return `${fill}${cell.isBold() ? ' font-weight="bold"' : ""}${cell.isDim() ? ' opacity=".6"' : ""}`;
}

function runsOf({ buffer }: Terminal, row: number): Run[] {
  const runs: Run[] = [];
  for (let column = 0; column < COLUMNS; column++) {
    const cell = buffer.active.getLine(row)!.getCell(column)!;
    const [text, look, last] = [cell.getChars().trim(), lookOf(cell), runs.at(-1)];
    if (last?.look === look && last.column + last.text.length === column) last.text += text;
    else if (text) runs.push({ column, text, look });
  }
  return runs;
}

function draw({ column, text, look }: Run, row: number): string {
  const [x, y] = [(MARGIN + column * CELL.width).toFixed(1), MARGIN + row * CELL.height];
  const width = (text.length * CELL.width).toFixed(1);
  // Fonts leave gaps between block characters, so score bars are drawn.
  if (/^[█░]+$/.test(text)) {
    const paint = text.startsWith("█") ? look : `fill="${INK}" opacity=".15"`;
    return `<rect x="${x}" y="${y + 4}" width="${width}" height="11" ${paint}/>`;
  }
  return `<text x="${x}" y="${y + 14}" textLength="${width}" ${look}>${Bun.escapeHTML(text)}</text>`;
}

function toSvg(emulator: Terminal, rows: number): string {
  const [width, height] = [Math.round(COLUMNS * CELL.width) + 2 * MARGIN, rows * CELL.height + 2 * MARGIN];
  const lines = Array.from({ length: rows }, (_, row) => runsOf(emulator, row).map((run) => draw(run, row)));
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="ui-monospace, Menlo, 'DejaVu Sans Mono', Consolas, monospace" font-size="14">`,
    "<title>A search and a chat with brain, in a terminal</title>",
    '<rect width="100%" height="100%" rx="10" fill="#1e222a"/>',
    ...lines.map((line) => line.join("")).filter(Boolean),
    "</svg>\n",
  ].join("\n");
}

await using box = sandbox({}, { PATH: `${dirname(BINARY)}:/usr/bin:/bin`, PS1: "$ ", BRAIN_TERMINAL_LOGO: "off" });
cpSync(join(ROOT, "examples"), box.notes, { recursive: true });
await box.run(["add", "notes"]);
await using screen = inTerminal(box, [], { program: "/bin/sh", columns: COLUMNS, rows: 60 });
for (const [prompt, keys] of [
  [/\$$/, `brain search -n 2 where are refresh tokens stored${KEYS.enter}`],
  [/\n\$$/, `brain chat${KEYS.enter}`],
  [/\n❯$/, `What did the team decide about authentication?${KEYS.enter}`],
  [/Sources.*\n❯$/s, "/c"],
] as const) {
  await screen.waitFor(prompt);
  screen.type(keys);
}
await screen.waitFor(/❯ \/c\n.*collections/);
await Bun.write(join(ROOT, "docs/session.svg"), toSvg(screen.emulator, screen.text().split("\n").length));
