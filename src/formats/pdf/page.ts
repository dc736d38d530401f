/** One page of a PDF as it shows: its text, the values in its form, and its annotations. */
import { AnnotationMode, OPS, type PDFDocumentProxy } from "pdfjs-dist";
import { collapse, tick } from "../model/marks.ts";
import { type Box, drawingOf } from "./drawing.ts";
import { dropOverprints, joinScraps, type Scrap } from "./fragments.ts";
import type { Page } from "./furniture.ts";
import { cutAt, fixLigatures, type Stretch, strikesAmong } from "./glyphs.ts";

import { takeRuledTables } from "./ruled.ts";

export type Pdf = PDFDocumentProxy;
export type Comment = { text: string; author: string; subject: string };
export type ReadPage = Page & { comments: Comment[]; isPicture: boolean };

/** What we use of the annotations that PDF.js gives. */
type Annotation = {
  subtype: string;
  rect: Box;
  annotationFlags: number;
  quadPoints?: ArrayLike<number> | null;
  contentsObj?: { str: string };
  titleObj?: { str: string };
  fieldValue?: string | string[] | null;
  options?: { exportValue: string; displayValue: string }[];
  checkBox?: boolean;
  radioButton?: boolean;
  pushButton?: boolean;
  password?: boolean;
  exportValue?: string;
  buttonValue?: string;
};

const HIDDEN = 0x22;
/** The bullets and boxes of symbol fonts, which have no characters of their own. */
const SYMBOL = /[\uf000-\uf0ff]/g;
const SYMBOLS: Record<string, string> = {
  "\uf0b7": "•",
  "\uf0a7": "▪",
  "\uf0a8": "☐",
  "\uf06f": "☐",
  "\uf0fe": "☑",
  "\uf0fd": "☒",
  "\uf0fc": "✓",
};
const LIGATURES = /[\u2126\ufb00-\ufdff\ufe70-\ufefc]+/g;
/** A scan may have a stamp, a page number or a caption in real text. */
const STAMP = 40;
const LONG_STAMP = 250;
/** Letters that were turned into outlines. */
const MANY_PATHS = 100;

export async function readPage(pdf: Pdf, number: number): Promise<ReadPage> {
  const page = await pdf.getPage(number);
  const [left, bottom, right, top] = page.view as Box;
  // Each piece is measured as if the page were turned so that it reads from left to right.
  const turned = (x: number, y: number, turns: number): [number, number] => [
    [x - left, y - bottom, right - x, top - y][turns]!,
    [top - y, x - left, y - bottom, right - x][turns]!,
  ];
  const directions: Scrap[][] = [[], [], [], []];
  const all: Scrap[] = [];
  for (const item of (await page.getTextContent({ disableNormalization: true })).items) {
    if (!("str" in item) || item.str === "") continue;
    const [a, b, c, d, x, y] = item.transform as [number, number, number, number, number, number];
    const turns = (Math.round(Math.atan2(b, a) / (Math.PI / 2)) + 4) % 4;
    const [along, down] = turned(x, y, turns);
    const size = Math.hypot(c, d) || 1;
    all.push({
      text: item.str,
      left: along,
      right: along + item.width,
      y: down,
      size,
      font: item.fontName,
      turn: all.length,
    });
    directions[turns]?.push(all.at(-1)!);
  }
  const drawing = drawingOf(await page.getOperatorList({ annotationMode: AnnotationMode.DISABLE }), OPS);
  const annotations = ((await page.getAnnotations()) as Annotation[]).filter(
    (each) => !(each.annotationFlags & HIDDEN),
  );
  page.cleanup();
  fixLigatures(all, drawing);
  for (const scrap of all)
    scrap.text = scrap.text
      .replace(LIGATURES, (letters) => letters.normalize("NFKC"))
      .replace(SYMBOL, (symbol) => SYMBOLS[symbol] ?? symbol);

  const amounts = directions.map((scraps) => scraps.reduce((sum, { text }) => sum + text.trim().length, 0));
  const main = amounts.indexOf(Math.max(...amounts));
  const stretchOf = ([x1, y1, x2, y2]: Box): Stretch => {
    const [[a, b], [c, d]] = [turned(x1, y1, main), turned(x2, y2, main)];
    return { left: Math.min(a, c), right: Math.max(a, c), top: Math.min(b, d), bottom: Math.max(b, d) };
  };
  const printed = dropOverprints(directions[main]!);
  const rules = drawing.rules.map(stretchOf);
  const struck = [
    ...strikesAmong(rules, printed),
    ...annotations
      .filter(({ subtype }) => subtype === "StrikeOut")
      .flatMap(boxesOf)
      .map(stretchOf),
  ];
  const scraps = printed
    .flatMap((scrap) => cutAt(scrap, struck, drawing))
    .map((each) => ({ ...each, struck: each.isInside }));
  const values = annotations.flatMap((each, at) => filledIn(each, stretchOf(each.rect), printed, all.length + at));
  const comments = annotations.flatMap((each): Comment[] => {
    if (/^(?:Widget|Link|Popup)$/.test(each.subtype) || !each.contentsObj?.str) return [];
    const marked = each.quadPoints
      ? printed.flatMap((scrap) => cutAt(scrap, boxesOf(each).map(stretchOf), drawing))
      : [];
    const subject = collapse(marked.flatMap(({ text, isInside }) => (isInside ? text : [])).join(" ")).slice(0, 200);
    return [
      {
        text: each.contentsObj.str.replaceAll("\r", "\n"),
        author: each.titleObj?.str ?? "",
        subject: subject && `"${subject}"`,
      },
    ];
  });
  const { tables, rest } = takeRuledTables([...scraps, ...values], rules);
  const [width, height] = main % 2 === 0 ? [right - left, top - bottom] : [top - bottom, right - left];
  const characters = amounts.reduce((sum, amount) => sum + amount);
  const covered = drawing.pictureArea / (width * height);
  return {
    fragments: joinScraps(rest),
    tables,
    sideways: directions.flatMap((each, turns) => (turns === main ? [] : joinScraps(dropOverprints(each)))),
    width,
    height,
    comments,
    isPicture:
      (characters < LONG_STAMP && covered > 0.6) ||
      (characters < STAMP && covered > 0.2) ||
      (characters === 0 && (covered > 0.01 || drawing.paths > MANY_PATHS)),
  };
}

/** The lines of text that an annotation marks. */
function boxesOf({ quadPoints, rect }: Annotation): Box[] {
  if (!quadPoints) return [rect];
  return Array.from(
    { length: quadPoints.length / 8 },
    (_, at) => [0, 1, 6, 7].map((offset) => quadPoints[8 * at + offset]) as Box,
  );
}

/** A field's value, set on the line of the label beside it. */
function filledIn(field: Annotation, { left, right, top, bottom }: Stretch, printed: Scrap[], turn: number): Scrap[] {
  if (field.subtype !== "Widget" || field.pushButton || field.password) return [];
  const values = [field.fieldValue ?? []].flat();
  const shown = values.map((value) => field.options?.find((each) => each.exportValue === value)?.displayValue ?? value);
  const isOn = values[0] !== undefined && values[0] !== "Off" && values[0] === (field.exportValue ?? field.buttonValue);
  const text = field.checkBox || field.radioButton ? tick(isOn) : collapse(shown.join(", "));
  const distance = (scrap: Scrap): number => Math.max(scrap.left - right, left - scrap.right);
  const [label] = printed
    .filter(({ text, y, size }) => text.trim() && y - 0.3 * size > top && y - 0.3 * size < bottom)
    .sort((a, b) => distance(a) - distance(b));
  const { size = 10, y = Math.min(bottom, top + size) } = label ?? {};
  // Some programs print a field's value on the page as well.
  const isPrinted = label !== undefined && distance(label) < 0 && label.text.trim() === text;
  return text && !isPrinted
    ? [{ text, left, right: Math.min(right, left + (size * text.length) / 2), y, size, turn }]
    : [];
}
