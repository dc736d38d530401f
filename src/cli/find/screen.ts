/** The finder as rows of text: the query, the notes, the chosen one around its match, and the keys. */
import { memoryWords } from "../../document/memory-mark.ts";
import { matchedRanges } from "../../service/previews.ts";
import type { NoteView } from "../../service/types.ts";
import type { Hit } from "../../types.ts";
import type { Line } from "../chat/line.ts";
import { nameOf } from "../hits.ts";
import { counted, oneLine, pad, plain, errorStyle as style, truncate, wrap } from "../text.ts";

export type Scene = {
  line: Line;
  /** What the hits were searched by. */
  query: string;
  hits: Hit[];
  more: boolean;
  selected: number;
  marked: Map<string, Hit>;
  /** The collection and the order, or what went wrong. */
  status: string;
  view: NoteView | null;
  /** Lines that the preview was moved by. */
  scrolled: number;
  /** What Enter does. */
  verb: string;
};

export type Size = { width: number; height: number };

/** From this width the preview stands beside the list, and else under it. */
const WIDE = 100;
const LEAST_SPLIT_ROWS = 8;
/** The query and the status above, and the keys below. */
const MARGIN_ROWS = 3;
const LINES_ABOVE_MATCH = 3;

function marked(text: string, query: string): string {
  let [result, from] = ["", 0];
  for (const [start, end] of query.trim() === "" ? [] : matchedRanges(text, query)) {
    result +=
      plain(text.slice(from, start)) + style.bold(style.underline(style.magenta(plain(text.slice(start, end)))));
    from = end;
  }
  return result + plain(text.slice(from));
}

export function listHeight({ width, height }: Size): number {
  const body = Math.max(1, height - MARGIN_ROWS);
  return width >= WIDE || body < LEAST_SPLIT_ROWS ? body : Math.floor(body * 0.4);
}

/** A long query scrolls, so that its cursor stays in view. */
function queryRow({ text, cursor }: Line, width: number): string {
  const before = text.slice(0, cursor);
  const [under = " ", ...after] = [...text.slice(cursor)];
  const hidden = Math.max(0, Bun.stringWidth(before) - (width - 5));
  return `${style.cyan("❯")} ${Bun.sliceAnsi(before, hidden)}${style.inverse(under)}${after.join("")}`;
}

function listRows(scene: Scene, top: number, { width, height }: Size): string[] {
  return scene.hits.slice(top, top + height).map((hit, row) => {
    const isSelected = top + row === scene.selected;
    const lead = style.cyan(`${isSelected ? "›" : " "}${scene.marked.has(nameOf(hit)) ? "●" : " "}`);
    const title = truncate(marked(oneLine(hit.title), scene.query), width - 3);
    const kind = hit.memory ? style.magenta(`${memoryWords(hit)}: `) : "";
    const text = `${kind}${isSelected ? style.bold(title) : title}  ${style.dim(nameOf(hit))}`;
    const date = hit.date && width >= 50 ? ` ${hit.date}` : "";
    const room = width - 3 - date.length;
    return `${lead} ${pad(truncate(text, room), room)}${style.dim(date)}`;
  });
}

function previewRows({ view, query, scrolled }: Scene, { width, height }: Size): string[] {
  if (!view) return [];
  const rowsOf = (at: number): string[] => {
    const rows = wrap(marked(view.lines[at]!.replaceAll("\t", "  "), query), width - 2);
    const isMatch = view.first + at === view.line && query.trim() !== "";
    return rows.map((row) => (isMatch ? style.magenta("▌ ") : "  ") + row);
  };
  const match = view.line - view.first;
  const start = Math.max(0, Math.min(view.lines.length - 1, match + scrolled));
  let rows = rowsOf(start);
  // In a paragraph that is longer than the pane, the match may lie far from its start.
  const [firstMatch] = scrolled === 0 && query.trim() !== "" ? matchedRanges(view.lines[start]!, query) : [];
  const matchRow = firstMatch ? wrap(view.lines[start]!.slice(0, firstMatch[1]), width - 2).length - 1 : 0;
  const above = Math.min(LINES_ABOVE_MATCH, Math.floor(height / 3));
  if (matchRow + above >= height) rows = rows.slice(matchRow - above);
  else {
    const before = Array.from({ length: Math.min(above, start) }, (_, back) => rowsOf(start - 1 - back));
    rows = [...(above > 0 ? before.reverse().flat().slice(-above) : []), ...rows];
  }
  for (let at = start + 1; at < view.lines.length && rows.length < height; at++) rows.push(...rowsOf(at));
  return rows.slice(0, height);
}

function keysRow(verb: string, width: number): string {
  const keys = [`⏎ ${verb}`, "Tab mark", "^A ask", "^Y path", "^T collection", "^O order", "Esc quit"];
  return style.dim(keys.join(keys.join(" · ").length <= width ? " · " : " "));
}

function filled(rows: string[], height: number): string[] {
  return Array.from({ length: height }, (_, row) => rows[row] ?? "");
}

/** `top` is the first hit in view. */
export function sceneRows(scene: Scene, top: number, size: Size): string[] {
  const { width } = size;
  const [body, listed] = [Math.max(1, size.height - MARGIN_ROWS), listHeight(size)];
  const listWidth = width >= WIDE ? Math.floor(width * 0.45) : width;
  let rows = filled(listRows(scene, top, { width: listWidth, height: listed }), listed);
  if (width >= WIDE) {
    const preview = filled(previewRows(scene, { width: width - listWidth - 2, height: body }), body);
    rows = rows.map((row, at) => `${pad(row, listWidth)} ${style.dim("│")}${preview[at]}`);
  } else if (listed < body) {
    const height = body - listed - 1;
    rows.push(style.dim("─".repeat(width)), ...filled(previewRows(scene, { width, height }), height));
  }
  const count = counted(scene.hits.length, "note").replace(" ", scene.more ? "+ " : " ");
  const status = [count, ...(scene.marked.size > 0 ? [`${scene.marked.size} marked`] : []), oneLine(scene.status)];
  const all = [queryRow(scene.line, width), style.dim(`  ${status.join(" · ")}`), ...rows, keysRow(scene.verb, width)];
  return all.slice(0, size.height).map((row) => truncate(row, width));
}
