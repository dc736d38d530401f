/** The shortest way from one note to another. */
import { citationName } from "../document/citations.ts";
import type { Workspace } from "../store/workspace.ts";
import { type Graph, type GraphEdge, graphOfView } from "./graph.ts";
import { type NoteRef, refOf } from "./notes.ts";
import { type GraphOptions, noteCalled, openView } from "./view.ts";

/** `nodes` are in order, and `edges[n]` joins nodes n and n + 1, in either direction. Both are empty when not found. */
export type NotePath = Graph & { from: NoteRef; to: NoteRef; found: boolean };

type Route = { ids: string[]; edges: GraphEdge[] };

function otherEnd(edge: GraphEdge, id: string): string {
  return edge.from === id ? edge.to : edge.from;
}

function shortest(edges: GraphEdge[], start: string, goal: string): Route | null {
  const ends = edges.flatMap((edge) => [edge.from, edge.to].map((id) => ({ id, edge })));
  const around = Map.groupBy(ends, ({ id }) => id);
  // Searched from the goal, so that the way back reads forwards. A map's iterator sees what is added: it is the queue.
  const onward = new Map<string, GraphEdge | null>([[goal, null]]);
  for (const id of onward.keys()) {
    if (id === start) break;
    for (const { edge } of around.get(id) ?? []) {
      if (!onward.has(otherEnd(edge, id))) onward.set(otherEnd(edge, id), edge);
    }
  }
  if (!onward.has(start)) return null;
  const route: Route = { ids: [start], edges: [] };
  for (let edge = onward.get(start); edge; edge = onward.get(route.ids.at(-1)!)) {
    route.ids.push(otherEnd(edge, route.ids.at(-1)!));
    route.edges.push(edge);
  }
  return route;
}

/** By links, in either direction. Tags and facts serve only when links do not: a common tag joins everything. */
export async function findPath(
  workspace: Workspace,
  first: string,
  second: string,
  options: GraphOptions = {},
): Promise<NotePath> {
  const view = await openView(workspace, options);
  const [from, to] = [refOf(await noteCalled(view, first)), refOf(await noteCalled(view, second))];
  const { nodes, edges } = await graphOfView(workspace, view);
  const links = edges.filter(({ type }) => !["tag", "fact", "mention"].includes(type));
  const route =
    shortest(links, citationName(from), citationName(to)) ?? shortest(edges, citationName(from), citationName(to));
  const byId = new Map(nodes.map((node) => [node.id, node]));
  return {
    from,
    to,
    found: route !== null,
    nodes: route?.ids.map((id) => byId.get(id)!) ?? [],
    edges: route?.edges ?? [],
  };
}
