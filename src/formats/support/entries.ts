/** Files of many messages, notes or conversations, which may be far larger than any one document. */

import type { Extracted, ExtractOptions } from "../extracted.ts";
import { Writer } from "../model/writer.ts";
import { type Limits, MEGABYTE, pastLimit, Unreadable } from "../unreadable.ts";
import { InnerDocuments } from "./inner.ts";

export function piecesOf(bytes: Uint8Array, { file }: ExtractOptions): AsyncIterable<Uint8Array> | Uint8Array[] {
  return file ? Bun.file(file).stream() : [bytes];
}

/** One entry that is damaged or too large costs only itself, and is named. `noun` is what an entry is called. */
export async function writeEntries<Entry>(
  entries: AsyncIterable<Entry> | Iterable<Entry>,
  noun: string,
  options: ExtractOptions,
  write: (entry: Entry, writer: Writer, inner: InnerDocuments) => void | Promise<void>,
): Promise<Extracted> {
  const { limits } = options;
  const most = limits["limits.mailbox_text_mb"];
  const roomy: Limits = { ...limits, "limits.text_mb": most + limits["limits.text_mb"] };
  const writer = new Writer(roomy);
  const inner = new InnerDocuments(writer, options);
  let count = 0;
  for await (const entry of entries) {
    if (writer.length > most * MEGABYTE) {
      const { reason } = pastLimit("has more text", "limits.mailbox_text_mb", limits);
      return writer.finish({ ...inner.facts(), title: "", unread: `${reason}, and was read up to ${noun} ${count}` });
    }
    count++;
    try {
      await write(entry, writer, inner);
    } catch (error) {
      inner.fail(`${noun} ${count}`, error instanceof Unreadable ? error.reason : "is damaged");
    }
    options.onEntry?.();
  }
  return writer.finish({ ...inner.facts(), title: "" });
}
