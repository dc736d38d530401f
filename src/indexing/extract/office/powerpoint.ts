/** PowerPoint: each slide is a page, with its title, shapes, tables, charts, diagrams and the speaker's notes. */
import type { Extracted, ExtractOptions } from "../extracted.ts";
import { Archive } from "../support/archive.ts";
import { child, type Element, elementsOf, findAll, textOf } from "../support/tree.ts";
import { Writer } from "../support/writer.ts";
import { contentOf, drawingText, mainPart, relationsOf } from "./package.ts";

const FURNITURE = new Set(["sldNum", "dt", "ftr", "hdr", "sldImg"]);

export async function read(bytes: Uint8Array, { limits }: ExtractOptions): Promise<Extracted> {
  const archive = new Archive(bytes, limits);
  const { tree, relations } = await mainPart(archive, "ppt/presentation.xml");
  if (!child(tree, "presentation")) throw new Error("it has no slides");
  const writer = new Writer(limits);
  let title: string | undefined;
  for (const { attributes } of findAll(child(tree, "presentation", "sldIdLst"), "sldId")) {
    const part = relations.byId(attributes[":id"]) ?? "";
    const shapes = shapesOf(await archive.xml(part));
    const heading = shapes.filter(isTitle).map(paragraphsOf).join(" ");
    title ??= heading;
    writer.page();
    writer.closeHeadings();
    writer.heading(1, heading);
    for (const shape of shapes) if (!isTitle(shape)) writeShape(shape, writer);
    const related = await relationsOf(archive, part);
    for (const chart of related.byType("chart")) writeChart(await archive.xml(chart), writer);
    for (const diagram of related.byType("diagramData")) writer.paragraph(paragraphsOf(await archive.xml(diagram)));
    const notes = shapesOf(await archive.xml(related.byType("notesSlide")[0]))
      .map(paragraphsOf)
      .join("\n");
    if (notes.trim()) writer.paragraph(`Notes: ${notes}`);
  }
  return writer.finish({ title: title ?? "" });
}

function shapesOf(parent: Element | undefined): Element[] {
  return (parent ? contentOf(parent) : []).flatMap((element) => {
    if (element.name === "tbl") return [element];
    if (element.name !== "sp") return shapesOf(element);
    return FURNITURE.has(roleOf(element)) ? [] : [element];
  });
}

function roleOf(shape: Element): string {
  return child(shape, "nvSpPr", "nvPr", "ph")?.attributes.type ?? "";
}

function isTitle(shape: Element): boolean {
  return roleOf(shape) === "title" || roleOf(shape) === "ctrTitle";
}

function paragraphsOf(element: Element | undefined): string {
  return findAll(element, "p").map(drawingText).join("\n");
}

function writeShape(shape: Element, writer: Writer): void {
  if (shape.name === "tbl") writer.table(elementsOf(shape, "tr").map((row) => elementsOf(row, "tc").map(paragraphsOf)));
  else writer.paragraph(paragraphsOf(shape));
}

function writeChart(chart: Element | undefined, writer: Writer): void {
  const values = (series: Element | undefined, name: string): string[] => findAll(child(series, name), "v").map(textOf);
  const all = findAll(chart, "ser");
  writer.paragraph(findAll(chart, "title").map(paragraphsOf).join("\n"));
  writer.table([
    ["", ...values(all[0], "cat")],
    ...all.map((series) => [values(series, "tx").join(" "), ...values(series, "val")]),
  ]);
}
