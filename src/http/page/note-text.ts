/** A note as it is read beside an answer, with the cited passage marked. */
import type { Hit } from "../../types.ts";
import { type Child, h } from "./dom.ts";
import { markWords } from "./mark.ts";
import { blocksOf, render } from "./markdown.ts";

/** A saved answer's sources have no text, so the lines or the quotation must find the place. */
export type Passage = Partial<Pick<Hit, "text" | "startLine" | "endLine">> & { quote?: string | null };

type Span = { start: number; end: number };

/** How much of a long document is shown on each side of the passage. */
const REACH = 60_000;
const PROSE = /\.(md|markdown|mdx|pdf|docx|pptx|epub|x?html?|eml|ipynb)$/i;
const FRONT_MATTER = /^---\n.*?\n---(?:\n|$)/s;

function spanOf(text: string, { text: words, startLine, endLine, quote }: Passage): Span | null {
  const lines = text.split("\n");
  const offsetOf = (line: number): number => lines.slice(0, line - 1).reduce((sum, each) => sum + each.length + 1, 0);
  const from = startLine ? offsetOf(startLine) : 0;
  const sought = words || (startLine ? "" : quote);
  if (!sought) return startLine && endLine ? { start: from, end: offsetOf(endLine + 1) - 1 } : null;
  const start = text.includes(sought, from) ? text.indexOf(sought, from) : text.indexOf(sought);
  return start < 0 ? null : { start, end: start + sought.length };
}

/** A wikilink shows as its display text, as it does in a quotation. */
function withWikilinks(text: string): Child {
  const parts = text.split(/!?\[\[(?:[^[\]|]*\|)?([^[\]]*)\]\]/);
  return parts.map((part, at) => (at % 2 ? h("span", { class: "wikilink" }, part) : part));
}

function piece(text: string, isProse: boolean, isTop: boolean): Child {
  if (!isProse) return text && h("pre", { class: "plain" }, text);
  const head = (isTop && FRONT_MATTER.exec(text)?.[0]) || "";
  const fields = head && h("pre", { class: "fields" }, head.replace(/^---\n+|\n+---\n?$/g, ""));
  return [fields, render(blocksOf(text.slice(head.length)), withWikilinks)];
}

/** To whole blocks, as half a table or a fence would not be read as one. */
function widened(text: string, { start, end }: Span): Span {
  const wide = { start, end };
  let at = FRONT_MATTER.exec(text)?.[0].length ?? 0;
  if (start < at) [wide.start, wide.end] = [0, Math.max(end, at)];
  for (const { raw } of blocksOf(text.slice(at))) {
    const from = Math.max(at, text.indexOf(raw, at));
    at = from + raw.length;
    if (from < start && start < at) wide.start = from;
    if (from < end && end < at) wide.end = at;
  }
  return wide;
}

/** What a model was shown may be the whole note, so the shade goes to the one block that bears on the claim. */
function narrowTo(marked: HTMLElement, quoted: HTMLElement): void {
  const block = [...marked.children].find((child) => child.contains(quoted))!;
  const shade = h("div", { class: "passage" });
  block.replaceWith(shade);
  shade.append(block);
  marked.className = "";
}

export function noteText(path: string, whole: string, passage: Passage): HTMLElement {
  const found = spanOf(whole, passage);
  const from = Math.max(0, (found?.start ?? 0) - REACH);
  const text = whole.slice(from, (found?.end ?? 0) + REACH);
  const isProse = PROSE.test(path);
  const exact = found && { start: found.start - from, end: found.end - from };
  const { start, end } = exact ? (isProse ? widened(text, exact) : exact) : { start: 0, end: 0 };
  const marked = exact && h("div", { class: "passage" }, piece(text.slice(start, end), isProse, start === 0));
  const element = h(
    "div",
    { class: "prose note" },
    !found && passage.text && h("p", { class: "remark" }, "The note has changed, and no longer holds that passage."),
    from > 0 && h("p", { class: "remark" }, "The start of this long document is left out."),
    piece(text.slice(0, start), isProse, true),
    marked,
    piece(text.slice(end), isProse, end === 0),
    from + text.length < whole.length && h("p", { class: "remark" }, "The rest of this long document is left out."),
  );
  const [quoted] = markWords(marked ?? element, passage.quote ?? "");
  if (marked && quoted && isProse) narrowTo(marked, quoted);
  return element;
}
