/** Reads the tensors of a safetensors file: a length, a JSON table, then the raw numbers. */

export type Tensor = { shape: number[]; values: Float32Array };

type Entry = { dtype: string; shape: number[]; data_offsets: [number, number] };

export function readSafetensors(bytes: Uint8Array): (name: string) => Tensor {
  const start = 8 + Number(new DataView(bytes.buffer, bytes.byteOffset).getBigUint64(0, true));
  const table: Record<string, Entry> = JSON.parse(new TextDecoder().decode(bytes.subarray(8, start)));
  return (name) => {
    const entry = table[name];
    if (!entry) throw new Error(`The model has no tensor named ${name}.`);
    // A copy, because the data need not be aligned in the file.
    const raw = new Uint8Array(bytes.subarray(start + entry.data_offsets[0], start + entry.data_offsets[1])).buffer;
    if (entry.dtype === "F32") return { shape: entry.shape, values: new Float32Array(raw) };
    if (entry.dtype !== "BF16") throw new Error(`Tensor ${name} holds ${entry.dtype} numbers, which cannot be read.`);
    const widened = new Uint32Array(new Uint16Array(raw)).map((half) => half << 16);
    return { shape: entry.shape, values: new Float32Array(widened.buffer) };
  };
}
