/** From the bytes of a file, page or upload to what the store keeps. */

import { type BlockText, blocksIn, dateOf, headingPath, shorten } from "../document/blocks.ts";
import type { ChunkOptions } from "../document/chunk-options.ts";
import { dateHeadings } from "../document/entry-dates.ts";
import { lineFinder } from "../document/ranges.ts";
import { extract } from "../formats/extract.ts";
import type { Extracted } from "../formats/extracted.ts";
import {
  AGENT_LOG,
  extensionOf,
  formatOf,
  MAILDIR,
  READ_BY_OCR,
  SLACK,
  UNREAD_FORMATS,
  WHATSAPP,
} from "../formats/formats.ts";
import { chooseExtension } from "../formats/sniff.ts";
import { Unreadable } from "../formats/unreadable.ts";
import { dateFromPath } from "../language/path-dates.ts";
import { chunkSettings, contentHash, pipelineVersionOf } from "../origins/pipeline-version.ts";
import type { FileContent } from "../origins/read-file.ts";
import { limitsOf } from "../origins/read-file.ts";
import { documentMarks } from "../privacy/marks.ts";
import type { Config } from "../settings/config.ts";
import type { ItemState, NewDocument, NewPassage, Origin } from "../store/documents.ts";
import { type ChunkLevel, cutText } from "./chunk/chunk.ts";
import { ocrGap, scansLeft } from "./unread-pages.ts";

export type DocumentInput = {
  collection: string;
  path: string;
  origin: Origin;
  bytes: Uint8Array;
  /** Their `contentHash`, where it is known already. */
  hash?: string;
  /** Milliseconds since 1970. */
  modified: number;
  stamp: string;
  /** Chooses the format. Default: that of `path`, or else what the bytes look like. */
  extension?: string;
  /** The character set that a server declared. */
  charset?: string;
  /** Reads scanned pages and pictures with tesseract. */
  ocr?: boolean;
  /** Those that its attachments may have. Default: all. */
  formats?: string[];
  /** Where its file is. Never set for an upload, whose name is the sender's to choose. */
  location?: string;
  stream?: FileContent["stream"];
  earlier?: BlockText;
  /** Lets a worker of the index read it, where one is running and the format is worth the journey. */
  delegate?: boolean;
  signal?: AbortSignal;
};

type Passage = NewPassage & { level: ChunkLevel };

/** Throws `Unreadable`, a `BrainError`, when the bytes are damaged, locked, without text or past a limit. */
export async function buildDocument(config: Config, input: DocumentInput): Promise<NewDocument> {
  return assembleDocument(config, input, await readDocument(config, input));
}

/** That of the parser that takes it. */
export function extensionFor(input: Pick<DocumentInput, "path" | "bytes" | "extension" | "stream">): string {
  return input.stream?.extension ?? chooseExtension(input.extension ?? extensionOf(input.path), input.bytes);
}

export async function readDocument(
  config: Config,
  input: Omit<DocumentInput, "collection" | "origin" | "modified" | "stamp"> & { collection?: string },
): Promise<Extracted> {
  const { collection = "", path, bytes, charset, ocr, formats, location, earlier, signal } = input;
  const extension = extensionFor(input);
  try {
    // A worker on another machine has no files around the one that it is sent.
    const mayTravel = !input.stream && ![SLACK, WHATSAPP, MAILDIR].includes(extension);
    if (input.delegate && mayTravel && config.settings["database.url"] && formatOf(extension)?.isolated) {
      const { extractByWorker } = await import("./jobs/extraction.ts");
      const byWorker = await extractByWorker(config, { ...input, collection });
      if (byWorker) return byWorker;
    }
    const advice = UNREAD_FORMATS.get(extension);
    if (advice) throw new Unreadable("binary", `is in a format that brain does not read; ${advice}`);
    if (READ_BY_OCR.test(`.${extension}`)) {
      if (!ocr) throw new Unreadable("no-text", "is a picture; add it with --ocr");
      return withText(await (await import("./ocr.ts")).recognisePicture(config, bytes, signal), ocr);
    }
    const options = {
      extension,
      charset,
      formats,
      location,
      earlier,
      file: input.stream?.file,
      limits: limitsOf(config),
    };
    const extracted = await extract(bytes, options, signal);
    if (extension !== "pdf") return extracted;
    if (!ocr) return withText(extracted, ocr);
    const { failure, ...read } = await (await import("./ocr.ts")).recognisePages(config, bytes, extracted, signal);
    if (!failure) return withText(read, ocr);
    const unread = ocrGap(read.scannedPages ?? [], failure);
    if (read.text.trim() === "") throw new Unreadable("ocr-failed", unread);
    return { ...read, unread };
  } catch (error) {
    throw error instanceof Unreadable ? error.named(path) : error;
  }
}

/** Refuses what has no text, and names the pages that have none. */
function withText(extracted: Extracted, ocr: boolean | undefined): Extracted {
  const { text, scannedPages: pages = [] } = extracted;
  if (text.trim() === "")
    throw new Unreadable(
      "no-text",
      ocr ? "has no text, even by OCR" : "has no text; if it is a scan, add it with --ocr",
    );
  return pages.length === 0 ? extracted : { ...extracted, unread: scansLeft(pages) };
}

export function assembleDocument(
  config: Config,
  input: DocumentInput,
  extracted: Extracted,
  item?: Omit<ItemState, "pipelineVersion">,
): NewDocument {
  const { collection, path, origin, modified, stamp } = input;
  const isLog = !item && extensionFor(input) === AGENT_LOG;
  const marks = documentMarks(path, extracted, isLog ? AGENT_LOG : input.extension);
  const date = extracted.date ?? (origin === "record" || item ? null : dateFromPath(path));
  dateHeadings(extracted.blocks, date, extracted.text);
  return {
    collection,
    path,
    origin,
    modified,
    stamp,
    ...(item ?? { hash: input.hash ?? contentHash(input.bytes) }),
    pipelineVersion: pipelineVersionOf(config, input.ocr),
    title: titleOf(extracted, path),
    text: extracted.text,
    blocks: extracted.blocks,
    date,
    private: marks.private,
    aliases: extracted.aliases ?? [],
    tags: marks.tags,
    marks: marks.marks,
    fields: extracted.fields ?? {},
    links: extracted.links ?? [],
    mail: extracted.mail,
    unread: extracted.unread,
    // Those of a mailbox's message are cut by `withoutRepeats`, once its text is settled.
    passages: item && extracted.mail ? [] : passagesOf(extracted, chunkSettings(config), date),
  };
}

export function titleOf({ title }: Extracted, path: string): string {
  return shorten(
    title?.replace(/\s+/g, " ").trim() || path.slice(path.lastIndexOf("/") + 1).replace(/(?<=.)\.\w+$/, ""),
  );
}

export function passagesOf(extracted: Extracted, options: ChunkOptions, noteDate: string | null = null): Passage[] {
  const { text, searchable = text, blocks, hasLines } = extracted;
  const isAllSearched = searchable === text;
  const lineAt = lineFinder(hasLines ? text : "");
  return cutText(searchable, extracted, options).map(({ start, end, level, heading: above, page }) => {
    const heading = blocks[0]?.time ? (blocksIn(blocks, { start, end })[0]?.time ?? "") : headingPath(above);
    const startLine = hasLines ? lineAt(start) : null;
    const endLine = hasLines ? lineAt(end - 1) : null;
    const passage: Passage = { start, end, level, heading, startLine, endLine, page, date: dateOf(above, noteDate) };
    if (isAllSearched) return passage;
    const searchText = searchable.slice(start, end);
    if (searchText !== text.slice(start, end)) passage.searchText = searchText.replace(/ {2,}/g, " ");
    return passage;
  });
}
