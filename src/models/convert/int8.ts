/**
 * Turns an encoder's published weights into the file that onnxruntime runs: safetensors again, with the large matrices
 * in int8 and the tokenizer inside. It contains no graph, so a better graph needs no new download.
 */
import type { TensorEntry } from "./safetensors.ts";
import {
  entryOf,
  readSafetensors,
  readTable,
  type StoredTensor,
  type Tensor,
  writeSafetensors,
} from "./safetensors.ts";

export const TOKENIZER_TENSOR = "tokenizer";
export const WORD_EMBEDDINGS = /(?:word|tok)_embeddings\.weight$/;

/** Processors without VNNI add two products of a weight and an activation in 16 bits, which 8-bit weights overflow. */
const LARGEST_WEIGHT = 63;
const LARGEST_EMBEDDING = 127;

export function convertToInt8(safetensors: Uint8Array, tokenizer: Uint8Array): Uint8Array {
  const read = readSafetensors(safetensors);
  const tensors = new Map<string, StoredTensor>([[TOKENIZER_TENSOR, { shape: [tokenizer.length], values: tokenizer }]]);
  for (const [name, { dtype, shape }] of readTable(safetensors)) {
    if (dtype === "I64") continue;
    const isLinear = isLayerMatrix(name, shape);
    if (isLinear || WORD_EMBEDDINGS.test(name)) {
      const { weights, scales } = quantizeRows(read(name), isLinear ? LARGEST_WEIGHT : LARGEST_EMBEDDING);
      tensors.set(name, isLinear ? transposed(weights) : weights);
      tensors.set(name.replace(/weight$/, "scale"), scales);
    } else tensors.set(name, read(name));
  }
  return writeSafetensors(tensors);
}

function isLayerMatrix(name: string, shape: number[]): boolean {
  return shape.length === 2 && /\blayers?\.\d/.test(name);
}

/** The way back: the weights as floats, in their published shapes, and the tokenizer's file. */
export function readInt8(file: Uint8Array): { read(name: string): Tensor; tokenizer: string } {
  const [table, readFloats] = [readTable(file), readSafetensors(file)];
  const bytesOf = ({ offset, bytes }: TensorEntry): Uint8Array => file.subarray(offset, offset + bytes);
  const read = (name: string): Tensor => {
    const entry = entryOf(table, name);
    if (entry.dtype !== "I8") return readFloats(name);
    const stored = { shape: entry.shape, values: new Int8Array(bytesOf(entry)) };
    const { shape, values } = isLayerMatrix(name, entry.shape) ? transposed(stored) : stored;
    const scales = readFloats(name.replace(/weight$/, "scale")).values;
    return { shape, values: new Float32Array(values).map((value, at) => value * scales[Math.floor(at / shape[1]!)]!) };
  };
  return { read, tokenizer: new TextDecoder().decode(bytesOf(entryOf(table, TOKENIZER_TENSOR))) };
}

/** Symmetric, with a scale for each row. */
export function quantizeRows({ shape, values }: Tensor, largest: number): { weights: StoredTensor; scales: Tensor } {
  const [rows, width] = shape as [number, number];
  const weights = new Int8Array(values.length);
  const scales = new Float32Array(rows);
  for (let row = 0; row < rows; row++) {
    const end = (row + 1) * width;
    let peak = 0;
    for (let at = row * width; at < end; at++) peak = Math.max(peak, Math.abs(values[at]!));
    const scale = peak / largest || 1;
    for (let at = row * width; at < end; at++) weights[at] = Math.round(values[at]! / scale);
    scales[row] = scale;
  }
  return { weights: { shape, values: weights }, scales: { shape: [rows], values: scales } };
}

/** PyTorch keeps a row for each output, and a matrix product wants a column. */
function transposed({ shape, values }: StoredTensor): StoredTensor {
  const [rows, width] = shape as [number, number];
  const turned = new Int8Array(values.length);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < width; column++) turned[column * rows + row] = values[row * width + column]!;
  }
  return { shape: [width, rows], values: turned };
}
