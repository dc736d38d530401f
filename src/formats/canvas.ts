/** An Obsidian canvas: its cards from the top, under the names of their groups, and the arrows between them. */
import { linksOf, parseNote } from "../document/note.ts";
import { decodeText } from "./decode.ts";
import type { Extracted, ExtractOptions } from "./extracted.ts";
import { collapse } from "./model/marks.ts";
import { Writer } from "./model/writer.ts";

type Box = { x: number; y: number; width: number; height: number };
type Card = Box & { id: string; type: string; text?: string; file?: string; url?: string; label?: string };
type Edge = { fromNode: string; toNode: string; fromEnd?: string; toEnd?: string; label?: string };
type Canvas = { nodes?: Card[]; edges?: Edge[] };

export async function parse(bytes: Uint8Array, { limits }: ExtractOptions): Promise<Extracted> {
  const { nodes = [], edges = [] }: Canvas = JSON.parse((await decodeText(bytes)).trim() || "{}");
  const groups = nodes.filter(({ type, label }) => type === "group" && label);
  groups.sort((a, b) => a.width * a.height - b.width * b.height);
  const cards = nodes.filter(({ type }) => type !== "group").sort((a, b) => a.y - b.y || a.x - b.x);
  const byGroup = Map.groupBy(cards, (card) => groups.find((group) => contains(group, card)));
  const writer = new Writer(limits);
  for (const group of [undefined, ...groups.toSorted((a, b) => a.y - b.y || a.x - b.x)]) {
    writer.closeHeadings();
    if (group) writer.entry(group.label!);
    for (const card of byGroup.get(group) ?? []) writer.markdown(wordsOf(card));
  }
  writer.closeHeadings();
  const names = new Map(
    nodes.map((card) => [card.id, collapse(wordsOf(card).replace(/^#+ |\n[\s\S]*/g, "")).slice(0, 100)]),
  );
  for (const edge of edges) writer.item(0, "-", edgeText(edge, names));
  const written = writer.finish({ title: "" });
  const { tags } = parseNote(written.text);
  return {
    ...written,
    tags,
    links: linksOf(written.blocks),
    private: cards.some(({ text }) => text && parseNote(text).private),
  };
}

/** An arrow reads from its tail to its head, whichever way it was drawn. */
function edgeText({ fromNode, toNode, fromEnd, toEnd, label }: Edge, names: Map<string, string>): string {
  const [pointsBack, pointsOn] = [fromEnd === "arrow", toEnd !== "none"];
  const parts = [names.get(fromNode), label, names.get(toNode)].filter(Boolean);
  if (pointsBack === pointsOn) return parts.join(pointsOn ? " ↔ " : " — ");
  return (pointsBack ? parts.reverse() : parts).join(" → ");
}

function wordsOf({ text, file, url, label }: Card): string {
  return text ?? (file ? `[[${file}]]` : (url ?? label ?? ""));
}

function contains(outer: Box, { x, y, width, height }: Box): boolean {
  const [across, down] = [x + width / 2 - outer.x, y + height / 2 - outer.y];
  return across >= 0 && across <= outer.width && down >= 0 && down <= outer.height;
}
