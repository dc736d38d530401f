/** Markdown, with Obsidian's habits: properties, aliases, tags, wikilinks, embeds and comments. */
import type { Link } from "../../store/documents.ts";
import { firstWhere, type Heading, type Range, titleHeading } from "../chunk/outline.ts";
import { blankOut } from "../text/blank.ts";
import { orgCode } from "../text/bullets.ts";
import { findDate } from "../text/dates.ts";
import { type FrontMatter, readFrontMatter } from "../text/front-matter.ts";
import { markdownOutline } from "../text/markdown-outline.ts";
import type { Extracted } from "./extracted.ts";

const DATE_FIELDS = ["date", "created", "date created", "created_at", "creation date", "published"];
const INLINE_CODE = /``[^\n]{1,500}?``|`[^`\n]{1,500}`/g;
const TAG = /(?<!\S)#([\p{L}\p{N}\p{M}\p{Extended_Pictographic}_/-]{1,200})/gu;
const LINK =
  /(!?)\[\[([^[\]\n]{1,500})\]\]|(!?)\[[^[\]\n]{0,500}\]\((<[^<>\n]{1,500}>|(?:[^\s()]|\([^\s()]{0,99}\)){1,500})(?: "[^"\n]{0,200}")?\)|^ {0,3}\[[^[\]^\n]{1,200}\]: +(\S{1,500}\.md\S{0,200})/gm;

export function read(text: string): Extracted {
  const matter = readFrontMatter(text);
  const facts = factsOf(matter.fields);
  const written = markdownOutline(text, matter.end);
  const withoutCode = withoutInlineCode(blankOut(text, written.code));
  const comments = findComments(withoutCode, matter.end);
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
    fields: Object.fromEntries(matter.fields),
    links: findLinks(blankOut(withoutCode, comments), matter),
  };
}

/** The text with spaces in place of its front matter, code blocks and comments, and the headings that remain. */
export function proseOf(text: string): { prose: string; headings: Heading[] } {
  const { end } = readFrontMatter(text);
  const fenced = blankOut(text, [{ start: 0, end }, ...markdownOutline(text, end).code]);
  const withoutCode = blankOut(fenced, orgCode(fenced));
  const prose = blankOut(withoutCode, findComments(withoutInlineCode(withoutCode), end));
  return { prose, headings: markdownOutline(prose, end).headings };
}

function withoutInlineCode(text: string): string {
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
    aliases: field("aliases", "alias"),
    tags: field("tags", "tag").flatMap((value) => value.match(/[^\s,#]+/g) ?? []),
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
  return Array.from(body.matchAll(TAG), (match) => match[1]!).filter((tag) => !/^[\d/-]+$/.test(tag));
}

function findLinks(text: string, matter: FrontMatter): Link[] {
  if (!text.includes("[")) return [];
  const links: Link[] = [];
  for (const match of text.matchAll(LINK)) {
    const [, wikiEmbed, wiki, embed, inline, reference] = match;
    const target = wiki ? wiki.replace(/\\?[|#^].*/, "").trim() : localTarget(inline ?? reference!);
    if (!target) continue;
    const offset = match.index;
    const key =
      offset < matter.end ? matter.keys[firstWhere(matter.keys, ({ start }) => start > offset) - 1] : undefined;
    const kind = wikiEmbed || embed ? "embed" : wiki ? "wikilink" : "markdown";
    links.push({ target, kind, field: key?.name ?? null, offset });
  }
  return links;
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
