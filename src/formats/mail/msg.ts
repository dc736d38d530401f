/** A message that Outlook saved. */
import { isAscii } from "node:buffer";
import { decompressRTF } from "@kenjiuno/decompressrtf";
import msgReader, { type FieldsData } from "@kenjiuno/msgreader";
import type { Extracted, ExtractOptions } from "../extracted.ts";
import { decodeMarkup } from "../html.ts";
import { codePageOfLocale, decodeCodePage, encodingOf, systemCodePage } from "../legacy/code-pages.ts";
import { parse as parseRtf } from "../legacy/rtf.ts";
import { extractMessage, type Message, mailbox } from "./message.ts";
import { detailsOf } from "./msg-items.ts";

// The package is CommonJS, whose default export arrives bare or wrapped, depending on who loads it.
const MsgReader = (msgReader as { default?: typeof msgReader }).default ?? msgReader;

const SENSITIVITY_TAG = "00360003";
const SENSITIVITIES = ["Normal", "Personal", "Private", "Company-Confidential"];

/** Those that it arrived with, and its sensitivity, which the reader may have set since. */
function headersOf({ headers = "", rawProps = [] }: FieldsData): Message["headers"] {
  const arrived = [...headers.replace(/\r?\n[ \t]+/g, " ").matchAll(/^([\w-]+): *(.*)/gm)];
  const level = rawProps.find(({ propertyTag }) => propertyTag === SENSITIVITY_TAG)?.value;
  return [
    ...arrived.map(([, name, value]) => ({ key: name!.toLowerCase(), value: value! })),
    { key: "sensitivity", value: SENSITIVITIES[Number(level)] ?? "" },
  ];
}

/** ISO-2022-JP has only ASCII bytes, so it would pass for UTF-8. */
async function decodeHtml(bytes: Uint8Array, codePage: number | undefined): Promise<string> {
  const encoding = encodingOf(codePage);
  return encoding === "iso-2022-jp" && isAscii(bytes) ? decodeCodePage(bytes, codePage) : decodeMarkup(bytes, encoding);
}

export async function parse(bytes: Uint8Array, options: ExtractOptions): Promise<Extracted> {
  const open = (ansiEncoding?: string): InstanceType<typeof MsgReader> =>
    Object.assign(new MsgReader(new DataView(bytes.buffer, bytes.byteOffset, bytes.length)), {
      parserConfig: { ansiEncoding, includeRawProps: true },
    });
  const { error, messageCodepage, messageLocaleId, internetCodepage } = open().getFileData();
  if (error) throw new Error(error);
  // `internetCodepage` is that of the mail as it travelled, and of its HTML. Other strings are in the locale's.
  const ofLocale = messageLocaleId ? codePageOfLocale(messageLocaleId) : undefined;
  const file = open(encodingOf(systemCodePage(messageCodepage || ofLocale || internetCodepage)));
  const mail = file.getFileData();
  const recipients = (type: string): string[] =>
    (mail.recipients ?? [])
      .filter(({ recipType = "to" }) => recipType === type)
      .map(({ name, smtpAddress, email }) => mailbox(name, smtpAddress ?? email));
  // Outlook keeps the formatted text as RTF, and the plain copy has lost its marks and tables.
  const rtf = mail.compressedRtf && Buffer.from(decompressRTF([...mail.compressedRtf]));
  const isRich = rtf && (!mail.body?.trim() || /\\(?:strike|super|trowd)\b/.test(rtf.toString("latin1")));
  const html = mail.bodyHtml ?? (mail.html && (await decodeHtml(mail.html, internetCodepage)));
  const details = detailsOf(mail);
  const attachments = (mail.attachments ?? []).map((each) => {
    const { fileName = "", content = new Uint8Array() } = file.getAttachment(each);
    return { name: fileName, mediaType: each.attachMimeTag, bytes: content };
  });
  const message = {
    from: [mailbox(mail.senderName, mail.senderSmtpAddress ?? mail.senderEmail)],
    to: recipients("to"),
    cc: recipients("cc"),
    sent: /^Date: *(.*\S)/im.exec(mail.headers ?? "")?.[1] ?? mail.clientSubmitTime ?? mail.messageDeliveryTime,
    subject: mail.subject,
    headers: headersOf(mail),
    text: isRich ? parseRtf(rtf, options).text : mail.body,
    html,
    attachments,
    details,
  };
  const extracted = await extractMessage(message, options);
  // An appointment belongs to its own day, and not to that of its invitation.
  return { ...extracted, date: details.find(([label]) => label === "When")?.[1].slice(0, 10) ?? extracted.date };
}
