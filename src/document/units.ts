/** A passage as its reader sees it: sentences, list items, rows, fields and code, without markup or addresses. */

import { sentencesOf } from "../language/sentences.ts";
import { type Block, type BlockText, blocksIn, listDepth } from "./blocks.ts";
import { cellsOf, plainText, speakerLabel, withoutAttributes, withoutComments, withoutQuoteMarks } from "./inline.ts";
import { linesOf, type Range } from "./ranges.ts";

export type Unit = Range & {
  kind: "sentence" | "row" | "code" | "field";
  text: string;
  /** Units of one paragraph, list item, table or code block share it. */
  block: number;
  /** In a list: how deep, from 1, and on an item's first sentence its `-`, `2.`, `☐` or `☑`. */
  depth: number;
  marker?: string;
  /** Who says it, where the paragraph began `Name:` before this sentence. */
  speaker?: string;
  /** The list item that it is nested under. */
  parent?: string;
  /** On a part of a unit that was too long: where there is more of it. */
  isCut?: { before: boolean; after: boolean };
};

type Piece = Range & Pick<Unit, "kind" | "text" | "speaker">;

const LONGEST_PARENT = 120;
/** How far before a range a long paragraph is read, to find the sentence that the range begins in. */
const LOOK_BACK = 2000;

/** A row or a field on one line, each value after its name. */
export function namedValues(text: string, { textStart, textEnd, columns, isDelimited, fields, kind }: Block): string {
  if (kind === "field" && fields)
    return plainText(fields[0]!.values.join(", ")).replace(/^(?=.)/, () => `${fields[0]!.name}: `);
  const written = text.slice(textStart, textEnd);
  if (!isDelimited) return plainText(written);
  return cellsOf(written)
    .flatMap((cell, at) => (cell && columns?.[at] ? `${columns[at]}: ${cell}` : cell || []))
    .join("; ");
}

function sentencesIn(text: string, block: Block, { start: from, end: to }: Range): Piece[] {
  let { speaker } = block;
  const written = withoutAttributes(withoutQuoteMarks(withoutComments(text.slice(from, to))));
  return sentencesOf(written).flatMap((sentence): Piece[] => {
    const plain = plainText(sentence.text);
    const opens = speakerLabel(plain, block.speaker)?.name;
    speaker = opens ?? speaker;
    const place = { start: from + sentence.start, end: from + sentence.end };
    return /[\p{L}\p{N}]/u.test(plain)
      ? [{ kind: "sentence", text: plain, ...place, speaker: opens ? undefined : speaker }]
      : [];
  });
}

function piecesOf(text: string, block: Block, range: Range): Piece[] {
  const { kind, textStart, textEnd } = block;
  const end = Math.min(textEnd, range.end);
  if (kind === "heading" || block.name !== undefined || block.isHidden || (kind === "row" && block.isHeader)) return [];
  if (kind === "row" || kind === "field") {
    // Only a row that is longer than a passage is cut.
    const start = Math.max(textStart, range.start);
    const part =
      start > textStart || end < textEnd
        ? {
            ...block,
            textStart: start,
            textEnd: end,
            columns: start > textStart ? [] : block.columns,
            fields: undefined,
          }
        : block;
    return [{ kind, text: namedValues(text, part), start, end }];
  }
  if (kind !== "code") return sentencesIn(text, block, { start: Math.max(textStart, range.start - LOOK_BACK), end });
  const from = Math.max(textStart, range.start);
  const indent = /[ \t]*$/.exec(text.slice(Math.max(textStart, from - 200), from))![0].length;
  return linesOf(text.slice(from - indent, end)).map((line) => {
    const start = from - indent + line.start;
    return { kind, text: line.text.trimEnd(), start, end: start + line.text.trimEnd().length };
  });
}

/** Of the part of a document in `range`. */
export function unitsOf({ text, blocks }: BlockText, range: Range): Unit[] {
  let group = 0;
  return blocksIn(blocks, range).flatMap((block, at, all) => {
    if (block.kind !== "row" || all[at - 1]?.kind !== "row") group++;
    const item = block.kind === "item" ? block : block.parent;
    const above = item?.kind === "item" && item.parent?.kind === "item" ? item.parent : undefined;
    const opening = above && text.slice(above.textStart, Math.min(above.textEnd, above.textStart + 4 * LONGEST_PARENT));
    const place = {
      block: group,
      depth: listDepth(block),
      parent: opening && plainText(opening).slice(0, LONGEST_PARENT),
    };
    const isTicked = block.task && text[block.textStart - 2] === "]";
    const marker = isTicked ? (block.task!.status === "done" ? "☑" : "☐") : block.marker;
    return piecesOf(text, block, range)
      .map(
        (piece, index): Unit => ({
          ...piece,
          ...place,
          start: Math.max(piece.start, range.start),
          marker: index === 0 ? marker : undefined,
        }),
      )
      .filter((unit) => unit.text.trim() !== "" && unit.start < unit.end);
  });
}

/** A line for each block, as a model should read it. */
export function readableText(units: Unit[]): string {
  return units
    .map((unit, at) => {
      if (unit.isCut?.before) return at === 0 ? unit.text.trimStart() : unit.text;
      const continues = unit.kind === "sentence" && unit.block === units[at - 1]?.block;
      const speaker = at === 0 && unit.speaker ? `${unit.speaker}: ` : "";
      return `${at === 0 ? "" : continues ? " " : "\n"}${speaker}${unit.text}`;
    })
    .join("");
}

/** A title and headings as plain names, each once. */
export function pathOf(titles: string[]): string[] {
  return [...new Set(titles.flatMap((each) => each.split(" > ")).map((each) => plainText(each)))].filter(Boolean);
}

/** A text under its title and headings. */
export function headed(titles: string[], text: string): string {
  return `${pathOf(titles).join(" > ")}\n${text}`;
}
