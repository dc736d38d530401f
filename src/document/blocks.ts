/** What a document is made of. Every format yields these blocks, and no later step guesses structure from text. */
import { firstWhere, type Range, skipSpace } from "./ranges.ts";

/** A reference from a note to another, as written and not yet resolved. */
export type Link = {
  /** A note's name or path, without heading, block or display text. Empty for a place in the same note. */
  target: string;
  kind: "wikilink" | "embed" | "markdown";
  /** The field that contains it; null in prose. */
  field: string | null;
  /** Where it stands in the document's text. */
  offset: number;
  /** The heading or `^block` that it names. */
  anchor?: string;
};

export type Field = { name: string; values: string[] };

export type TaskStatus = "open" | "done" | "cancelled";

export type BlockTask = {
  /** Without its checkbox or keyword, and without its dates. */
  text: string;
  status: TaskStatus;
  /** YYYY-MM-DD, like the next two. */
  due: string | null;
  scheduled: string | null;
  completed: string | null;
};

/** Blocks are in reading order and never overlap: a heading's section and an item's children are blocks of their own. */
export type Block = Range & {
  kind: "heading" | "paragraph" | "item" | "row" | "code" | "field";
  /** The item that it is nested in, or else the heading above it. */
  parent: Block | null;
  /** Its words, without a bullet, checkbox, hashes or fences. */
  textStart: number;
  textEnd: number;
  /** Of a heading, from 1. */
  level?: number;
  /** A heading as displayed. In an outliner an item may have one too. A heading without one only ends a section. */
  name?: string;
  /** An item's `-`, or its number as displayed. */
  marker?: string;
  /** The names of a row's columns, where its table has them. */
  columns?: string[];
  /** A row whose cells stand between pipes or in HTML. Any other row is written as `Name: value; …`. */
  isDelimited?: true;
  /** The row that names the columns, or a field of the front matter. */
  isHeader?: true;
  /** An app's bookkeeping, which it does not display. */
  isHidden?: true;
  /** No passage ends inside it, or just before it either, unless it is too long for one. Rows always stay together. */
  keep?: "together" | "with-previous";
  /** A subtitle's start, which stands in for a heading. */
  time?: string;
  /** Of a dated heading, as YYYY-MM-DD; null when its year is not known. */
  date?: string | null;
  speaker?: string;
  /** What a link calls it: `^id` in Obsidian, a UUID in Logseq and Org. In lower case. */
  id?: string;
  /** Its own, without `#`. It also has those of its ancestors. */
  tags?: string[];
  links?: Link[];
  fields?: Field[];
  task?: BlockTask;
};

export type NewBlock = Range & Pick<Block, "kind"> & Partial<Block>;

export type Structure = {
  blocks: Block[];
  /** Where each page begins. No passage spans two. */
  pages?: number[];
  /** Where the text proper begins, after any front matter. */
  bodyStart?: number;
};

export type BlockText = { text: string; blocks: Block[] };

/** Collects blocks in reading order, and puts each under its heading unless it has a parent. */
export class BlockList {
  readonly blocks: Block[] = [];
  heading: Block | null = null;

  add(given: NewBlock): Block {
    const block = given as Block;
    block.textStart ??= block.start;
    block.textEnd ??= block.end;
    if (block.kind === "heading") {
      while (this.heading && this.heading.level! >= block.level!) this.heading = this.heading.parent;
      block.parent = this.heading;
      this.heading = block;
    } else if (block.parent?.kind !== "item" || block.parent.start < (this.heading?.start ?? 0)) {
      block.parent = this.heading;
    }
    this.blocks.push(block);
    return block;
  }
}

export function listOf(blocks: NewBlock[]): Block[] {
  const list = new BlockList();
  for (const block of blocks) list.add(block);
  return list.blocks;
}

export function moveBlock(block: Block, by: number): Block {
  block.start += by;
  block.end += by;
  block.textStart += by;
  block.textEnd += by;
  if (block.links) for (const link of block.links) link.offset += by;
  return block;
}

/** A store's blocks are shared by all who read them, so whoever changes them takes a copy. A parent stands before its children. */
export function copyBlocks(blocks: Block[]): Block[] {
  const copies = new Map<Block | null, Block>();
  return blocks.map((block) => {
    const copy = { ...block, parent: copies.get(block.parent) ?? null };
    if (block.links) copy.links = block.links.map((link) => ({ ...link }));
    copies.set(block, copy);
    return copy;
  });
}

/** The block and its ancestors, outermost first. */
export function lineage(block: Block | null): Block[] {
  const all: Block[] = [];
  for (let each = block; each; each = each.parent) all.push(each);
  return all.reverse();
}

/** How many list items a block is or lies in. */
export function listDepth(block: Block): number {
  return lineage(block).filter(({ kind }) => kind === "item").length;
}

/** The names of the headings in a block's lineage, joined by ` > `. */
export function headingPath(block: Block | null): string {
  let path = "";
  for (let each = block; each; each = each.parent)
    if (each.kind === "heading" && each.name) path = shorten(each.name) + (path && ` > ${path}`);
  return path;
}

/** That of its dated heading, else its note's. */
export function dateOf(block: Block | null, noteDate: string | null): string | null {
  for (let each = block; each; each = each.parent) if (each.date !== undefined) return each.date;
  return noteDate;
}

/** The blocks that overlap a range. */
export function blocksIn(blocks: Block[], { start, end }: Range): Block[] {
  return blocks.slice(
    firstWhere(blocks, (block) => block.end > start),
    firstWhere(blocks, (block) => block.start >= end),
  );
}

/** A heading with its section, or an item with its children. */
export function extentOf(blocks: Block[], block: Block): Range {
  let at = blocks.indexOf(block);
  while (blocks[at + 1] && lineage(blocks[at + 1]!).includes(block)) at++;
  return { start: block.start, end: blocks[at]!.end };
}

/** The heading that names the whole text. One of several that stands further down names only its section. */
export function titleHeading(text: string, { blocks, bodyStart = 0 }: Structure): string | undefined {
  const first = blocks.find(({ kind }) => kind === "heading");
  if (first?.level !== 1) return undefined;
  const opens = skipSpace(text, bodyStart, first.start) === first.start;
  return opens || blocks.findLast(({ level }) => level === 1) === first ? first.name : undefined;
}

const LONGEST_HEADING = 200;

export function shorten(text: string): string {
  return text.length > LONGEST_HEADING ? `${text.slice(0, LONGEST_HEADING).replace(/[\ud800-\udbff]$/, "")}…` : text;
}

/** For a text in which every line stands by itself, as in a log or a record. */
export function lineBlocks(text: string): Block[] {
  return listOf(
    Array.from(text.matchAll(/\S(?:.*\S)?/g), ({ 0: line, index }) => ({
      kind: "paragraph",
      start: index,
      end: index + line.length,
    })),
  );
}
