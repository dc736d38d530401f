/** E-mail: the main headers, the message, and the names of its attachments. */
import PostalMime, { type Address } from "postal-mime";
import { findDate } from "../text/dates.ts";
import { decodeText } from "../text/decode.ts";
import type { Extracted, ExtractOptions } from "./extracted.ts";
import { writeHtml } from "./support/html-writer.ts";
import { parseHtml } from "./support/tree.ts";
import { Writer } from "./support/writer.ts";

export async function read(bytes: Uint8Array, { limits }: ExtractOptions): Promise<Extracted> {
  // An editor may have saved it with a byte order mark, as UTF-16, or with the line ends of an old Mac.
  const wasEdited = bytes[0]! >= 0xef || bytes.subarray(0, 2).includes(0) || !bytes.subarray(0, -1).includes(0x0a);
  const message = wasEdited ? await decodeText(bytes) : bytes;
  const mail = await PostalMime.parse(message, { maxNestingDepth: limits["limits.nesting"] });
  const sent = mail.headers.find(({ key }) => key === "date")?.value;
  const headers = {
    From: addresses([mail.from]),
    To: addresses(mail.to),
    Cc: addresses(mail.cc),
    Date: sent ? [sent] : [],
    Subject: mail.subject ? [mail.subject] : [],
    Attachments: mail.attachments.flatMap(({ filename }) => filename ?? []),
  };
  const present = Object.entries(headers).filter(([, values]) => values.length > 0);
  if (present.length === 0 && bytes.length > 0) throw new Error("it has no headers");
  const writer = new Writer(limits);
  writer.paragraph(present.map(([name, values]) => `${name}: ${values.join(", ")}`).join("\n"));
  if (mail.html && !mail.text?.trim()) writeHtml(parseHtml(mail.html, limits), writer);
  else for (const paragraph of (mail.text ?? "").split(/\n\s*\n/)) writer.paragraph(paragraph);
  return writer.finish({
    title: mail.subject ?? "",
    // The day as the sender's clock had it.
    date: findDate(sent ?? "") ?? findDate(mail.date ?? ""),
    fields: Object.fromEntries(present.map(([name, values]) => [name.toLowerCase(), values])),
  });
}

function addresses(list: (Address | undefined)[] = []): string[] {
  const mailboxes = list.flatMap((each) => each?.group ?? each ?? []);
  return mailboxes.map(({ name, address }) => (name && address ? `${name} <${address}>` : name || address || ""));
}
