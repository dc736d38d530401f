/** OpenDocument texts, spreadsheets and presentations, zipped or flat, with tracked changes accepted. */
import { decodeText } from "../decode.ts";
import type { Extracted, ExtractOptions } from "../extracted.ts";
import { type Cell, layOut } from "../model/grid.ts";
import { markedText, type Span, tick } from "../model/marks.ts";
import { mathMl } from "../model/math.ts";
import { bounded, Counter, DEEPEST_LEVEL, integerOr, type Level } from "../model/numbering.ts";
import { Writer } from "../model/writer.ts";
import { LAST_COLUMN, LAST_ROW } from "../office/places.ts";
import { Archive, resolvePart } from "../support/archive.ts";
import { child, type Element, elementsOf, findAll, type Node, parseXml, textOf } from "../support/tree.ts";
import { checkTextSize, Unreadable } from "../unreadable.ts";
import { type Look, Styles } from "./styles.ts";

type List = { levels: Level[]; counter: Counter; depth: number };

/** Deleted text is kept under `tracked-changes`, and `number` is a copy of what we count ourselves. */
const UNSEEN = new Set("tracked-changes table-of-content number title desc ruby-text binary-data forms".split(" "));
const FURNITURE = /^(?:page-number|date-time|footer|header|page)$/;
const SPACES = new Map(Object.entries({ s: " ", tab: " ", "line-break": "\n" }));

export async function parse(bytes: Uint8Array, { limits }: ExtractOptions): Promise<Extracted> {
  const archive = bytes[0] === 0x50 ? new Archive(bytes, limits) : undefined;
  if (findAll(await archive?.xml("META-INF/manifest.xml"), "encryption-data").length > 0)
    throw new Unreadable("locked", "needs a password");
  const content = archive ? await archive.xml("content.xml") : parseXml(await decodeText(bytes), limits);
  const [body] = elementsOf(findAll(content, "body")[0]);
  if (!body) throw new Error("it has no body");
  for (const object of archive ? findAll(body, "object") : []) {
    const part = await archive!.xml(`${resolvePart("", object.attributes[":href"] ?? "")}/content.xml`);
    object.children = findAll(findAll(part, "body")[0] ?? part, ({ name }) => /^(?:math|table|p)$/.test(name));
  }
  const writer = new Writer(limits);
  const styles = await archive?.xml("styles.xml");
  const document = new OpenDocument(writer, new Styles(styles, content));
  if (body.name === "spreadsheet") for (const sheet of elementsOf(body, "table")) document.sheet(sheet);
  else if (body.name === "text") document.blocks(body);
  else for (const page of elementsOf(body, "page")) document.slide(page);
  const keywords = findAll((await archive?.xml("meta.xml")) ?? content, "keyword").map(
    (each) => `keywords: ${textOf(each)}`,
  );
  const margins = findAll(styles ?? content, "master-page").flatMap((page) =>
    findAll(page, "p").map((each) => textOf(each)),
  );
  const written = writer.finish({ asides: [...keywords, ...margins] });
  const isTitled = body.name !== "spreadsheet" && written.text.startsWith("# ");
  return { ...written, title: isTitled ? written.title : "" };
}

class OpenDocument {
  private readonly headings = new Counter();
  /** The count of each list by its id, and of the last list of each style. */
  private readonly counters = new Map<string | undefined, Counter>();
  /** Frames and shapes, to be written after the paragraph that they hang from. */
  private readonly frames: Element[] = [];
  private marker: string | undefined;

  constructor(
    private readonly writer: Writer,
    private readonly styles: Styles,
  ) {}

  sheet(table: Element): void {
    this.writer.page();
    const [style] = this.styles.lineage(table.attributes[":style-name"]);
    const isHidden = child(style, "table-properties")?.attributes[":display"] === "false";
    this.writer.sheet(table.attributes[":name"] ?? "", layOut(this.cellsOf(table)), isHidden);
    this.frames.push(...elementsOf(table, "shapes"));
    this.flush();
  }

  slide(page: Element): void {
    const { writer } = this;
    const titles = elementsOf(page).filter(({ attributes }) => attributes[":class"] === "title");
    writer.page();
    writer.closeHeadings();
    writer.heading(1, titles.map((title) => this.textIn(title)).join(" "));
    this.blocks({ ...page, children: elementsOf(page).filter((each) => !titles.includes(each)) });
  }

  blocks(parent: Element, list?: List): void {
    for (const element of elementsOf(parent)) {
      const { name, attributes } = element;
      if (UNSEEN.has(name) || FURNITURE.test(attributes[":class"] ?? "")) continue;
      if (name === "p" || name === "h") this.paragraph(element, list);
      else if (name === "list") this.list(element, list);
      else if (name === "table") this.table(element);
      else if (name === "annotation") this.comment(element);
      else if (name === "math") this.writer.paragraph(mathMl(element));
      else if (name !== "notes") this.blocks(element);
      else if (this.textIn(element).trim()) this.writer.paragraph(`Notes: ${this.textIn(element)}`);
      this.flush();
    }
  }

  private flush(): void {
    for (const frame of this.frames.splice(0)) this.blocks(frame);
    this.writer.flushNotes();
  }

  private list(element: Element, outer: List | undefined): void {
    const {
      ":style-name": style,
      ":id": id,
      ":continue-list": earlier,
      ":continue-numbering": goesOn,
    } = element.attributes;
    const carried = this.counters.get(earlier ?? (goesOn === "true" ? `style ${style}` : ""));
    const list: List = {
      levels: this.styles.levels(style) ?? outer?.levels ?? [],
      counter: outer?.counter ?? carried ?? new Counter(),
      depth: outer ? Math.min(outer.depth + 1, DEEPEST_LEVEL) : 0,
    };
    if (!outer) this.counters.set(id, list.counter).set(`style ${style}`, list.counter);
    for (const item of elementsOf(element)) {
      // An item that only wraps a deeper list has no number of its own.
      if (
        item.name === "list-item" &&
        elementsOf(item).find(({ name }) => /^(?:p|h|list)$/.test(name))?.name !== "list"
      )
        this.marker = list.counter.next(list.levels, list.depth, integerOr(item.attributes[":start-value"], undefined));
      this.blocks(item, list);
      this.marker = undefined;
    }
  }

  private paragraph(element: Element, list: List | undefined): void {
    const { writer, styles } = this;
    const { attributes } = element;
    const words = markedText(this.spansOf(element, {}));
    let marker = this.marker;
    this.marker = undefined;
    const lineage = styles.lineage(attributes[":style-name"]);
    if (element.name === "h") {
      const rank = bounded(attributes[":outline-level"], 1, DEEPEST_LEVEL + 1);
      const isCounted =
        attributes[":is-list-header"] !== "true" && !lineage.some((each) => each.attributes[":list-style-name"] === "");
      if (!list && isCounted)
        marker = this.headings.next(styles.outline, rank - 1, integerOr(attributes[":start-value"], undefined));
      writer.heading(rank, marker && marker !== "-" && words.trim() ? `${marker} ${words}` : words);
    } else if (lineage.slice(0, 2).some((each) => each.attributes[":name"] === "Title")) writer.heading(1, words);
    else if (list && marker) writer.item(list.depth, marker, words);
    else writer.paragraph(words);
  }

  private table(table: Element): void {
    const cells = findAll(table, "table-cell");
    const isLayout = findAll(table, "table").length > 0 || cells.length <= findAll(table, "table-row").length;
    if (isLayout) for (const cell of cells) this.blocks(cell);
    else this.writer.table(this.cellsOf(table));
  }

  /** Empty rows and cells are repeated to the sheet's very end, so they count only where something follows. */
  private cellsOf(table: Element): Cell[][] {
    const head = new Set(findAll(child(table, "table-header-rows"), "table-row"));
    const rows: Cell[][] = [];
    let [top, size] = [0, 0];
    for (const row of findAll(table, "table-row")) {
      const cells = this.rowOf(row, head.has(row));
      const end = Math.min(LAST_ROW, top + bounded(row.attributes[":number-rows-repeated"], 1, LAST_ROW));
      while (cells.length > 0 && rows.length < end) {
        rows.push(rows.length < top ? [] : cells);
        size = rows.at(-1)!.reduce((sum, { text }) => sum + text.length + 1, size);
        checkTextSize(size, this.writer.limits);
      }
      top = end;
    }
    return rows;
  }

  private rowOf(row: Element, isHeader: boolean): Cell[] {
    const cells: Cell[] = [];
    let left = 0;
    for (const element of elementsOf(row, "table-cell")) {
      const { attributes } = element;
      const look = this.styles.lookOf(element, {});
      const shown = this.textIn(element, look);
      const isDay = attributes[":date-value"] && /^\d\d?([./-])\d\d?\1\d+$/.test(shown);
      const words = findAll(element, "p").flatMap((each) => this.looksIn(each, look));
      const cell: Cell = {
        text: isDay ? attributes[":date-value"]!.slice(0, 10) : shown,
        columns: attributes[":number-columns-spanned"],
        rows: attributes[":number-rows-spanned"],
        emphasis: isHeader ? "header" : words.every(({ isBold }) => isBold) ? "bold" : undefined,
      };
      const subject = [cells.find(({ text }) => text)?.text, shown].flatMap((text) => text?.slice(0, 60) || []);
      for (const note of elementsOf(element, "annotation")) this.comment(note, subject.join("; "));
      const end = Math.min(LAST_COLUMN, left + bounded(attributes[":number-columns-repeated"], 1, LAST_COLUMN));
      while ((shown || cell.columns || cell.rows) && cells.length < end)
        cells.push(cells.length < left ? { text: "" } : cell);
      left = end;
    }
    return cells;
  }

  /** The look of each piece of text. */
  private looksIn(element: Element, outer: Look): Look[] {
    const look = this.styles.lookOf(element, outer);
    return element.children.flatMap((node) => (typeof node === "string" ? look : this.looksIn(node, look)));
  }

  private comment(note: Element, subject = ""): void {
    this.writer.comment(this.textIn(note), textOf(child(note, "creator")), subject);
  }

  private textIn(parent: Element | undefined, look: Look = {}): string {
    return findAll(parent, ({ name }) => /^(?:p|h|annotation)$/.test(name))
      .flatMap((each) => (each.name === "annotation" ? [] : markedText(this.spansOf(each, look))))
      .join("\n");
  }

  private spansOf(node: Node, outer: Look): Span[] {
    if (typeof node === "string") return outer.isHidden ? [] : [{ ...outer, text: node.replace(/\s+/g, " ") }];
    const { name, attributes } = node;
    if (SPACES.has(name)) return [{ ...outer, text: SPACES.get(name)! }];
    if (name === "note") return [{ text: this.writer.footnote(this.textIn(child(node, "note-body"))) }];
    if (name === "content-control" && attributes[":checkbox"] === "true")
      return [{ text: tick(attributes[":checked"] === "true") }];
    const math = name === "frame" && child(node, "object", "math");
    if (math) return [{ text: mathMl(math) }];
    if (name === "annotation") this.comment(node);
    else if (name === "frame" || attributes[":anchor-type"]) this.frames.push(node);
    else if (!UNSEEN.has(name) || name === "title") {
      const look = this.styles.lookOf(node, outer);
      return node.children.flatMap((each) => this.spansOf(each, look));
    }
    return [];
  }
}
