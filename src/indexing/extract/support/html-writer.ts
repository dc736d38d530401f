/** Writes out HTML as text: for pages, e-books and mail. */
import { type Element, elementsOf, findAll, type Node, textOf } from "./tree.ts";
import type { Writer } from "./writer.ts";

const UNSEEN = new Set(
  "head title script style template noscript svg canvas iframe object audio video select button textarea dialog annotation rt".split(
    " ",
  ),
);
const BLOCKS = new Set(
  "address article aside blockquote body caption center dd details div dl dt fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hr html legend li main nav ol p pre section summary table tbody td tfoot th thead tr ul".split(
    " ",
  ),
);

export function isUnseen({ name, attributes }: Element): boolean {
  const isHidden = attributes.hidden !== undefined && attributes.hidden !== "until-found";
  return UNSEEN.has(name) || isHidden || /display:\s*none/i.test(attributes.style ?? "");
}

export function writeHtml(root: Element, writer: Writer): void {
  const page = new HtmlWriter(writer);
  page.visit(root);
  page.flush();
}

/** The words of an element, with a line end for each break and block. `keepSpace` is for code. */
export function wordsOf(node: Node, keepSpace = false): string {
  if (typeof node === "string") return keepSpace ? node : node.replace(/\s+/g, " ");
  if (isUnseen(node)) return "";
  const words = node.children.map((each) => wordsOf(each, keepSpace)).join("");
  if (node.name === "br") return "\n";
  return BLOCKS.has(node.name) ? `${keepSpace ? "" : "\n"}${words}\n` : words;
}

class HtmlWriter {
  private pending = "";
  /** For each open list, the last number given, or null for bullets. */
  private readonly lists: (number | null)[] = [];
  private marker: string | undefined;

  constructor(private readonly writer: Writer) {}

  visit(node: Node): void {
    if (typeof node === "string" || node.name === "br") this.pending += wordsOf(node);
    else if (isUnseen(node)) return;
    else if (BLOCKS.has(node.name)) {
      this.flush();
      this.block(node);
      this.flush();
    } else for (const each of node.children) this.visit(each);
  }

  flush(): void {
    if (this.pending.trim() !== "") {
      if (this.marker) this.writer.item(Math.max(0, this.lists.length - 1), this.marker, this.pending);
      else for (const paragraph of this.pending.split(/\n *\n/)) this.writer.paragraph(paragraph);
      this.marker = undefined;
    }
    this.pending = "";
  }

  private block(element: Element): void {
    const { name } = element;
    const rows = name === "table" ? dataRows(element) : undefined;
    if (/^h[1-6]$/.test(name)) this.writer.heading(Number(name[1]), wordsOf(element).replace(/\s[#¶§]\s*$|¶\s*$/, ""));
    else if (name === "pre") this.writer.code(wordsOf(element, true));
    else if (rows) {
      this.writer.paragraph(textOf(elementsOf(element, "caption")[0]));
      this.writer.table(rows.map((cells) => cells.map((cell) => wordsOf(cell))));
    } else {
      const isList = name === "ul" || name === "ol";
      if (isList)
        this.lists.push(name === "ol" ? (Number.parseInt(element.attributes.start ?? "", 10) || 1) - 1 : null);
      if (name === "li") this.marker = this.nextMarker();
      for (const each of element.children) this.visit(each);
      this.flush();
      if (name === "li") this.marker = undefined;
      if (isList) this.lists.pop();
    }
  }

  private nextMarker(): string {
    const last = this.lists.at(-1);
    if (last === null || last === undefined) return "-";
    this.lists[this.lists.length - 1] = last + 1;
    return `${last + 1}.`;
  }
}

/** The cells of a table of data; undefined for one that only lays out a page or a letter. */
function dataRows(table: Element): Element[][] | undefined {
  const holdsPage = findAll(table, ({ name }) => /^(?:table|h[1-6]|pre)$/.test(name)).length > 0;
  if (holdsPage || table.attributes.role === "presentation") return undefined;
  const rows = findAll(table, "tr").map((row) => findAll(row, ({ name }) => name === "td" || name === "th"));
  return rows.length > 1 && rows.some((cells) => cells.length > 1) ? rows : undefined;
}
