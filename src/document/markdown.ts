/**
 * The Markdown parser. markdown-it reads lists and quotations, and the rules here read what stands in them. They are
 * more lenient than CommonMark, as notes need: a list or fence may be indented too far, a table needs no header, and a
 * speaker's turn or a field begins a block without an empty line before it.
 */

import MarkdownIt, { type StateBlock } from "markdown-it";
import { stopLanguages } from "../language/languages.ts";
import { type Block, BlockList, type NewBlock } from "./blocks.ts";
import { cellsOf, lineField, plainText, readInline, speakerOf } from "./inline.ts";
import { type Range, skipSpace, skipSpaceBack } from "./ranges.ts";
import { readTask } from "./tasks.ts";

export type Syntax = {
  /** Plain text has no `#` headings, no task keywords, and nothing is code for being indented. */
  isPlain?: boolean;
  /** The text as written, where comments have been blanked in the one that is parsed. */
  written?: string;
};

const HEADING = /^(#{1,6})(?:[ \t\u00a0]+|$)/;
const UNDERLINE = /^(?:={2,}|-{2,})$/;
const FENCE =
  /^(?:(`{3,}(?!.*`)|~{3,}(?!.*~)|\$\$$)|#\+begin_(src|example|query|export|comment)\b|\{% ?highlight\b(?!.*endhighlight))/i;
const TABLE_RULE = /^(?=.*\|)(?=.*-)[\s|:+-]+$/;
const ROW = /^(?:\||<tr\b)/i;
const BULLET = /^[•◦▪] +/;
const BOLD_LINE = /^\*\*[^*]+\*\*:?$/;
/** What outliners and Org keep for themselves, and the definitions of links. */
const BOOKKEEPING =
  /^(?:(?:id|collapsed|heading|\w+-at|[\w-]*color|logseq\.[\w.-]+|query-[\w-]+)::|:[A-Z_]+:(?: |$)|:\w+:$|CLOCK: |#\+\w|\[[^[\]^]{1,200}\]: +\S+(?: ".*")?$)/;
const ENDS_PARAGRAPH = /^(?:(?:[-*+•◦▪]|\d{1,3}[.)]|#{1,6})(?:\s|$)|[>|]|<tr\b|<\/\w+>$|[-=*_ ]{3,}$)/;
const LABEL = /^[\w-]+: /;
/** Deeper lists and quotations are read as text. */
const DEEPEST = 100;

/** An open list: the number of its next item, and the item that it hangs from by its indentation alone. */
type OpenList = { next: number; under?: Block };

/** Whether a line was wrapped in the middle of a sentence. */
function breaksOff(line: string): boolean {
  const last = /(?:\S+ ){3}(\p{Ll}+)$/u.exec(line.slice(-100))?.[1];
  return last !== undefined && !speakerOf(line) && stopLanguages(last).length > 0;
}

class Parser {
  private readonly lists: OpenList[] = [];
  private readonly items: Block[] = [];
  private lastItem: Block | undefined;
  /** The item that ended last, until any other block begins. */
  private closed: Block | undefined;
  /** For a closing fence, the line up to which it was sought in vain. */
  private readonly unclosed = new Map<string, number>();

  constructor(
    private readonly list: BlockList,
    private readonly text: string,
    private readonly offset: number,
    private readonly syntax: Syntax,
  ) {}

  /** Follows the lists that markdown-it has opened and closed since the last call. */
  takeTokens(state: StateBlock): void {
    for (const { type, markup, info, map } of state.tokens) {
      if (type.endsWith("_list_open")) this.lists.push({ next: Number.NaN });
      else if (type.endsWith("_list_close")) this.lists.pop();
      else if (type === "list_item_close") this.closed = this.items.pop();
      else if (type === "list_item_open") this.openItem(info, markup, this.offset + state.bMarks[map![0]]!);
    }
    state.tokens.length = 0;
  }

  private openItem(number: string, markup: string, onItsLine: number): void {
    const list = this.lists.at(-1)!;
    const start = this.text.indexOf(
      number + markup,
      Math.max(onItsLine - this.column(onItsLine), this.list.blocks.at(-1)?.end ?? 0),
    );
    const end = start + number.length + markup.length;
    if (Number.isNaN(list.next)) {
      list.next = Number(number);
      // People indent a list under "1." by two spaces, where CommonMark asks for three.
      const above = this.closed;
      if (above?.marker !== "-" && above && this.column(start) > this.column(above.start) + 1) list.under = above;
    }
    const marker = number ? `${list.next++}${markup}` : "-";
    const parent = list.under ?? this.items.at(-1);
    this.lastItem = this.list.add({ kind: "item", start, end, textStart: end, textEnd: end, parent, marker });
    this.items.push(this.lastItem);
    this.closed = undefined;
  }

  private column(at: number): number {
    return at - (at && this.text.lastIndexOf("\n", at - 1) + 1);
  }

  private startOf(state: StateBlock, line: number): number {
    return this.offset + state.bMarks[line]! + state.tShift[line]!;
  }

  private endOf(state: StateBlock, line: number): number {
    return skipSpaceBack(this.text, this.startOf(state, line), this.offset + state.eMarks[line]!);
  }

  /** Without the marks of the lists and quotations around it. */
  private lineAt(state: StateBlock, line: number, limit: number): string {
    if (line >= limit || state.isEmpty(line)) return "";
    return this.text.slice(this.startOf(state, line), this.endOf(state, line));
  }

  /** Adds the lines from `first` up to `next` as a block, whose words begin after `skip` characters. */
  private add(
    state: StateBlock,
    kind: Block["kind"],
    first: number,
    next: number,
    skip = 0,
    more?: Partial<Block>,
  ): Block {
    const start = this.startOf(state, first);
    const end = this.endOf(state, next - 1);
    const item = this.lastItem;
    const fillsItem =
      kind === "paragraph" &&
      item &&
      item === this.items.at(-1) &&
      skipSpace(this.text, item.end, start) === start &&
      item.textStart === item.end &&
      this.column(start) >= start - item.start;
    const block: Block = fillsItem
      ? item
      : { kind, start, end, textStart: start, textEnd: end, parent: this.items.at(-1) ?? null };
    block.end = block.textEnd = end;
    block.textStart = start + skip;
    if (more) Object.assign(block, more);
    if (!fillsItem) this.list.add(block);
    if (block.kind === "item") readTask(block, this.text, !this.syntax.isPlain);
    if (kind !== "code") readInline(block, this.text);
    const speaker = (kind === "paragraph" || kind === "item") && speakerOf(this.text.slice(block.textStart, end));
    if (speaker) block.speaker = speaker;
    state.line = next;
    this.closed = undefined;
    return block;
  }

  /** Indented code stands outside lists, after an empty line. Anything else that is indented is read as if it were not. */
  readIndented(state: StateBlock, first: number, limit: number): boolean {
    const outer = state.blkIndent;
    const own = state.sCount[first]!;
    if (state.level > DEEPEST) return this.readLeaf(state, first, limit);
    if (own - outer < 4) return false;
    const { isPlain, written = this.text } = this.syntax;
    const isSetOff =
      (first === 0 || state.isEmpty(first - 1)) && written.startsWith("    ", this.offset + state.bMarks[first]!);
    if (!isPlain && state.level === 0 && isSetOff) {
      let next = first + 1;
      for (let line = next; line < limit && (state.isEmpty(line) || state.sCount[line]! >= 4); line++)
        if (!state.isEmpty(line)) next = line + 1;
      this.takeTokens(state);
      const start = this.offset + state.bMarks[first]!;
      this.add(state, "code", first, next, 0, { start, textStart: start });
      return true;
    }
    state.blkIndent = own;
    state.level++;
    state.md.block.tokenize(state, first, limit);
    state.level--;
    state.blkIndent = outer;
    return true;
  }

  readLeaf(state: StateBlock, first: number, limit: number): boolean {
    this.takeTokens(state);
    const line = this.lineAt(state, first, limit);
    const hashes = HEADING.exec(line);
    const field = lineField(line);
    if (FENCE.test(line) && this.readFenced(state, first, limit, line)) return true;
    if (hashes) this.addHeading(state, first, first + 1, hashes[0].length, hashes[1]!.length);
    else if (field || BOOKKEEPING.test(line)) {
      const block = this.add(state, "field", first, first + 1, 0, field && { fields: [field] });
      if (BOOKKEEPING.test(line)) block.isHidden = true;
      const id = /^(?:id::|:id:) +([\w-]+)$/i.exec(line)?.[1];
      if (id) block.id = id.toLowerCase();
    } else if (this.opensTable(state, first, limit, line)) this.readTable(state, first, limit);
    else this.readParagraph(state, first, limit, line);
    return true;
  }

  /** In a list or quotation, and in plain text, a heading ends no section. */
  private addHeading(state: StateBlock, first: number, next: number, skip: number, level: number): void {
    const [start, textEnd] = [this.startOf(state, first), this.endOf(state, first)];
    const written = this.text.slice(start + skip, Math.min(textEnd, start + 1000));
    const name = plainText(written.replace(/\s(?:#+|\{#[\w-]+\}|\^[\w-]+)$/, "")).toWellFormed();
    const lead = this.column(start);
    const isOwn = !this.syntax.isPlain && lead < 4 && /^[ \ufeff]*$/.test(this.text.slice(start - lead, start));
    if (isOwn) this.add(state, "heading", first, next, skip, { level, name, textEnd });
    else this.add(state, "paragraph", first, next, skip, { name });
  }

  /** The closing fence may be indented in any way. Without one, backticks and tildes run to the end of their container. */
  private readFenced(state: StateBlock, first: number, limit: number, line: string): boolean {
    const [, mark, name] = FENCE.exec(line)!;
    // The web page runs this too, in browsers that lack `RegExp.escape`.
    const source = mark ? `^[> ]*${mark.replaceAll("$", "\\$")}+$` : name ? `^#\\+end_${name}` : "^\\{% ?endhighlight";
    const closing = new RegExp(source, "i");
    let last = Math.min(limit, Math.max(first + 1, this.unclosed.get(source) ?? 0));
    while (last < limit && !closing.test(this.lineAt(state, last, limit))) last++;
    const isClosed = last < limit;
    if (!isClosed) {
      this.unclosed.set(source, limit);
      if (!/^[`~]/.test(line)) return false;
      for (last = first + 1; last < limit && (state.isEmpty(last) || state.sCount[last]! >= state.blkIndent); ) last++;
    }
    const block = this.add(state, "code", first, isClosed ? last + 1 : last);
    block.textEnd = Math.min(block.end, this.offset + state.eMarks[last - 1]!);
    block.textStart = Math.min(block.textEnd, this.offset + state.eMarks[first]! + 1);
    if (isClosed && mark) block.keep = "together";
    return true;
  }

  private opensTable(state: StateBlock, at: number, limit: number, line: string): boolean {
    if (!ROW.test(line) && !line.includes("|")) return false;
    const below = this.lineAt(state, at + 1, limit);
    // "|-5| = 5" alone is no row.
    return TABLE_RULE.test(below) || (ROW.test(line) && (/^<|\|$/.test(line) || ROW.test(below)));
  }

  private readTable(state: StateBlock, first: number, limit: number): void {
    let columns: string[] = [];
    for (let at = first; at < limit; at = state.line) {
      const line = this.lineAt(state, at, limit);
      const isRow =
        ROW.test(line) || (columns.length > 0 && line.includes("|") && !ENDS_PARAGRAPH.test(line) && !LABEL.test(line));
      if (at > first && (!isRow || state.sCount[at]! < state.blkIndent)) break;
      // Under the first row, a lone dash is a cell's value.
      const isRule = (text: string, row: number): boolean =>
        TABLE_RULE.test(text) && (row <= first + 1 || text.includes("--"));
      const hasRule = isRule(this.lineAt(state, at + 1, limit), at + 1);
      const isHeader = columns.length === 0 && (hasRule || /<th\b/i.test(line));
      if (isHeader) columns = cellsOf(line);
      const more: Partial<Block> = { columns, isDelimited: true, textEnd: this.endOf(state, at) };
      if (isRule(line, at)) state.line = at + 1;
      else this.add(state, "row", at, at + (hasRule ? 2 : 1), 0, isHeader ? { ...more, isHeader } : more);
    }
  }

  private readParagraph(state: StateBlock, first: number, limit: number, opening: string): void {
    const below = this.lineAt(state, first + 1, limit);
    if (state.level === 0 && UNDERLINE.test(below) && state.sCount[first + 1]! < 4 && opening[0] !== "<") {
      this.addHeading(state, first, first + 2, 0, below[0] === "=" ? 1 : 2);
      return;
    }
    let next = first + 1;
    for (; !BOLD_LINE.test(opening) && next < limit; next++) {
      const line = this.lineAt(state, next, limit);
      if (line === "" || ENDS_PARAGRAPH.test(line) || FENCE.test(line) || BOOKKEEPING.test(line)) break;
      if (BOLD_LINE.test(line) || lineField(line) || this.opensTable(state, next, limit, line)) break;
      if ((LABEL.test(line) || speakerOf(line)) && !breaksOff(this.lineAt(state, next - 1, limit))) break;
      // What follows a task without being indented is not part of it, unless it goes on with the sentence.
      if (state.sCount[next]! < state.blkIndent && /^\[.\] /.test(opening) && !/^\p{Ll}/u.test(line)) break;
    }
    const bullet = BULLET.exec(opening);
    if (bullet) this.add(state, "item", first, next, bullet[0].length, { marker: "-" });
    else this.add(state, "paragraph", first, next);
  }
}

/** Whether a block begins with a fence that nothing closes. Backticks and tildes then still make it code. */
export function isOpenFence(text: string, { kind, start, end, textStart, textEnd }: Block): boolean {
  if (kind === "code" && textEnd < end) return false;
  const at = kind === "item" ? textStart : start;
  return "`~$#{".includes(text[at]!) && FENCE.test(/^.*/.exec(text.slice(at, end))![0]);
}

let markdown: InstanceType<typeof MarkdownIt> | undefined;

function configured(): InstanceType<typeof MarkdownIt> {
  const md = new MarkdownIt({ maxNesting: 2 * DEEPEST });
  const parserOf = (state: StateBlock): Parser => state.env.parser as Parser;
  const { ruler } = md.block;
  ruler.before("blockquote", "indented", (state, first, limit) => parserOf(state).readIndented(state, first, limit));
  ruler.push("leaf", (state, first, limit) => parserOf(state).readLeaf(state, first, limit));
  // A quotation goes on without its `>` only in the middle of a sentence.
  const endsQuote = ({ src, bMarks, eMarks }: StateBlock, at: number): boolean =>
    !/^\s*\p{Ll}[^:|]*$/u.test(src.slice(bMarks[at], eMarks[at]));
  ruler.push("end", endsQuote, { alt: ["blockquote"] });
  ruler.enableOnly(["indented", "blockquote", "hr", "list", "leaf", "end"]);
  return md;
}

/** Adds the blocks of a part of a text to a list. */
export function parseInto(list: BlockList, text: string, { start, end }: Range, syntax: Syntax = {}): void {
  if (skipSpace(text, start, end) === end) return;
  markdown ??= configured();
  const parser = new Parser(list, text, start, syntax);
  const state = new markdown.block.State(text.slice(start, end).replace(/[\r\ufeff]/g, " "), markdown, { parser }, []);
  markdown.block.tokenize(state, 0, state.lineMax);
  parser.takeTokens(state);
}

/** `known` are the blocks, in order, that another markup's own rules have found. The rest after `from` is parsed. */
export function parseBlocks(text: string, known: NewBlock[] = [], syntax: Syntax = {}, from = 0): Block[] {
  const list = new BlockList();
  let start = from;
  for (const block of known) {
    if (block.start > start) parseInto(list, text, { start, end: block.start }, syntax);
    start = Math.max(start, list.add(block).end);
  }
  parseInto(list, text, { start, end: text.length }, syntax);
  return list.blocks;
}
