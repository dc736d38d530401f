/** Emphasis, code, links and citations within one line of Markdown. */
import { Marked, type MarkedToken, type Token } from "marked";
import type { Palette } from "../text.ts";

export type InlineOptions = {
  colours: Palette;
  /** How to show what stands in square brackets, or null when it is not a citation. */
  citation?: (bracketed: string) => string | null;
};

/** Matching emphasis takes quadratic time, and no sentence is this long. */
const LONGEST_LINE = 5000;
/** Brackets, with one level inside for names such as `a [1].pdf`, and with their target if they are a link's. */
const BRACKETED = /^(?:\[(?:[^[\]]|\[[^[\]]*\])+\](?:\([^()]*\)|(?!\())|【[^【】]+】)/;
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', "#39": "'", nbsp: "\u00a0" };

function renderToken(token: MarkedToken, colours: Palette): string {
  const inside = (tokens: Token[]): string => tokens.map((each) => renderToken(each as MarkedToken, colours)).join("");
  switch (token.type) {
    case "strong":
      return colours.bold(inside(token.tokens));
    case "em":
      return colours.italic(inside(token.tokens));
    case "del":
      // One tilde means "about" far more often than it strikes out.
      return token.raw.startsWith("~~") ? colours.strikethrough(inside(token.tokens)) : `~${inside(token.tokens)}~`;
    case "codespan":
      return colours.magenta(token.text);
    case "link":
    case "image":
      // The address is always shown, since a label can claim to lead anywhere.
      if (!/^!?\[/.test(token.raw) || token.text === token.href) return colours.underline(token.text);
      return `${colours.underline(inside(token.tokens))} ${colours.dim(`(${token.href})`)}`;
    case "escape":
      return token.text;
    case "text":
      return token.raw.replace(/&(amp|lt|gt|quot|#39|nbsp);/g, (_, name: string) => ENTITIES[name]!);
    default:
      return "shown" in token ? String(token.shown) : token.raw;
  }
}

/** Makes a function that renders a line whose control characters have been made harmless. */
export function inlineRenderer({ colours, citation }: InlineOptions): (line: string) => string {
  // Citations are taken first, so that the underscores and stars in a file's name stay as they are.
  const tokenizer = (source: string): Token | undefined => {
    const raw = BRACKETED.exec(source)?.[0];
    const shown = raw && citation?.(raw);
    return raw && shown ? { type: "citation", raw, shown } : undefined;
  };
  const start = (source: string): number => source.indexOf("【");
  const marked = new Marked({ extensions: [{ name: "citation", level: "inline", start, tokenizer }] });
  return (line) => {
    if (line.length > LONGEST_LINE) return line;
    const tokens = marked.Lexer.lexInline(line, marked.defaults) as MarkedToken[];
    return tokens.map((token) => renderToken(token, colours)).join("");
  };
}
