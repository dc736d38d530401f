/** Shows how a text or a file is cut, without indexing it. */
import { estimateTokens } from "../text/tokens.ts";
import { type ChunkLevel, cutText } from "./chunk/chunk.ts";
import type { ChunkOptions } from "./chunk/options.ts";
import { readFrontMatter } from "./text/front-matter.ts";
import { markdownOutline } from "./text/markdown-outline.ts";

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

/** Cuts Markdown or plain text into passages, the same way each time. */
export function chunkText(text: string, options: ChunkOptions = {}): Chunk[] {
  const count = options.countTokens ?? estimateTokens;
  const outline = markdownOutline(text, readFrontMatter(text).end);
  return cutText(text, outline, options).map(({ start, end, level, heading }) => {
    const part = text.slice(start, end);
    return { text: part, start, end, tokens: count(part), level, heading };
  });
}
