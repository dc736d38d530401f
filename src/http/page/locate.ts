/** Where a citation or a hit stands in a note's text as it is now, which may have been edited since. */

import type { Block } from "../../document/blocks.ts";
import { fencedBlock } from "../../document/fenced-block.ts";
import { parseBlocks } from "../../document/markdown.ts";

/** UTF-16 offsets; `end` is exclusive. */
export type Span = { start: number; end: number };
export type Mark = Span & { doubt?: string };

/** `passage` is the text of the cited passage, or null when the note no longer has it. */
export type Sought = {
  startLine?: number | null;
  endLine?: number | null;
  passage?: { text: string; startLine: number | null } | null;
  /** Where its page starts, in a document without lines. Pages often repeat each other's text. */
  from?: number;
  quote?: string | null;
  words?: string;
  anchor?: string;
};

/** `shade` is the region in question, and `marks` are the very words. `lost` tells what is no longer there. */
export type Located = { shade: Span | null; marks: Span[]; lost?: "quote" | "passage" | "wording" };

/** A character of a script without spaces is a word by itself. */
const UNSPACED = "\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}";
const WORD = new RegExp(`[${UNSPACED}]|(?:(?![${UNSPACED}])[\\p{L}\\p{M}\\p{N}])+`, "gu");
/** What a quotation leaves out: the targets of links, tags of HTML, footnote marks and the box of a task. */
const UNQUOTED = /\]\([^()\s]*\)|\[\[[^[\]|\n]*\||<\/?[a-z][^<>\n]*>|\[\^[^[\]\s]*\]|\[[xX]\]/g;
const SENTENCE = /\S.*?(?:[.!?。](?=\s)|$)/gm;

const MOST_LINES = 12;

type Word = Span & { key: string };

export function overlaps(a: Span, b?: Span | null): boolean {
  return !!b && a.start < b.end && b.start < a.end;
}

/** Those after the front matter. Unlike the stored ones they include comments, which the page shows. */
export function blocksOf(text: string): Block[] {
  return parseBlocks(text, [], {}, fencedBlock(text)?.end);
}

function wordsOf(text: string, offset = 0): Word[] {
  return Array.from(text.matchAll(WORD), ({ 0: word, index }) => {
    return { key: word.normalize().toLowerCase(), start: offset + index, end: offset + index + word.length };
  });
}

function nearest(spans: Span[], { start, end }: Span): Span | null {
  const distance = (span: Span): number => Math.max(start - span.start, span.start - end, 0);
  return spans.reduce<Span | null>((best, span) => (best && distance(best) <= distance(span) ? best : span), null);
}

/** Where these words stand in this order, whatever markup is among them. Of several places, the closest to `near`. */
export function findWords(text: string, words: string, near: Span = { start: 0, end: 0 }): Span | null {
  const wanted = wordsOf(words).map(({ key }) => key);
  if (wanted.length === 0) return null;
  const spans = [text, text.replace(UNQUOTED, (markup) => " ".repeat(markup.length))].flatMap((reading) => {
    const all = wordsOf(reading);
    return all.flatMap(({ start }, at) =>
      wanted.every((key, step) => all[at + step]?.key === key) ? { start, end: all[at + wanted.length - 1]!.end } : [],
    );
  });
  return nearest(spans, near);
}

/** A quotation may join a row to its table's header, or an item to its heading. This is its longest part that is whole. */
function findPart(text: string, blocks: Block[], quote: string, near: Span): Span | null {
  const quoted = wordsOf(quote).map(({ key }) => key);
  const keys = new Set(quoted);
  // A heading, or the header of a table, is such a part too, but not the one that is meant.
  const bodies = blocks.flatMap(({ kind, name, isHeader, start, end }) => {
    if (name !== undefined || isHeader) return [];
    const written = text.slice(start, end);
    const parts =
      kind === "row"
        ? [wordsOf(written, start)]
        : Array.from(written.matchAll(SENTENCE), ({ 0: sentence, index }) => wordsOf(sentence, start + index));
    const least = Math.max(2, kind === "row" ? 0 : quoted.length / 4);
    return parts.filter((words) => words.length >= least && words.every(({ key }) => keys.has(key)));
  });
  const longest = bodies.reduce((most, { length }) => Math.max(most, length), 0);
  const spans = bodies.flatMap((words) =>
    words.length === longest ? { start: words[0]!.start, end: words.at(-1)!.end } : [],
  );
  return nearest(spans, near);
}

function offsetOfLine(text: string, line: number): number {
  let at = 0;
  for (let left = line - 1; left > 0 && at < text.length; left--) at = text.indexOf("\n", at) + 1 || text.length;
  return at;
}

export function wholeLines(text: string, { start, end }: Span): Span {
  const lineEnd = text.indexOf("\n", end);
  return { start: start && text.lastIndexOf("\n", start - 1) + 1, end: lineEnd < 0 ? text.length : lineEnd };
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}

function findPassage(text: string, { passage, startLine, endLine, from = 0 }: Sought): Span | null {
  if (passage) {
    const start = text.indexOf(passage.text, passage.startLine ? offsetOfLine(text, passage.startLine) : from);
    return start < 0 ? null : { start, end: start + passage.text.length };
  }
  if (passage === null || !startLine) return null;
  return wholeLines(text, { start: offsetOfLine(text, startLine), end: offsetOfLine(text, endLine ?? startLine) });
}

function findAnchor(text: string, anchor: string): Span | null {
  const keyOf = (words: string): string =>
    wordsOf(words)
      .map(({ key }) => key)
      .join("");
  const sought = anchor.split("#").at(-1)!;
  const found = blocksOf(text).find(({ id, name }) =>
    sought.startsWith("^") ? id === sought.slice(1).toLowerCase() : name !== undefined && keyOf(name) === keyOf(sought),
  );
  return found ? { start: found.start, end: found.end } : null;
}

export function locate(text: string, sought: Sought): Located {
  const { quote, words, anchor, from = 0 } = sought;
  const passage = anchor ? findAnchor(text, anchor) : findPassage(text, sought);
  const isChanged = sought.passage === null;
  if (quote && wordsOf(quote).length > 0) {
    const near = passage ?? findPassage(text, { ...sought, passage: undefined }) ?? { start: from, end: from };
    const whole = findWords(text, quote, near);
    // A quotation may join lines that stand apart in the note, such as a list's lead-in and some of its items.
    const lines = whole ? [] : quote.split("\n", MOST_LINES);
    const blocks = whole ? [] : blocksOf(text);
    const found = whole
      ? [whole]
      : lines.flatMap((line) => findWords(text, line, near) ?? findPart(text, blocks, line, near) ?? []);
    const marks = found.sort((a, b) => a.start - b.start);
    if (marks.length === 0) return { shade: sought.passage ? passage : null, marks, lost: "quote" };
    const shade = wholeLines(text, { start: marks[0]!.start, end: marks.at(-1)!.end });
    return { shade, marks, lost: !whole && isChanged ? "wording" : undefined };
  }
  const keys = new Set(wordsOf(words ?? "").map(({ key }) => key));
  const { start, end } = passage ?? { start: 0, end: text.length };
  const marks = keys.size > 0 ? wordsOf(text.slice(start, end), start).filter(({ key }) => keys.has(key)) : [];
  return { shade: passage, marks, lost: isChanged ? "passage" : undefined };
}
