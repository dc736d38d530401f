/** Cuts a text into passages: at headings, then paragraphs, sentences, words and, last, between characters. */

import type { Block, Structure } from "../../document/blocks.ts";
import { blocksIn } from "../../document/blocks.ts";
import type { ChunkOptions, DelimiterLevel } from "../../document/chunk-options.ts";
import type { Range } from "../../document/ranges.ts";
import { firstWhere, skipSpace, skipSpaceBack } from "../../document/ranges.ts";
import { usageError } from "../../errors.ts";
import { passageTokens } from "../../language/tokens.ts";
import { startsUnspacedWord } from "../../language/unspaced.ts";
import { DEFAULT_CHUNKING } from "../../settings/indexing.ts";
import {
  type Break,
  characterBreak,
  findAnchors,
  findBreaks,
  findLevelBreaks,
  STRENGTH,
  startsWord,
} from "./breaks.ts";
import { findSections, type Section } from "./sections.ts";

/** The kind of boundary at which a passage ends. `delimiter` is one of the caller's own `levels`. */
export type ChunkLevel = "section" | "paragraph" | "line" | "sentence" | "word" | "character" | "delimiter";

export type Piece = Range & { level: ChunkLevel; heading: Block | null; page: number | null };

type Cutter = { text: string; size: number; minSize: number; count(text: string): number };
/** What is known about the section being cut. `solid` are the rows and code blocks that fit in a passage. */
type Places = { breaks: Break[]; solid: Range[] };

const LEVELS: ChunkLevel[] = ["character", "word", "line", "sentence", "line", "paragraph", "section"];
const CHARACTERS_PER_TOKEN = 4;
/** In passages. An edit moves the bounds of about twice as many, at worst a few times that. */
const ANCHOR_RADIUS = 4;

/** Passages in reading order. Together they contain all of the text but the white space between them. */
export function cutText(text: string, structure: Structure, options: ChunkOptions = {}): Piece[] {
  const { levels } = options;
  if (levels) checkLevels(levels);
  // With a caller's own levels, headings only name passages, and no longer end them.
  const bounds = levels ? { blocks: [], pages: structure.pages } : structure;
  const { size: fullSize = DEFAULT_CHUNKING.size, overlap = DEFAULT_CHUNKING.overlap } = options;
  const { minSize = levels ? 0 : DEFAULT_CHUNKING.minSize, delimiters = DEFAULT_CHUNKING.delimiters } = options;
  if (!(fullSize >= 1 && minSize >= 0 && overlap >= 0 && overlap <= fullSize / 2)) {
    const message = `Passages of ${fullSize} tokens cannot have an overlap of ${overlap} and a least size of ${minSize}.`;
    throw usageError(message, "keep chunk.overlap between 0 and half of chunk.size");
  }
  const size = fullSize - overlap;
  const cutter: Cutter = {
    text,
    size,
    minSize: Math.min(minSize, size / 2),
    count: options.countTokens ?? passageTokens,
  };
  const whole: Cutter = { ...cutter, size: fullSize };
  const pieces = findSections(text, bounds, (range) => fits(cutter, range, cutter.minSize)).flatMap(
    (section): Piece[] => {
      const { start, end, heading, page } = section;
      if (fits(whole, section, fullSize)) return [{ start, end, level: "section", heading, page }];
      const places = levels
        ? { breaks: findLevelBreaks(text, section, levels), solid: [] }
        : findPlaces(cutter, section, structure.blocks, delimiters);
      const parts = cutSection(cutter, section, places);
      return overlap > 0 ? parts.map((piece, index) => reachBack(whole, piece, parts[index - 1], overlap)) : parts;
    },
  );
  if (!levels) return pieces;
  const sections = findSections(text, structure, () => false);
  const headingAt = (at: number): Block | null =>
    sections[firstWhere(sections, ({ start }) => start > at) - 1]?.heading ?? null;
  return pieces.map((piece) => ({ ...piece, heading: headingAt(piece.start) }));
}

function checkLevels(levels: DelimiterLevel[]): void {
  for (const { delimiters, keepWith = "previous" } of levels) {
    if (!Array.isArray(delimiters) || delimiters.length === 0 || delimiters.includes(""))
      throw usageError("Each level needs `delimiters`, a list of strings that are not empty.");
    if (keepWith !== "previous" && keepWith !== "next")
      throw usageError(`\`keepWith\` is "previous" or "next", not "${keepWith}".`);
  }
}

function fits(cutter: Cutter, { start, end }: Range, tokens: number): boolean {
  // Most sections are short, and one count settles it.
  if (
    start < end &&
    end - start <= tokens * CHARACTERS_PER_TOKEN &&
    cutter.count(cutter.text.slice(start, end)) <= tokens
  )
    return true;
  return reach(cutter, start, end, tokens) === end;
}

/** How far `tokens` reach from `from` towards `to`, in either direction. Gallops from a guess, then halves. */
function reach({ text, count }: Cutter, from: number, to: number, tokens: number): number {
  const most = Math.abs(to - from);
  const isWithin = (length: number): boolean =>
    count(to > from ? text.slice(from, from + length) : text.slice(from - length, from)) <= tokens;
  let [low, high] = [0, most + 1];
  let probe = Math.min(most, Math.max(1, Math.floor(tokens * CHARACTERS_PER_TOKEN)));
  for (let step = 1; high - low > 1; step *= 4) {
    if (isWithin(probe)) [low, probe] = [probe, Math.min(most, probe + step)];
    else [high, probe] = [probe, probe - step];
    if (probe <= low || probe >= high) probe = (low + high) >>> 1;
  }
  return to > from ? from + low : from - low;
}

function findPlaces(cutter: Cutter, section: Section, all: Block[], delimiters: string[]): Places {
  const blocks = blocksIn(all, section);
  const together: Range[] = [];
  const starts = new Set<number>();
  for (const { kind, keep, start, end } of blocks) {
    if (keep === "with-previous" && together.length > 0) together.at(-1)!.end = end;
    else if (keep || kind === "row") together.push({ start, end });
    if (keep || kind === "item" || kind === "row") starts.add(start);
  }
  const solid = together.filter((range) => fits(cutter, range, cutter.size));
  const breaks = findBreaks(cutter.text, section, delimiters, starts)
    .filter(({ at }) => !solidAround(solid, at))
    // A heading stays with its text, unless there are so many in a row that they fill a passage.
    .map((each) => (each.at <= section.textStart ? { ...each, strength: STRENGTH.word } : each));
  return { breaks, solid };
}

function solidAround(solid: Range[], at: number): Range | undefined {
  const range = solid[firstWhere(solid, ({ end }) => end > at)];
  return range && range.start < at ? range : undefined;
}

function cutSection(cutter: Cutter, section: Section, places: Places): Piece[] {
  const { heading, page } = section;
  const radius = ANCHOR_RADIUS * CHARACTERS_PER_TOKEN * cutter.size;
  const anchors = findAnchors(cutter.text, section, places.breaks, radius).filter(
    ({ at }) => !solidAround(places.solid, at),
  );
  const pieces: Piece[] = [];
  let start = section.start;
  for (const stop of [...anchors, { at: section.end, strength: STRENGTH.section }]) {
    const runEnd = skipSpaceBack(cutter.text, start, stop.at);
    while (start < runEnd) {
      let limit = reach(cutter, start, runEnd, cutter.size);
      let cut = limit === runEnd ? stop : chooseCut(cutter, places, { start, end: runEnd }, limit);
      let end = skipSpaceBack(cutter.text, start, cut.at);
      // A real tokenizer may count more for a text than for a longer one, when the cut falls inside a token.
      while (limit > start && cutter.count(cutter.text.slice(start, end)) > cutter.size) {
        limit = Math.min(limit, end) - 1;
        cut = chooseCut(cutter, places, { start, end: runEnd }, limit);
        end = skipSpaceBack(cutter.text, start, cut.at);
      }
      pieces.push({ start, end, level: LEVELS[cut.strength] ?? "delimiter", heading, page });
      start = skipSpace(cutter.text, cut.at, section.end);
    }
  }
  return pieces;
}

/** The strongest break, and the last of equals, that leaves neither this passage nor the rest of the run too small. */
function chooseCut(cutter: Cutter, { breaks, solid }: Places, run: Range, limit: number): Break {
  const { text, minSize } = cutter;
  const lastStart = reach(cutter, run.end, run.start, minSize);
  let latest = Math.min(skipSpace(text, limit, run.end), lastStart > run.start ? lastStart : limit);
  const block = solidAround(solid, latest);
  if (block && block.start <= run.start && block.end <= limit) return { at: block.end, strength: STRENGTH.item };
  if (block && block.start > run.start) latest = block.start;
  const earliest = Math.max(run.start + 1, Math.min(latest, reach(cutter, run.start, latest, minSize)));

  let best: Break | undefined;
  for (let index = firstWhere(breaks, ({ at }) => at >= earliest); (breaks[index]?.at ?? Infinity) <= latest; index++) {
    if (breaks[index]!.strength >= (best?.strength ?? 0)) best = breaks[index];
  }
  if (best && (best.strength > STRENGTH.word || best.at === latest)) return best;
  for (const starts of [startsWord, startsUnspacedWord]) {
    for (let at = latest; at >= earliest; at--) if (starts(text, at)) return { at, strength: STRENGTH.word };
  }
  return { at: characterBreak(text, run.start, latest), strength: STRENGTH.character };
}

/** Moves a passage's start back over the last whole words of the one before. */
function reachBack(cutter: Cutter, piece: Piece, previous: Piece | undefined, overlap: number): Piece {
  if (!previous) return piece;
  for (let start = reach(cutter, piece.start, previous.start + 1, overlap); start < piece.start; start++) {
    const isWord = startsWord(cutter.text, start) || startsUnspacedWord(cutter.text, start);
    if (isWord && fits(cutter, { start, end: piece.end }, cutter.size)) return { ...piece, start };
  }
  return piece;
}
