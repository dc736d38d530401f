/** Files of many documents: a mailbox's messages, an export's notes or conversations, a chat's days, events, contacts. */

import { createReadStream } from "node:fs";
import type { Extracted, ExtractOptions } from "./extracted.ts";
import { Writer } from "./model/writer.ts";
import { InnerDocuments } from "./support/inner.ts";
import { type Limits, MEGABYTE, pastLimit, Unreadable } from "./unreadable.ts";

/** One document of a file, not yet parsed. */
export type Item = {
  /**
   * What it is known by in any file that has it, also after that file has grown or was compacted or renamed: a
   * Message-ID, a UID, a conversation's id. Its `item` is a hash of this. Called only for an item that is parsed.
   */
  key(): string;
  /** All that it is parsed from. An item whose source is unchanged is not parsed again. */
  source: Uint8Array | string;
  /** Where `source` starts in the file, if it is the file's own bytes. It can then be checked without reading the rest. */
  start?: number;
  /** Null for one that is not to be indexed, such as a deleted message. */
  parse(): Extracted | null | Promise<Extracted | null>;
};

export type Items = AsyncIterable<Item> | Iterable<Item>;

/** Null for a file that only began like one of its format. That is then read as plain text. */
export type Splitter = (bytes: Uint8Array, options: ExtractOptions) => Items | null | Promise<Items | null>;

export function piecesOf(
  bytes: Uint8Array,
  { file, from = 0 }: ExtractOptions,
): AsyncIterable<Uint8Array> | Uint8Array[] {
  return file ? createReadStream(file, { start: from, highWaterMark: MEGABYTE }) : [bytes];
}

/**
 * All items as one document, for an attachment or a file that is not indexed. It has the marks of each. An item that is
 * damaged or too large costs only itself, and is named.
 */
export async function joinItems(items: Items, noun: string, options: ExtractOptions): Promise<Extracted> {
  const { limits } = options;
  const most = limits["limits.mailbox_text_mb"];
  const roomy: Limits = { ...limits, "limits.text_mb": most + limits["limits.text_mb"] };
  const writer = new Writer(roomy);
  const inner = new InnerDocuments(writer, options);
  let count = 0;
  for await (const item of items) {
    if (writer.length > most * MEGABYTE) {
      const { reason } = pastLimit("has more text", "limits.mailbox_text_mb", limits);
      return writer.finish({ ...inner.facts(), title: "", unread: `${reason}, and was read up to ${noun} ${count}` });
    }
    count++;
    try {
      const extracted = await item.parse();
      if (!extracted) continue;
      inner.mark(extracted);
      if (extracted.unread) inner.fail(`${noun} ${count}`, extracted.unread);
      writer.entry(extracted.title ?? "", extracted.date, extracted.tags);
      writer.include(extracted);
    } catch (error) {
      inner.fail(`${noun} ${count}`, error instanceof Unreadable ? error.reason : "is damaged");
    }
    options.onEntry?.();
  }
  return writer.finish({ ...inner.facts(), title: "" });
}
