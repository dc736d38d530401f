/** Makes headings and paragraphs of a PDF's lines, and fixes the words that line ends broke. */

import { collapse } from "../model/marks.ts";
import type { Writer } from "../model/writer.ts";
import type { Fragment } from "./fragments.ts";

/** What holds for the whole document. */
export type Habits = { bodySize: number; headingSizes: number[]; words: Set<string> };

const HEADING_SCALE = 1.18;
const LONGEST_HEADING = 150;
const BULLET = /^(?:[•◦▪●○■–*\p{Co}\p{Cc}-]|\[(?:[x ]|\^\d+)\]|\d+(?:\.\d+)+(?= \p{Lu})|\(?(?:\d{1,2}|[a-z])[.)])\s/u;
const LABEL = /^\p{Lu}[\p{L} ]{1,30}: /u;
/** The dots that lead the eye across a table. */
const LEADER = /\.{5,}/g;
const UNSPACED = /[\u2e80-\u9fff\uff00-\uffef]/;

export function writeLines(lines: Fragment[], habits: Habits, writer: Writer): void {
  for (const block of blocksOf(footnotesLast(lines, habits.bodySize))) {
    const text = joinLines(block, habits.words);
    const depth = habits.headingSizes.indexOf(sizeOf(block[0]!)) + 1;
    if (depth > 0 && text.length <= LONGEST_HEADING && /\p{L}{2}/u.test(text)) writer.heading(depth, text);
    else if (block.filter(({ isRow }) => isRow).length > block.length / 2)
      for (const row of text.split("\n")) writer.row({ text: row });
    else writer.paragraph(text);
  }
}

function sizeOf({ size }: Fragment): number {
  return Math.round(size * 2) / 2;
}

export function habitsOf(lines: Fragment[]): Habits {
  const amounts = new Map<number, number>();
  const words = new Set<string>();
  for (const line of lines) {
    amounts.set(sizeOf(line), (amounts.get(sizeOf(line)) ?? 0) + line.text.length);
    for (const word of line.text.toLowerCase().match(/\p{L}+(?:-\p{L}+)?/gu) ?? []) words.add(word);
  }
  const [bodySize, bodyAmount] = [...amounts].sort((a, b) => b[1] - a[1])[0] ?? [0, 0];
  const sizes = [...amounts].filter(([size, amount]) => size >= HEADING_SCALE * bodySize && amount < bodyAmount / 3);
  return { bodySize, headingSizes: sizes.map(([size]) => size).sort((a, b) => b - a), words };
}

/** Small print at the foot of one column would cut a sentence that runs on at the top of the next. */
function footnotesLast(lines: Fragment[], bodySize: number): Fragment[] {
  const isSmall = (line: Fragment | undefined): boolean => line !== undefined && line.size < 0.9 * bodySize;
  const notes = new Set<Fragment>();
  for (let index = 1; index <= lines.length; index++) {
    const line = lines[index];
    if (line && (isSmall(line) || line.y > lines[index - 1]!.y - line.size)) continue;
    for (let above = index - 1; isSmall(lines[above]); above--) notes.add(lines[above]!);
  }
  return [...lines.filter((line) => !notes.has(line)), ...lines.filter((line) => notes.has(line))];
}

function blocksOf(lines: Fragment[]): Fragment[][] {
  const steps = lines
    .slice(1)
    .map((line, index) => (line.y - lines[index]!.y) / line.size)
    .filter((step) => step > 0.8);
  const usualStep = Math.min(2.4, steps.sort((a, b) => a - b)[Math.floor(steps.length / 2)] ?? 1.2);
  const blocks: Fragment[][] = [];
  for (const [index, line] of lines.entries()) {
    const above = lines[index - 1];
    if (above && continues(above, line, usualStep)) blocks.at(-1)!.push(line);
    else blocks.push([line]);
  }
  return blocks;
}

function continues(above: Fragment, line: Fragment, usualStep: number): boolean {
  if (Math.abs(above.size - line.size) > 0.1 * line.size) return false;
  const endsSentence = /[.!?:。！？]["”’)]?$/.test(above.text.trimEnd());
  const step = (line.y - above.y) / line.size;
  // The top of the next column.
  if (step < 0) return !endsSentence;
  const isIndented = line.left - above.left > 0.7 * line.size;
  return step <= 1.3 * usualStep && !(endsSentence && isIndented);
}

export function joinLines(written: Fragment[], words: Set<string>): string {
  const lines = written.map((line) => ({
    ...line,
    text: collapse(line.text.replace(LEADER, " ").replace(/\u00ad\s*$/, "-")),
  }));
  const pieces = lines.map((line, index) => {
    const next = lines[index + 1];
    if (!next) return line.text;
    const head = /\p{L}{1,40}(?=[-‐]$)/u.exec(line.text.slice(-41))?.[0];
    const tail = /^[\p{L}\p{N}]+/u.exec(next.text)?.[0];
    if (head && tail) return isCompound(head, tail, words) ? line.text : line.text.slice(0, -1);
    if (
      line.isRow ||
      next.isRow ||
      BULLET.test(next.text) ||
      (LABEL.test(line.text) && LABEL.test(next.text)) ||
      stopsShort(lines, index)
    )
      return `${line.text}\n`;
    if (/\S[-–/]$/.test(line.text)) return line.text;
    return UNSPACED.test(line.text.at(-1) ?? "") && UNSPACED.test(next.text[0] ?? "") ? line.text : `${line.text} `;
  });
  return pieces.join("");
}

/** A line with room left for the next one's first word, a capital or a number, was ended on purpose. */
function stopsShort(lines: Fragment[], index: number): boolean {
  const [line, next] = [lines[index]!, lines[index + 1]!];
  const near = lines.slice(Math.max(0, index - 5), index + 6).filter(({ left }) => left < line.right);
  const room = (Math.max(line.right, ...near.map(({ right }) => right)) - line.right) / line.size;
  const word = /^[\p{Lu}\p{N}]\S*/u.exec(next.text)?.[0];
  return word !== undefined && room > 0.6 * word.length + 3;
}

/** Whether the hyphen at a line's end belongs to the word, as in "well-known", going by the rest of the document. */
function isCompound(head: string, tail: string, words: Set<string>): boolean {
  if (words.has((head + tail).toLowerCase())) return false;
  return !/^\p{Ll}/u.test(tail) || /\p{Lu}$/u.test(head) || words.has(`${head}-${tail}`.toLowerCase());
}
