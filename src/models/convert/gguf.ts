/** Writes GGUF version 3, the file format of llama.cpp. */
import type { Tensor } from "./safetensors.ts";

/** A whole number is written as uint32, any other as float32. */
export type Metadata = Record<string, string | number | boolean | string[] | Int32Array>;
export type GgufTensor = Tensor & { name: string; quantize: boolean };

const VALUE = { uint32: 4, int32: 5, float32: 6, bool: 7, string: 8, array: 9 };
const TENSOR = { f32: 0, q8_0: 8 };
const ALIGNMENT = 32;
const BLOCK = 32;

const u32 = (value: number): Uint32Array => Uint32Array.of(value);
const u64 = (value: number): BigUint64Array => BigUint64Array.of(BigInt(value));
const padding = (size: number): Uint8Array => new Uint8Array(-size & (ALIGNMENT - 1));

function string(text: string): NodeJS.TypedArray[] {
  const bytes = Buffer.from(text);
  return [u64(bytes.length), bytes];
}

function typedValue(value: Metadata[string]): NodeJS.TypedArray[] {
  if (typeof value === "string") return [u32(VALUE.string), ...string(value)];
  if (typeof value === "boolean") return [u32(VALUE.bool), Uint8Array.of(Number(value))];
  if (typeof value === "number") {
    return Number.isInteger(value) ? [u32(VALUE.uint32), u32(value)] : [u32(VALUE.float32), Float32Array.of(value)];
  }
  if (value instanceof Int32Array) return [u32(VALUE.array), u32(VALUE.int32), u64(value.length), value];
  return [u32(VALUE.array), u32(VALUE.string), u64(value.length), ...value.flatMap(string)];
}

/** Q8_0: each 32 numbers become a 16-bit scale and 32 signed bytes. */
export function quantize(values: Float32Array): Uint8Array {
  const out = new Int8Array((values.length / BLOCK) * (BLOCK + 2));
  const view = new DataView(out.buffer);
  for (let from = 0, to = 0; from < values.length; from += BLOCK, to += BLOCK + 2) {
    let largest = 0;
    for (let i = 0; i < BLOCK; i++) largest = Math.max(largest, Math.abs(values[from + i]!));
    view.setFloat16(to, largest / 127, true);
    const scale = largest ? 127 / largest : 0;
    for (let i = 0; i < BLOCK; i++) out[to + 2 + i] = Math.round(values[from + i]! * scale);
  }
  return new Uint8Array(out.buffer);
}

export function writeGguf(metadata: Metadata, tensors: GgufTensor[]): Uint8Array {
  const entries = Object.entries(metadata);
  const head: NodeJS.TypedArray[][] = [[Buffer.from("GGUF"), u32(3), u64(tensors.length), u64(entries.length)]];
  for (const [key, value] of entries) head.push(string(key), typedValue(value));
  const body: NodeJS.TypedArray[] = [];
  let offset = 0;
  for (const tensor of tensors) {
    const data = tensor.quantize ? quantize(tensor.values) : tensor.values;
    head.push(string(tensor.name), [u32(tensor.shape.length), ...tensor.shape.toReversed().map(u64)]);
    head.push([u32(tensor.quantize ? TENSOR.q8_0 : TENSOR.f32), u64(offset)]);
    const gap = padding(data.byteLength);
    body.push(data, gap);
    offset += data.byteLength + gap.length;
  }
  const header = new Uint8Array(Bun.concatArrayBuffers(head.flat()));
  return new Uint8Array(Bun.concatArrayBuffers([header, padding(header.length), ...body]));
}
