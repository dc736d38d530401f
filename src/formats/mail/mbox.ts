/** A mailbox, message by message. Only one message is in memory at a time. */
import { decodeText } from "../decode.ts";
import type { Extracted, ExtractOptions } from "../extracted.ts";
import { type Item, piecesOf } from "../items.ts";
import { MEGABYTE, pastLimit } from "../unreadable.ts";
import { wasEdited } from "./eml.ts";
import { extractMessage, parseMime } from "./message.ts";

/** Not every program escapes a "From " in a message's text, so a time and a header must follow. */
const SEPARATOR =
  /^From [^\n]{0,400}\d:\d\d[^\n]{0,100}\n(?=>?[!-9;-~]{1,100}[: ])|^From (?:\S* )?\r?\n(?=[!-9;-~]{1,100}:)/;
const LONGEST_SEPARATOR = 640;

export async function* split(bytes: Uint8Array, options: ExtractOptions): AsyncGenerator<Item> {
  const { limits, file } = options;
  const own = !file && wasEdited(bytes) ? Buffer.from(await decodeText(bytes)) : bytes;
  for await (const raw of splitMailbox(piecesOf(own, options), limits["limits.file_mb"] * MEGABYTE)) {
    const parse = async (): Promise<Extracted> => {
      if (!raw) throw pastLimit("is larger", "limits.file_mb", limits);
      return extractMessage(await parseMime(unescapeFrom(raw), options), options);
    };
    yield { key: () => String(raw), source: raw ?? "", parse };
  }
}

/** Each message without its separator, or null for one of more than `largest` bytes. */
export async function* splitMailbox(
  pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  largest: number,
): AsyncGenerator<Buffer | null> {
  let [parts, size]: [Buffer[], number] = [[], 0];
  const keep = (part: Buffer): void => {
    size += part.length;
    if (size <= largest) parts.push(part);
  };
  function* take(): Generator<Buffer | null> {
    const message = size > largest ? null : Buffer.concat(parts);
    [parts, size] = [[], 0];
    const start = message?.findIndex((byte) => byte > 0x20) ?? 0;
    if (start >= 0) yield message?.subarray(start) ?? null;
  }
  // A separator may lie across two pieces, so the end of each waits for the next.
  let rest: Buffer = Buffer.from("\n");
  function* scan(window: Buffer, end: number): Generator<Buffer | null> {
    let start = 0;
    for (let at = window.indexOf("\nFrom "); at >= 0 && at < end; at = window.indexOf("\nFrom ", at + 1)) {
      const separator = SEPARATOR.exec(window.toString("latin1", at + 1, at + LONGEST_SEPARATOR));
      if (!separator || at < start) continue;
      keep(window.subarray(start, at));
      yield* take();
      start = at + 1 + separator[0].length;
    }
    keep(window.subarray(start, Math.max(start, end)));
    rest = window.subarray(Math.max(start, end));
  }
  for await (const piece of pieces)
    yield* scan(Buffer.concat([rest, piece]), rest.length + piece.length - LONGEST_SEPARATOR);
  yield* scan(rest, rest.length);
  yield* take();
}

function unescapeFrom(raw: Buffer): Buffer {
  return raw.includes(">From ") ? Buffer.from(raw.toString("latin1").replace(/^>(?=>*From )/gm, ""), "latin1") : raw;
}
