/** How much of a note is shown with a match: its sentence, the item that it is nested in, and the lines beside it. */

import { type Block, type BlockText, blocksIn } from "../../document/blocks.ts";
import type { Range } from "../../document/ranges.ts";
import { unitsOf } from "../../document/units.ts";
import { lineAround } from "./stretches.ts";

/** A longer sentence is cut, and a paragraph or item up to the second is shown whole. */
const [SENTENCE_CHARS, SHORT_CHARS] = [260, 120];
const WORD_CHARS = 20;
const PARENT_CHARS = 80;
const CONTEXT_LINE_CHARS = 500;

/** The start of the item that a block is nested in. */
export function parentOpening(text: string, block: Block | undefined): Range[] {
  const parent = (block?.kind === "item" ? block : block?.parent)?.parent;
  if (parent?.kind !== "item") return [];
  const opening = text.slice(parent.textStart, parent.textEnd).split("\n")[0]!;
  const space = opening.length > PARENT_CHARS ? opening.lastIndexOf(" ", PARENT_CHARS) : opening.length;
  return [{ start: parent.textStart, end: parent.textStart + (space > 0 ? space : PARENT_CHARS) }];
}

/** Across hard wraps. Code, rows, fields and headings go by lines. */
function sentenceAround(note: BlockText, match: Range): Range {
  const [block] = blocksIn(note.blocks, match);
  const line = lineAround(note.text, match);
  if (!block || !["paragraph", "item"].includes(block.kind) || match.start < block.textStart) return line;
  if (block.textEnd - block.textStart <= SHORT_CHARS) return { start: block.textStart, end: block.textEnd };
  const near = {
    start: Math.max(block.start, match.start - SENTENCE_CHARS),
    end: Math.min(block.end, match.end + SENTENCE_CHARS),
  };
  const own = unitsOf(note, near).filter(({ start, end }) => start < match.end && end > match.start);
  return own.length > 0 ? { start: own[0]!.start, end: own.at(-1)!.end } : line;
}

/** The match with its sentence, cut between words to about `width` characters. More is kept after it than before. */
export function aroundMatch(note: BlockText, match: Range, width = SENTENCE_CHARS): Range {
  const { text } = note;
  const kept = { start: match.start, end: Math.min(match.end, match.start + Math.max(width, SENTENCE_CHARS)) };
  const spare = width - (kept.end - kept.start);
  if (spare <= 0) return kept;
  const sentence = sentenceAround(note, kept);
  const [first, last] = [Math.min(sentence.start, kept.start), Math.max(sentence.end, kept.end)];
  const from = Math.max(first, kept.start - Math.max(Math.floor(spare * 0.4), spare - (last - kept.end)));
  const to = kept.end + spare - (kept.start - from);
  const space = text.lastIndexOf(" ", to);
  return {
    start: from === first ? first : from + text.slice(from, kept.start).indexOf(" ") + 1,
    end: to >= last ? last : space >= kept.end ? space : to,
  };
}

/** So that no figure or name is shown in part. */
export function wordAround(text: string, { start, end }: Range): Range {
  const [before] = text.slice(Math.max(0, start - WORD_CHARS), start).match(/\S*$/)!;
  const [after] = text.slice(end, end + WORD_CHARS).match(/^\S*/)!;
  return { start: start - before.length, end: Math.min(end, start + SENTENCE_CHARS) + after.length };
}

/** Blank lines are not shown, so they do not count. */
export function withContext(text: string, ranges: Range[], count: number): Range[] {
  if (count === 0) return ranges;
  const beside = (line: Range, step: 1 | -1): Range[] => {
    const lines: Range[] = [];
    for (let last = line; lines.length < count && (step > 0 ? last.end < text.length : last.start > 0); ) {
      const at = step > 0 ? last.end + 1 : last.start - 1;
      last = lineAround(text, { start: at, end: at });
      if (text.slice(last.start, last.end).trim() !== "") lines.push(last);
    }
    return lines;
  };
  const opening = ({ start, end }: Range): Range => ({ start, end: Math.min(end, start + CONTEXT_LINE_CHARS) });
  return ranges.flatMap((range) => {
    const line = lineAround(text, range);
    return [range, ...[...beside(line, -1), line, ...beside(line, 1)].map(opening)];
  });
}
