/** Cuts a passage into the pieces that make sense when quoted alone: sentences, fields, rows, short lists and code. */
import { sentencesOf, withoutMarkup } from "../text/sentences.ts";

/** `start` and `end` are offsets in the passage. A `filler` is worth quoting only where there is nothing else. */
export type Piece = {
  kind: "sentence" | "field" | "row" | "code" | "filler";
  text: string;
  start: number;
  end: number;
};

const FRONT_MATTER = /^---[ \t]*\r?\n[\s\S]*?\n(?:---|\.\.\.)[ \t]*(?:\r?\n|$)/;
const FIELD = /^([^\s:#-][^:\n]*):(.*(?:\r?\n[ \t-].*)*)/gm;
const CODE = /^ {0,8}(?<fence>```|~~~).*\n(?<code>[\s\S]*?)(?:^ {0,8}\k<fence>|(?![\s\S]))/;
const TABLE = /(?<table>(?:^\|.*(?:\n|$))+)/;
/** Four or more short items, which three quotations could not hold. */
const SHORT_LIST = /(?<list>(?:^(?:[-*+]|\d+[.)]) [^\n]{0,59}[^\s.!?]\r?(?:\n|$)){4,})/;
const STRUCTURE = new RegExp([CODE, TABLE, SHORT_LIST].map(({ source }) => source).join("|"), "gm");
const MOST_WORDS_WHOLE = 50;

function isShort(text: string): boolean {
  return text.length <= 10 * MOST_WORDS_WHOLE && text.split(/\s+/).length <= MOST_WORDS_WHOLE;
}

/** Whether a task is done is part of what it says. */
function readable(written: string): string {
  const tick = /^[-*+] \[([ xX])\] /.exec(written)?.[1];
  return (tick ? (tick === " " ? "☐ " : "☑ ") : "") + withoutMarkup(written);
}

function fields(text: string): Piece[] {
  return [...text.matchAll(FIELD)].flatMap(({ 0: whole, 1: name, 2: written, index }): Piece[] => {
    const values = written!
      .replace(/\n---\s*$/, "")
      .split("\n")
      .map((line) =>
        withoutMarkup(line)
          .replace(/^\[(.*)\]$/, "$1")
          .replace(/^[|>]-?$|"/g, ""),
      )
      .filter((value) => value !== "" && value !== "-");
    if (values.length === 0) return [];
    const text = `${name}: ${values.join(/\n\s*- /.test(written!) ? ", " : " ")}`;
    return [{ kind: "field", text, start: index, end: index + whole.replace(/\s*\n---\s*$/, "").length }];
  });
}

function sentences(text: string, offset: number): Piece[] {
  return sentencesOf(text).map(({ text: written, start, end }) => {
    const isFiller = /^#|^!\[.*[\])]$|^[\w -]+:$/.test(written);
    return {
      kind: isFiller ? "filler" : "sentence",
      text: readable(written),
      start: offset + start,
      end: offset + end,
    };
  });
}

function lines(text: string, offset: number, kind: Piece["kind"]): Piece[] {
  return [...text.matchAll(/\S.*/g)].map(({ 0: line, index }) => ({
    kind,
    text: line.trimEnd(),
    start: offset + index,
    end: offset + index + line.length,
  }));
}

/** Each cell is given its column's name, where the table's head is in the passage. */
function rows(table: string, offset: number): Piece[] {
  const cells = ({ text }: Piece): string[] =>
    withoutMarkup(text)
      .replace(/^\||\|$/g, "")
      .split("|")
      .map((cell) => cell.trim());
  const all = lines(table, offset, "row");
  const names = /^[-:| ]+$/.test(all[1]?.text ?? "") ? cells(all[0]!) : [];
  return all.slice(names.length > 0 ? 2 : 0).map((row) => ({
    ...row,
    text: cells(row)
      .flatMap((cell, at) => (cell === "" ? [] : names[at] ? `${names[at]}: ${cell}` : cell))
      .join("; "),
  }));
}

function structure({ 0: whole, groups, index }: RegExpExecArray, offset: number): Piece[] {
  const { code, table } = groups!;
  const [start, end] = [offset + index, offset + index + whole.trimEnd().length];
  if (table) return rows(table, start);
  if (code !== undefined) {
    if (isShort(code)) return code.trim() ? [{ kind: "code", text: code.trimEnd(), start, end }] : [];
    return lines(code, start + whole.indexOf("\n") + 1, "code");
  }
  const text = whole.trim().split("\n").map(readable).join("; ");
  return isShort(text) ? [{ kind: "sentence", text, start, end }] : sentences(whole, start);
}

/** The passage is `text`, which begins at `start` in `noteText`. */
export function piecesOf(text: string, start: number, noteText: string): Piece[] {
  const bodyStart = Math.max(0, (FRONT_MATTER.exec(noteText)?.[0].length ?? 0) - start);
  const pieces = fields(text.slice(0, bodyStart));
  const body = text.slice(bodyStart);
  let from = 0;
  for (const found of body.matchAll(STRUCTURE)) {
    pieces.push(...sentences(body.slice(from, found.index), bodyStart + from), ...structure(found, bodyStart));
    from = found.index + found[0].length;
  }
  return [...pieces, ...sentences(body.slice(from), bodyStart + from)].filter((piece) => piece.text !== "");
}
