/** Plain text, and whatever else a mask asks for: logs, JSON, configuration. */

import { lineBlocks, listOf } from "../document/blocks.ts";
import { readFrontMatter } from "../document/front-matter.ts";
import { parseBlocks } from "../document/markdown.ts";
import { reparseBlocks } from "../document/reparse.ts";
import type { Extracted, ExtractOptions } from "./extracted.ts";
import { isSourceCode } from "./formats.ts";
import { parse as parseMarkdown } from "./markdown.ts";

// biome-ignore lint/suspicious/noControlCharactersInRegex: it finds a terminal's colour codes
const COLOUR_CODE = /\x1b\[[\d;]{0,40}[mK]/g;
const PLAIN = { isPlain: true };
const CONFIGURATION = /^(?:toml|ya?ml|ini)$/;
const ESCAPE = /\\(?:[\\bfnrt]|u[\da-fA-F]{4})/g;
const ESCAPED_LETTER = /\\\\|\\u(?!00[0-9]|202[89])([\da-fA-F]{4})/g;

/** Notes kept as text often follow Markdown's habits, and `private: true` has to count wherever it is written. */
function isMarkdown(text: string): boolean {
  return readFrontMatter(text).end > 0 || text.startsWith("# ");
}

export function parse(written: string, options: ExtractOptions): Extracted {
  const { extension } = options;
  const isNote = ["txt", "text", ""].includes(extension);
  const earlier =
    options.earlier && isMarkdown(options.earlier.text) === isMarkdown(written) ? options.earlier : undefined;
  if (isNote && isMarkdown(written)) return parseMarkdown(written, { earlier });
  const isJson = ["json", "jsonl", "ndjson"].includes(extension);
  const text = isJson ? unescapeLetters(written) : written;
  // The last letter of a colour code or of `\n` would otherwise become the first of the next word.
  const searchable = text.replace(isJson ? ESCAPE : COLOUR_CODE, (code) => " ".repeat(code.length));
  const blocks =
    isSourceCode(extension) || CONFIGURATION.test(extension)
      ? listOf([{ kind: "code", start: 0, end: text.length }])
      : isNote
        ? ((earlier && reparseBlocks({ ...earlier, from: 0 }, text, [], PLAIN, 0)) ?? parseBlocks(text, [], PLAIN))
        : lineBlocks(text);
  return { text, searchable, hasLines: true, blocks };
}

/** Many programs write `é` into JSON as `\u00e9`, which no search would find. */
function unescapeLetters(json: string): string {
  return json
    .replace(ESCAPED_LETTER, (all, code) => (code ? String.fromCharCode(Number.parseInt(code, 16)) : all))
    .toWellFormed();
}
