/** A mailbox, message by message. Only one message is in memory at a time. */
import { decodeText } from "../decode.ts";
import type { Extracted, ExtractOptions } from "../extracted.ts";
import { type Item, piecesOf } from "../items.ts";
import { MEGABYTE, pastLimit } from "../unreadable.ts";
import { wasEdited } from "./eml.ts";
import { hasHeaders, isDeleted, messageKey, rawHeadersOf } from "./headers.ts";
import { extractMessage, parseMime } from "./message.ts";

/** Not every program escapes a "From " in a message's text, so a time and a header must follow. */
const SEPARATOR =
  /^From [^\n]{0,400}\d:\d\d[^\n]{0,100}\n(?=>?[!-9;-~]{1,100}[: ])|^From (?:\S* )?\r?\n(?=[!-9;-~]{1,100}:)/;
const LONGEST_SEPARATOR = 640;

/** `raw` is null for a message that is too large. */
type Stored = { raw: Buffer | null; start: number };

export async function* split(bytes: Uint8Array, options: ExtractOptions): AsyncGenerator<Item> {
  const { limits, file, from = 0 } = options;
  const own = !file && wasEdited(bytes) ? Buffer.from(await decodeText(bytes)) : bytes;
  let [count, hasMessage] = [0, false];
  for await (const { raw, start } of splitMailbox(piecesOf(own, options), limits["limits.file_mb"] * MEGABYTE)) {
    count++;
    hasMessage ||= !raw || hasHeaders(rawHeadersOf(raw));
    const parse = async (): Promise<Extracted | null> => {
      if (!raw) throw pastLimit("is larger", "limits.file_mb", limits);
      return isDeleted(rawHeadersOf(raw)) ? null : extractMessage(await parseMime(unescapeFrom(raw), options), options);
    };
    const key = (): string => (raw ? messageKey(unescapeFrom(raw)) : "");
    yield { key, source: raw ?? "", start: own === bytes ? from + start : undefined, parse };
  }
  if (count > 0 && !hasMessage && from === 0) throw new Error("it has no messages");
}

/** Each message without its separator, and without the blank lines around it, which change when one is added. */
export async function* splitMailbox(
  pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  largest: number,
): AsyncGenerator<Stored> {
  let [parts, size]: [Buffer[], number] = [[], 0];
  const keep = (part: Buffer): void => {
    size += part.length;
    if (size <= largest) parts.push(part);
  };
  function* take(end: number): Generator<Stored> {
    const [all, start] = [size > largest ? null : parts.length === 1 ? parts[0]! : Buffer.concat(parts), end - size];
    [parts, size] = [[], 0];
    const first = all?.findIndex(isVisible) ?? 0;
    if (first >= 0) yield { raw: all?.subarray(first, all.findLastIndex(isVisible) + 1) ?? null, start: start + first };
  }
  // A separator may lie across two pieces, so the end of each waits for the next. `offset` is where that end begins.
  let [rest, offset]: [Buffer, number] = [Buffer.from("\n"), -1];
  function* scan(window: Buffer, end: number): Generator<Stored> {
    let start = 0;
    for (let at = window.indexOf("\nFrom "); at >= 0 && at < end; at = window.indexOf("\nFrom ", at + 1)) {
      const separator = SEPARATOR.exec(window.toString("latin1", at + 1, at + LONGEST_SEPARATOR));
      if (!separator || at < start) continue;
      keep(window.subarray(start, at));
      yield* take(offset + at);
      start = at + 1 + separator[0].length;
    }
    keep(window.subarray(start, Math.max(start, end)));
    rest = window.subarray(Math.max(start, end));
    offset += window.length - rest.length;
  }
  for await (const piece of pieces)
    yield* scan(Buffer.concat([rest, piece]), rest.length + piece.length - LONGEST_SEPARATOR);
  yield* scan(rest, rest.length);
  yield* take(offset);
}

function isVisible(byte: number): boolean {
  return byte > 0x20;
}

function unescapeFrom(raw: Buffer): Buffer {
  return raw.includes(">From ") ? Buffer.from(raw.toString("latin1").replace(/^>(?=>*From )/gm, ""), "latin1") : raw;
}
