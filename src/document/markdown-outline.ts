/** Finds the headings, code blocks and table rows of Markdown, in one pass that keeps their offsets. */
import type { Heading, Outline, Range } from "./outline.ts";

export type MarkdownOutline = Outline & { code: Range[] };

const FENCE = /^[ \t>]*(?:[-*+] +|\d{1,9}[.)] +)?(`{3,}(?!.*`)|~{3,}|\$\$(?=\s*$))/;
const CLOSING_FENCE = /^[ \t>]*(`{3,}|~{3,}|\$\$)\s*$/;
const HASH_HEADING = /^ {0,3}(#{1,6})(?:[ \t\u00a0]|$)/;
const UNDERLINE = /^ {0,3}(={2,}|-{2,})\s*$/;
const TABLE_RULE = /^(?=.*\|)(?=.*-)[\s|:-]+$/;
const NOT_A_TITLE = /^(?:\s{4}|\s*(?:[-*+>|<]|\d+[.)] ))/;

export function markdownOutline(text: string, bodyStart = 0): MarkdownOutline {
  const headings: Heading[] = [];
  const solid: Range[] = [];
  const code: Range[] = [];
  let fence: { mark: string; start: number } | undefined;
  let paragraph: (Range & { lines: number }) | undefined;
  let inTable = false;
  for (let start = bodyStart, end = start; start < text.length; start = end + 1) {
    end = text.indexOf("\n", start);
    if (end < 0) end = text.length;
    const line = text.slice(start, end);
    const content = { start: end - line.trimStart().length, end: start + line.trimEnd().length };
    if (fence) {
      if (!CLOSING_FENCE.exec(line)?.[1]?.startsWith(fence.mark)) continue;
      code.push({ start: fence.start, end: content.end });
      solid.push(code.at(-1)!);
      fence = undefined;
      continue;
    }
    const above = paragraph;
    paragraph = undefined;
    const mark = FENCE.exec(line)?.[1];
    const hashes = HASH_HEADING.exec(line);
    inTable = line.includes("|") && (inTable || TABLE_RULE.test(line));
    if (content.start === end) continue;
    if (mark) fence = { mark, start: content.start };
    else if (hashes) {
      headings.push({ start, end, depth: hashes[1]!.length, text: headingText(line.slice(hashes[0].length)) });
    } else if (above?.lines === 1 && UNDERLINE.test(line) && !NOT_A_TITLE.test(text.slice(above.start, above.end))) {
      const depth = line.includes("=") ? 1 : 2;
      headings.push({ start: above.start, end, depth, text: headingText(text.slice(above.start, above.end)) });
    } else if (inTable || text[content.start] === "|") solid.push(content);
    else paragraph = { start, end, lines: (above?.lines ?? 0) + 1 };
  }
  if (fence) code.push({ start: fence.start, end: text.length });
  return { headings, solid, code, bodyStart };
}

/** A heading as it is displayed, without links, emphasis or anchors. */
function headingText(written: string): string {
  return written
    .slice(0, 1000)
    .trim()
    .replace(/\s(?:#+|\{#[\w-]+\}|\^[\w-]+)$/, "")
    .replace(/!?\[\[(?:[^[\]|]*\|)?([^[\]]*)\]\]/g, "$1")
    .replace(/!?\[([^[\]]*)\]\([^()]*\)/g, "$1")
    .replace(/(?<!\w)(\*{1,3}|`|==|~~)(\S(?:.*?\S)?)\1/g, "$2")
    .trim()
    .toWellFormed();
}
