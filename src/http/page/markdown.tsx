/**
 * Untrusted Markdown as elements, with marks at offsets of its source. Whatever rendering would drop is shown as it is
 * written: HTML, images, definitions, the numbers of a list, and links that lead to neither the web nor a note.
 * `marked` finds the blocks of an answer, which may be half written. Of a note it reads only the markup inside a block.
 */

import { Lexer, Marked, type MarkedToken, type Token, type Tokens } from "marked";
import type { ComponentChildren, VNode } from "preact";
import { withoutQuoteMarks } from "../../document/inline.ts";
import { unlinked, WIKILINK, withLinkLabels } from "../../document/wikilinks.ts";
import { decoded } from "../../platform/decoded.ts";
import { type Mark, overlaps, type Span } from "./locate.ts";

type AnswerBlock = Span & { token: Token };

export type Look = {
  marks: Mark[];
  /** The lines of a long list, table or code block that are in question. */
  shade?: Span | null;
  /** Gets every run of text, which lets an answer put its citations in. */
  text?(plain: string): ComponentChildren;
  /** It is the label of a link, which cannot contain another. */
  isInLink?: boolean;
  /** Makes a link to another note. `target` is as written, with any `#heading`. */
  noteLink?(target: string, children: ComponentChildren): ComponentChildren;
};

const OPENING_WIKILINK = new RegExp(`^${WIKILINK.source}`);
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", nbsp: "\u00a0" };
const WORD_CHARACTER = /[\p{L}\p{N}]/u;
/** A line at least this long, before one that starts in lower case, was broken only to fit an editor's window. */
const WRAPPED_LINE = 60;
/** The markup of a longer block is left as it is written, since reading it would stop the page. */
const LONGEST_INLINE = 80_000;
/** Nothing in a block of HTML is markup of ours, not even an address. */
const OPENS_HTML = Lexer.rules.block.gfm.html;

const parser = new Marked({
  tokenizer: { def: () => undefined },
  extensions: [
    {
      name: "wikilink",
      level: "inline",
      tokenizer(source) {
        const [raw] = OPENING_WIKILINK.exec(source) ?? [];
        return raw ? { type: "wikilink", raw, text: unlinked(raw) } : undefined;
      },
    },
  ],
});

/** Text that is nested too deeply to be read is one block of code. */
function blocksOf(source: string): AnswerBlock[] {
  let tokens: Token[];
  try {
    tokens = parser.lexer(source);
  } catch {
    tokens = [{ type: "code", raw: source, text: source }];
  }
  let end = 0;
  return tokens.flatMap((token) => {
    if (token.type === "space") return [];
    // The lexer may join blocks with line ends of its own, so only a first line is sure to be found.
    const start = Math.max(end, source.indexOf(/^.*/.exec(token.raw)![0], end));
    end = start + token.raw.trimEnd().length;
    return { token, start, end };
  });
}

/** `text`, which stands at `offset` in the source, with the marks that fall on it. */
export function withMarks(
  text: string,
  offset: number,
  marks: Mark[],
  show = (plain: string): ComponentChildren => plain,
): ComponentChildren[] {
  const parts: ComponentChildren[] = [];
  let at = 0;
  for (const { start, end, doubt } of marks) {
    const [from, to] = [Math.max(at, start - offset), Math.min(text.length, end - offset)];
    if (from >= to) continue;
    parts.push(
      show(text.slice(at, from)),
      <mark class={doubt && "doubt"} title={doubt}>
        {show(text.slice(from, to))}
      </mark>,
    );
    at = to;
  }
  return [...parts, show(text.slice(at))];
}

export function Table({ children }: { children: ComponentChildren }): VNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a wide table scrolls, also by keyboard.
    <div class="table" tabIndex={0}>
      <table>{children}</table>
    </div>
  );
}

function withoutEntities(text: string): string {
  return text.replace(/&([a-z]{2,4});/g, (whole, name: string) => ENTITIES[name] ?? whole);
}

/** The lexer gives no offsets, so each run of text is looked for in the block's source, after the one before it. */
class BlockRenderer {
  hasMark = false;
  private at = 0;

  constructor(
    private readonly source: string,
    private readonly offset: number,
    private readonly look: Look,
  ) {}

  all(tokens: Token[] = []): ComponentChildren {
    return tokens.map((token) => this.one(token));
  }

  /** Line by line, since the lexer takes the prefixes of quotes and lists away. */
  private text(text: string, isProse = false): ComponentChildren {
    const { marks, shade, text: show = (plain) => plain } = this.look;
    return text.split("\n").map((line, index) => {
      const before = this.at - this.source.lastIndexOf("\n", this.at - 1);
      const isWrapped = isProse && before > WRAPPED_LINE && /^\s*\p{Ll}/u.test(line);
      const found = this.source.indexOf(line, this.at);
      if (found >= 0) this.at = found + line.length;
      const parts = withMarks(line, this.offset + found, found < 0 ? [] : marks, (plain) =>
        show(isProse ? withoutEntities(plain) : plain),
      );
      this.hasMark ||= parts.length > 1;
      const isShaded = found >= 0 && overlaps({ start: this.offset + found, end: this.offset + this.at }, shade);
      return [index > 0 && (isWrapped ? " " : "\n"), isShaded ? <span class="shaded">{parts}</span> : parts];
    });
  }

  private link({ href, raw, tokens }: Tokens.Link): ComponentChildren {
    const isWeb = /^(https?:\/\/|mailto:)/i.test(href);
    const { noteLink, isInLink } = this.look;
    if (isInLink) return this.all(tokens);
    if (!isWeb && (!noteLink || /^[^/#?]*[:&]|^\/\//.test(href))) return this.text(raw);
    const start = this.source.indexOf(raw, this.at);
    const children = this.all(tokens);
    if (start >= 0) this.at = start + raw.length;
    if (!isWeb) return noteLink!(decoded(href), children);
    return (
      <a href={href} title={href} target="_blank" rel="noopener noreferrer nofollow">
        {children}
      </a>
    );
  }

  /** Stars inside a word are multiplication, and a single tilde means "about". */
  private isLiteral({ raw, type }: Token): boolean {
    if (type === "del") return !raw.startsWith("~~");
    const start = this.source.indexOf(raw, this.at);
    const around = [this.source[start - 1] ?? "", this.source[start + raw.length] ?? ""];
    return start >= 0 && around.every((each) => WORD_CHARACTER.test(each) && each < "\u2e80");
  }

  private table({ header, rows, raw }: Tokens.Table): ComponentChildren {
    const cellsIn = (line: string): number =>
      line
        .trim()
        .replace(/^\||\|$/g, "")
        .split(/(?<!\\)\|/).length;
    // The lexer drops the cells that a row has too many.
    if (raw.split("\n").some((line) => cellsIn(line) > header.length)) return <pre>{this.text(raw.trimEnd())}</pre>;
    const row = (Cell: "th" | "td", cells: Tokens.TableCell[]): VNode => (
      <tr>
        {cells.map(({ align, tokens }) => (
          <Cell class={align ?? undefined}>{this.all(tokens)}</Cell>
        ))}
      </tr>
    );
    return (
      <Table>
        <thead>{row("th", header)}</thead>
        <tbody>{rows.map((cells) => row("td", cells))}</tbody>
      </Table>
    );
  }

  private one(given: Token): ComponentChildren {
    if (given.type === "wikilink") {
      if (this.look.isInLink) return withLinkLabels(given.raw);
      const children = this.text(given.raw);
      return this.look.noteLink?.(given.text, children) ?? children;
    }
    const token = given as MarkedToken;
    switch (token.type) {
      case "space":
        return null;
      case "heading":
        // A note's headings may start at any depth and skip some, which the page's own outline must not.
        return (
          <h3 dir="auto" class={`depth-${token.depth}`}>
            {this.all(token.tokens)}
          </h3>
        );
      case "paragraph":
        return <p dir="auto">{this.all(token.tokens)}</p>;
      case "strong":
      case "em":
      case "del":
        return this.isLiteral(token) ? this.text(token.raw) : <token.type>{this.all(token.tokens)}</token.type>;
      case "blockquote":
        return <blockquote>{this.all(token.tokens)}</blockquote>;
      case "hr":
      case "br":
        return <token.type />;
      case "list":
        return token.ordered ? <ol>{this.all(token.items)}</ol> : <ul>{this.all(token.items)}</ul>;
      case "list_item":
        return (
          <li dir="auto" value={/^\s*(\d+)/.exec(token.raw)?.[1]}>
            {this.all(token.tokens)}
          </li>
        );
      case "checkbox":
        return token.checked ? "☑ " : "☐ ";
      case "code":
        return (
          <pre>
            <code>{this.text(token.text)}</code>
          </pre>
        );
      case "codespan":
        return <code>{this.text(token.text)}</code>;
      case "table":
        return this.table(token);
      case "link":
        return this.link(token);
      case "escape":
        return this.text(token.text);
      case "text":
        return token.tokens ? this.all(token.tokens) : this.text(token.raw, true);
      case "html":
        return token.block ? <p class="literal">{this.text(token.raw.trimEnd())}</p> : this.text(token.raw);
      default:
        return <span class="literal">{this.text(token.raw)}</span>;
    }
  }
}

/** Text whose marks would all be hidden, as in a link's address, is shown as it is written, in a `Literal`. */
function render(source: string, { start, end }: Span, tokens: Token[], look: Look, Literal: "pre" | "span") {
  const marks = look.marks.filter((mark) => overlaps(mark, { start, end })).sort((a, b) => a.start - b.start);
  const written = source.slice(start, end);
  const renderer = new BlockRenderer(written, start, { ...look, marks });
  const rendered = renderer.all(tokens);
  if (marks.length === 0 || renderer.hasMark) return rendered;
  return <Literal class="literal">{withMarks(written, start, marks, look.text)}</Literal>;
}

export function renderAnswer(answer: string, look: Look): ComponentChildren {
  return blocksOf(answer).map((block) => render(answer, block, [block.token], look, "pre"));
}

/** The words of a note's block, with their emphasis and links. */
export function renderInline(note: string, span: Span, look: Look): ComponentChildren {
  const written = withoutQuoteMarks(note.slice(span.start, span.end));
  if (OPENS_HTML.test(written)) return render(note, span, [{ type: "literal", raw: written }], look, "span");
  const raw = written.replace(/\n[ \t]+/g, "\n");
  let tokens: Token[] = [{ type: "text", raw, text: raw }];
  try {
    if (raw.length <= LONGEST_INLINE) tokens = Lexer.lexInline(raw, parser.defaults);
  } catch {
    // Nested too deeply to be read.
  }
  return render(note, span, tokens, look, "span");
}

/** `code` is what stands between the block's fences. */
export function renderCode(note: string, block: Span, code: string, look: Look): ComponentChildren {
  return render(note, block, [{ type: "code", raw: code, text: code }], look, "pre");
}
