/** A passage as the lines that a timeline shows: a list item, a row, a field, or a few sentences of a paragraph. */

import { type Block, blocksIn, lineage } from "../document/blocks.ts";
import { Derived } from "../document/derived.ts";
import { plainText, speakerLabel } from "../document/inline.ts";
import { envelopeOf } from "../document/mail.ts";
import type { Range } from "../document/ranges.ts";
import { keptSegmentsOf, wordCount, wordsIn } from "../document/segments.ts";
import { readableText, type Unit } from "../document/units.ts";
import { analyse } from "../language/analyse.ts";
import type { Language } from "../language/languages.ts";
import type { Found, Located } from "../search/search.ts";
import { coverageOf, type Subject } from "./subject.ts";

export type Line = Range & {
  from: Found<Located>;
  block: Block;
  kind: Block["kind"];
  text: string;
  words: number;
  /** The items that it is nested in, outermost first, without those that only name a speaker. */
  parents: string[];
  speaker: string | null;
  /** The place, in its passage, of the segment and of the part that it begins in. */
  segment: number;
  part: number;
  /** As `analyse` gives them. */
  terms: string;
  /** Those of its parents, headings and title. Only with a subject. */
  above: string;
  /** The share of the subject that stands in it, and that with its paragraph, parents, headings and title. */
  own: number;
  coverage: number;
};

/** In words: a sentence joins the one before it in an item, or where either is shorter than the first, up to the second. */
const [SHORT, LONGEST] = [10, 45];
const LONGEST_PARENT = 400;

function grouped(units: Unit[]): Unit[][] {
  const groups: Unit[][] = [];
  for (const unit of units) {
    const open = groups.at(-1);
    const goesOn = open && unit.kind === "sentence" && unit.block === open[0]!.block;
    const isShort = goesOn && (unit.depth > 0 || Math.min(wordsIn(open), wordsIn([unit])) < SHORT);
    if (isShort && wordsIn([...open, unit]) <= LONGEST) open.push(unit);
    else groups.push([unit]);
  }
  return groups;
}

/** "Mara:", with what she said nested under it. */
function loneSpeaker(text: string): string | undefined {
  const label = speakerLabel(`${text} …`);
  return label && label.length >= text.length ? label.name : undefined;
}

function textOf(units: Unit[]): string {
  const text = readableText(units.map((unit) => ({ ...unit, speaker: undefined }))).trim();
  return `${units[0]!.isCut?.before ? "…" : ""}${text}${units.at(-1)!.isCut?.after ? "…" : ""}`;
}

/** What a line is whatever the subject's words. `context` has the terms by which it is about a subject. */
type Written = Omit<Line, "from" | "own" | "coverage"> & { context: string };

/** `language` is the subject's, if there is one. */
function writtenLines(from: Found<Located>, blocks: Block[], language?: Language, sender?: string): Written[] {
  const { passage, noteText, hit } = from;
  const termsOf = (text: string): string => analyse(text, language).terms;
  const headers = sender === undefined ? "" : envelopeOf(noteText);
  const head = termsOf(`${hit.title}\n${hit.path}\n${hit.heading}\n${headers}`);
  const openings = new Map<Block, { text: string; terms: string }>();
  const openingOf = (block: Block): { text: string; terms: string } =>
    openings.getOrInsertComputed(block, ({ textStart, textEnd }) => {
      const text = plainText(noteText.slice(textStart, Math.min(textEnd, textStart + LONGEST_PARENT)));
      return { text, terms: termsOf(text) };
    });
  const segments = keptSegmentsOf({ text: noteText, blocks }, passage);
  const parts = segments.flat();
  const lineOf = (block: Block, range: Range, text: string, first?: Unit): Written => {
    const part = Math.max(
      0,
      parts.findIndex((units) => units.includes(first!)),
    );
    const above = lineage(block.parent).filter(({ kind }) => kind === "item");
    const parents = above.map((each) => openingOf(each).text);
    const said = parents.map(loneSpeaker).findLast(Boolean);
    const terms = termsOf(text);
    return {
      ...{ ...range, block, kind: block.name ? "heading" : block.kind, text, terms, words: wordCount(text) },
      parents: parents.filter((each) => !loneSpeaker(each)),
      speaker: sender || (speakerLabel(text, block.speaker)?.name ?? first?.speaker ?? said ?? null),
      segment: Math.max(
        0,
        segments.findIndex((own) => own.includes(parts[part]!)),
      ),
      part,
      above: "",
      context: "",
    };
  };
  const body = parts.flat().filter(({ start }) => start >= headers.length);
  const groups = grouped(body.length > 0 ? body : parts.flat());
  const lines = groups.flatMap((units) => {
    const range = { start: units[0]!.start, end: units.at(-1)!.end };
    const [[block], text] = [blocksIn(blocks, range), textOf(units)];
    return block && !loneSpeaker(text) ? lineOf(block, range, text, units[0]) : [];
  });
  const headings = blocksIn(blocks, passage).filter(({ name, date }) => name && date === undefined);
  for (const each of headings) {
    const text = plainText(each.name!);
    if (text !== hit.title || lines.length === 0) lines.push(lineOf(each, { start: each.start, end: each.end }, text));
  }
  lines.sort((a, b) => a.start - b.start);
  if (!language) return lines;
  for (const [block, own] of Map.groupBy(lines, (line) => line.block)) {
    const parents = lineage(block.parent).flatMap((each) => (each.kind === "item" ? openingOf(each).terms : []));
    const above = [head, ...parents].join("");
    // A sentence goes on from the one before it, but a line of code or a long paragraph may be about anything.
    for (const [at, line] of own.entries()) {
      const before = block.kind === "code" ? "" : (own[at - 1]?.terms ?? "");
      Object.assign(line, { above, context: above + before + line.terms });
    }
  }
  return lines;
}

const kept = new Derived<Written[]>();

/**
 * In reading order. A heading is a line too, unless it is a date or the title. `sender` is given for a message, whose
 * headers are no lines but say what its lines are about.
 */
export function linesOf(from: Found<Located>, blocks: Block[], subject: Subject | null, sender?: string): Line[] {
  const { passage, noteText, hit } = from;
  const key = JSON.stringify([passage.start, passage.end, subject?.language, sender, hit.title, hit.path, hit.heading]);
  const written = kept.of({ text: noteText, blocks }, key, () => writtenLines(from, blocks, subject?.language, sender));
  return written.map(({ context, ...line }) => {
    const coverage = subject ? coverageOf(subject, context) : 1;
    return { ...line, from, coverage, own: subject && coverage > 0 ? coverageOf(subject, line.terms) : 0 };
  });
}

/** In its note, where that has lines. */
export function lineNumbers({
  from: { hit, passage, noteText },
  start,
  end,
}: Range & Pick<Line, "from">): [number, number] | null {
  const lineAt = (offset: number): number =>
    Math.min(hit.endLine!, hit.startLine! + noteText.slice(passage.start, offset).split("\n").length - 1);
  return hit.startLine === null ? null : [lineAt(start), lineAt(end)];
}
