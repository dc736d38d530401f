/** What ChatGPT's page draws from codes in an answer: names, links, citations, widgets and drafts. */

import { parseJson } from "../../platform/json.ts";
import type { Omissions } from "./conversation.ts";
import { entriesAt, listAt, textAt } from "./values.ts";

/** A kind and its arguments, between private characters. An answer that was stopped may end within one. */
const CODE = /\ue200([^\ue200\ue201]*)(?:\ue201|$)/g;
/** Citations, and rows of pictures or links that are fetched for display. */
const WORDLESS = /^(?:\w*cite|i|image_group|navlist|filenavlist|finance|forecast|schedule|standing|map)$/;
const OLD_CITATION = /【\d+(?::\d+)?†[^【】\n]{0,200}】/g;
const DRAFT = /^:::writing\{(.*)\}[ \t]*\n([\s\S]*?)(?:^:::[ \t]*$|(?![\s\S]))/gm;

export function withoutCodes(text: string, omitted: Omissions): string {
  return text
    .replace(CODE, (_, code: string) => {
      const [kind = "", ...rest] = code.split("\ue202");
      const words = WORDLESS.test(kind) ? "" : wordsOf(kind, rest);
      if (words === undefined) omitted.unknown("markup", kind);
      return words ?? "";
    })
    .replace(/[\ue200-\ue206]/g, "")
    .replace(OLD_CITATION, "")
    .replace(DRAFT, (_, attributes: string, body: string) => {
      const subject = /\b(?:subject|title)="([^"]+)"/.exec(attributes)?.[1];
      return subject ? `${subject}\n\n${body}` : body;
    });
}

function wordsOf(kind: string, [first = "", second = ""]: string[]): string | undefined {
  if (/^(?:url|video|link_title)$/.test(kind)) return /^https?:\S+$/.test(second) ? `[${first}](${second})` : first;
  const value = parseJson(first);
  if (kind.endsWith("entity")) return textAt(listAt(value)[1]) || undefined;
  if (kind === "products")
    return listAt(value, "selections")
      .map((each) => textAt(listAt(each)[1]))
      .join(", ");
  if (kind !== "genui") return undefined;
  // Formulas are the only widgets that have their words in one piece.
  return (
    entriesAt(value)
      .map(([, widget]) => textAt(widget, "content"))
      .join(" ") || undefined
  );
}
