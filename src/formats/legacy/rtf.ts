/** RTF, as it reads with all tracked changes accepted. */

import type { Extracted, ExtractOptions } from "../extracted.ts";
import { collapse, inFont, type Marks, markedText, type Span, tick } from "../model/marks.ts";
import { officeMath } from "../model/math.ts";
import { bounded, DEEPEST_LEVEL } from "../model/numbering.ts";
import { Writer } from "../model/writer.ts";
import type { Element } from "../support/tree.ts";
import { pastLimit } from "../unreadable.ts";
import { decodeCodePage } from "./code-pages.ts";
import { type CellShape, Flow, type ParagraphShape } from "./flow.ts";
import { tokensOf } from "./rtf-tokens.ts";

/** What holds within a pair of braces. */
type Group = Marks & {
  isBold?: boolean;
  isDeleted?: boolean;
  isHidden?: boolean;
  /** The group is no part of the text. */
  isSkipped?: boolean;
  font?: number;
  style?: number;
  /** How many characters after a `\u` repeat it for older programs. */
  fallback: number;
  /** Where its text goes, if not into the document, and what becomes of it. */
  aside?: Span[];
  onClose?(text: string): void;
  table?: "fonts" | "styles";
  math?: Element;
};

const SKIPPED = new Set(
  "colortbl info pict objdata nonshppict shprslt header headerl headerr headerf footer footerl footerr footerf fldinst listtable listoverridetable revtbl xe tc sn nonesttables mmathPict pntxta pntxtb".split(
    " ",
  ),
);
/** Groups that are marked `\*` as safe to skip, though they have text. */
const KEPT = new Set(
  "footnote annotation atnauthor shpinst moMath moMathPara listtext fldinst formfield cs".split(" "),
);
const CHARACTERS = new Map(
  Object.entries({ line: "\n", tab: " ", nestcell: "; ", nestrow: "\n", "~": " ", _: "-", bullet: "•" }).concat(
    Object.entries({ emdash: "—", endash: "–", lquote: "‘", rquote: "’", ldblquote: "“", rdblquote: "”" }),
    Object.entries({ page: "\n", column: "\n", emspace: " ", enspace: " " }),
  ),
);
/** The code page of each `\fcharset`. */
const CODE_PAGES: Record<number, number> = {
  ...{ 0: 1252, 77: 10000, 128: 932, 129: 949, 134: 936, 136: 950, 161: 1253, 162: 1254 },
  ...{ 163: 1258, 177: 1255, 178: 1256, 186: 1257, 204: 1251, 222: 874, 238: 1250 },
};

export function parse(bytes: Uint8Array, { limits }: ExtractOptions): Extracted {
  const source = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
  if (!source.slice(0, 64).includes("{\\rtf")) throw new Error("it does not begin as RTF does");
  const reader = new RtfReader(new Writer(limits));
  for (const token of tokensOf(source.slice(source.indexOf("{")))) {
    if (token.type === "word") reader.control(token.name, token.value);
    else if (token.type === "bytes") reader.bytes(token.bytes);
    else if (token.type === "close") reader.close();
    else if (reader.open() > limits["limits.nesting"]) throw pastLimit("is nested deeper", "limits.nesting", limits);
  }
  return reader.finish();
}

class RtfReader {
  private readonly flow: Flow;
  private readonly outer: Group[] = [];
  private group: Group = { fallback: 1 };
  private readonly fonts = new Map<number | undefined, { name?: string; codePage?: number }>();
  private readonly ranks = new Map<number | undefined, number>();
  private codePage: number | undefined;
  private defaultFont: number | undefined;
  private paragraph: ParagraphShape = {};
  private marker: string | undefined;
  private row: { cells: CellShape[]; joins?: CellShape["joins"]; isHeader?: boolean } = { cells: [] };
  private field: Record<string, number | undefined> = {};
  private author = "";
  private isOptional = false;
  private toSkip = 0;

  constructor(private readonly writer: Writer) {
    this.flow = new Flow(writer);
  }

  /** Returns the depth. */
  open(): number {
    const depth = this.outer.push(this.group);
    this.group = { ...this.group, onClose: undefined };
    return depth;
  }

  close(): void {
    const { aside = [], onClose } = this.group;
    this.group = this.outer.pop() ?? this.group;
    this.toSkip = 0;
    onClose?.(markedText(aside));
  }

  finish(): Extracted {
    this.flow.endParagraph({ marker: this.marker });
    const written = this.writer.finish({ unread: this.outer.length > 0 ? "is cut off before its end" : undefined });
    return { ...written, title: written.text.startsWith("# ") ? written.title : "" };
  }

  bytes(all: string): void {
    const { table, font = this.defaultFont, style, isSkipped } = this.group;
    const own = all.slice(this.toSkip);
    this.toSkip = Math.max(0, this.toSkip - all.length);
    if (isSkipped) return;
    const { name, codePage = this.codePage } = this.fonts.get(font) ?? {};
    if (table === "fonts")
      this.fonts.set(font, { ...this.fonts.get(font), name: name ?? own.replace(/;.*/, "").trim() });
    else if (table === "styles") this.ranks.set(style, Number(/^\s*heading (\d)/i.exec(own)?.[1] ?? 0));
    else
      this.text(inFont(own, name) === own ? decodeCodePage(Buffer.from(own, "latin1"), codePage) : inFont(own, name));
  }

  private text(text: string): void {
    const { struck, shift, isBold, isDeleted, isHidden, isSkipped, table, aside, math } = this.group;
    if (isDeleted || isHidden || isSkipped || table) return;
    if (math) addMathText(math, text);
    else if (aside) aside.push({ text, struck, shift });
    else this.flow.add({ text, struck, shift }, isBold);
  }

  control(name: string, value: number | undefined): void {
    const { group, isOptional } = this;
    this.isOptional = name === "*";
    // A tick box is described within a field's instruction, which is otherwise no text.
    if (name === "formfield") this.formField();
    else if (/^ff(?:type|res|defres)$/.test(name)) this.field[name] = value;
    else if (SKIPPED.has(name) || (isOptional && !KEPT.has(name))) group.isSkipped = true;
    if (group.isSkipped) return;
    if (CHARACTERS.has(name)) this.text(CHARACTERS.get(name)!);
    else if (/^mo?Math$/.test(name) && !group.math) this.equation();
    else if (group.math && /^m[a-z]/.test(name)) {
      const element: Element = { name: name.slice(1), attributes: {}, children: [] };
      if (value === undefined) group.math.children.push(element);
      if (value === undefined) group.math = element;
    } else {
      this.character(name, value);
      this.destination(name, value);
      if (!group.aside && !group.table) this.structure(name, value);
      else if (name === "par") this.text("\n");
    }
  }

  private character(name: string, value: number | undefined): void {
    const { group } = this;
    const isOn = value !== 0;
    if (name === "u") {
      this.text(inFont(String.fromCharCode(value ?? 32), value && value < 0 ? this.fonts.get(group.font)?.name : ""));
      this.toSkip = group.fallback;
    } else if (name === "uc") group.fallback = value ?? 1;
    else if (name === "f") group.font = value;
    else if (name === "b") group.isBold = isOn;
    else if (name === "v") group.isHidden = isOn;
    else if (name === "deleted") group.isDeleted = isOn;
    else if (name === "strike" || name === "striked") group.struck = isOn;
    else if (name === "super" || name === "sub") group.shift = isOn ? name : undefined;
    else if (name === "nosupersub") group.shift = undefined;
    else if (name === "plain") {
      for (const key of ["struck", "shift", "isBold", "isHidden", "isDeleted", "font"] as const) group[key] = undefined;
    }
  }

  private destination(name: string, value: number | undefined): void {
    const { group, writer } = this;
    const divert = (onClose: (text: string) => void): void => {
      Object.assign(group, { aside: [], shift: undefined, onClose });
    };
    if (name === "ansicpg") this.codePage = value;
    else if (name === "deff") this.defaultFont = value;
    else if (name === "fonttbl") group.table = "fonts";
    else if (name === "stylesheet") group.table = "styles";
    else if (name === "fcharset") this.fonts.set(group.font, { codePage: CODE_PAGES[value ?? 0] });
    else if (name === "s") group.style = value;
    else if (name === "sv") group.isSkipped = true;
    else if (name === "footnote") divert((text) => this.flow.add({ text: writer.footnote(text) }));
    else if (name === "annotation") divert((text) => writer.comment(text, this.author));
    else if (name === "shptxt") divert((text) => this.flow.add({ text: `\n${text}\n` }));
    else if (name === "atnauthor") divert((text) => (this.author = text));
    else if (name === "listtext" || name === "pntext")
      divert((text) => (this.marker = /[\p{N}[]|\p{L}[.)]/u.test(text) ? collapse(text) : "-"));
  }

  private structure(name: string, value: number | undefined): void {
    const { paragraph, row, flow } = this;
    if (name === "par" || name === "cell" || name === "sect") {
      flow[name === "cell" ? "endCell" : "endParagraph"]({ ...paragraph, marker: this.marker });
      this.marker = undefined;
    } else if (name === "pard") this.paragraph = {};
    else if (name === "intbl") paragraph.inTable = true;
    else if (name === "s") paragraph.rank = this.ranks.get(value);
    else if (name === "outlinelevel" && (value ?? 0) < DEEPEST_LEVEL) paragraph.rank = bounded(value, 0, 8) + 1;
    else if (name === "ilvl") paragraph.depth = bounded(value, 0, DEEPEST_LEVEL);
    else if (name === "trowd") this.row = { cells: [] };
    else if (name === "trhdr") row.isHeader = true;
    else if (name === "clvmrg") row.joins = "above";
    else if (name === "clmrg") row.joins = "left";
    else if (name === "cellx") {
      row.cells.push({ edge: value ?? 0, joins: row.joins });
      row.joins = undefined;
    } else if (name === "row") flow.endRow(row.cells, row.isHeader === true);
  }

  /** 25 is the result of a box that was never clicked. */
  private formField(): void {
    this.field = {};
    this.group.onClose = () => {
      const { fftype, ffres = 25, ffdefres } = this.field;
      if (fftype === 1) this.flow.add({ text: tick((ffres === 25 ? ffdefres : ffres) === 1) });
    };
  }

  /** An equation has the elements that it has in a .docx file, as control words. */
  private equation(): void {
    const math: Element = { name: "oMath", attributes: {}, children: [] };
    Object.assign(this.group, { math, onClose: () => this.text(officeMath(math)) });
  }
}

function addMathText(element: Element, text: string): void {
  const t: Element = { name: "t", attributes: {}, children: [text] };
  element.attributes[":val"] = (element.attributes[":val"] ?? "") + text;
  element.children.push(element.name === "r" ? t : { name: "r", attributes: {}, children: [t] });
}
