/** What stands within a block's words: markup, links, tags, fields, a speaker and a row's cells. */

import { decoded } from "../platform/decoded.ts";
import type { Block, Field, Link } from "./blocks.ts";
import { type Range, trimmed } from "./ranges.ts";
import { readWikilink, WIKILINK, withLinkLabels } from "./wikilinks.ts";

const HAS_MARKUP = /[`*_<>[\\^{]|==|%%|\(\(|:\/\//;
const INLINE_CODE = /``[^\n]{1,500}?``|`[^`\n]{1,500}`/g;
const BLOCK_REFERENCE = /\(\([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\)\)/;
const COMMENT = /<!--.{0,2000}?-->|(?<![\d%])%%.{0,2000}?%%/gs;
const UNSEEN = new RegExp(
  `${COMMENT.source}|${BLOCK_REFERENCE.source}|\\{:[^{}]*\\}|\\{\\{[^{}]*\\}\\}| \\^[\\w-]{4,}$`,
  "gs",
);
const HTML_TAG =
  /<\/?(?:a|b|br|code|details|div|em|i|iframe|img|kbd|li|mark|[ou]l|p|span|strong|summary|table|tbody|t[dhr]|thead|u|video)\b[^<>]*>/gi;
const LONGEST_ADDRESS = 50;

/** Stars and underscores that are not emphasis. `plainText` puts them back at its end. */
function protectingMarks(text: string): string {
  return text.replace(/[*_]/g, (mark) => (mark === "*" ? "\ue002" : "\ue003"));
}

/** On one line, as a reader sees it. A link keeps its words, and a long address only its host, unless that is `whole`. */
export function plainText(markdown: string, longestAddress: number | "whole" = LONGEST_ADDRESS): string {
  if (!HAS_MARKUP.test(markdown)) return markdown.replace(/\s+/g, " ").trim();
  // Every second piece is code, which is kept as written.
  const pieces = markdown.split(/`+([^`]{1,300})`+/).map((piece, at) => {
    if (at % 2 === 1) return protectingMarks(piece);
    return piece
      .replace(UNSEEN, "")
      .replace(HTML_TAG, " ")
      .replace(
        /(?<!\]\(|\w)<?https?:\/\/(?:www\.)?((?:[^\s<>()\]]|\([^\s()]{0,99}\))*[^\s<>()\].,;:]|)>?/g,
        (address, rest) => {
          if (longestAddress === "whole") return protectingMarks(address.replace(/^<|>$/g, ""));
          return rest.length > longestAddress ? rest.split(/[/?#]/)[0] : rest;
        },
      );
  });
  return withLinkLabels(pieces.join("").replace(/!\[\[[^[\]]*\]\]|!\[[^[\]]*\]\([^()]*\)/g, ""))
    .replace(/\[([^[\]]*)\]\((?:[^()]|\([^()]*\))*\)|\[([^[\]]+)\]\[[^[\]]*\]/g, "$1$2")
    .replace(/\*\*|==(?=\S)|(?<=\S)==|\^\^|(?<!\w)__|__(?!\w)/g, "")
    .replace(/(?<![\w*\\])([*_])(?=\S)([^*_]{1,200})\1(?!\w)/g, "$2")
    .replace(/\\(?=[^\w\s])|^[ \t]*(?:> ?)+(?:\[!\w+\][+-]?)?|^\[!\w+\][+-]?/gm, "")
    .replace(/[\ue002\ue003]/g, (mark) => (mark === "\ue002" ? "*" : "_"))
    .replace(/\s+/g, " ")
    .trim();
}

/** `plain`, which contains the plain text of `written`, with its addresses whole. In a list they are often all there is. */
export function withAddresses(plain: string, written: string): string {
  return written.includes("://") ? plain.replace(plainText(written), () => plainText(written, "whole")) : plain;
}

const spaces = (text: string): string => " ".repeat(text.length);

/** These four keep the offsets. */
export function withoutInlineCode(text: string): string {
  return text.includes("`") ? text.replace(INLINE_CODE, spaces) : text;
}

export function withoutQuoteMarks(text: string): string {
  return text.replace(/(?<=\n)[ \t]*>[ \t>]*/g, spaces);
}

export function withoutComments(text: string): string {
  return /<!--|%%/.test(text)
    ? text.replace(new RegExp(`(${INLINE_CODE.source})|${COMMENT.source}`, "gs"), (all, code) => code ?? spaces(all))
    : text;
}

/** A tag's `title` or `alt` may have sentences of its own, such as a whole citation, and a cut there would expose it. */
export function withoutAttributes(text: string): string {
  if (!text.includes('="')) return text;
  const inTag = new RegExp(`(${INLINE_CODE.source})|${HTML_TAG.source}`, "gi");
  return text.replace(inTag, (tag, code) => code ?? tag.replace(/"[^"]*"/g, spaces));
}

/** Any short label before a colon or dash: only the other labels of a text can tell "Ann:" from "Note:". */
const SPEAKER =
  /^(?:[[(]?[\d:]{4,8}(?: ?[AaPp][Mm])?[\])]? )?@?(\p{Lu}[\p{L}.'’-]*(?: \p{Lu}[\p{L}.'’-]*){0,2})(?: \([^()]{1,40}\))?(?::| [-–—]>?) +(?=\S)/u;
/** Stripping markup is slow, so this goes first. A name has at most three words. */
const MAY_HAVE_SPEAKER = /^(?![a-z]|(?:[A-Za-z]+,? ){4}).{1,121}?(?::[^\w/]| [-–—]>? )/s;

const TURN_TIME = /^\[\d[^\]]{0,30}\] /;
const AFTER_NAME = /^(?: \(.{1,120}?\))?:(?: +|$)/;

/** Who says a plain text, and how long the label is that tells so. A chat's `known` speaker may have any name. */
export function speakerLabel(plain: string, known?: string): { name: string; length: number } | undefined {
  const time = (known && TURN_TIME.exec(plain)?.[0]) || "";
  const colon =
    known && time && plain.startsWith(known, time.length) && AFTER_NAME.exec(plain.slice((time + known).length));
  if (colon) return { name: known, length: (time + known + colon[0]).length };
  const found = SPEAKER.exec(plain);
  return found ? { name: found[1]!, length: found[0].length } : undefined;
}

export function speakerOf(markdown: string): string | undefined {
  const opening = MAY_HAVE_SPEAKER.exec(markdown)?.[0];
  return opening && speakerLabel(plainText(markdown.slice(0, opening.length + 60)))?.name;
}

const OUTER_PIPES = /^\||(?<!\\)\|$/g;
/** A pipe that is escaped or inside a wikilink parts no cells. */
const INNER_PIPE = /(?<!\\)\|(?![^[\]]{0,500}\]\])/;

/** Of a row with pipes or in HTML, as plain text. */
export function cellsOf(row: string): string[] {
  const cells = /^<tr\b/i.test(row)
    ? row.split(/<t[dh]\b[^<>]*>/i).slice(1)
    : row.replace(OUTER_PIPES, "").split(INNER_PIPE);
  return cells.map((cell) => plainText(cell));
}

/** Where the cells of a row with pipes stand in the text. */
export function cellRanges(text: string, { textStart, textEnd }: Block): Range[] {
  let next = text[textStart] === "|" ? textStart + 1 : textStart;
  const cells = text.slice(textStart, textEnd).replace(OUTER_PIPES, "").split(INNER_PIPE);
  return cells.map(({ length }) => {
    const start = next;
    next += length + 1;
    return trimmed(text, start, start + length);
  });
}

const WORD = "[\\p{L}\\p{N}\\p{M}\\p{Extended_Pictographic}_/-]";
/** Bear closes a tag of several words with a second `#`. In "#todo learn C#" that is the name of a language. */
const TAG = new RegExp(
  `(?<!\\S)#(?:((?:${WORD}{1,60} ){1,4}${WORD}{2,60})#(?![^\\s.,;])|(${WORD}{1,200})|\\[\\[([^[\\]|#\\n]{1,200})\\]\\])`,
  "gu",
);
/** zk writes a line of tags as `:one:two:`. */
const COLON_TAGS = /^:(?:\p{L}[\p{L}\p{N}_/-]{0,60}:){2,30}$/u;

function tagsIn(prose: string): string[] {
  if (prose[0] === ":" && COLON_TAGS.test(prose)) return prose.slice(1, -1).split(":");
  if (!prose.includes("#")) return [];
  return Array.from(prose.matchAll(TAG), (match) => match[1] ?? match[2] ?? match[3]!).filter(
    (tag) => !/^[\d/ -]+$/.test(tag),
  );
}

const LINK = new RegExp(
  [
    WIKILINK.source,
    String.raw`!?\[[^[\]\n]{0,500}\]\((<[^<>\n]{1,500}>|(?:[^\s()]|\([^\s()]{0,99}\)){1,500})(?: "[^"\n]{0,200}")?\)`,
    String.raw`^\[[^[\]^\n]{1,200}\]: +(\S{1,500}\.md\S{0,200})`,
    BLOCK_REFERENCE.source,
  ].join("|"),
  "g",
);

/** The path that a Markdown link names; empty for an address or a place in the same note. */
function localTarget(written: string): string {
  const target = written.replace(/^<|>$/g, "").replace(/#.*/, "");
  return /^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(target) ? "" : decoded(target);
}

/** Offsets are in `prose`. */
function linksIn(prose: string): Link[] {
  // Most links lead to the web, and a text with no other kind needs no closer look.
  if (!/\[\[|\(\(|\]\((?!https?:)|\]: /.test(prose)) return [];
  return Array.from(prose.matchAll(LINK)).flatMap(({ 0: written, 1: wiki, 2: address, 3: defined, index: offset }) => {
    // Logseq gives a link its own words as `[words]([[page]])` or `[words](((block)))`.
    const page = wiki ?? /^\[\[(.+)\]\]$/.exec(address ?? "")?.[1];
    const block = page ? undefined : BLOCK_REFERENCE.exec(address ?? written)?.[0];
    const { target, anchor } = page
      ? readWikilink(page)
      : { target: block ?? localTarget(address ?? defined!), anchor: "" };
    const isEmbed = written[0] === "!" || prose.endsWith("{{embed ", offset);
    const kind = isEmbed ? "embed" : page || block ? "wikilink" : "markdown";
    return target || anchor ? { target, kind, field: null, offset, ...(anchor && { anchor }) } : [];
  });
}

const NAME = "[\\p{L}\\p{N}_][\\p{L}\\p{N}\\p{M}_./-]{0,40}(?: [\\p{L}\\p{N}\\p{M}_-]{1,40}){0,3}";
/** Without a space after the colons it may be code, such as `std::sort(v);`. */
const COLONS = "::(?:[ \\t\\u00a0]+|(?=[^:(<;=\\n]*$)|(?=[^:(<;=\\n]{1,200}[\\])]))";
const ON_ITS_LINE = new RegExp(`^[*_]{0,2}(${NAME})\\*{0,2}${COLONS}\\*{0,2}`, "u");
const IN_BRACKETS = new RegExp(
  `[[(](${NAME})${COLONS}((?:\\[\\[[^[\\]\\n]{0,200}\\]\\]|\\([^()\\n]{0,200}\\)|[^[\\]()\\n]){0,500})[\\])]`,
  "dgu",
);
const LINKS_ONLY = /^(?:(?:#?\[\[[^[\]]+\]\]|#[^\s,#]+)[\s,]*){2,}$/;

/** A list has commas between its items. Other values may have commas of their own, so only links are told apart. */
function valuesOf(name: string, written: string): string[] {
  const value = written.trim().slice(0, 2000).replaceAll("\u00a0", " ");
  if (/^".*"$/.test(value) && !value.slice(1, -1).includes('"')) return [value.slice(1, -1)];
  const isList = /^(?:alias(?:es)?|tags?)$/i.test(name) || /^".*", *".*"$/.test(value);
  const items = isList
    ? value.match(/(?:\[\[[^[\]]*\]\]|"[^"]*"|[^,，])+/g)
    : LINKS_ONLY.test(value)
      ? value.match(/\[\[[^[\]]+\]\]|#[^\s,#[]+/g)
      : [value];
  return (items ?? []).map((item) => item.trim().replace(/^"(.*)"$/, "$1")).filter(Boolean);
}

/** `key:: value` on a line of its own, as Logseq writes a property and Dataview a field. */
export function lineField(line: string): Field | undefined {
  if (!line.includes("::")) return undefined;
  const [opening, written] = ON_ITS_LINE.exec(line) ?? [];
  const name = written?.replace(/_+$/, "");
  return name ? { name, values: valuesOf(name, line.slice(opening!.length)) } : undefined;
}

/** Gives a block the tags, links, id and `[key:: value]` fields that its words contain. */
export function readInline(block: Block, text: string): void {
  const written = text.slice(block.textStart, block.textEnd);
  if (!/[#[^]|^:|::|\(\(/.test(written)) return;
  const prose = withoutInlineCode(written);
  const tags = block.isHeader && block.fields ? [] : tagsIn(prose);
  const links = linksIn(prose);
  for (const link of links) {
    link.offset += block.textStart;
    link.field = block.fields?.[0]?.name ?? null;
  }
  for (const match of block.kind !== "field" && prose.includes("::") ? prose.matchAll(IN_BRACKETS) : []) {
    const [name, [from, to]] = [match[1]!, match.indices![2]!];
    block.fields ??= [];
    block.fields.push({ name, values: valuesOf(name, written.slice(from, to)) });
    for (const link of links)
      if (link.offset >= block.textStart + from && link.offset < block.textStart + to) link.field = name;
  }
  const id = prose.includes("^") && /(?:(?<!\S)|\]\])\^([\w-]+)$/m.exec(prose)?.[1];
  if (id) block.id = id.toLowerCase();
  if (tags.length > 0) block.tags = [...(block.tags ?? []), ...tags];
  if (links.length > 0) block.links = links;
}
