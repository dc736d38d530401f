/** One message in MIME: a saved mail, one of Apple Mail's own files, or a web page saved as a single file. */
import { join } from "node:path";
import { decodeText } from "../decode.ts";
import type { Extracted, ExtractOptions } from "../extracted.ts";
import { MAILDIR } from "../formats.ts";
import { Unreadable } from "../unreadable.ts";
import { dayOf, extractMessage, type Message, marksOf, parseMime } from "./message.ts";

export async function parse(bytes: Uint8Array, options: ExtractOptions): Promise<Extracted> {
  // Apple Mail puts the message's length before it, and its own records after it.
  const [prefix, length] = /^(\d+) *\n/.exec(Buffer.from(bytes.subarray(0, 20)).toString()) ?? [];
  const own = prefix ? bytes.subarray(prefix.length, prefix.length + Number(length)) : bytes;
  if (prefix && isDeletedInAppleMail(bytes.subarray(prefix.length + own.length)))
    throw new Unreadable("deleted", "is a deleted message");
  const message = await parseMime(wasEdited(own) ? await decodeText(own) : own, options);
  if (isSavedPage(message, options)) return extractPage(message, options);
  const keywords = options.extension === MAILDIR && options.location ? await dovecotKeywords(options.location) : [];
  message.headers.push(...keywords.map((value) => ({ key: "x-keywords", value })));
  return extractMessage(message, options);
}

/** A mail program may save a message under such a name too, and a browser names no recipient. */
function isSavedPage({ html, headers }: Message, { extension }: ExtractOptions): boolean {
  return /^mht(?:ml)?$/.test(extension) && !!html && !headers.some(({ key }) => /^(?:to|cc|message-id)$/.test(key));
}

/** Its other parts are the page's pictures and style sheets. */
async function extractPage(message: Message, options: ExtractOptions): Promise<Extracted> {
  const html = await import("../html.ts");
  const page = await html.parse(Buffer.from(message.html!), { ...options, charset: "utf-8" });
  const { private: isPrivate, marks = [] } = marksOf(message);
  return {
    ...page,
    title: page.title || message.subject || "",
    date: page.date ?? dayOf(message),
    private: page.private || isPrivate,
    marks: [...(page.marks ?? []), ...marks],
  };
}

/** The small letters among a file's flags stand for the lines of a list beside `cur`. */
async function dovecotKeywords(location: string): Promise<string[]> {
  const letters = /[:;!]2,[A-Z]*([a-z]+)[A-Z]*$/.exec(location)?.[1];
  const list = Bun.file(join(location, "../../dovecot-keywords"));
  if (!letters || !(await list.exists())) return [];
  const lines = Array.from((await list.text()).matchAll(/^(\d+) (.+)/gm));
  return lines.flatMap(([, number, name]) => (letters.includes(String.fromCharCode(97 + Number(number))) ? name! : []));
}

function isDeletedInAppleMail(records: Uint8Array): boolean {
  const flags = /<key>flags<\/key>\s*<integer>(\d+)/.exec(Buffer.from(records).toString("latin1"))?.[1];
  return (BigInt(flags ?? 0) & 2n) !== 0n;
}

/** An editor may have saved it with a byte order mark, as UTF-16, or with the line ends of an old Mac. */
export function wasEdited(bytes: Uint8Array): boolean {
  return bytes[0]! >= 0xef || bytes.subarray(0, 2).includes(0) || !bytes.subarray(0, -1).includes(0x0a);
}
