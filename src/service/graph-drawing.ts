/** A graph in the languages of Graphviz and Mermaid. Nodes go by number, and every label is escaped. */

import type { Graph, GraphEdge, GraphNode } from "../graph/graph.ts";
import { GraphBuilder } from "../graph/graph.ts";
import type { BrokenLink } from "../graph/loose-ends.ts";
import type { NoteRef } from "../graph/notes.ts";

const DOT_NODES: Record<GraphNode["type"], string> = {
  note: "shape=box",
  tag: "shape=hexagon",
  thing: "shape=ellipse",
  missing: "shape=box, style=dashed",
};
const MERMAID_NODES: Record<GraphNode["type"], [string, string]> = {
  note: ["[", "]"],
  tag: ["{{", "}}"],
  thing: ["([", "])"],
  missing: ["[/", "/]"],
};

function numbered({ nodes }: Graph): Map<string, string> {
  return new Map(nodes.map(({ id }, at) => [id, `n${at}`]));
}

function isFaint({ type }: GraphEdge): boolean {
  return type === "similar" || type === "mention";
}

function flat(label: string): string {
  return label.replace(/[\s\p{Cc}]+/gu, " ");
}

export function toDot(graph: Graph): string {
  const names = numbered(graph);
  const quoted = (label: string): string => `"${flat(label).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")}"`;
  const nodes = graph.nodes.map(
    ({ id, type, label }) => `${names.get(id)} [label=${quoted(label)}, ${DOT_NODES[type]}]`,
  );
  const edges = graph.edges.map((edge) => {
    const traits = [
      edge.label === null ? [] : `label=${quoted(edge.label)}`,
      isFaint(edge) ? "style=dotted" : [],
    ].flat();
    return `${names.get(edge.from)} -> ${names.get(edge.to)}${traits.length > 0 ? ` [${traits.join(", ")}]` : ""}`;
  });
  return ["digraph notes {", ...["rankdir=LR", ...nodes, ...edges].map((line) => `  ${line};`), "}"].join("\n");
}

export function toMermaid(graph: Graph): string {
  const names = numbered(graph);
  const quoted = (label: string): string =>
    `"${flat(label).replace(/["#&<>`|%$\\]/g, (mark) => `#${mark.charCodeAt(0)};`)}"`;
  const nodes = graph.nodes.map(({ id, type, label }) => names.get(id) + MERMAID_NODES[type].join(quoted(label)));
  const edges = graph.edges.map((edge) => {
    const label = edge.label === null ? "" : `|${quoted(edge.label)}|`;
    return `${names.get(edge.from)} ${isFaint(edge) ? "-.->" : "-->"}${label} ${names.get(edge.to)}`;
  });
  return ["flowchart LR", ...[...nodes, ...edges].map((line) => `  ${line}`)].join("\n");
}

export { graphAround } from "../graph/graph.ts";

export function looseGraph(notes: NoteRef[], broken: BrokenLink[]): Graph {
  const graph = new GraphBuilder();
  for (const note of notes) graph.note(note);
  for (const link of broken) graph.link(graph.note(link), graph.missing(link.target), link);
  return graph.build();
}
