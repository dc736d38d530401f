/** Reads HTML into a document: for pages, e-books, mail and Evernote. */
import type { Cell } from "../model/grid.ts";
import { type Marks, markedText, type Span, tick } from "../model/marks.ts";
import { mathMl } from "../model/math.ts";
import { formatNumber, integerOr, type NumberStyle, numberStyle } from "../model/numbering.ts";
import type { Writer } from "../model/writer.ts";
import { marksOf } from "./css.ts";
import { type Element, elementsOf, findAll, type Node, textOf } from "./tree.ts";

/** `style` is undefined for bullets. */
type List = { next: number; step: number; style?: NumberStyle; hasTicks: boolean };

const UNSEEN = new Set(
  "head title script style template noscript svg canvas iframe audio video button dialog annotation rt rp en-crypt".split(
    " ",
  ),
);
const BLOCKS = new Set(
  "address article aside blockquote body caption center dd details div dl dt fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hr html legend li main nav ol p pre section summary table tbody td tfoot th thead tr ul".split(
    " ",
  ),
);
/** Labels that a style sheet sets apart, with no space between them in the markup. */
const CHIP = /(?:^|[\s_-])(?:selected-value|tag|chip|badge|pill|label)(?:$|\s)/;
const CSS_NUMBERS: Record<string, NumberStyle> = {
  "lower-alpha": "a",
  "lower-latin": "a",
  "upper-alpha": "A",
  "upper-latin": "A",
  "lower-roman": "i",
  "upper-roman": "I",
};

export function isUnseen({ name, attributes }: Element): boolean {
  const isHidden = attributes.hidden !== undefined && attributes.hidden !== "until-found";
  return UNSEEN.has(name) || isHidden || /display:\s*none/i.test(attributes.style ?? "");
}

export function writeHtml(root: Element, writer: Writer): void {
  const page = new HtmlWriter(writer);
  page.visit(root, {});
  page.flush();
}

/** The marked words of an element, with a line end for each break and block. */
export function wordsOf(node: Node, marks: Marks = {}): string {
  return markedText(spansOf(node, marks, []));
}

function spansOf(node: Node, outer: Marks, spans: Span[]): Span[] {
  const own = leafText(node);
  if (own !== undefined) spans.push({ ...outer, text: own });
  if (own !== undefined || typeof node === "string") return spans;
  const edge = { text: BLOCKS.has(node.name) ? "\n" : edgeOf(node) };
  const marks = marksOf(node, outer);
  spans.push(edge);
  for (const each of node.children) spansOf(each, marks, spans);
  spans.push(edge);
  return spans;
}

function edgeOf({ name, attributes }: Element): string {
  return name === "label" || CHIP.test(attributes.class ?? "") ? " " : "";
}

/** The text of what is not read child by child: words, breaks, equations, ticks and the values of a form. */
function leafText(node: Node): string | undefined {
  if (typeof node === "string") return node.replace(/\s+/g, " ");
  const { name, attributes } = node;
  const classes = attributes.class ?? "";
  // Pages draw an equation for the eye, and hide its MathML beside that.
  if (/\b(?:katex|mwe-math-element|MathJax)(?:$|\s)/.test(classes)) {
    const [math] = findAll(node, "math");
    if (math) return mathMl(math);
  }
  if (isUnseen(node)) return "";
  if (name === "br") return "\n";
  if (/^(?:\w+:)?math$/.test(name)) return mathMl(node);
  if (name === "en-todo")
    return tick(attributes.checked === "true") + node.children.map((each) => wordsOf(each)).join("");
  if (/\bcheckbox-o(?:n|ff)\b/.test(classes) && !textOf(node).trim()) return tick(/\bcheckbox-on\b/.test(classes));
  if (name === "select") return ` ${textOf(findAll(node, (each) => each.attributes.selected !== undefined)[0])} `;
  if (name !== "input") return undefined;
  const type = attributes.type?.toLowerCase() ?? "text";
  if (type === "checkbox" || type === "radio")
    return attributes.role === "button" ? "" : ` ${tick(attributes.checked !== undefined)}`;
  return /^(?:text|number|date|time|email|tel|url)$/.test(type) ? ` ${attributes.value ?? ""} ` : "";
}

function codeOf(node: Node): string {
  if (typeof node === "string") return node;
  if (isUnseen(node)) return "";
  return node.children.map(codeOf).join("") + (node.name === "br" || BLOCKS.has(node.name) ? "\n" : "");
}

class HtmlWriter {
  private pending: Span[] = [];
  private readonly lists: List[] = [];
  private marker: string | undefined;

  constructor(private readonly writer: Writer) {}

  visit(node: Node, outer: Marks): void {
    const own = leafText(node);
    if (own !== undefined) this.pending.push({ ...outer, text: own });
    if (own !== undefined || typeof node === "string") return;
    const marks = marksOf(node, outer);
    if (BLOCKS.has(node.name)) {
      // A tick belongs to the text after it, even where that has a block of its own.
      if (!/^\s*\[[x ]\]\s*$/.test(markedText(this.pending))) this.flush();
      this.block(node, marks);
      this.flush();
      return;
    }
    const edge = { text: edgeOf(node) };
    this.pending.push(edge);
    for (const each of node.children) this.visit(each, marks);
    this.pending.push(edge);
  }

  flush(): void {
    const text = markedText(this.pending);
    this.pending = [];
    if (text.trim() === "") return;
    if (this.marker) this.writer.item(Math.max(0, this.lists.length - 1), this.marker, text);
    else for (const paragraph of text.split(/\n *\n/)) this.writer.paragraph(paragraph);
    this.marker = undefined;
  }

  private block(element: Element, marks: Marks): void {
    const { name } = element;
    const cells = name === "table" ? dataCells(element, marks) : undefined;
    if (/^h[1-6]$/.test(name))
      this.writer.heading(
        Number(name[1]),
        wordsOf(element, marks)
          .trim()
          .replace(/\s[#¶§]$|¶$/, ""),
      );
    else if (name === "pre") this.writer.code(codeOf(element));
    else if (cells) {
      this.writer.paragraph(wordsOf(elementsOf(element, "caption")[0] ?? ""));
      this.writer.table(cells);
    } else {
      const isList = name === "ul" || name === "ol";
      if (isList) this.lists.push(listOf(element));
      if (name === "li") this.marker = markerOf(element, this.lists.at(-1));
      for (const each of element.children) this.visit(each, marks);
      this.flush();
      if (name === "li") this.marker = undefined;
      if (isList) this.lists.pop();
    }
  }
}

function listOf(list: Element): List {
  const { start, reversed, type, style = "", class: classes = "" } = list.attributes;
  const step = reversed === undefined ? 1 : -1;
  const named = CSS_NUMBERS[/(?:lower|upper)-(?:alpha|latin|roman)/.exec(style)?.[0] ?? ""];
  return {
    next: integerOr(start, step > 0 ? 1 : elementsOf(list, "li").length),
    step,
    style: list.name === "ol" ? (named ?? numberStyle(type || "1")) : undefined,
    hasTicks: /--en-todo:\s*true/.test(style) || /\bchecklist\b/i.test(classes),
  };
}

function markerOf(item: Element, list: List | undefined): string {
  const { attributes } = item;
  if (list?.style) {
    const count = integerOr(attributes.value, list.next);
    list.next = count + list.step;
    return `${formatNumber(count, list.style)}.`;
  }
  const state =
    attributes["data-checked"] ??
    attributes["aria-checked"] ??
    /--en-checked:\s*(\w+)/.exec(attributes.style ?? "")?.[1] ??
    (list?.hasTicks ? String(/(?:^|\s)checked\b/.test(attributes.class ?? "")) : undefined);
  const hasOwnTick = (): boolean => /^\s*\[[x ]\]/.test(wordsOf(item));
  return state === undefined || hasOwnTick() ? "-" : `- ${tick(state === "true").trim()}`;
}

/** The cells of a table of data; undefined for one that only lays out a page or a letter. */
function dataCells(table: Element, outer: Marks): Cell[][] | undefined {
  const holdsPage = findAll(table, ({ name }) => /^(?:table|h[1-6]|pre)$/.test(name)).length > 0;
  if (holdsPage || table.attributes.role === "presentation") return undefined;
  const isCell = (each: Element): boolean => each.name === "td" || each.name === "th";
  const rows = findAll(table, "tr").filter((row) => !isUnseen(row));
  const cellsOf = (row: Element): Element[] => findAll(row, isCell).filter((cell) => !isUnseen(cell));
  const isData = rows.length > 1 || findAll(table, "th").length > 0;
  if (!isData || !rows.some((row) => cellsOf(row).length > 1)) return undefined;
  const head = new Set(findAll(elementsOf(table, "thead")[0], "tr"));
  return rows.map((row) =>
    cellsOf(row).map((cell): Cell => {
      const { colspan, rowspan } = cell.attributes;
      const bold = findAll(cell, ({ name }) => name === "b" || name === "strong").map(textOf);
      const isBold = bold.join("").trim() === textOf(cell).trim();
      return {
        text: wordsOf(cell, marksOf(row, outer)),
        columns: colspan,
        rows: rowspan === "0" ? rows.length : rowspan,
        emphasis: cell.name === "th" || head.has(row) ? "header" : isBold ? "bold" : undefined,
      };
    }),
  );
}
