/** Untrusted Markdown as elements. Its HTML stays text, its images are only named, and only web and mail links lead on. */
import { Lexer, type MarkedToken, type Token, type Tokens } from "marked";
import { type Child, h } from "./dom.ts";

/** Turns plain text into nodes, which lets an answer put its citations in. */
export type TextRenderer = (text: string) => Child;

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", nbsp: "\u00a0" };

function decoded(text: string): string {
  return text.replace(/&([a-z]{2,4});/g, (whole, name: string) => ENTITIES[name] ?? whole);
}

function link(href: string, children: Child): Child {
  if (!/^(https?:\/\/|mailto:)/i.test(href)) return children;
  return h("a", { href, title: href, target: "_blank", rel: "noopener noreferrer nofollow" }, children);
}

function table({ header, rows }: Tokens.Table, text: TextRenderer): Child {
  const row = (tag: "th" | "td", cells: Tokens.TableCell[]): Child =>
    h(
      "tr",
      {},
      cells.map((cell) => h(tag, { class: cell.align }, render(cell.tokens, text))),
    );
  const body = h(
    "tbody",
    {},
    rows.map((cells) => row("td", cells)),
  );
  return h("div", { class: "table" }, h("table", {}, h("thead", {}, row("th", header)), body));
}

function renderOne(token: MarkedToken, text: TextRenderer): Child {
  const inner = (): Child => render(("tokens" in token && token.tokens) || [], text);
  switch (token.type) {
    case "space":
    case "def":
      return null;
    case "heading":
      // The page's own headings come first in its outline.
      return h(`h${Math.min(6, token.depth + 2)}` as "h3", { dir: "auto" }, inner());
    case "paragraph":
      return h("p", { dir: "auto" }, inner());
    case "blockquote":
    case "strong":
    case "em":
    case "del":
    case "hr":
    case "br":
      return h(token.type, {}, inner());
    case "list":
      return h(token.ordered ? "ol" : "ul", { start: token.start || null }, render(token.items, text));
    case "list_item":
      return h("li", { dir: "auto" }, inner());
    case "checkbox":
      return token.checked ? "☑ " : "☐ ";
    case "code":
      return h("pre", {}, h("code", {}, text(token.text)));
    case "codespan":
      return h("code", {}, text(token.text));
    case "table":
      return table(token, text);
    case "link":
      return link(token.href, inner());
    case "image":
      return h("span", { class: "image" }, "Image", token.text && [": ", text(token.text)]);
    case "html":
      return token.block ? h("p", { class: "literal" }, text(token.text)) : text(token.text);
    case "escape":
      return token.text;
    case "text":
      return token.tokens ? inner() : text(decoded(token.text));
  }
}

export function render(tokens: Token[], text: TextRenderer = (plain) => plain): Child {
  return tokens.map((token) => renderOne(token as MarkedToken, text));
}

/** Text that is nested too deeply to be read is one block of code. */
export function blocksOf(markdown: string): Token[] {
  try {
    return Lexer.lex(markdown);
  } catch {
    return [{ type: "code", raw: markdown, text: markdown }];
  }
}
