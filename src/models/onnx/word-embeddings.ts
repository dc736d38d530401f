/**
 * The table of word embeddings is most of a small model, and an input needs a few hundred of its rows. So it is no part of
 * the graph: the rows are read from the file for each input. A memory map would keep all that lies around them resident.
 */
import { closeSync, openSync, readSync } from "node:fs";
import { WORD_EMBEDDINGS } from "../convert/int8.ts";
import type { TensorEntry, TensorTable } from "../convert/safetensors.ts";

/** Where the table lies in its file. It has `scales` when it is in int8. */
export type WordTable = { rows: TensorEntry; scales?: TensorEntry };
export type WordEmbeddings = { width: number; rowsOf(ids: Int32Array): Float32Array; close(): void };

export function wordTableOf(table: TensorTable): WordTable {
  const name = table.keys().find((each) => WORD_EMBEDDINGS.test(each));
  if (!name) throw new Error("The model has no word embeddings.");
  return { rows: table.get(name)!, scales: table.get(name.replace(/weight$/, "scale")) };
}

export function openWordEmbeddings(path: string, { rows, scales }: WordTable): WordEmbeddings {
  const file = openSync(path, "r");
  const [count, width] = rows.shape as [number, number];
  const row = scales ? new Int8Array(width) : new Float32Array(width);
  const scale = Float32Array.of(1);
  function read({ offset }: TensorEntry, id: number, into: NodeJS.TypedArray): void {
    const size = into.byteLength;
    if (readSync(file, into, 0, size, offset + id * size) < size) throw new Error(`${path} is cut short.`);
  }
  return {
    width,
    rowsOf(ids) {
      const values = new Float32Array(ids.length * width);
      for (let at = 0; at < ids.length; at++) {
        const id = ids[at]!;
        if (id < 0 || id >= count) throw new Error(`The model has no token ${id}.`);
        read(rows, id, row);
        if (scales) read(scales, id, scale);
        for (let column = 0; column < width; column++) values[at * width + column] = row[column]! * scale[0]!;
      }
      return values;
    },
    close: () => closeSync(file),
  };
}
