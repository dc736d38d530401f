/** The text being typed, and what each editing key does to it. */
import type { Key } from "../keyboard.ts";
import type { Cursor } from "../live.ts";
import { plain } from "../text.ts";

/** `cursor` is an offset into `text`, always between two characters as a reader sees them. */
export type Line = { text: string; cursor: number };

type Motion = (line: Line) => number;

const segmenter = new Intl.Segmenter();

const previous: Motion = ({ text, cursor }) => segmenter.segment(text).containing(cursor - 1)?.index ?? 0;
const following: Motion = ({ text, cursor }) =>
  cursor + (segmenter.segment(text).containing(cursor)?.segment.length ?? 0);
const wordBack: Motion = ({ text, cursor }) => {
  const before = text.slice(0, cursor).trimEnd();
  return Math.max(before.lastIndexOf(" "), before.lastIndexOf("\n")) + 1;
};
const wordOn: Motion = ({ text, cursor }) => cursor + /^\s*\S*/.exec(text.slice(cursor))![0].length;
const lineStart: Motion = ({ text, cursor }) => text.slice(0, cursor).lastIndexOf("\n") + 1;
const lineEnd: Motion = ({ text, cursor }) => `${text}\n`.indexOf("\n", cursor);

const MOVES: Record<string, Motion> = {
  ...{ left: previous, "ctrl+b": previous, right: following, "ctrl+f": following },
  ...{ "alt+b": wordBack, "alt+left": wordBack, "ctrl+left": wordBack },
  ...{ "alt+f": wordOn, "alt+right": wordOn, "ctrl+right": wordOn },
  ...{ home: lineStart, "ctrl+a": lineStart, end: lineEnd, "ctrl+e": lineEnd },
};

const DELETIONS: Record<string, Motion> = {
  ...{ backspace: previous, delete: following, "ctrl+d": following },
  ...{ "ctrl+w": wordBack, "alt+backspace": wordBack, "alt+d": wordOn, "ctrl+u": lineStart, "ctrl+k": lineEnd },
};

export function lineOf(text: string): Line {
  return { text, cursor: text.length };
}

export function insert({ text, cursor }: Line, typed: string): Line {
  const added = plain(typed).replaceAll("\t", "    ");
  return { text: text.slice(0, cursor) + added + text.slice(cursor), cursor: cursor + added.length };
}

export function edit(line: Line, key: Key): Line {
  if (key.name === "text") return insert(line, key.text);
  if (key.name === "alt+return") return insert(line, "\n");
  const moved = MOVES[key.name]?.(line);
  if (moved !== undefined) return { ...line, cursor: moved };
  const reached = DELETIONS[key.name]?.(line) ?? line.cursor;
  const [from, to] = [Math.min(reached, line.cursor), Math.max(reached, line.cursor)];
  return { text: line.text.slice(0, from) + line.text.slice(to), cursor: from };
}

/** The line above or below in text of several lines; null when the cursor is on the outermost one. */
export function moveVertically(line: Line, direction: -1 | 1): Line | null {
  const across = direction < 0 ? lineStart(line) - 1 : lineEnd(line) + 1;
  if (across < 0 || across > line.text.length) return null;
  const target = { text: line.text, cursor: across };
  const cursor = Math.min(lineEnd(target), lineStart(target) + line.cursor - lineStart(line));
  return { text: line.text, cursor: segmenter.segment(line.text).containing(cursor)?.index ?? cursor };
}

/** Breaks the text into rows of at most `width` columns, and finds the cursor among them. */
export function layOut({ text, cursor }: Line, width: number): { rows: string[]; cursor: Cursor } {
  const rows = [""];
  let column = 0;
  let place: Cursor | undefined;
  for (const { segment, index } of segmenter.segment(text)) {
    const size = Bun.stringWidth(segment);
    if (column + size > width) {
      rows.push("");
      column = 0;
    }
    if (index >= cursor) place ??= { row: rows.length - 1, column };
    if (segment === "\n") rows.push("");
    else rows[rows.length - 1] += segment;
    column = segment === "\n" ? 0 : column + size;
  }
  return { rows, cursor: place ?? { row: rows.length - 1, column } };
}
