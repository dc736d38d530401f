/** One message, however it was stored: its main headers, its text, and the text of its attachments. */
import PostalMime, { type Address, decodeWords } from "postal-mime";
import { findDate } from "../../language/dates.ts";
import type { Extracted, ExtractOptions } from "../extracted.ts";
import { Writer } from "../model/writer.ts";
import { applyStyleSheets } from "../support/css.ts";
import { writeHtml } from "../support/html-writer.ts";
import { InnerDocuments, type InnerFile } from "../support/inner.ts";
import { parseHtml } from "../support/tree.ts";

export type Message = {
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
  headers: { key: string; value: string }[];
};

/** The plain copy of a message shows struck text as current, and runs a table's cells together. */
const LOST_IN_PLAIN =
  /<(?:s|del|strike|sup|th)[\s>]|line-through|<table[^>]*\sborder="?[1-9]|<td[^>]*border:\s*[^0n\s]/i;

/** Where Gmail, Thunderbird, mutt, Dovecot and Outlook keep a message's labels. */
const LABELS = /^(?:x-gmail-labels|x-mozilla-keys|x-label|x-keywords|keywords)$/;

export async function parseMime(raw: Uint8Array | string, { limits }: ExtractOptions): Promise<Message> {
  const mail = await PostalMime.parse(raw, { maxNestingDepth: limits["limits.nesting"] });
  if (!mail.headers.some(({ key }) => /^(?:from|to|cc|date|subject|content-type)$/.test(key)) && raw.length > 0)
    throw new Error("it has no headers");
  return {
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
function marksOf({ headers, subject = "" }: Message): Pick<Extracted, "private" | "marks"> {
  const labels = headers
    .filter(({ key }) => LABELS.test(key))
    .flatMap(({ key, value }) => decodeWords(value).split(/keys|x-keywords/.test(key) ? /[,\s]/ : ","));
  const inSubject =
    subject.slice(0, 1000).match(/(?<=[[(【])[^[\]()【】]{1,40}(?=[\])】])|(?<=^|:)[^:]{1,40}(?=:)/g) ?? [];
  return {
    private: headers.some(({ key, value }) => key === "sensitivity" && /personal|private|confidential/i.test(value)),
    marks: [...labels, ...inSubject].map((label) => label.replaceAll('"', "").trim()),
  };
}

export async function writeMessage(
  message: Message,
  writer: Writer,
  inner: InnerDocuments,
  { limits }: ExtractOptions,
): Promise<void> {
  const { text = "", html } = message;
  inner.mark(marksOf(message));
  const headers = headersOf(message).map(([name, values]) => `${name}: ${values.join(", ")}`);
  writer.paragraph(headers.join("\n"));
  if (html && (!text.trim() || LOST_IN_PLAIN.test(html))) {
    const page = parseHtml(html, limits);
    applyStyleSheets(page);
    writeHtml(page, writer);
  } else for (const paragraph of text.split(/\n\s*\n/)) writer.paragraph(paragraph);
  for (const each of message.attachments) await inner.attach(each);
}

/** A file that is one message. */
export async function extractMessage(message: Message, options: ExtractOptions): Promise<Extracted> {
  const writer = new Writer(options.limits);
  const inner = new InnerDocuments(writer, options);
  await writeMessage(message, writer, inner, options);
  return writer.finish({
    ...inner.facts(),
    title: message.subject ?? "",
    date: dayOf(message),
    fields: Object.fromEntries(headersOf(message).map(([name, values]) => [name.toLowerCase(), values])),
  });
}
