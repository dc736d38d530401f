/** PowerPoint: each slide is a page, with its title, shapes, tables, charts, diagrams, notes and comments. */
import type { Extracted, ExtractOptions } from "../extracted.ts";
import { inFont, markedText } from "../model/marks.ts";
import { bounded, Counter, DEEPEST_LEVEL, integerOr, type Level, type NumberStyle } from "../model/numbering.ts";
import { Writer } from "../model/writer.ts";
import { Archive } from "../support/archive.ts";
import { child, type Element, findAll, textOf } from "../support/tree.ts";
import { drawingText, paragraphsOf, tableCells, writeFigures } from "./drawing.ts";
import { asidesOf, contentOf, mainPart, relationsOf } from "./package.ts";

const FURNITURE = new Set(["sldNum", "dt", "ftr", "hdr", "sldImg"]);
const NUMBER_STYLES: Record<string, NumberStyle> = { alphaLc: "a", alphaUc: "A", romanLc: "i", romanUc: "I" };

export async function parse(bytes: Uint8Array, { limits }: ExtractOptions): Promise<Extracted> {
  const archive = new Archive(bytes, limits);
  const { tree, relations } = await mainPart(archive, "ppt/presentation.xml");
  if (!child(tree, "presentation")) throw new Error("it has no slides");
  const authors = new Map<string | undefined, string | undefined>();
  for (const part of [...relations.byType("commentAuthors"), ...relations.byType("authors")]) {
    for (const { attributes } of findAll(await archive.xml(part), ({ name }) => /^(?:cmA|a)uthor$/.test(name)))
      authors.set(attributes.id, attributes.name);
  }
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
    await writeFigures(archive, related, writer);
    const notes = shapesOf(await archive.xml(related.byType("notesSlide")[0]))
      .map(paragraphsOf)
      .join("\n");
    if (notes.trim()) writer.paragraph(`Notes: ${notes}`);
    for (const comments of related.byType("comments")) {
      for (const each of findAll(await archive.xml(comments), "cm").flatMap((cm) => [cm, ...findAll(cm, "reply")]))
        writer.comment(
          textOf(child(each, "text")) + paragraphsOf(child(each, "txBody")),
          authors.get(each.attributes.authorId),
        );
    }
    writer.flushNotes();
  }
  return writer.finish({ title: title ?? "", asides: await asidesOf(archive, relations) });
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

function writeShape(shape: Element, writer: Writer): void {
  if (shape.name === "tbl") {
    writer.table(tableCells(shape));
    return;
  }
  const counter = new Counter();
  const levels: Level[] = [];
  const lines = findAll(shape, "p").map((paragraph) => {
    const [text, properties] = [drawingText(paragraph), child(paragraph, "pPr")];
    if (text.trim() === "") return "";
    const depth = bounded(properties?.attributes.lvl, 0, DEEPEST_LEVEL);
    const [before, level] = [levels[depth], levelOf(child(properties, "buAutoNum"), depth)];
    levels[depth] = level;
    // A list begins anew wherever its kind or its start changes.
    const marker = counter.next(levels, depth, Bun.deepEquals(before, level) ? undefined : level.start);
    if (level.template) return `${marker} ${text}`;
    const bullet = child(properties, "buChar")?.attributes.char ?? "";
    const box = markedText([{ text: inFont(bullet, child(properties, "buFont")?.attributes.typeface) }]);
    return box.startsWith("[") ? box + text : text;
  });
  writer.paragraph(lines.join("\n"));
}

/** Schemes have names such as `alphaLcParenBoth`. */
function levelOf(numbering: Element | undefined, depth: number): Level {
  if (!numbering) return { start: 1, style: "" };
  const { type = "", startAt } = numbering.attributes;
  const frame = type.endsWith("Both") ? "(%)" : type.endsWith("ParenR") ? "%)" : "%.";
  const style = NUMBER_STYLES[type.slice(0, 7)] ?? "1";
  return { start: integerOr(startAt, 1), style, template: frame.replace("%", `%${depth + 1}`) };
}
