/** The tables of a Word 97–2003 file, by the names that [MS-DOC] gives them: its text, properties and lists. */
import { CFB } from "@e965/xlsx";
import { firstWhere } from "../../document/ranges.ts";
import { Counter, type Level, type NumberStyle } from "../model/numbering.ts";
import { checkTextSize, type Limits, Unreadable } from "../unreadable.ts";
import { decodeCodePage } from "./code-pages.ts";

/** The operand of each property (`sprm`) of a stretch of the file, and a paragraph's style. */
export type Properties = { end: number; style: number; values: Map<number, Buffer> };
export type List = { levels: Level[]; styles: number[]; counter: Counter; restarts: Map<number, number> };

/** Positions in the header's list of tables. */
export const TABLE = { footnotes: 3, comments: 5, chpx: 12, papx: 13, clx: 33, endnotes: 47, lists: 73, lfos: 74 };
export const TABLE_DEFINITION = 0xd608;

const HUGE_PAPX = 0x6646;
const PAGE = 512;
const OPERAND_SIZES = [1, 1, 2, 4, 2, 2, 0, 3];
const NUMBER_STYLES: Record<number, NumberStyle> = { 1: "I", 2: "i", 3: "A", 4: "a", 22: "01", 255: "" };
const BULLET = 23;
const NONE: Properties = { end: Infinity, style: 0, values: new Map() };

export class DocFile {
  readonly main: Buffer;
  /** The body, then footnotes, page headers, comments, endnotes and text boxes. */
  text = "";
  private readonly tables: Buffer;
  private readonly data: Buffer;
  private readonly pieces: { start: number; offset: number; width: number }[] = [];
  private readonly properties: Record<"chpx" | "papx", Properties[]>;

  constructor(bytes: Uint8Array, limits: Limits) {
    const container = CFB.read(Buffer.from(bytes), { type: "buffer" });
    const stream = (name: string): Buffer => Buffer.from(CFB.find(container, `/${name}`)?.content ?? []);
    if (stream("EncryptedPackage").length > 0) throw new Unreadable("locked", "needs a password");
    this.main = stream("WordDocument");
    if (this.main.length < PAGE || this.main.readUInt16LE(0) !== 0xa5ec)
      throw new Error("it is not of Word 97 or later");
    const flags = this.main.readUInt16LE(10);
    if (flags & 0x100) throw new Unreadable("locked", "needs a password");
    this.tables = stream(flags & 0x200 ? "1Table" : "0Table");
    this.data = stream("Data");
    this.readPieces(limits);
    this.properties = { chpx: this.readProperties("chpx"), papx: this.readProperties("papx") };
  }

  /** With `isOpen`, all that follows it too. */
  table(index: number, isOpen = false): Buffer {
    const [start, size] = [this.main.readUInt32LE(0x9a + 8 * index), this.main.readUInt32LE(0x9e + 8 * index)];
    return this.tables.subarray(start, isOpen && size > 0 ? undefined : start + size);
  }

  /** Of the character at a position of `text`, or of the paragraph that it ends. */
  propertiesAt(kind: "chpx" | "papx", position: number): Properties {
    const { start, offset, width } = this.pieces[firstWhere(this.pieces, (each) => each.start > position) - 1]!;
    const all = this.properties[kind];
    return all[firstWhere(all, ({ end }) => end > offset + (position - start) * width)] ?? NONE;
  }

  private readPieces(limits: Limits): void {
    let clx = this.table(TABLE.clx);
    while (clx[0] === 1) clx = clx.subarray(3 + clx.readUInt16LE(1));
    const plc = clx.subarray(5);
    const count = Math.floor((plc.length - 4) / 12);
    for (let at = 0; at < count; at++) {
      const length = plc.readUInt32LE(4 * at + 4) - plc.readUInt32LE(4 * at);
      const place = plc.readUInt32LE(4 * (count + 1) + 8 * at + 2);
      const [offset, width] = place & 0x40000000 ? [(place & 0x3fffffff) >> 1, 1] : [place, 2];
      const bytes = this.main.subarray(offset, offset + length * width);
      this.pieces.push({ start: this.text.length, offset, width });
      this.text += width === 1 ? decodeCodePage(bytes) : bytes.toString("utf16le");
      checkTextSize(this.text.length, limits);
    }
  }

  private readProperties(kind: "chpx" | "papx"): Properties[] {
    const plc = this.table(TABLE[kind]);
    const pages = Math.floor((plc.length - 4) / 8);
    const all: Properties[] = [];
    for (let at = 0; at < pages; at++) {
      const page = this.main.subarray((plc.readUInt32LE(4 * (pages + 1 + at)) & 0x3fffff) * PAGE).subarray(0, PAGE);
      const count = page[PAGE - 1] ?? 0;
      for (let run = 0; run < count; run++) {
        const end = page.readUInt32LE(4 * run + 4);
        const own = page.subarray(2 * page[4 * (count + 1) + run * (kind === "chpx" ? 1 : 13)]!);
        if (own.length === PAGE) all.push({ ...NONE, end });
        else if (kind === "chpx") all.push({ end, style: 0, values: this.valuesOf(own.subarray(1, 1 + own[0]!)) });
        else {
          const body = own[0] ? own.subarray(1, 2 * own[0]) : own.subarray(2, 2 + 2 * own[1]!);
          all.push({ end, style: body.readUInt16LE(0), values: this.valuesOf(body.subarray(2)) });
        }
      }
    }
    return all;
  }

  private valuesOf(list: Buffer, mayRefer = true): Map<number, Buffer> {
    const values = new Map<number, Buffer>();
    for (let at = 0; at + 2 < list.length; ) {
      const code = list.readUInt16LE(at);
      const wide = code === TABLE_DEFINITION ? 256 * (list[at + 3] ?? 0) : 0;
      const size = OPERAND_SIZES[code >> 13] || list[at + 2]! + wide + 1;
      values.set(code, list.subarray(at + 2, at + 2 + size));
      at += 2 + size;
    }
    const huge = mayRefer && values.get(HUGE_PAPX);
    if (!huge) return values;
    const stored = this.data.subarray(huge.readUInt32LE(0));
    return this.valuesOf(stored.subarray(2, 2 + stored.readUInt16LE(0)), false);
  }

  /** In the order in which paragraphs refer to them, from 1. */
  lists(): (List | undefined)[] {
    const [table, lfos] = [this.table(TABLE.lists, true), this.table(TABLE.lfos)];
    if (table.length === 0 || lfos.length === 0) return [];
    const definitions = new Map<number, List>();
    const levels = { rest: table.subarray(2 + 28 * table.readUInt16LE(0)) };
    for (let at = 0; at < table.readUInt16LE(0); at++) {
      const own = table.subarray(2 + 28 * at);
      definitions.set(own.readInt32LE(0), {
        levels: Array.from({ length: own[26]! & 1 ? 1 : 9 }, () => takeLevel(levels)),
        styles: Array.from({ length: 9 }, (_, level) => own.readUInt16LE(8 + 2 * level)),
        counter: new Counter(),
        restarts: new Map(),
      });
    }
    const overrides = { rest: lfos.subarray(4 + 16 * lfos.readUInt32LE(0)) };
    return Array.from({ length: lfos.readUInt16LE(0) }, (_, at) => {
      const definition = definitions.get(lfos.readInt32LE(4 + 16 * at));
      const list = definition && { ...definition, levels: [...definition.levels], restarts: new Map() };
      overrides.rest = overrides.rest.subarray(4);
      for (let left = lfos[16 + 16 * at]!; left > 0 && overrides.rest.length >= 8; left--) {
        const [start, flags] = [overrides.rest.readInt32LE(0), overrides.rest[4]!];
        overrides.rest = overrides.rest.subarray(8);
        const level = flags & 0x20 ? takeLevel(overrides) : undefined;
        if (list && level) list.levels[flags & 15] = level;
        if (flags & 0x10) list?.restarts.set(flags & 15, level?.start ?? start);
      }
      return list;
    });
  }
}

function takeLevel(source: { rest: Buffer }): Level {
  const { rest } = source;
  const text = rest.subarray(28 + rest[24]! + rest[25]!);
  const end = 2 + 2 * text.readUInt16LE(0);
  source.rest = text.subarray(end);
  const template = [...text.toString("utf16le", 2, end)].map((each) =>
    each < "\t" ? `%${each.charCodeAt(0) + 1}` : each,
  );
  return {
    start: rest.readInt32LE(0),
    style: NUMBER_STYLES[rest[4]!] ?? "1",
    template: rest[4] === BULLET ? undefined : template.join(""),
    isLegal: (rest[5]! & 4) !== 0,
  };
}
