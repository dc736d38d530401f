/** Turns bytes into text and structure, by way of the right parser. */

import { errorMessage } from "../errors.ts";
import { decodeText, dropBase64 } from "./decode.ts";
import type { BinaryParser, Extracted, ReadOptions, TextParser } from "./extracted.ts";
import { AGENT_LOG, CHAT_EXPORT, formatName, formatOf, MAILDIR, SLACK, TELEGRAM, WHATSAPP } from "./formats.ts";
import type { ItemBatch, ItemChoice } from "./item-batches.ts";
import type { Splitter } from "./items.ts";
import { markPasswordExport } from "./password-export.ts";
import { checkTextSize, type Limits, MEGABYTE, pastLimit, Unreadable } from "./unreadable.ts";

/** By the name of their format. Each loads on first use. */
const TEXT_PARSERS: Record<string, () => Promise<{ parse: TextParser }>> = {
  txt: () => import("./plain.ts"),
  md: () => import("./markdown.ts"),
  org: () => import("./org.ts"),
  rst: () => import("./rst.ts"),
  vtt: () => import("./subtitles.ts"),
  csv: () => import("./csv.ts"),
};
const BINARY_PARSERS: Record<string, () => Promise<{ parse: BinaryParser }>> = {
  ipynb: () => import("./notebook.ts"),
  html: () => import("./html.ts"),
  eml: () => import("./mail/eml.ts"),
  emlx: () => import("./mail/eml.ts"),
  [MAILDIR]: () => import("./mail/eml.ts"),
  msg: () => import("./mail/msg.ts"),
  epub: () => import("./epub.ts"),
  pdf: () => import("./pdf/pdf.ts"),
  docx: () => import("./office/word.ts"),
  pptx: () => import("./office/powerpoint.ts"),
  xlsx: () => import("./office/excel.ts"),
  canvas: () => import("./canvas.ts"),
  odt: () => import("./opendocument/opendocument.ts"),
  rtf: () => import("./legacy/rtf.ts"),
  doc: () => import("./legacy/doc.ts"),
  xls: () => import("./legacy/xls.ts"),
  adoc: () => import("./asciidoc.ts"),
  tex: () => import("./latex/latex.ts"),
  xml: () => import("./xml.ts"),
  [AGENT_LOG]: () => import("./assistants/log.ts"),
  go: () => import("./code.ts"),
};
/** Those of the formats that have an `itemNoun`. */
const SPLITTERS: Record<string, () => Promise<{ split: Splitter }>> = {
  mbox: () => import("./mail/mbox.ts"),
  enex: () => import("./evernote.ts"),
  [CHAT_EXPORT]: () => import("./assistants/export.ts"),
  ics: () => import("./organiser/icalendar.ts"),
  vcf: () => import("./organiser/vcard.ts"),
  [SLACK]: () => import("./messengers/slack.ts"),
  [TELEGRAM]: () => import("./messengers/telegram.ts"),
  [WHATSAPP]: () => import("./messengers/whatsapp.ts"),
};

export async function extract(bytes: Uint8Array, options: ReadOptions, signal?: AbortSignal): Promise<Extracted> {
  checkSize(bytes, options);
  if (formatOf(options.extension)?.isolated)
    return (await import("./isolate.ts")).extractInWorker(bytes, options, signal);
  return extractHere(bytes, options);
}

/** In this thread, whatever the format. Throws nothing but `Unreadable`. */
export async function extractHere(bytes: Uint8Array, given: ReadOptions): Promise<Extracted> {
  const { limits, extension } = given;
  const options = { ...given, extract: extractHere };
  const name = formatName(extension) ?? "txt";
  const binary = BINARY_PARSERS[name];
  try {
    if (SPLITTERS[name]) {
      const items = await (await SPLITTERS[name]()).split(bytes, options);
      if (items) return await (await import("./items.ts")).joinItems(items, formatOf(extension)!.itemNoun!, options);
      return await extractHere(bytes, { ...given, extension: name.endsWith(".json") ? "json" : "txt" });
    }
    if (binary) return markPasswordExport(await (await binary()).parse(bytes, options), extension);
    checkTextSize(bytes.length, limits);
    const text = dropBase64(await decodeText(bytes, options.charset));
    checkLines(text, limits);
    return markPasswordExport((await TEXT_PARSERS[name]!()).parse(text, options), extension);
  } catch (error) {
    throw asUnreadable(error, extension);
  }
}

/** Like `extract`, for a format that has an `itemNoun`. It yields nothing for a file that only began like one. */
export async function* extractItems(
  bytes: Uint8Array,
  options: ReadOptions,
  choice: ItemChoice,
  signal?: AbortSignal,
): AsyncGenerator<ItemBatch> {
  checkSize(bytes, options);
  yield* (await import("./isolate.ts")).itemsInWorker({ bytes, options, choice }, signal);
}

export async function* extractItemsHere(
  bytes: Uint8Array,
  options: ReadOptions,
  choice: ItemChoice,
): AsyncGenerator<ItemBatch> {
  try {
    const { split } = await SPLITTERS[formatName(options.extension)!]!();
    const items = await split(bytes, { ...options, extract: extractHere });
    if (items) yield* (await import("./item-batches.ts")).itemBatches(items, choice);
  } catch (error) {
    throw asUnreadable(error, options.extension);
  }
}

function checkSize(bytes: Uint8Array, { limits }: ReadOptions): void {
  if (bytes.length > limits["limits.file_mb"] * MEGABYTE) throw pastLimit("is larger", "limits.file_mb", limits);
}

function asUnreadable(error: unknown, extension: string): Unreadable {
  if (error instanceof Unreadable) return error;
  const cause = errorMessage(error).slice(0, 200).replace(/\.$/, "");
  const isText = TEXT_PARSERS[formatName(extension) ?? "txt"];
  const problem = isText ? "could not be parsed" : `is damaged, cut off or not a .${extension} file`;
  return new Unreadable("damaged", `${problem} (${cause})`);
}

function checkLines(text: string, limits: Limits): void {
  const longest = limits["limits.line_mb"] * MEGABYTE;
  for (let start = 0; start + longest < text.length; ) {
    const lineEnd = text.lastIndexOf("\n", start + longest);
    if (lineEnd < start) throw pastLimit("has a longer line", "limits.line_mb", limits);
    start = lineEnd + 1;
  }
}
