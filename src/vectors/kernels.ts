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
let compiled: WebAssembly.Module | undefined;
let shared: Core | undefined;

function newCore(): Core {
  compiled ??= new WebAssembly.Module(readFileSync(wasmPath));
  return new WebAssembly.Instance(compiled).exports as Core;
}

function reserve(core: Core, bytes: number): Uint8Array {
  const missing = bytes - core.memory.buffer.byteLength;
  if (missing > 0) core.memory.grow(Math.ceil(missing / PAGE_BYTES));
  return new Uint8Array(core.memory.buffer);
}

/** The cosine of each row with the query. */
export function cosines(query: Int8Array, rows: (Int8Array | Uint8Array)[]): Float64Array {
  shared ??= newCore();
  const stride = padded(query.length);
  const out = stride * (rows.length + 1);
  const memory = reserve(shared, out + rows.length * 8).fill(0, 0, out);
  memory.set(query, 0);
  for (let at = 0; at < rows.length; at++) memory.set(rows[at]!, stride * (at + 1));
  shared.cosines(stride, rows.length, stride, 0, out);
  return new Float64Array(memory.buffer, out, rows.length).slice();
}

/** Rows of sign bits that stay in the core's memory between searches. */
export class SignTable {
  private readonly core: Core = newCore();
  private count = 0;

  constructor(
    private readonly stride: number,
    expectedRows: number,
  ) {
    reserve(this.core, expectedRows * (stride + 8));
  }

  append(rows: Uint8Array): void {
    const end = this.count * this.stride;
    reserve(this.core, end + rows.length).set(rows, end);
    this.count += rows.length / this.stride;
  }

  /** Each row's agreement with the query. The array is a view, good until the next call. */
  scores(planes: Uint8Array): Int32Array {
    const { query, scores, end } = this.layout();
    const memory = reserve(this.core, end);
    memory.set(planes, query);
    this.core.scanSigns(0, this.count, this.stride, query, scores);
    return new Int32Array(memory.buffer, scores, this.count);
  }

  /** The positions of the `wanted` best rows among those allowed, and of some that tie with the last. */
  best(planes: Uint8Array, wanted: number, allowed?: (position: number) => boolean): Int32Array {
    const { scores, found, bins, bound } = this.layout();
    const values = this.scores(planes);
    if (allowed) for (let at = 0; at < values.length; at++) if (!allowed(at)) values[at] = -bound;
    const least = Math.max(this.core.cutOff(scores, this.count, wanted, bound, bins), 1 - bound);
    // Thousands of copies of one passage would all tie, so ties are bounded; the better rows are all taken first.
    const take = (from: number, most: number): number[] => {
      const count = this.core.collect(scores, this.count, from, most, found);
      return [...new Int32Array(this.core.memory.buffer, found, count)];
    };
    const withTies = take(least, 2 * wanted);
    return Int32Array.from(
      withTies.length < 2 * wanted ? withTies : new Set([...take(least + 1, wanted), ...withTies]),
    );
  }

  private layout(): Record<"query" | "scores" | "found" | "bins" | "bound" | "end", number> {
    const bound = 7 * 8 * this.stride + 1;
    const query = this.count * this.stride;
    const scores = query + 3 * this.stride;
    const found = scores + 4 * this.count;
    const bins = found + 4 * this.count;
    return { query, scores, found, bins, bound, end: bins + 4 * (2 * bound + 1) };
  }
}
