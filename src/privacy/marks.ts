/**
 * The ways in which people mark a note private. A mark that is missed sends the note out, so this is more lenient than
 * the parsers of each format: it also takes front matter that is misplaced or broken.
 */

import { readFrontMatter } from "../document/front-matter.ts";
import { extensionOf, formatName, formatOf } from "../formats/formats.ts";

/**
 * `tags` may repeat those that the parser found. `marks` only look like tags: they are not listed, but count for privacy.
 * Which of either are private is a matter of the settings.
 */
export type Marks = { private: boolean; tags: string[]; marks?: string[] };

const YES = /^["'*[\s]*(?:true|yes|y|on|1|t)\b/i;
const CODE = /^[ \t]*(?:- )?(`{3,}|~{3,})[^\n`]*\n(?:[^\n]*\n){0,2000}?[ \t]*\1|`[^`\n]{1,500}`/gm;
/** Logseq's and Dataview's fields: on a line or a bullet of their own, or in brackets. */
const INLINE_FIELD = /(?:^[ \t>*+-]{0,40}|[[(])[*_]{0,2}(private|tags?)[*_]{0,2} ?::([^\n]{0,500})/gim;
const HASHTAG = /(?<!\S)#(?:\[\[([^\]\n]{1,200})\]\]|([\p{L}_][\p{L}\p{N}\p{M}_/-]{0,200}))/gu;
const LINE_OF_TAGS = /^(?: {0,8}#\p{L}[^\s#]{0,200}){1,30} {0,8}$/gmu;
/** A fence with a key under it. A word processor turns three dashes into one long one. */
const FENCE = /^ {0,8}(?:-{3,}|[—–]-?|(\+{3})) *\n(?=\s{0,40}(?:#[^\n]*\n\s{0,40}){0,9}["']?[\w -]{1,100}["']? ?[:=])/m;
const CLOSING = /^ {0,8}(?:-{3,}|[—–]-?|\+{3}|\.{3}) *$/m;
/** Front matter is looked for this far down: after a comment, a title or a template's first lines. */
const HEAD = 2000;
const LONGEST_BLOCK = 64 * 1024;

function tagsIn(value: string): string[] {
  return value.match(/[^\s,#[\]()"']+/g) ?? [];
}

/** The fields of the first block that is meant as front matter. One that is not closed ends at a heading. */
function looseFields(text: string): [string, string[]][] {
  const visible = text.slice(0, LONGEST_BLOCK).replace(/[\u200b-\u200f\u2060\ufeff]/g, "");
  if (!/private|tag/i.test(visible) || !/---|[—–]|\+\+\+/.test(visible)) return [];
  const start = visible
    .replace(/[\u00a0\u2000-\u200a\u202f\u3000\t]/g, " ")
    .replaceAll("：", ":")
    .replace(/[“”„‘’]/g, '"')
    .replace(/^(?:\s*(?:<!--.*?-->|%%.*?%%))+/s, "")
    .replace(CODE, "");
  const fence = FENCE.exec(start);
  if (!fence || fence.index > HEAD) return [];
  const rest = start.slice(fence.index + fence[0].length);
  const block = rest.slice(0, (CLOSING.exec(rest) ?? /\n\n#{1,6} /.exec(rest))?.index);
  const line = fence[1] ?? "---";
  const spaced = block.replace(/^( *(?:private|tags?)) ?:(?![ :\n])/gim, "$1: ");
  return readFrontMatter(`${line}\n${spaced}\n${line}\n`).entries.map(({ name, values }) => [name, values]);
}

/** For a note written as plain text or in a light markup. In Markdown the parser decides which plain `#words` are tags. */
export function noteMarks(text: string, isMarkdown = false): Marks {
  const fields = looseFields(text);
  const body =
    text.includes("::") || /(?<!\S)#[^\s#]/.test(text) ? text.replace(CODE, " ").replaceAll("\u00a0", " ") : "";
  if (body.includes("::")) for (const [, name, value] of body.matchAll(INLINE_FIELD)) fields.push([name!, [value!]]);
  const values = (key: RegExp): string[] => fields.flatMap(([name, all]) => (key.test(name) ? all : []));
  const found = [...body.matchAll(HASHTAG)];
  const hashtags = found.flatMap(([, bracketed, bare]) => bracketed ?? (isMarkdown ? [] : bare!));
  return {
    private: values(/^private$/i).some((value) => YES.test(value)),
    tags: [...values(/^tags?$/i).flatMap(tagsIn), ...hashtags],
    marks: isMarkdown ? [...new Set(found.flatMap(([, , bare]) => bare ?? []))] : [],
  };
}

/** The same Markdown with `private: true` in its front matter. */
export function withPrivateMark(text: string): string {
  const { end } = readFrontMatter(text);
  if (end === 0) return `---\nprivate: true\n---\n${text}`;
  const matter = text.slice(0, end).replace(/^private\s*[:=].*\n/im, "");
  const marked = matter.replace(
    /^\s*(---|\+\+\+).*\n/,
    (line, fence) => `${line}private${fence === "---" ? ":" : " ="} true\n`,
  );
  return marked + text.slice(end);
}

/** For a document such as a Word file or a page, where `#` has many uses: only a line of nothing but tags counts. */
function documentMarks(text: string): Marks {
  return { private: false, tags: (text.match(LINE_OF_TAGS) ?? []).flatMap(tagsIn) };
}

/** The marks that a text has in the ways that no parser knows. In code and data, `#private` is no tag. */
export function marksOf(path: string, text: string, extension = extensionOf(path)): Marks {
  const isMarkdown = formatName(extension) === "md";
  if (isMarkdown || /^(?:|te?xt|org|rst|adoc)$/.test(extension)) return noteMarks(text, isMarkdown);
  const format = formatOf(extension);
  return format?.isolated && !format.onRequest ? documentMarks(text) : { private: false, tags: [] };
}
