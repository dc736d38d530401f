/** Reads and writes safetensors files: a length, a JSON table, then the raw numbers. */

export type Tensor = { shape: number[]; values: Float32Array };
export type StoredTensor = { shape: number[]; values: Float32Array | Int8Array | Uint8Array };
/** `offset` is from the start of the file. */
export type TensorEntry = { dtype: string; shape: number[]; offset: number; bytes: number };
export type TensorTable = Map<string, TensorEntry>;

type Header = Record<string, { dtype: string; shape: number[]; data_offsets: [number, number] }>;

/** A tensor that starts on a cache line can be used where it lies in a mapped file. */
const ALIGNMENT = 64;

/** Where the numbers start, given at least the first eight bytes of a file. */
export function headerLength(bytes: Uint8Array): number {
  return 8 + Number(new DataView(bytes.buffer, bytes.byteOffset).getBigUint64(0, true));
}

/** `bytes` need not go further than `headerLength`. */
export function readTable(bytes: Uint8Array): TensorTable {
  const start = headerLength(bytes);
  const { __metadata__, ...header }: Header = JSON.parse(new TextDecoder().decode(bytes.subarray(8, start)));
  return new Map(
    Object.entries(header).map(
      ([
        name,
        {
          dtype,
          shape,
          data_offsets: [from, to],
        },
      ]) => [name, { dtype, shape, offset: start + from, bytes: to - from }],
    ),
  );
}

/** Throws unless the file has all that its table lists. */
export async function readTensorTable(path: string): Promise<TensorTable> {
  const file = Bun.file(path);
  const length = file.size < 8 ? Infinity : headerLength(await file.slice(0, 8).bytes());
  const table = length > file.size ? null : readTable(await file.slice(0, length).bytes());
  if (table?.values().every(({ offset, bytes }) => offset + bytes <= file.size)) return table;
  throw new Error("it is cut short, or no safetensors file");
}

export function entryOf(table: TensorTable, name: string): TensorEntry {
  const entry = table.get(name);
  if (!entry) throw new Error(`The model has no tensor named ${name}.`);
  return entry;
}

export function readSafetensors(bytes: Uint8Array): (name: string) => Tensor {
  const table = readTable(bytes);
  return (name) => {
    const entry = entryOf(table, name);
    // A copy, because the data need not be aligned in the file.
    const raw = new Uint8Array(bytes.subarray(entry.offset, entry.offset + entry.bytes)).buffer;
    if (entry.dtype === "F32") return { shape: entry.shape, values: new Float32Array(raw) };
    if (entry.dtype !== "BF16")
      throw new Error(`Tensor ${name} contains ${entry.dtype} numbers, which cannot be read.`);
    const widened = new Uint32Array(new Uint16Array(raw)).map((half) => half << 16);
    return { shape: entry.shape, values: new Float32Array(widened.buffer) };
  };
}

export function writeSafetensors(tensors: Map<string, StoredTensor>): Uint8Array {
  // The format allows no gaps, so the tensors that would misalign the next one come last, the widest numbers first.
  const rank = ({ values }: StoredTensor): number => (values.byteLength % ALIGNMENT ? 8 - values.BYTES_PER_ELEMENT : 0);
  const ordered = [...tensors].sort(([, a], [, b]) => rank(a) - rank(b));
  const header: Header = {};
  let end = 0;
  for (const [name, { shape, values }] of ordered) {
    const dtype = values instanceof Float32Array ? "F32" : values instanceof Int8Array ? "I8" : "U8";
    header[name] = { dtype, shape, data_offsets: [end, end + values.byteLength] };
    end += values.byteLength;
  }
  const json = JSON.stringify(header);
  const padded = Buffer.from(json + " ".repeat(-(8 + Buffer.byteLength(json)) & (ALIGNMENT - 1)));
  const parts = [BigUint64Array.of(BigInt(padded.length)), padded, ...ordered.map(([, { values }]) => values)];
  return new Uint8Array(Bun.concatArrayBuffers(parts));
}
