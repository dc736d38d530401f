/** Org mode, as written. */

import { type Line, linesOf, spanOf } from "../document/lines.ts";
import type { Heading, Range } from "../document/outline.ts";
import { findDate } from "../language/dates.ts";
import type { Link } from "../store/documents.ts";
import type { Extracted } from "./extracted.ts";

const HEADLINE = /^(\*+) +(?:(?:TODO|DONE|NEXT|WAITING|CANCELL?ED) +)?(?:\[#\w\] +)?(.*)/;
const TAGS = /\s(:[\p{L}\p{N}_@#%:-]+:)$/u;
const FILE_LINK = /\[\[(?:file:|(?=\.\.?\/))([^[\]:\n]{1,500})/g;
/** A link by id, or as Logseq writes one, by a page's name. */
const NAMED_LINK = /\[\[(?:id:([\w-]{1,100})|([^[\]:\n*#./~][^[\]:\n]{0,200}))\](?:\[[^[\]\n]{0,500}\])?\]/g;

export function read(text: string): Extracted {
  const headings: Heading[] = [];
  const solid: Range[] = [];
  const fields = new Map<string, string[]>();
  const tags: string[] = [];
  let block: Line | undefined;
  for (const line of linesOf(text)) {
    const headline = HEADLINE.exec(line.text);
    const keyword = /^#\+(\w{1,50}):(.*)/.exec(line.text);
    const property = /^\s*:(\w{1,50}):[ \t]+(\S.*)/.exec(line.text);
    if (headline) {
      const title = headline[2]!.slice(0, 1000).trimEnd();
      tags.push(TAGS.exec(title)?.[1] ?? "");
      const shown = title.replace(TAGS, "").replace(/\[\[(?:[^[\]]*\]\[)?([^[\]]*)\]\]/g, "$1");
      headings.push({ start: line.start, end: line.end, depth: headline[1]!.length, text: shown.trim() });
      block = undefined;
    } else if (block) {
      if (!/^\s*#\+end_/i.test(line.text)) continue;
      solid.push(spanOf(block, line));
      block = undefined;
    } else if (/^\s*#\+begin_(?:src|example)/i.test(line.text)) block = line;
    else if (/^\s*\|/.test(line.text)) solid.push(spanOf(line, line));
    else if (property && (headings.length === 0 || /^id$/i.test(property[1]!))) {
      fields.getOrInsert(property[1]!.toLowerCase(), []).push(property[2]!.trim());
    } else if (keyword && headings.length === 0) {
      const name = keyword[1]!.toLowerCase();
      fields.set(name, [...(fields.get(name) ?? []).slice(0, 100), keyword[2]!.trim()]);
    }
  }
  const links = Array.from(
    text.matchAll(FILE_LINK),
    (match): Link => ({ target: match[1]!, kind: "markdown", field: null, offset: match.index }),
  );
  for (const { 1: id, 2: page, index: offset } of text.matchAll(NAMED_LINK)) {
    links.push({ target: id ? `((${id}))` : page!, kind: "wikilink", field: null, offset });
  }
  const aliases = [
    ...(fields.get("alias") ?? []).flatMap((each) => each.replace(/\[\[|\]\]/g, "").split(",")),
    ...(fields.get("roam_aliases") ?? []).flatMap((each) => each.match(/"[^"]+"|\S+/g) ?? []),
  ];
  return {
    text,
    aliases: aliases.map((each) => each.replaceAll('"', "").trim()).filter(Boolean),
    hasLines: true,
    outline: { headings, solid, bodyStart: headings[0]?.start },
    title: fields.get("title")?.join(" "),
    date: findDate(fields.get("date")?.[0] ?? ""),
    private: /^(?:t|true|yes)$/i.test(fields.get("private")?.[0] ?? ""),
    tags: [...new Set([...(fields.get("filetags") ?? []), ...tags].flatMap((each) => each.split(/[:\s]/)))].filter(
      Boolean,
    ),
    fields: Object.fromEntries(fields),
    links: links.sort((a, b) => a.offset - b.offset),
  };
}
