/** Markdown, with the habits of Obsidian, Dataview and Logseq: properties, aliases, tags, links, embeds and comments. */

import { blankOut } from "../document/blank.ts";
import { orgCode } from "../document/bullets.ts";
import { type FrontMatter, readFrontMatter } from "../document/front-matter.ts";
import { type InlineField, readInlineFields } from "../document/inline-fields.ts";
import { markdownOutline } from "../document/markdown-outline.ts";
import { firstWhere, type Heading, type Range, titleHeading } from "../document/outline.ts";
import { findDate } from "../language/dates.ts";
import type { Link } from "../store/documents.ts";
import type { Extracted } from "./extracted.ts";

const DATE_FIELDS = ["date", "created", "date created", "created_at", "creation date", "published"];
const INLINE_CODE = /``[^\n]{1,500}?``|`[^`\n]{1,500}`/g;
const TAG = /(?<!\S)#(?:([\p{L}\p{N}\p{M}\p{Extended_Pictographic}_/-]{1,200})|\[\[([^[\]|#\n]{1,200})\]\])/gu;
const LINK =
  /(!?)\[\[([^[\]\n]{1,500})\]\]|(!?)\[[^[\]\n]{0,500}\]\((<[^<>\n]{1,500}>|(?:[^\s()]|\([^\s()]{0,99}\)){1,500})(?: "[^"\n]{0,200}")?\)|^ {0,3}\[[^[\]^\n]{1,200}\]: +(\S{1,500}\.md\S{0,200})/gm;
const BLOCK_REFERENCE = /\(\([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\)\)/g;

export function read(text: string): Extracted {
  const matter = readFrontMatter(text);
  const written = markdownOutline(text, matter.end);
  const withoutCode = withoutInlineCode(blankOut(text, written.code));
  const comments = findComments(withoutCode, matter.end);
  const prose = blankOut(withoutCode, orgCode(withoutCode));
  const inline = readInlineFields(text, prose, matter.end);
  const facts = factsOf(
    merged(
      matter.fields,
      inline.filter(({ isOfNote, name }) => isOfNote || /^tags$/i.test(name)),
    ),
  );
  const searchable = blankOut(text, comments);
  const outline = comments.length > 0 ? markdownOutline(searchable, matter.end) : written;
  // Tags in comments count, as they do in Obsidian: that is where people hide `#private`.
  const tags = [...facts.tags, ...inlineTags(withoutCode.slice(matter.end))];
  return {
    ...facts,
    text,
    hasLines: true,
    outline,
    searchable,
    title: facts.title ?? titleHeading(searchable, outline),
    tags: [...new Set(tags)],
    fields: Object.fromEntries(merged(matter.fields, inline)),
    links: findLinks(blankOut(prose, comments), matter, inline),
  };
}

function merged(matter: FrontMatter["fields"], inline: InlineField[]): FrontMatter["fields"] {
  const fields = inline.length === 0 ? matter : new Map(Array.from(matter, ([name, values]) => [name, [...values]]));
  for (const { name, values } of inline) {
    // Logseq's tags have commas between them, and may contain spaces.
    const isPhrases = /^tags?$/i.test(name) && values.length > 1;
    const written = values.map((each) => (isPhrases && /^[^#[]+ [^#[]+$/.test(each) ? `[[${each}]]` : each));
    if (written.length > 0) fields.getOrInsert(name, []).push(...written);
  }
  return fields;
}

function unlinked(value: string): string {
  return value.replace(/^#?\[\[([^[\]|]+)(?:\|[^[\]]*)?\]\]$/, "$1");
}

/** The text with spaces in place of its front matter, code blocks and comments, and the headings that remain. */
export function proseOf(text: string): { prose: string; headings: Heading[] } {
  const { end } = readFrontMatter(text);
  const fenced = blankOut(text, [{ start: 0, end }, ...markdownOutline(text, end).code]);
  const withoutCode = blankOut(fenced, orgCode(fenced));
  const prose = blankOut(withoutCode, findComments(withoutInlineCode(withoutCode), end));
  return { prose, headings: markdownOutline(prose, end).headings };
}

export function withoutInlineCode(text: string): string {
  return text.replace(INLINE_CODE, (code) => " ".repeat(code.length));
}

type Facts = {
  title: string | undefined;
  date: string | undefined;
  private: boolean;
  aliases: string[];
  tags: string[];
};

/** What the fields that have a meaning to brain say. */
export function factsOf(fields: Map<string, string[]>): Facts {
  const field = (...names: string[]): string[] =>
    names.flatMap((name) => [...fields].flatMap(([key, values]) => (key.toLowerCase() === name ? values : [])));
  return {
    title: field("title")[0],
    date: field(...DATE_FIELDS)
      .map(findDate)
      .find((date) => date !== null),
    private: field("private").some((value) => /^(true|yes|on|1)\b/i.test(value)),
    aliases: field("aliases", "alias").map(unlinked),
    tags: field("tags", "tag")
      .flatMap((value) => value.match(/\[\[[^[\]]+\]\]|[^\s,#]+/g) ?? [])
      .map(unlinked),
  };
}

/** `%% … %%` and `<!-- … -->`. One that is never closed hides nothing. */
function findComments(text: string, from: number): Range[] {
  const comments: Range[] = [];
  const unclosed = new Set<string>();
  const opening = /(?<![\d%])%%|<!--/g;
  opening.lastIndex = from;
  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    const closing = match[0] === "%%" ? "%%" : "-->";
    const at = unclosed.has(closing) ? -1 : text.indexOf(closing, opening.lastIndex);
    if (at < 0) unclosed.add(closing);
    else {
      opening.lastIndex = at + closing.length;
      comments.push({ start: match.index, end: opening.lastIndex });
    }
  }
  return comments;
}

function inlineTags(body: string): string[] {
  if (!/(?<!\S)#[^\s#]/.test(body)) return [];
  return Array.from(body.matchAll(TAG), (match) => match[1] ?? match[2]!).filter((tag) => !/^[\d/-]+$/.test(tag));
}

function findLinks(text: string, matter: FrontMatter, inline: InlineField[]): Link[] {
  const links: Link[] = [];
  const add = (target: string, kind: Link["kind"], offset: number): void => {
    const key =
      offset < matter.end ? matter.keys[firstWhere(matter.keys, ({ start }) => start > offset) - 1] : undefined;
    const field = inline[firstWhere(inline, ({ start }) => start > offset) - 1];
    const name = key?.name ?? (field && offset < field.end ? field.name : null);
    const isEmbed = text.slice(Math.max(0, offset - 8), offset) === "{{embed ";
    if (target) links.push({ target, kind: isEmbed ? "embed" : kind, field: name, offset });
  };
  for (const match of text.includes("[") ? text.matchAll(LINK) : []) {
    const [, wikiEmbed, wiki, embed, address, reference] = match;
    if (address?.startsWith("((")) continue;
    // Logseq gives a link its own words as `[words]([[page]])`.
    const page = wiki ?? /^\[\[(.+)\]\]$/.exec(address ?? "")?.[1];
    const target = page ? page.replace(/\\?[|#^].*/, "").trim() : localTarget(address ?? reference!);
    add(target, wikiEmbed || embed ? "embed" : page ? "wikilink" : "markdown", match.index);
  }
  if (!text.includes("((")) return links;
  for (const match of text.matchAll(BLOCK_REFERENCE)) add(match[0], "wikilink", match.index);
  return links.sort((a, b) => a.offset - b.offset);
}

/** The path that a Markdown link names; empty for an address or a place in the same note. */
function localTarget(written: string): string {
  const target = written.replace(/^<|>$/g, "").replace(/#.*/, "");
  if (/^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(target)) return "";
  try {
    return decodeURIComponent(target);
  } catch {
    return target;
  }
}
