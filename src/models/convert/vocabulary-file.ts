/**
 * The file that keeps a `Vocabulary` beside its model: a checksum, the length of each section, then the sections. It can
 * always be derived again, so one that is damaged, of another tokenizer or of another version counts as missing.
 */
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { dependencies } from "../../../package.json";
import { placeFile } from "../../platform/files.ts";
import { StringTable } from "../onnx/string-table.ts";
import type { Vocabulary } from "../onnx/tokenizer.ts";

/** The tables are what this version of the library built. */
const VERSION = `1 ${dependencies["@huggingface/tokenizers"]}`;
/** The settings, the scores, and three arrays for each table. */
const SECTIONS = 11;
/** Each section starts where a number of any width may. */
const ALIGNMENT = 8;
const CHECKSUM_BYTES = 8;

const padding = (length: number): number => -length & (ALIGNMENT - 1);

/** `source` is the SHA-256 of the tokenizer's file. */
function checksum(body: Uint8Array, source: string): bigint {
  return Bun.hash.xxHash3(body) ^ Bun.hash.xxHash3(`${VERSION} ${source}`);
}

export function packVocabulary({ settings, scores, pieces, merges, prefixes }: Vocabulary, source: string): Uint8Array {
  const tables = [pieces, merges, prefixes].flatMap(({ arrays }) => [arrays.units, arrays.starts, arrays.slots]);
  const sections = [Buffer.from(JSON.stringify(settings)), scores, ...tables];
  const lengths = Float64Array.from(sections, ({ byteLength }) => byteLength);
  const padded = sections.flatMap((section) => [section, new Uint8Array(padding(section.byteLength))]);
  const file = new Uint8Array(Bun.concatArrayBuffers([new Uint8Array(CHECKSUM_BYTES), lengths, ...padded]));
  new DataView(file.buffer).setBigUint64(0, checksum(file.subarray(CHECKSUM_BYTES), source), true);
  return file;
}

/** The tables are views of `file`, which must start its buffer. */
export function unpackVocabulary({ buffer }: Uint8Array): Vocabulary {
  const lengths = new Float64Array(buffer, CHECKSUM_BYTES, SECTIONS);
  let [section, offset] = [0, CHECKSUM_BYTES + lengths.byteLength];
  function next<T>(View: { new (buffer: ArrayBuffer, offset: number, length: number): T; BYTES_PER_ELEMENT: number }) {
    const length = lengths[section++]!;
    const view = new View(buffer as ArrayBuffer, offset, length / View.BYTES_PER_ELEMENT);
    offset += length + padding(length);
    return view;
  }
  const table = (): StringTable =>
    new StringTable({ units: next(Uint16Array), starts: next(Uint32Array), slots: next(Uint32Array) });
  const settings = JSON.parse(new TextDecoder().decode(next(Uint8Array)));
  return { settings, scores: next(Float64Array), pieces: table(), merges: table(), prefixes: table() };
}

export async function readVocabularyFile(path: string, source: string): Promise<Uint8Array | null> {
  try {
    const file = await Bun.file(path).bytes();
    const stored = new DataView(file.buffer).getBigUint64(0, true);
    return stored === checksum(file.subarray(CHECKSUM_BYTES), source) ? file : null;
  } catch {
    return null;
  }
}

/** False where it cannot be written. Several may write at once: each has a draft of its own, and all write the same. */
export function writeVocabularyFile(path: string, file: Uint8Array): boolean {
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    placeFile(path, (draft) => writeFileSync(draft, file), `${path}.${crypto.randomUUID()}.tmp`);
    return true;
  } catch {
    return false;
  }
}
