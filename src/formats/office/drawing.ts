/** What Word, PowerPoint and Excel draw alike: text in shapes, tables, charts and diagrams. */
import type { Cell } from "../model/grid.ts";
import { markedText, type Span } from "../model/marks.ts";
import { officeMath } from "../model/math.ts";
import type { Writer } from "../model/writer.ts";
import type { Archive } from "../support/archive.ts";
import { child, type Element, elementsOf, findAll, textOf } from "../support/tree.ts";
import { showNumber } from "./number-format.ts";
import { contentOf, isOn, type Relations } from "./package.ts";

export function drawingText(paragraph: Element): string {
  return markedText(spansOf(paragraph));
}

function spansOf(element: Element): Span[] {
  if (element.name === "br") return [{ text: "\n" }];
  if (element.name === "oMath") return [{ text: officeMath(element) }];
  const text = child(element, "t");
  if (!text) return contentOf(element).flatMap(spansOf);
  const { strike = "noStrike", baseline = "0" } = child(element, "rPr")?.attributes ?? {};
  const rise = Number.parseInt(baseline, 10);
  return [
    { text: textOf(text), struck: strike !== "noStrike", shift: rise > 0 ? "super" : rise < 0 ? "sub" : undefined },
  ];
}

export function paragraphsOf(element: Element | undefined): string {
  return findAll(element, "p").map(drawingText).join("\n");
}

export function tableCells(table: Element): Cell[][] {
  return elementsOf(table, "tr").map((row) =>
    elementsOf(row, "tc")
      .filter(({ attributes }) => !isOn(attributes.hMerge) && !isOn(attributes.vMerge))
      .map((cell) => ({
        text: paragraphsOf(cell),
        columns: cell.attributes.gridSpan,
        rows: cell.attributes.rowSpan,
        emphasis: findAll(cell, "r").every((run) => isOn(child(run, "rPr")?.attributes.b)) ? "bold" : undefined,
      })),
  );
}

/** The charts and diagrams that a part refers to. */
export async function writeFigures(archive: Archive, relations: Relations, writer: Writer): Promise<void> {
  for (const chart of relations.byType("chart")) writeChart(await archive.xml(chart), writer);
  for (const diagram of relations.byType("diagramData")) writer.paragraph(paragraphsOf(await archive.xml(diagram)));
}

const MOST_POINTS = 10_000;

/** A point that has no value is not stored, so each goes by its index. */
function pointsOf(series: Element | undefined, ...names: string[]): string[] {
  const data = elementsOf(series).find(({ name }) => names.includes(name));
  const code = textOf(findAll(data, "formatCode")[0]);
  const values: string[] = [];
  for (const [at, point] of findAll(findAll(data, "lvl")[0] ?? data, "pt").entries()) {
    const [index, value] = [Number(point.attributes.idx ?? at), textOf(child(point, "v"))];
    if (index < MOST_POINTS) values[index] = code ? showNumber(value, code) : value;
  }
  return Array.from(values, (value) => value ?? "");
}

function writeChart(chart: Element | undefined, writer: Writer): void {
  const all = findAll(chart, "ser");
  const nameOf = (series: Element): string => findAll(child(series, "tx"), "v").map(textOf).join(" ");
  writer.paragraph(findAll(chart, "title").map(paragraphsOf).join("\n"));
  writer.table([
    ["", ...pointsOf(all[0], "cat", "xVal")].map((text) => ({ text, emphasis: "header" })),
    ...all.map((series) => [nameOf(series), ...pointsOf(series, "val", "yVal")].map((text) => ({ text }))),
  ]);
}
