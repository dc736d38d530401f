/** Turns the bytes of a text file into text with `\n` line ends. */
import { isUtf8 } from "node:buffer";
import { Unreadable } from "./unreadable.ts";

const SAMPLE = 4096;
const utf8 = new TextDecoder();

/** `declared` is what a header or the document itself claims. UTF-8 is always read as that, also with stray bytes. */
export async function decode(bytes: Uint8Array, declared?: string): Promise<{ text: string; encoding: string }> {
  const text = utf8.decode(bytes);
  const count = (others: RegExp): number => text.replace(others, "").length;
  if (isUtf8(bytes) || count(/[^\ufffd]+/g) <= count(/[\p{ASCII}\ufffd]+/gu)) return { text, encoding: "UTF-8" };
  const [{ detect }, { default: iconv }] = await Promise.all([import("chardet"), import("iconv-lite")]);
  const encoding =
    [declared?.replace(/^utf.*/i, ""), detect(bytes)].find((each) => each && iconv.encodingExists(each)) ??
    "windows-1252";
  return { text: iconv.decode(Buffer.from(bytes), encoding), encoding };
}

export async function decodeText(bytes: Uint8Array, declared?: string): Promise<string> {
  const text = cleanText((await decode(bytes, declared)).text);
  if (isBinary(text)) throw new Unreadable("binary", "is not text, nor a format that brain reads");
  return text;
}

export function cleanText(text: string): string {
  let clean = text.charCodeAt(0) === 0xfeff ? text.replace(/^\ufeff+/, "") : text;
  if (clean.includes("\r")) clean = clean.replace(/\r\r\n|\r\n?/g, "\n");
  return clean.includes("\0") ? clean.replaceAll("\0", "") : clean;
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

/** Shortens embedded base64 to `…`. It may outweigh a note's words a thousandfold, and no one searches for it. */
export function dropBase64(text: string): string {
  if (!text.includes(";base64,")) return text;
  return text.replace(
    /;base64,[A-Za-z0-9+/=%_-]{32,}(?:\n[A-Za-z0-9+/=]{60,}(?![^\n)"']))*(?:\n[A-Za-z0-9+/=]+(?=[)"']))?/g,
    (data) => `;base64,…${data.replace(/[^\n]+/g, "")}`,
  );
}
