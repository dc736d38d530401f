/** Word 97–2003. The libraries for it give bare text, in which a struck 90 beside a 30 is 9030. */
import type { Extracted, ExtractOptions } from "../extracted.ts";
import { markedText, type Span } from "../model/marks.ts";
import { Writer } from "../model/writer.ts";
import { DocFile, type List, type Properties, TABLE, TABLE_DEFINITION } from "./doc-file.ts";
import { type CellShape, Flow, type ParagraphShape } from "./flow.ts";

const SPRM = {
  ...{ deleted: 0x0800, bold: 0x0835, strike: 0x0837, hidden: 0x083c, doubleStrike: 0x2a53, shift: 0x2a48 },
  ...{ inTable: 0x2416, endsRow: 0x2417, isHeader: 0x3404, level: 0x260a, list: 0x460b, outline: 0x2640 },
};
const [NOTE, COMMENT, CELL, FIELD, RESULT, FIELD_END] = ["\x02", "\x05", "\x07", "\x13", "\x14", "\x15"];
const CHARACTERS: Record<string, string> = { "\t": " ", "\v": "\n", "\f": "\n", "\r": "\n", "\x1e": "-" };
/** Where the header gives the length of each part of the text. */
const LENGTHS = [0x4c, 0x50, 0x54, 0x5c, 0x60, 0x64];

type Character = { at: number; character: string; span: Span; isBold: boolean };

const byteOf = ({ values }: Properties, code: number): number | undefined => values.get(code)?.[0];
/** 0x81 is "unlike the style", which seldom has these. */
const isOn = (properties: Properties, code: number): boolean => ((byteOf(properties, code) ?? 0) & 1) === 1;

export function parse(bytes: Uint8Array, { limits }: ExtractOptions): Extracted {
  const file = new DocFile(bytes, limits);
  const starts = [0];
  for (const offset of LENGTHS) starts.push(starts.at(-1)! + file.main.readUInt32LE(offset));
  const [, footnotes, , comments, endnotes, boxes, end] = starts as [0, number, 0, number, number, number, number];
  const notes = new Map([
    ...notesOf(file, TABLE.footnotes, footnotes),
    ...notesOf(file, TABLE.comments, comments),
    ...notesOf(file, TABLE.endnotes, endnotes),
  ]);
  const writer = new Writer(limits);
  const flow = new Flow(writer);
  const lists = file.lists();
  for (const [from, to] of [
    [0, footnotes],
    [boxes, end],
  ] as const) {
    for (const { at, character, span, isBold } of charactersOf(file, from, to)) {
      const note = notes.get(at);
      if (note !== undefined && character === COMMENT) writer.comment(note);
      else if (note !== undefined) flow.add({ text: writer.footnote(note) });
      else if (character === "\r" || character === CELL) endPart(file.propertiesAt("papx", at), character, flow, lists);
      else flow.add(span, isBold);
    }
    flow.endParagraph({});
  }
  const written = writer.finish();
  return { ...written, title: written.text.startsWith("# ") ? written.title : "" };
}

/** Without what is deleted or hidden, and with only the result of each field. */
function* charactersOf(file: DocFile, from: number, to: number): Generator<Character> {
  const inInstruction: boolean[] = [];
  for (let at = from; at < Math.min(to, file.text.length); at++) {
    const character = file.text[at]!;
    if (character === RESULT || character === FIELD_END) inInstruction.pop();
    if (character === RESULT || character === FIELD) inInstruction.push(character === FIELD);
    const properties = file.propertiesAt("chpx", at);
    const isGone = isOn(properties, SPRM.deleted) || isOn(properties, SPRM.hidden) || inInstruction.includes(true);
    if (isGone && ![CELL, COMMENT, NOTE].includes(character)) continue;
    const span: Span = {
      text: character < " " ? (CHARACTERS[character] ?? "") : character,
      struck: isOn(properties, SPRM.strike) || isOn(properties, SPRM.doubleStrike),
      shift: ([undefined, "super", "sub"] as const)[byteOf(properties, SPRM.shift) ?? 0],
    };
    yield { at, character, span, isBold: isOn(properties, SPRM.bold) };
  }
}

/** The text of each note, by the position of its mark. The table of the marks comes just before that of the texts. */
function notesOf(file: DocFile, table: number, start: number): [number, string][] {
  const [marks, bounds] = [file.table(table - 1), file.table(table)];
  return Array.from({ length: Math.max(0, bounds.length / 4 - 2) }, (_, at) => {
    const own = charactersOf(file, start + bounds.readUInt32LE(4 * at), start + bounds.readUInt32LE(4 * at + 4));
    return [marks.readUInt32LE(4 * at), markedText([...own].map(({ span }) => span))];
  });
}

function endPart(properties: Properties, mark: string, flow: Flow, lists: (List | undefined)[]): void {
  if (isOn(properties, SPRM.endsRow)) {
    flow.endRow(cellShapes(properties.values.get(TABLE_DEFINITION)), isOn(properties, SPRM.isHeader));
    return;
  }
  const { style, values } = properties;
  // The first nine styles after Normal are always the headings.
  const rank = style >= 1 && style <= 9 ? style : (byteOf(properties, SPRM.outline) ?? 9) + 1;
  const shape: ParagraphShape = { inTable: isOn(properties, SPRM.inTable), rank: rank <= 9 ? rank : undefined };
  const id = values.get(SPRM.list)?.readUInt16LE(0);
  const list = id === undefined ? lists.find((each) => style > 0 && each?.styles.includes(style)) : lists[id - 1];
  if (list) {
    shape.depth = Math.min(8, byteOf(properties, SPRM.level) ?? Math.max(0, list.styles.indexOf(style)));
    shape.marker = list.counter.next(list.levels, shape.depth, list.restarts.get(shape.depth));
    list.restarts.delete(shape.depth);
  }
  if (mark === CELL) flow.endCell(shape);
  else flow.endParagraph(shape);
}

function cellShapes(definition: Buffer | undefined): CellShape[] {
  const count = definition?.[2] ?? 0;
  return Array.from({ length: count }, (_, at) => {
    const flags = definition![5 + 2 * count + 20 * at] ?? 0;
    const joins = (flags & 0x60) === 0x20 ? "above" : (flags & 3) === 2 ? "left" : undefined;
    return { edge: definition!.readInt16LE(5 + 2 * at), joins };
  });
}
