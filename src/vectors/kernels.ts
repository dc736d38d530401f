/// <reference path="./wasm.d.ts" />
/** The WASM core of `native/kernels.ts`, with its memory laid out for it. */
import { readFileSync } from "node:fs";
import wasmPath from "../../native/kernels.wasm" with { type: "file" };
import { padded } from "./quantise.ts";

type Core = {
  memory: WebAssembly.Memory;
  scanSigns(rows: number, count: number, stride: number, planes: number, out: number): void;
  cosines(rows: number, count: number, stride: number, query: number, out: number): void;
  cutOff(scores: number, count: number, wanted: number, bound: number, bins: number): number;
  collect(scores: number, count: number, least: number, most: number, out: number): number;
};

const PAGE_BYTES = 65_536;
let instance: Core | undefined;

function loadCore(): Core {
  instance ??= new WebAssembly.Instance(new WebAssembly.Module(readFileSync(wasmPath))).exports as Core;
  return instance;
}

function reserve(core: Core, bytes: number): Uint8Array {
  const missing = bytes - core.memory.buffer.byteLength;
  if (missing > 0) core.memory.grow(Math.ceil(missing / PAGE_BYTES));
  return new Uint8Array(core.memory.buffer);
}

/** The cosine of each row with the query. A part is one row, or several end to end. */
export function cosines(query: Int8Array, parts: (Int8Array | Uint8Array)[]): Float64Array {
  const core = loadCore();
  const [{ length }, stride] = [query, padded(query.length)];
  const count = parts.reduce((bytes, part) => bytes + part.length, 0) / length;
  const out = stride * (count + 1);
  const memory = reserve(core, out + count * 8);
  if (stride > length) memory.fill(0, 0, out);
  let next = 0;
  for (const part of [query, ...parts]) {
    if (stride === length) memory.set(part, next);
    else
      for (let at = 0; at * length < part.length; at++)
        memory.set(part.subarray(at * length, (at + 1) * length), next + at * stride);
    next += (part.length / length) * stride;
  }
  core.cosines(stride, count, stride, 0, out);
  return new Float64Array(memory.buffer, out, count).slice();
}

/** `count` rows of sign bits, in blocks. Each block is used up before the next is asked for. */
export type SignRows = { count: number; blocks: Iterable<Uint8Array> };

function signLayout(stride: number, count: number): Record<"scores" | "bins" | "block" | "bound", number> {
  const bound = 7 * 8 * stride + 1;
  const scores = 3 * stride;
  const bins = scores + 4 * count;
  return { scores, bins, block: padded(bins + 4 * (2 * bound + 1)), bound };
}

/**
 * Each row's agreement with the query. The array is a view, good until the next call of a kernel. Every block is copied
 * to the same place: touching fresh memory for all of them would cost more than the scan.
 */
export function signScores(planes: Uint8Array, { count, blocks }: SignRows): Int32Array {
  const core = loadCore();
  const stride = planes.length / 3;
  const { scores, block } = signLayout(stride, count);
  reserve(core, block).set(planes, 0);
  let out = scores;
  for (const rows of blocks) {
    reserve(core, block + rows.length).set(rows, block);
    core.scanSigns(block, rows.length / stride, stride, 0, out);
    out += (4 * rows.length) / stride;
  }
  return new Int32Array(core.memory.buffer, scores, count);
}

/** The positions of the `wanted` best rows among those allowed, and of some that tie with the last. */
export function bestSigns(
  planes: Uint8Array,
  rows: SignRows,
  wanted: number,
  allowed?: (position: number) => boolean,
): number[] {
  const core = loadCore();
  const { count } = rows;
  const { scores, bins, block: found, bound } = signLayout(planes.length / 3, count);
  reserve(core, found + 4 * Math.min(count, 2 * wanted));
  const values = signScores(planes, rows);
  if (allowed) for (let at = 0; at < count; at++) if (!allowed(at)) values[at] = -bound;
  const least = Math.max(core.cutOff(scores, count, Math.min(count, wanted), bound, bins), 1 - bound);
  // Thousands of copies of one passage would all tie, so ties are bounded; the better rows are all taken first.
  const take = (from: number, most: number): number[] => [
    ...new Int32Array(core.memory.buffer, found, core.collect(scores, count, from, Math.min(count, most), found)),
  ];
  const withTies = take(least, 2 * wanted);
  return withTies.length < 2 * wanted ? withTies : [...new Set([...take(least + 1, wanted), ...withTies])];
}
