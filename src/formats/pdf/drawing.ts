/** What a PDF page draws besides its words: pictures, thin lines, and the glyphs behind its text. */
import type { OPS } from "pdfjs-dist";

import { extent } from "./fragments.ts";

type Operators = typeof OPS;
type Matrix = [number, number, number, number, number, number];

/** Left, bottom, right and top, in the page's own space. */
export type Box = [number, number, number, number];
export type Glyph = { unicode: string; width: number };

export type Drawing = {
  /** In square points. */
  pictureArea: number;
  paths: number;
  rules: Box[];
  /** In the order of drawing, by font. */
  glyphs: { font: string; run: (Glyph | number | null)[] }[];
};

const THICKEST_RULE = 2.5;
/** How many numbers follow each step of a path: a move, a line, two kinds of curve, and its closing. */
const PATH_OPERANDS = [2, 2, 6, 4, 0];

function multiply([a, b, c, d, e, f]: Matrix, m: Matrix): Matrix {
  return [
    ...[a * m[0] + c * m[1], b * m[0] + d * m[1], a * m[2] + c * m[3], b * m[2] + d * m[3]],
    ...[a * m[4] + c * m[5] + e, b * m[4] + d * m[5] + f],
  ] as Matrix;
}

/**
 * The document is opened with no room for pictures, since decoding them takes far longer than all else. What is left
 * of one is a placement in which nothing is painted.
 */
export function drawingOf(
  { fnArray, argsArray }: { fnArray: number[]; argsArray: unknown[] },
  OPS: Operators,
): Drawing {
  const drawing: Drawing = { pictureArea: 0, paths: 0, rules: [], glyphs: [] };
  const saved: Matrix[] = [];
  let matrix: Matrix = [1, 0, 0, 1, 0, 0];
  let [placed, font] = [0, ""];
  for (const [at, operator] of fnArray.entries()) {
    const args = argsArray[at];
    if (operator === OPS.save || operator === OPS.paintFormXObjectBegin) saved.push(matrix);
    if (operator === OPS.paintFormXObjectBegin)
      matrix = multiply(matrix, (args as [Matrix | null])[0] ?? [1, 0, 0, 1, 0, 0]);
    else if (operator === OPS.restore || operator === OPS.paintFormXObjectEnd) {
      matrix = saved.pop() ?? matrix;
      drawing.pictureArea += placed;
      placed = 0;
    } else if (operator === OPS.transform) {
      matrix = multiply(matrix, args as Matrix);
      placed = Math.abs(matrix[0] * matrix[3] - matrix[1] * matrix[2]);
    } else if (operator === OPS.setFont) font = (args as [string])[0];
    else if (operator === OPS.showText) {
      drawing.glyphs.push({ font, run: (args as [Glyph[]])[0] });
      placed = 0;
    } else if (operator === OPS.constructPath) {
      const [paint, [path]] = args as [number, [ArrayLike<number> | null]];
      if (paint === OPS.endPath || !path) continue;
      addRules(drawing.rules, path, matrix, paint === OPS.fill || paint === OPS.eoFill);
      drawing.paths++;
      placed = 0;
    }
  }
  drawing.pictureArea += placed;
  return drawing;
}

/** The level and upright lines of a path. Of one that is only filled, those are its thin shapes. */
function addRules(rules: Box[], path: ArrayLike<number>, [a, b, c, d, e, f]: Matrix, isFill: boolean): void {
  const shapes: [number, number][][] = [];
  for (let at = 0; at < path.length; at += 1 + (PATH_OPERANDS[path[at]!] ?? 0)) {
    const end = at + (PATH_OPERANDS[path[at]!] ?? 0);
    const [x, y] = [path[end - 1]!, path[end]!];
    if (path[at] === 0 || shapes.length === 0) shapes.push([]);
    const points = shapes.at(-1)!;
    if (end > at) points.push([a * x + c * y + e, b * x + d * y + f]);
    else if (points[0]) points.push(points[0]);
  }
  for (const points of isFill ? shapes : shapes.flatMap((all) => all.slice(1).map((point, at) => [all[at]!, point]))) {
    const [[left, right], [bottom, top]] = [extent(points, ([x]) => x), extent(points, ([, y]) => y)];
    if (points.length > 1 && Math.min(right - left, top - bottom) < THICKEST_RULE)
      rules.push([left, bottom, right, top]);
  }
}

export function glyphsOf({ glyphs }: Drawing, font?: string): Glyph[] {
  return glyphs.flatMap((each) =>
    font === undefined || each.font === font
      ? each.run.filter((glyph) => glyph !== null && typeof glyph === "object")
      : [],
  );
}
