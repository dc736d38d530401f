/** Org mode, as written. */

import type { Block, Link, NewBlock, TaskStatus } from "../document/blocks.ts";
import { parseBlocks } from "../document/markdown.ts";
import { KEYWORDS, setTask } from "../document/tasks.ts";
import { findDate } from "../language/dates.ts";
import type { Extracted } from "./extracted.ts";

const HEADLINE = /^(\*+) +(.*)/gm;
const TAGS = /\s(:[\p{L}\p{N}_@#%:-]+:)$/u;
const FIELD = /^\s*(?:#\+(\w{1,50}):|:(\w{1,50}):[ \t]+(?=\S))(.*)/gm;
const FILE_LINK = /\[\[(?:file:|(?=\.\.?\/))([^[\]:\n]{1,500})/g;
/** A link by id, or as Logseq writes one, by a page's name. */
const NAMED_LINK = /\[\[(?:id:([\w-]{1,100})|([^[\]:\n*#./~][^[\]:\n]{0,200}))\](?:\[[^[\]\n]{0,500}\])?\]/g;

/** `#+TODO: IDEA DRAFT | SENT` adds keywords. Without the bar the last one means done. */
function keywordsOf(text: string): Map<string, TaskStatus> {
  const keywords = new Map(KEYWORDS);
  for (const [, line] of text.matchAll(/^#\+(?:seq_|typ_)?todo:(.*)/gim)) {
    const words: string[] = line!.match(/\||(?<!\S)[^\s|(]+/g) ?? [];
    const firstDone = words.indexOf("|") < 0 ? words.length - 1 : words.indexOf("|");
    for (const [at, word] of words.entries()) {
      if (word !== "|" && keywords.get(word) !== "cancelled") keywords.set(word, at < firstDone ? "open" : "done");
    }
  }
  return keywords;
}

function headlinesOf(text: string): NewBlock[] {
  const keywords = keywordsOf(text);
  return Array.from(text.matchAll(HEADLINE), ({ 0: line, 1: stars, 2: rest, index: start }) => {
    const title = rest!.slice(0, 1000).trimEnd();
    const [lead = "", word = ""] = /^(\S+) +(?=\S)/.exec(title) ?? [];
    const [status, tags] = [keywords.get(word), TAGS.exec(title)?.[1]];
    const textStart = start + line.length - rest!.length + (status ? lead.length : 0);
    const words = title
      .slice(status ? lead.length : 0)
      .replace(TAGS, "")
      .trimEnd();
    const name = words.replace(/^\[#\w\] +/, "").replace(/\[\[(?:[^[\]]*\]\[)?([^[\]]*)\]\]/g, "$1");
    const range = { start, end: start + line.length, textStart, textEnd: textStart + words.length };
    const heading: Block = {
      kind: "heading",
      ...range,
      parent: null,
      level: stars!.length,
      name,
      tags: tags?.split(":").filter(Boolean),
    };
    if (status) setTask(heading, text, status, textStart);
    return heading;
  });
}

export function parse(text: string): Extracted {
  const headings = headlinesOf(text);
  const blocks = parseBlocks(text, headings, { isPlain: true });
  const fields = new Map<string, string[]>();
  for (const block of blocks) {
    const { kind, start, end, parent, task } = block;
    if (kind === "code") block.keep = "together";
    // Org writes `[-]` for an item that is partly done.
    if (kind === "item" && task?.status === "cancelled") task.status = "open";
    if (kind !== "field" && parent) continue;
    for (const [, keyword, property, value] of kind === "code" ? [] : text.slice(start, end).matchAll(FIELD)) {
      const name = (keyword ?? property!).toLowerCase();
      if (!parent || (property && name === "id")) fields.getOrInsert(name, []).push(value!.trim());
      if (!parent && name === "filetags")
        Object.assign(block, { isHeader: true, tags: value!.match(/[^:\s]+/g) ?? [] });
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
    blocks,
    bodyStart: headings[0]?.start,
    title: fields.get("title")?.join(" "),
    date: findDate(fields.get("date")?.[0] ?? ""),
    private: /^(?:t|true|yes)$/i.test(fields.get("private")?.[0] ?? ""),
    tags: [...new Set(blocks.flatMap(({ tags }) => tags ?? []))],
    fields: Object.fromEntries(fields),
    links: links.sort((a, b) => a.offset - b.offset),
  };
}
