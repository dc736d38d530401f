/** XML of no known kind, line for line: each value after its name, without the markup. */

import { Parser } from "htmlparser2";
import { lineBlocks } from "../document/blocks.ts";
import { dropBase64 } from "./decode.ts";
import type { Extracted, ExtractOptions } from "./extracted.ts";
import { decodeMarkup } from "./html.ts";
import { collapse } from "./model/marks.ts";
import { checkTextSize } from "./unreadable.ts";

export async function parse(bytes: Uint8Array, { limits, charset }: ExtractOptions): Promise<Extracted> {
  checkTextSize(bytes.length, limits);
  const source = dropBase64(await decodeMarkup(bytes, charset));
  const lines = source.split("\n").map(() => "");
  let [line, lineEnd, name] = [0, source.indexOf("\n"), ""];
  const put = (text: string): void => {
    for (; lineEnd >= 0 && lineEnd < parser.startIndex; line++) lineEnd = source.indexOf("\n", lineEnd + 1);
    for (const [offset, part] of text.split("\n").entries()) lines[Math.min(line + offset, lines.length - 1)] += part;
  };
  const handlers = {
    onopentag(tag: string, attributes: Record<string, string>): void {
      const named = Object.entries(attributes).filter(([key]) => !/^xml(?:ns|:)|^xsi:/.test(key));
      name = named.length > 0 ? "" : tag;
      if (!name) put(` ${tag} (${named.map(([key, value]) => `${key}: ${collapse(value)}`).join("; ")}) `);
    },
    ontext(text: string): void {
      put(name && text.trim() ? text.replace(/\S/, (first) => ` ${name}: ${first}`) : text);
      if (text.trim()) name = "";
    },
    onclosetag(): void {
      name = "";
      put(" ");
    },
    oncomment: put,
  };
  const parser: Parser = new Parser(handlers, { xmlMode: true });
  parser.end(source);
  const text = lines.map(collapse).join("\n").toWellFormed();
  checkTextSize(text.length, limits);
  return { text, hasLines: true, blocks: lineBlocks(text) };
}
