/** Tells a format by its bytes, where a name says nothing or is known to mislead. */
import { closeSync, constants, openSync, readSync, statSync } from "node:fs";
import { formatOf, UNREAD_FORMATS, WHATSAPP } from "./formats.ts";
import { SHAPES } from "./shapes.ts";

/** Enough for `sniffText`, even past the summary that opens one of Claude's conversations. */
const OPENING = 16 * 1024;

const ZIP_PARTS = {
  docx: "word/document",
  pptx: "ppt/presentation",
  xlsx: "xl/workbook",
  epub: "META-INF/container.xml",
  odt: "application/vnd.oasis.opendocument.",
};
const COMPOUND_STREAMS = { msg: "__properties_version1.0", doc: "WordDocument", xls: "Workbook" };
const TEXT_SHAPES = Object.entries({
  rtf: /^\{\\rtf/,
  html: /^(?:<\?xml[^>]*>\s*)?(?:<!--[^>]*>\s*)?<(?:!doctype html|html)[\s>]/i,
  enex: /^<[\s\S]{0,400}<en-export[\s>]|^<en-export[\s>]/,
  ics: /^BEGIN:VCALENDAR\s/i,
  vcf: /^BEGIN:VCARD\s/i,
  xml: /^<\?xml\s/,
  mht: /^(?:[\w-]+:.*\r?\n){0,20}MIME-Version: 1\.0/i,
});
/** Programs export web pages, RTF and newer formats under these names, and Office opens them all. */
const MISLEADING = new Set(["doc", "xls", "rtf", "msg"]);

export function openingOf(descriptor: number): Buffer {
  const opening = Buffer.allocUnsafe(OPENING);
  return opening.subarray(0, readSync(descriptor, opening, 0, OPENING, 0));
}

/** The opening of a file, unless it cannot be had, or is in the cloud only and would be downloaded. */
export function peek(location: string): Buffer | undefined {
  let descriptor: number | undefined;
  try {
    const stats = statSync(location);
    if (!stats.isFile() || (stats.blocks === 0 && stats.size > OPENING)) return undefined;
    descriptor = openSync(location, constants.O_RDONLY | constants.O_NONBLOCK);
    return openingOf(descriptor);
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function isCompoundFile(bytes: Uint8Array): boolean {
  return [0xd0, 0xcf, 0x11, 0xe0].every((byte, at) => bytes[at] === byte);
}

/** The format of bytes that came without a name that tells. */
export function sniffExtension(bytes: Uint8Array): string | undefined {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const magic = buffer.toString("latin1", 0, 5);
  if (magic === "%PDF-") return "pdf";
  if (magic.startsWith("PK\x03\x04")) return Object.entries(ZIP_PARTS).find(([, part]) => buffer.includes(part))?.[0];
  if (!isCompoundFile(bytes)) return sniffText(buffer);
  return Object.entries(COMPOUND_STREAMS).find(([, name]) => buffer.includes(name, 0, "utf16le"))?.[0];
}

function openingText(bytes: Uint8Array): string {
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding).decode(bytes.subarray(0, OPENING)).trimStart();
}

function isWhatsApp(bytes: Uint8Array): boolean {
  const opening = openingText(bytes);
  // Few texts open with a number, and the others need not load the patterns.
  if (!/^[^\n]{0,16}\p{Nd}/u.test(opening)) return false;
  const lines: typeof import("./messengers/whatsapp-lines.ts") = require("./messengers/whatsapp-lines.ts");
  return lines.opensAsWhatsApp(opening);
}

export function sniffText(bytes: Buffer): string | undefined {
  const opening = openingText(bytes);
  return (
    SHAPES.find(({ opens }) => opens(opening))?.format ?? TEXT_SHAPES.find(([, pattern]) => pattern.test(opening))?.[0]
  );
}

/** The extension whose parser takes a file that is named with `named`. */
export function chooseExtension(named: string, bytes: Uint8Array): string {
  if (UNREAD_FORMATS.has(named)) return named;
  if (MISLEADING.has(named)) return isCompoundFile(bytes) ? named : (sniffExtension(bytes) ?? named);
  if (named === "txt" && bytes[0] === 0x7b && sniffExtension(bytes) === "rtf") return "rtf";
  if (named === "txt" && isWhatsApp(bytes)) return WHATSAPP;
  return formatOf(named) ? named : (sniffExtension(bytes) ?? named);
}
