/** A note's lines and headings as its app shows them: without front matter, code and comments. */
import type { Heading } from "../indexing/chunk/outline.ts";
import { extensionOf, formatOf, PLAIN } from "../indexing/extract/formats.ts";
import { proseOf } from "../indexing/extract/markdown.ts";
import { read as readOrg } from "../indexing/extract/org.ts";
import { blankOut } from "../indexing/text/blank.ts";
import { orgCode } from "../indexing/text/bullets.ts";
import { type Line, linesOf } from "../indexing/text/lines.ts";

/** What is left out is blank, so offsets and line numbers are those of the note. */
export type NoteLines = { syntax: "markdown" | "org"; lines: Line[]; headings: Heading[] };

/** Null for a format that people do not write notes in, such as PDF or source code. */
export function noteLines(path: string, text: string): NoteLines | null {
  const extension = extensionOf(path);
  const format = formatOf(extension);
  if (extension === "org") {
    return { syntax: "org", lines: linesOf(blankOut(text, orgCode(text))), headings: readOrg(text).outline.headings };
  }
  if (format && format !== PLAIN && format !== formatOf("md")) return null;
  const { prose, headings } = proseOf(text);
  return { syntax: "markdown", lines: linesOf(prose), headings };
}
