/** Shows how a text or a file is read and cut, without indexing it. */

import { headingPath } from "../document/blocks.ts";
import type { ChunkOptions } from "../document/chunk-options.ts";
import { readFrontMatter } from "../document/front-matter.ts";
import { parseBlocks } from "../document/markdown.ts";
import { dateFromPath } from "../language/path-dates.ts";
import { passageTokens } from "../language/tokens.ts";
import { chunkSettings } from "../origins/pipeline-version.ts";
import type { Config } from "../settings/config.ts";
import type { NewDocument, NewPassage } from "../store/documents.ts";
import { type ChunkLevel, cutText } from "./chunk/chunk.ts";
import { passagesOf, readDocument, titleOf } from "./document.ts";

export type Chunk = {
  text: string;
  /** UTF-16 offsets of `text` in the whole; `end` is exclusive. */
  start: number;
  end: number;
  tokens: number;
  level: ChunkLevel;
  /** The headings above it, outermost first, joined by ` > `. */
  heading: string;
};

export type FileChunks = {
  path: string;
  title: string;
  /** The offsets point into the text as brain reads it: with `\n` line ends, and for a PDF or the like, as extracted. */
  passages: (Chunk & Pick<NewPassage, "startLine" | "endLine" | "page">)[];
};

/** A file as indexing reads it. Offsets are UTF-16, into `text`. */
export type ParsedFile = {
  path: string;
  title: string;
  date: string | null;
  private: boolean;
  tags: string[];
  aliases: string[];
  fields: NewDocument["fields"];
  text: string;
  headings: { depth: number; text: string; start: number }[];
  /** Where each page, slide or sheet begins; null for a format that has none. */
  pages: number[] | null;
};

export async function parseFile(
  config: Config,
  path: string,
  bytes: Uint8Array,
  signal?: AbortSignal,
): Promise<ParsedFile> {
  const extracted = await readDocument(config, { path, bytes, signal });
  const { text, blocks, pages = null, tags = [], aliases = [], fields = {} } = extracted;
  return {
    ...{ path, title: titleOf(extracted, path), date: extracted.date ?? dateFromPath(path) },
    ...{ private: extracted.private ?? false, tags, aliases, fields, text },
    headings: blocks.flatMap(({ kind, level, name, start }) =>
      kind === "heading" ? { depth: level!, text: name!, start } : [],
    ),
    pages,
  };
}

/** The passages that indexing would make of a file. `options` beat the settings. */
export async function chunkFile(
  config: Config,
  path: string,
  bytes: Uint8Array,
  options: ChunkOptions & { ocr?: boolean; signal?: AbortSignal; onUnread?(unread: string): void },
  location?: string,
): Promise<FileChunks> {
  const extracted = await readDocument(config, { path, bytes, location, ocr: options.ocr, signal: options.signal });
  if (extracted.unread) options.onUnread?.(extracted.unread);
  const { size, minSize, overlap, delimiters } = chunkSettings(config);
  const chosen = {
    size: options.size ?? size,
    minSize: options.minSize ?? (options.levels ? 0 : minSize),
    overlap: options.overlap ?? overlap,
    delimiters: options.delimiters ?? delimiters,
    levels: options.levels,
  };
  const passages = passagesOf(extracted, chosen).map(({ searchText, date, ...passage }) => {
    const text = extracted.text.slice(passage.start, passage.end);
    return { text, tokens: passageTokens(text), ...passage };
  });
  return { path, title: titleOf(extracted, path), passages };
}

/** Cuts Markdown or plain text into passages, the same way each time. */
export function chunkText(text: string, options: ChunkOptions = {}): Chunk[] {
  const count = options.countTokens ?? passageTokens;
  const bodyStart = readFrontMatter(text).end;
  return cutText(text, { blocks: parseBlocks(text, [], {}, bodyStart), bodyStart }, options).map(
    ({ start, end, level, heading }) => {
      const part = text.slice(start, end);
      return { text: part, start, end, tokens: count(part), level, heading: headingPath(heading) };
    },
  );
}
