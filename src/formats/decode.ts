/** Turns the bytes of a text file, in whatever encoding it was saved, into text with `\n` line ends. */
import { Unreadable } from "./unreadable.ts";

const SAMPLE = 4096;
const MARKS: [number[], string][] = [
  [[0xef, 0xbb, 0xbf], "utf-8"],
  [[0xff, 0xfe, 0, 0], "utf-32le"],
  [[0, 0, 0xfe, 0xff], "utf-32be"],
  [[0xff, 0xfe], "utf-16le"],
  [[0xfe, 0xff], "utf-16be"],
];
const utf8 = new TextDecoder();

/** `declared` is what a header or the document itself claims; it counts only where the bytes are not UTF-8. */
export async function decodeText(bytes: Uint8Array, declared?: string): Promise<string> {
  const text = await decode(bytes, declared);
  if (isBinary(text)) throw new Unreadable("binary", "is not text, nor a format that brain reads");
  return cleanText(text);
}

export function cleanText(text: string): string {
  let clean = text.charCodeAt(0) === 0xfeff ? text.replace(/^\ufeff+/, "") : text;
  if (clean.includes("\r")) clean = clean.replace(/\r\r\n|\r\n?/g, "\n");
  return clean.includes("\0") ? clean.replaceAll("\0", "") : clean;
}

async function decode(bytes: Uint8Array, declared: string | undefined): Promise<string> {
  const marked = MARKS.find(([mark]) => mark.every((byte, at) => bytes[at] === byte))?.[1];
  const unicode = marked ?? unmarkedUtf16(bytes);
  if (unicode?.startsWith("utf-32")) return decodeUtf32(bytes, unicode === "utf-32le");
  if (unicode) return new TextDecoder(unicode as Bun.Encoding).decode(bytes);
  const text = utf8.decode(bytes);
  if (!text.includes("\ufffd") || isBinary(text) || isMostlyUtf8(text)) return text;
  const { decodeLegacy } = await import("./legacy-encodings.ts");
  return decodeLegacy(bytes, declared);
}

/** In UTF-16, spaces, line ends and Latin letters put a zero in every second byte. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, SAMPLE);
  if (!sample.includes(0)) return undefined;
  let [even, odd] = [0, 0];
  for (let at = 0; at + 1 < sample.length; at += 2) {
    if (sample[at] === 0 && sample[at + 1] !== 0) even++;
    if (sample[at] !== 0 && sample[at + 1] === 0) odd++;
  }
  if (Math.max(even, odd) < Math.max(2, sample.length / 40, 4 * Math.min(even, odd))) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  for (let at = 4; at + 4 <= bytes.length; at += 4) {
    const code = view.getUint32(at, littleEndian);
    text += String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd);
  }
  return text.toWellFormed();
}

/** A UTF-8 file with a few damaged bytes has more good characters beyond ASCII than bad ones. */
function isMostlyUtf8(text: string): boolean {
  let balance = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 0x80) balance += code === 0xfffd ? -1 : 1;
  }
  return balance >= 0;
}

/** Text has few control characters besides tabs, line ends, page breaks and a terminal's escapes. */
function isBinary(text: string): boolean {
  const length = Math.min(text.length, SAMPLE);
  let controls = 0;
  for (let at = 0; at < length; at++) {
    const code = text.charCodeAt(at);
    if (code < 7 || (code > 13 && code < 26)) controls++;
  }
  return controls > 2 && controls > length / 50;
}
