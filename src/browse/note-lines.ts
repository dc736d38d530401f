/** A note's lines and headings as its app shows them: without front matter, code and comments. */

import { blankOut } from "../document/blank.ts";
import { orgCode } from "../document/bullets.ts";
import { type Line, linesOf } from "../document/lines.ts";
import type { Heading } from "../document/outline.ts";
import { extensionOf, formatOf, PLAIN } from "../formats/formats.ts";
import { proseOf } from "../formats/markdown.ts";
import { read as readOrg } from "../formats/org.ts";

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
