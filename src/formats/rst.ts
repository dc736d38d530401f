/** reStructuredText, as written. */

import type { NewBlock } from "../document/blocks.ts";
import { parseBlocks } from "../document/markdown.ts";
import { type Line, linesOf, trimmed } from "../document/ranges.ts";
import { findDate } from "../language/dates.ts";
import type { Extracted } from "./extracted.ts";

const LITERAL_BLOCK = /^\s*\.\. (?:code|code-block|sourcecode|math)::|^(?!\s*\.\. ).*::\s*$/;
const FIELD = /^:([^:]{1,100}):\s+(\S.*)/;
/** The document's own fields stand under its title; later ones describe something else. */
const FIELD_LINES = 30;

export function parse(text: string): Extracted {
  const lines = linesOf(text);
  const headings = findHeadings(lines);
  const all = [...headings, ...findCode(text, lines)].sort((a, b) => a.start - b.start);
  const known = all.filter((block, at) => block.start >= (all[at - 1]?.end ?? 0));
  const fields = new Map<string, string[]>();
  for (const line of lines.slice(0, FIELD_LINES)) {
    const [, name, value] = FIELD.exec(line.text) ?? [];
    if (name) fields.set(name.toLowerCase(), [value!.trim()]);
  }
  return {
    text,
    hasLines: true,
    blocks: parseBlocks(text, known, { isPlain: true }),
    title: headings[0]?.name,
    date: findDate(fields.get("date")?.[0] ?? ""),
    private: /^(?:true|yes)$/i.test(fields.get("private")?.[0] ?? ""),
    tags: fields
      .get("tags")?.[0]
      ?.split(/[\s,]+/)
      .filter(Boolean),
    fields: Object.fromEntries(fields),
  };
}

/** The mark that a line repeats, if it is only that. */
function adornment(line: Line | undefined): string | undefined {
  const text = line?.text.trimEnd() ?? "";
  return text.length >= 2 && text !== "::" && /^[!-/:-@[-`{-~]/.test(text) && text === text[0]!.repeat(text.length)
    ? text[0]
    : undefined;
}

/** A heading's rank is the order in which its kind of underline first appears. */
function findHeadings(lines: Line[]): NewBlock[] {
  const headings: NewBlock[] = [];
  const styles: string[] = [];
  for (const [index, line] of lines.entries()) {
    const [above, below] = [lines[index - 1], lines[index + 1]];
    const mark = adornment(below);
    const title = line.text.trim();
    if (!mark || title === "" || adornment(line) || below!.text.length < Math.min(4, title.length)) continue;
    const followsHeading = above?.end === headings.at(-1)?.end;
    const hasOverline = adornment(above) === mark && !followsHeading;
    if (!hasOverline && (/^\s/.test(line.text) || (above?.text.trim() && !followsHeading))) continue;
    const style = hasOverline ? mark + mark : mark;
    if (!styles.includes(style)) styles.push(style);
    headings.push({
      kind: "heading",
      start: (hasOverline ? above! : line).start,
      end: below!.end,
      level: styles.indexOf(style) + 1,
      name: title,
    });
  }
  return headings;
}

function findCode(text: string, lines: Line[]): NewBlock[] {
  const code: NewBlock[] = [];
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index]!;
    if (LITERAL_BLOCK.test(line.text)) {
      const indent = line.text.search(/\S/);
      const block: Line[] = [];
      for (; index + 1 < lines.length; index++) {
        const depth = lines[index + 1]!.text.search(/\S/);
        if (depth >= 0 && depth <= indent) break;
        if (depth >= 0) block.push(lines[index + 1]!);
      }
      if (block.length > 0)
        code.push({ kind: "code", ...trimmed(text, block[0]!.start, block.at(-1)!.end), keep: "together" });
    }
  }
  return code;
}
