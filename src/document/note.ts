/** A Markdown note with the habits of Obsidian, Dataview and Logseq: properties, aliases, tags, links and comments. */

import { dateOfFields } from "../language/dates.ts";
import {
  type Block,
  type BlockText,
  type Field,
  type Link,
  lineage,
  type NewBlock,
  type Structure,
  titleHeading,
} from "./blocks.ts";
import { readFrontMatter } from "./front-matter.ts";
import { readInline, withoutInlineCode } from "./inline.ts";
import { parseBlocks } from "./markdown.ts";
import { memoryTitle, readMemory, STATE_FIELD } from "./memory.ts";
import { blankOut, type Range } from "./ranges.ts";
import { reparseBlocks } from "./reparse.ts";
import { unlinked } from "./wikilinks.ts";

/** What a document says of itself. */
export type NoteFacts = {
  title: string | undefined;
  /** YYYY-MM-DD. */
  date: string | null | undefined;
  /** It says `private: true`. */
  private: boolean;
  aliases: string[];
  /** Without `#`. */
  tags: string[];
  /** Front-matter or record fields. */
  fields: Record<string, string[]>;
  links: Link[];
};

/** `searchable` is the text with spaces in place of its comments. */
export type ParsedNote = NoteFacts & Structure & { bodyStart: number; searchable: string };

const MOST_FIELDS = 10_000;

/** A comment or a template changes the blocks around it. */
function hasPlainBlocks(text: string): boolean {
  return !["%%", "<!--", "template::"].some((mark) => text.includes(mark));
}

/** `earlier` is what this gave for another version of the text. It only saves time, and its blocks are used up. */
export function parseNote(text: string, earlier?: BlockText): ParsedNote {
  const { entries, end: bodyStart } = readFrontMatter(text);
  const reusable = earlier &&
    hasPlainBlocks(text) &&
    hasPlainBlocks(earlier.text) && { ...earlier, from: readFrontMatter(earlier.text).end };
  const parse = (source: string): Block[] => {
    const header = entries.map(
      ({ start, end, ...field }): NewBlock => ({ kind: "field", start, end, isHeader: true, fields: [field] }),
    );
    const how = [source, header, { written: text }, bodyStart] as const;
    const blocks = (reusable && reparseBlocks(reusable, ...how)) || parseBlocks(...how);
    for (const block of blocks.slice(0, header.length)) readInline(block, source);
    return blocks;
  };
  // Tags and fields count in comments, as they do in Obsidian: that is where people hide `#private`.
  const written = parse(text);
  const comments = /%%|<!--/.test(text) ? findComments(text, written, bodyStart) : [];
  let searchable = blankOut(text, comments);
  const blocks = comments.length > 0 ? parse(searchable) : written;
  if (text.includes("template::")) dropTemplateTasks(blocks);
  const memory = entries.some(({ name }) => name === STATE_FIELD) ? readMemory(text) : null;
  // A memory's text sets none of its fields, and its front matter is in no passage.
  const { all, ofNote } = fieldsOf(memory ? written.filter(({ isHeader }) => isHeader) : written);
  const facts = factsOf(ofNote);
  if (memory) searchable = blankOut(searchable, [{ start: 0, end: bodyStart }]);
  return {
    ...{ ...facts, blocks, bodyStart, searchable, fields: Object.fromEntries(all) },
    title: facts.title ?? (memory ? memoryTitle(searchable) : titleHeading(searchable, { blocks, bodyStart })),
    tags: [...new Set([...facts.tags, ...written.filter(({ tags }) => tags).flatMap(({ tags }) => tags!)])],
    links: linksOf(blocks),
  };
}

/** Those that lead to other notes. */
export function linksOf(blocks: Block[]): Link[] {
  return blocks.filter(({ links }) => links).flatMap(({ links }) => links!.filter(({ target }) => target !== ""));
}

/** A field of one list item neither names nor dates its note. Logseq may write a page's properties as its first bullet. */
function fieldsOf(blocks: Block[]): Record<"all" | "ofNote", Map<string, string[]>> {
  const [all, ofNote] = [new Map<string, string[]>(), new Map<string, string[]>()];
  const first = blocks.find(({ isHeader }) => !isHeader);
  let [isOpening, count] = [true, 0];
  for (const block of blocks) {
    isOpening &&= block.kind === "field" || (block === first && block.textStart === block.textEnd);
    if (!block.fields) continue;
    const isOfItem = !isOpening && (block.kind === "item" || block.parent?.kind === "item");
    for (const field of count++ < MOST_FIELDS ? block.fields : []) {
      const values = block.isHeader ? field.values : withPhrases(field);
      if (values.length === 0) continue;
      for (const fields of isOfItem && !/^tags$/i.test(field.name) ? [all] : [all, ofNote])
        for (const value of values) fields.getOrInsert(field.name, []).push(value);
    }
  }
  return { all, ofNote };
}

/** Logseq's tags have commas between them, and may contain spaces. */
function withPhrases({ name, values }: Field): string[] {
  const isPhrases = /^tags?$/i.test(name) && values.length > 1;
  return values.map((each) => (isPhrases && /^[^#[]+ [^#[]+$/.test(each) ? `[[${each}]]` : each));
}

/** What the fields that have a meaning to brain say. */
export function factsOf(fields: Map<string, string[]>): Omit<NoteFacts, "fields" | "links"> {
  const byName = Map.groupBy(fields.keys(), (key) => key.toLowerCase());
  const field = (name: string): string[] => byName.get(name)?.flatMap((key) => fields.get(key)!) ?? [];
  return {
    title: field("title")[0],
    date: dateOfFields(fields),
    private: field("private").some((value) => /^(true|yes|on|1)\b/i.test(value)),
    aliases: field("aliases").concat(field("alias")).map(unlinked),
    tags: field("tags")
      .concat(field("tag"))
      .flatMap((value) => value.match(/\[\[[^[\]]+\]\]|[^\s,#]+/g) ?? [])
      .map(unlinked),
  };
}

/** The tasks of a Logseq template are nobody's yet. */
function dropTemplateTasks(blocks: Block[]): void {
  const templates = new Set(
    blocks.flatMap(({ fields, parent }) => (fields?.[0]?.name === "template" && parent?.kind === "item" ? parent : [])),
  );
  for (const block of blocks) if (block.task && lineage(block).some((each) => templates.has(each))) delete block.task;
}

/** `%% … %%` and `<!-- … -->` outside code. One that is never closed hides nothing. */
function findComments(written: string, blocks: Block[], from: number): Range[] {
  const text = withoutInlineCode(
    blankOut(
      written,
      blocks.filter(({ kind }) => kind === "code"),
    ),
  );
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
