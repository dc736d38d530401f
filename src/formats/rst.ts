/** reStructuredText, as written. */

import { type Line, linesOf, spanOf } from "../document/lines.ts";
import type { Heading, Range } from "../document/outline.ts";
import { findDate } from "../language/dates.ts";
import type { Extracted } from "./extracted.ts";

const LITERAL_BLOCK = /^\s*\.\. (?:code|code-block|sourcecode|math)::|^(?!\s*\.\. ).*::\s*$/;
const FIELD = /^:([^:]{1,100}):\s+(\S.*)/;
/** The document's own fields stand under its title; later ones describe something else. */
const FIELD_LINES = 30;

export function read(text: string): Extracted {
  const lines = linesOf(text);
  const headings = findHeadings(lines);
  const fields = new Map<string, string[]>();
  for (const line of lines.slice(0, FIELD_LINES)) {
    const [, name, value] = FIELD.exec(line.text) ?? [];
    if (name) fields.set(name.toLowerCase(), [value!.trim()]);
  }
  return {
    text,
    hasLines: true,
    outline: { headings, solid: findSolid(lines) },
    title: headings[0]?.text,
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
function findHeadings(lines: Line[]): Heading[] {
  const headings: Heading[] = [];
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
      start: (hasOverline ? above! : line).start,
      end: below!.end,
      depth: styles.indexOf(style) + 1,
      text: title,
    });
  }
  return headings;
}

function findSolid(lines: Line[]): Range[] {
  const solid: Range[] = [];
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index]!;
    if (/^\s*\|/.test(line.text)) solid.push(spanOf(line, line));
    else if (LITERAL_BLOCK.test(line.text)) {
      const indent = line.text.search(/\S/);
      const block: Line[] = [];
      for (; index + 1 < lines.length; index++) {
        const depth = lines[index + 1]!.text.search(/\S/);
        if (depth >= 0 && depth <= indent) break;
        if (depth >= 0) block.push(lines[index + 1]!);
      }
      if (block.length > 0) solid.push(spanOf(block[0]!, block.at(-1)!));
    }
  }
  return solid;
}
