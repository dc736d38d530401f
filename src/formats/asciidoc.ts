/** AsciiDoc, line for line: its headings, tables and marks are rewritten, and its comments and directives blanked. */

import type { Block, NewBlock } from "../document/blocks.ts";
import { readInline } from "../document/inline.ts";
import { parseBlocks } from "../document/markdown.ts";
import { linesOf } from "../document/ranges.ts";
import { findDate } from "../language/dates.ts";
import { decodeText } from "./decode.ts";
import type { Extracted, ExtractOptions } from "./extracted.ts";
import { type Cell, layOut } from "./model/grid.ts";
import { findHeader } from "./model/header.ts";
import { markedText, type Span } from "./model/marks.ts";
import { bounded, Counter, integerOr, type Level, type NumberStyle } from "./model/numbering.ts";
import type { DescribedRow } from "./model/rows.ts";
import { describeTable } from "./model/rows.ts";
import { checkTextSize, type Limits } from "./unreadable.ts";

type State = {
  attributes: Map<string, string>;
  /** The line in square brackets over the current block. */
  options: string;
  list: Counter;
  sections: Counter;
  limits: Limits;
};

const MARKED =
  /\[\.?(?:line-through|strike|del)\]([#*_]{1,2})(.{1,2000}?)\1|(?<!\[)\^([^\s^]{1,50})\^|(?<!~)~([^\s~]{1,50})~(?!~)/g;
const CELL_START =
  /(?:(?<=^|\s)(?:(\d{1,3})\*|(\d{1,3})?(?:\.(\d{1,3}))?\+)?(?:[<^>])?(?:\.[<^>])?[adehlms]?)?(?<!\\)\|/g;
const LIST_LEVELS = (["1", "a", "i", "A", "I"] as NumberStyle[]).map(
  (style, at): Level => ({ start: 1, style, template: `%${at + 1}.` }),
);
const SECTION_LEVELS = ["%1.", "%1.%2.", "%1.%2.%3."].map((template): Level => ({ start: 1, style: "1", template }));

export async function parse(bytes: Uint8Array, { limits, charset }: ExtractOptions): Promise<Extracted> {
  checkTextSize(bytes.length, limits);
  const lines = (await decodeText(bytes, charset)).split("\n");
  const asides = lines.filter((line) => line.startsWith("//"));
  const state: State = { attributes: new Map(), options: "", list: new Counter(), sections: new Counter(), limits };
  /** What is not left to the Markdown parser, by its first and last line. */
  const known: [number, number, Partial<Block>][] = [];
  let size = 0;
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at]!.trimEnd();
    if (/^(?:-{4,}|\.{4,}|\/{4,}|\|={3,}|```.*)$/.test(line)) {
      const [start, fence] = [at, line.startsWith("`") ? "```" : line];
      for (at++; at < lines.length - 1 && lines[at]!.trimEnd() !== fence; ) at++;
      at = Math.min(at, lines.length - 1);
      if (line.startsWith("/")) lines.fill("", start, at + 1);
      else if (line.startsWith("|"))
        for (const [row, { columns, isHeader }] of rewriteTable(lines, start, at, state))
          known.push([row, row, { kind: "row", columns, isHeader }]);
      else known.push([start, at, { kind: "code", keep: "together" }]);
      state.options = "";
      continue;
    }
    const depth = /^(={1,6}|#{1,6})\s+\S/.exec(line)?.[1]?.length;
    lines[at] = depth ? headingOf(line, depth, state) : rewriteLine(line, state);
    if (depth) known.push([at, at, { kind: "heading", level: depth, name: lines[at]!.slice(depth + 1) }]);
    size += lines[at]!.length;
    checkTextSize(size, limits);
  }
  const text = lines.join("\n").toWellFormed();
  const placed = linesOf(text);
  const given = known.map(([from, to, block]): NewBlock => {
    const [{ start, end: firstEnd }, { start: lastStart, end }] = [placed[from]!, placed[to]!];
    const fenced = block.kind === "code" && {
      textStart: Math.min(end, firstEnd + 1),
      textEnd: Math.max(Math.min(end, firstEnd + 1), lastStart - 1),
    };
    return { kind: "paragraph", start, end, ...block, ...fenced };
  });
  const blocks = parseBlocks(text, given, { isPlain: true });
  for (const heading of blocks.filter(({ kind }) => kind === "heading")) readInline(heading, text);
  const first = blocks.find(({ kind }) => kind === "heading");
  const { attributes } = state;
  return {
    text,
    hasLines: true,
    asides,
    blocks,
    title: first?.level === 1 ? first.name : undefined,
    date: findDate(attributes.get("revdate") ?? attributes.get("date") ?? ""),
    private: !/^(?:false|no)$/i.test(attributes.get("private") ?? "no"),
    tags: (attributes.get("tags") ?? attributes.get("keywords"))?.split(/\s*,\s*/).filter(Boolean),
    fields: Object.fromEntries([...attributes].filter(([, value]) => value).map(([name, value]) => [name, [value]])),
  };
}

function headingOf(line: string, depth: number, state: State): string {
  state.list = new Counter();
  const isNumbered = (state.attributes.has("sectnums") || state.attributes.has("numbered")) && depth > 1 && depth < 5;
  const number = isNumbered ? `${state.sections.next(SECTION_LEVELS, depth - 2)} ` : "";
  return `${"#".repeat(depth)} ${number}${inline(line.slice(depth).trim(), state)}`;
}

function rewriteLine(line: string, state: State): string {
  const [, unset, name, value = ""] = /^:(!?)([\w-]+!?):(?:\s+(.*))?$/.exec(line) ?? [];
  if (name) {
    const shown = inline(value, state);
    if (unset || name.endsWith("!")) state.attributes.delete(name.replace("!", ""));
    else state.attributes.set(name.toLowerCase(), shown);
    return shown && `${name}: ${shown}`;
  }
  if (/^\[.*\]$/.test(line)) {
    state.options = line;
    return /^\[(NOTE|TIP|IMPORTANT|WARNING|CAUTION)\]$/.exec(line)?.[1]?.concat(":") ?? "";
  }
  if (/^\/\/|^(?:[=*_+]{4,}|--|\+|'''|<<<)$|^(?:ifn?def|ifeval|endif|toc)::/.test(line)) return "";
  const [, dots, rest = ""] = /^\s*(\.{1,5}) (.*)/.exec(line) ?? [];
  if (dots) {
    const start = integerOr(/start="?(\d+)/.exec(state.options)?.[1], undefined);
    state.options = "";
    return `${"  ".repeat(dots.length - 1)}${state.list.next(LIST_LEVELS, dots.length - 1, start)} ${inline(rest, state)}`;
  }
  if (/^[\p{L}]/u.test(line) && state.options === "blank") state.list = new Counter();
  if (!line.startsWith(".")) state.options = line === "" ? "blank" : "";
  const item = line.replace(
    /^\s*(\*{1,5}) (\[\*\])?/,
    (_, stars, ticked) => `${"  ".repeat(stars.length - 1)}- ${ticked ? "[x]" : ""}`,
  );
  return inline(item.replace(/^\.(?=[^\s.])| \+$/g, ""), state);
}

function inline(written: string, { attributes, limits }: State): string {
  let size = 0;
  const text = written
    .replace(/\{([\w-]+)\}/g, (whole, name) => {
      const value = attributes.get(name.toLowerCase()) ?? (name === "nbsp" ? " " : whole);
      size += value.length;
      checkTextSize(size, limits);
      return value;
    })
    .replace(/footnote:[\w-]*\[([^[\]]*)\]/g, " ($1)")
    .replace(/(?:image|video|audio)::?[^\s[]{0,500}\[([^[\],]*)[^[\]]*\]/g, "$1")
    .replace(
      /(?:link:|xref:|(?=https?:))([^\s[]{1,500})\[([^[\]]*)\]/g,
      (_, target, label) =>
        // A closing `^` asks for a new window, and attributes such as `window=_blank` may follow the words.
        label
          .replace(/\^$|(?:^|, ?)(?:window|role|opts|title)=.*/, "")
          .replace(/^"?(.+?)"?$/, (_: string, words: string) => `${words} (${target})`) || target,
    )
    .replace(/<<(?:[^<>,]*, ?)?([^<>]*)>>|\[\[[\w-]+\]\]/g, "$1");
  const spans: Span[] = [];
  let end = 0;
  for (const { 0: whole, 2: struck, 3: raised, 4: lowered, index } of text.matchAll(MARKED)) {
    spans.push({ text: text.slice(end, index) });
    spans.push(struck ? { text: struck, struck: true } : { text: raised ?? lowered!, shift: raised ? "super" : "sub" });
    end = index + whole.length;
  }
  return markedText([...spans, { text: text.slice(end) }]);
}

/** Puts each row on the line where it begins, and returns those lines. */
function rewriteTable(lines: string[], open: number, close: number, state: State): [number, DescribedRow][] {
  const cells: (Cell & { line: number })[] = [];
  for (let line = open + 1; line <= close && !/^\|={3,}\s*$/.test(lines[line]!); line++) {
    const [before, ...parts] = lines[line]!.split(CELL_START);
    if (cells.length > 0) cells.at(-1)!.text += ` ${before}`;
    for (let at = 0; at < parts.length; at += 4) {
      const [copies, columns, rows, text = ""] = parts.slice(at, at + 4);
      for (let left = bounded(copies, 1, 100); left > 0; left--) cells.push({ text, columns, rows, line });
    }
  }
  const widthOf = (cell: Cell): number => bounded(cell.columns, 1, 100);
  const declared = /cols=(?:"([^"]*)"|([^,\]]*))/.exec(state.options)?.slice(1).join("").split(/[,;]/);
  const width = declared
    ? declared.reduce(
        (sum, each) => sum + Number(/^\s*(\d+)\*/.exec(each)?.[1] ?? (declared.length === 1 ? Number(each) || 1 : 1)),
        0,
      )
    : cells.reduce((sum, cell) => sum + (cell.line === cells[0]!.line ? widthOf(cell) : 0), 0);
  const isHeaded =
    /\bheader\b/.test(state.options) || (lines[open + 1]?.trim() !== "" && lines[open + 2]?.trim() === "");
  const table: (typeof cells)[] = [];
  const taken: number[] = [];
  for (const cell of cells) {
    if (table.length === 0 || taken[table.length - 1]! >= width) table.push([]);
    const top = table.length - 1;
    table[top]!.push({
      ...cell,
      text: inline(cell.text.replaceAll("\\|", "|"), state),
      emphasis: isHeaded && top === 0 ? "header" : undefined,
    });
    for (let row = top; row < top + bounded(cell.rows, 1, 100); row++) taken[row] = (taken[row] ?? 0) + widthOf(cell);
  }
  const rows = layOut(table);
  lines.fill("", open, close + 1);
  const described = new Map<number, DescribedRow>();
  for (const row of describeTable(rows, findHeader(rows))) {
    const { line } = table[row.at]![0]!;
    lines[line] = [lines[line], row.text].filter(Boolean).join(" | ");
    if (row.text) described.set(line, row);
  }
  return [...described];
}
