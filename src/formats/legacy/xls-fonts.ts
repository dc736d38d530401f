/** The fonts of the cells of an Excel 97–2003 file, which SheetJS passes over. The records are those of [MS-XLS]. */
import { CFB } from "@e965/xlsx";
import type { Marks } from "../model/marks.ts";

/** A font holds from a character of a cell's text to the next run. */
export type Run = Marks & { start: number; isBold: boolean };

const RECORD = {
  font: 0x31,
  style: 0xe0,
  sheet: 0x85,
  strings: 0xfc,
  more: 0x3c,
  string: 0xfd,
  numbers: 0xbd,
  end: 0x0a,
};
const OTHER_CELLS = new Set([0x06, 0x203, 0x204, 0x205, 0x27e]);

type Chunk = { type: number; data: Buffer };

/** For each sheet, the runs of each cell by `row,column`. Older versions of the format give none. */
export function cellRuns(bytes: Uint8Array): Map<string, Run[]>[] {
  const book = Buffer.from(CFB.find(CFB.read(Buffer.from(bytes), { type: "buffer" }), "/Workbook")?.content ?? []);
  const globals = recordsOf(book, 0);
  const all = (type: number): Buffer[] => globals.filter((each) => each.type === type).map(({ data }) => data);
  // No font has the number 4.
  const fonts = all(RECORD.font).toSpliced(4, 0, Buffer.alloc(0));
  const runOf = (start: number, font: number): Run => {
    const data = fonts[font] ?? Buffer.alloc(0);
    const shift = ([undefined, "super", "sub"] as const)[data[8] ?? 0];
    return { start, struck: ((data[2] ?? 0) & 8) !== 0, shift, isBold: (data[7] ?? 0) >= 2 };
  };
  const styles = all(RECORD.style).map((data) => ({ ...runOf(0, data.readUInt16LE(0)), shift: undefined }));
  const first = globals.findIndex(({ type }) => type === RECORD.strings);
  const end = globals.findIndex(({ type }, at) => at > first && type !== RECORD.more);
  const strings = first < 0 ? [] : stringRuns(globals.slice(first, end < 0 ? undefined : end).map(({ data }) => data));
  return all(RECORD.sheet).map((sheet) => {
    const cells = new Map<string, Run[]>();
    for (const { type, data } of recordsOf(book, sheet.readUInt32LE(0))) {
      if (type !== RECORD.string && type !== RECORD.numbers && !OTHER_CELLS.has(type)) continue;
      const own = type === RECORD.string ? (strings[data.readUInt32LE(6)] ?? []) : [];
      for (let at = 0; at < (type === RECORD.numbers ? data.length / 6 - 1 : 1); at++) {
        const runs = [styles[data.readUInt16LE(4 + 6 * at)] ?? runOf(0, 0), ...own.map((run) => runOf(...run))];
        const isMarked = runs.some(({ struck, shift, isBold }) => struck || shift || isBold);
        if (isMarked) cells.set(`${data.readUInt16LE(0)},${data.readUInt16LE(2) + at}`, runs);
      }
    }
    return cells;
  });
}

function recordsOf(book: Buffer, start: number): Chunk[] {
  const records: Chunk[] = [];
  for (
    let at = start;
    at + 4 <= book.length && book.readUInt16LE(at) !== RECORD.end;
    at += 4 + book.readUInt16LE(at + 2)
  )
    records.push({ type: book.readUInt16LE(at), data: book.subarray(at + 4, at + 4 + book.readUInt16LE(at + 2)) });
  return records;
}

/** The start and font of each run of each shared string. Letters that go on in the next record say their width again. */
function stringRuns(records: Buffer[]): [number, number][][] {
  const table = Buffer.concat(records);
  let size = 0;
  const ends = records.map(({ length }) => {
    size += length;
    return size;
  });
  const strings: [number, number][][] = [];
  for (let at = 8, record = 0; at + 3 <= table.length; ) {
    let [letters, flags] = [table.readUInt16LE(at), table[at + 2]!];
    const runs = flags & 8 ? table.readUInt16LE(at + 3) : 0;
    at += flags & 8 ? 5 : 3;
    const phonetics = flags & 4 ? table.readUInt32LE(at) : 0;
    at += flags & 4 ? 4 : 0;
    while (letters > 0 && at < table.length) {
      while (ends[record]! < at) record++;
      if (ends[record] === at) flags = table[at++]!;
      else {
        const width = flags & 1 ? 2 : 1;
        const here = Math.min(letters, Math.ceil((ends[record]! - at) / width));
        [letters, at] = [letters - here, at + here * width];
      }
    }
    strings.push(
      Array.from({ length: runs }, (_, run) => [
        table.readUInt16LE(at + 4 * run),
        table.readUInt16LE(at + 4 * run + 2),
      ]),
    );
    at += 4 * runs + phonetics;
  }
  return strings;
}
