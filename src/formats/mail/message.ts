/** One message, however it was stored: its main headers, its text, and the text of its attachments. */

import PostalMime, { type Address } from "postal-mime";
import { findDate } from "../../language/dates.ts";
import type { Extracted, ExtractOptions } from "../extracted.ts";
import { ALL_FORMATS, extensionOf } from "../formats.ts";
import { Writer } from "../model/writer.ts";
import { applyStyleSheets } from "../support/css.ts";
import { writeHtml } from "../support/html-writer.ts";
import { InnerDocuments, type InnerFile } from "../support/inner.ts";
import { type Element, findAll, parseHtml } from "../support/tree.ts";
import type { Limits } from "../unreadable.ts";
import { type Header, labelsOf, messageKey, threadOf } from "./headers.ts";

export type Message = {
  /** As `messageKey` gives it. Default: its Message-ID, or else its headers. */
  key?: string;
  from: string[];
  to: string[];
  cc: string[];
  /** As the sender's clock had it. */
  sent?: string;
  subject?: string;
  text?: string;
  html?: string;
  attachments: InnerFile[];
  /** Labels and values that follow its headers, such as an appointment's time and place. */
  details?: [string, string][];
  /** All of its headers, with their names in lower case. */
  headers: Header[];
};

/** The plain copy of a message shows struck text as current, and runs a table's cells together. */
const LOST_IN_PLAIN =
  /<(?:s|del|strike|sup|th)[\s>]|line-through|<table[^>]*\sborder="?[1-9]|<td[^>]*border:\s*[^0n\s]/i;

/** Longer ones are no stubs. */
const LONGEST_STUB = 2000;

export async function parseMime(raw: Uint8Array | string, { limits }: ExtractOptions): Promise<Message> {
  const mail = await PostalMime.parse(raw, { maxNestingDepth: limits["limits.nesting"], forceRfc822Attachments: true });
  if (!mail.headers.some(({ key }) => /^(?:from|to|cc|date|subject|content-type)$/.test(key)) && raw.length > 0)
    throw new Error("it has no headers");
  return {
    key: messageKey(typeof raw === "string" ? Buffer.from(raw) : raw),
    from: addresses([mail.from]),
    to: addresses(mail.to),
    cc: addresses(mail.cc),
    sent: mail.headers.find(({ key }) => key === "date")?.value,
    subject: mail.subject,
    headers: mail.headers,
    text: mail.text,
    html: mail.html,
    attachments: mail.attachments.map(({ filename, mimeType, content }) => ({
      name: filename ?? "",
      mediaType: mimeType,
      bytes: typeof content === "string" ? Buffer.from(content) : new Uint8Array(content),
    })),
  };
}

function addresses(list: (Address | undefined)[] = []): string[] {
  return list.flatMap((each) => each?.group ?? each ?? []).map(({ name, address }) => mailbox(name, address));
}

export function mailbox(name: string | undefined, address: string | undefined): string {
  return name && address && name !== address ? `${name} <${address}>` : name || address || "";
}

export function dayOf({ sent = "" }: Message): string | null {
  const moment = Date.parse(sent);
  return findDate(sent) ?? (moment ? findDate(new Date(moment).toISOString()) : null);
}

function headersOf({ from, to, cc, sent, subject, attachments, details = [] }: Message): [string, string[]][] {
  const names = attachments.map(({ name }) => name);
  const headers = { From: from, To: to, Cc: cc, Date: [sent], Subject: [subject], Attachments: names };
  const more = Array.from(
    Map.groupBy(details, ([label]) => label),
    ([label, all]) => [label, all.map(([, value]) => value)] as const,
  );
  return [...Object.entries(headers), ...more]
    .map(([name, values]): [string, string[]] => [name, values.flatMap((value) => value || [])])
    .filter(([, values]) => values.length > 0);
}

/** A subject's labels stand in brackets, or before a colon: "[Private] Results", "Re: Private: results". */
export function marksOf({ headers, subject = "" }: Message): Pick<Extracted, "private" | "marks"> {
  const inSubject =
    subject.slice(0, 1000).match(/(?<=[[(【])[^[\]()【】]{1,40}(?=[\])】])|(?<=^|:)[^:]{1,40}(?=:)/g) ?? [];
  return {
    private: headers.some(({ key, value }) => key === "sensitivity" && /personal|private|confidential/i.test(value)),
    marks: inSubject.map((label) => label.replaceAll('"', "").trim()),
  };
}

/** Senders put "view this in a browser" in the plain part. It then lacks most words of the HTML. */
function isStub(text: string, html: string): boolean {
  if (text.length > LONGEST_STUB) return false;
  const wordsIn = (some: string): string[] => some.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  const plain = new Set(wordsIn(text));
  const shown = wordsIn(
    html.replace(/<(style|script|head)\b[^<]*(?:<(?!\/\1)[^<]*){0,200}<\/\1|<[^<>]*|&#?\w+;/gi, " "),
  );
  return 2 * shown.filter((word) => plain.has(word)).length < shown.length;
}

/** As plain text has them, which is how a quotation is told later. */
function prefixQuotations(page: Element, limits: Limits): void {
  for (const quotation of findAll(page, "blockquote")) {
    const writer = new Writer(limits);
    writeHtml({ ...quotation, name: "div" }, writer);
    const { text } = writer.finish();
    const lines = text === "" ? [] : text.split("\n");
    quotation.children = lines.flatMap((line) => [`> ${line}`, { name: "br", attributes: {}, children: [] }]);
  }
}

function isMessage({ name, mediaType }: InnerFile): boolean {
  return mediaType === "message/rfc822" || extensionOf(name) === "eml";
}

function writeBody({ text = "", html }: Message, writer: Writer): void {
  if (html && (!text.trim() || LOST_IN_PLAIN.test(html) || isStub(text, html))) {
    const page = parseHtml(html, writer.limits);
    applyStyleSheets(page);
    prefixQuotations(page, writer.limits);
    writeHtml(page, writer);
    writer.flushNotes();
  } else for (const paragraph of text.split(/\n\s*\n/)) writer.paragraph(paragraph);
}

export async function extractMessage(message: Message, options: ExtractOptions): Promise<Extracted> {
  const writer = new Writer(options.limits);
  const inner = new InnerDocuments(writer, options);
  const headers = headersOf(message);
  const head = headers.map(([name, values]) => `${name}: ${values.join(", ")}`).join("\n");
  inner.mark(marksOf(message));
  writer.paragraph(head);
  writeBody(message, writer);
  // A message that is forwarded as an attachment is a quotation like any other.
  const { enclosed = [], others = [] } = Object.groupBy(message.attachments, (each) =>
    isMessage(each) ? "enclosed" : "others",
  );
  for (const each of enclosed.filter(
    ({ name }) => name === "" || (options.formats ?? ALL_FORMATS).includes("attachments"),
  )) {
    writer.paragraph("-----Attached message-----");
    await inner.write(each);
  }
  const bodyEnd = writer.length;
  for (const each of others) await inner.attach(each);
  return writer.finish({
    ...inner.facts(),
    title: message.subject ?? "",
    date: dayOf(message),
    tags: labelsOf(message.headers),
    fields: Object.fromEntries(headers.map(([name, values]) => [name.toLowerCase(), values])),
    mail: {
      ...threadOf(
        message,
        head,
        enclosed.map(({ bytes }) => messageKey(bytes)),
      ),
      attached: writer.length - bodyEnd,
    },
  });
}
