/** The whole graph as nodes and typed edges. It is worked out from the index each time, so it is never behind it. */

import type { Link } from "../document/blocks.ts";
import { citationName } from "../document/citations.ts";
import { nameKey } from "../language/fold.ts";
import type { Fact } from "../store/facts.ts";
import { factsOfNote, storedFacts } from "../store/facts.ts";
import { tagKey } from "../store/keys.ts";
import type { Workspace } from "../store/workspace.ts";
import type { Resolved } from "./links.ts";
import type { Neighbourhood } from "./neighbourhood.ts";
import { type Note, type NoteRef, type View, withFacts } from "./notes.ts";
import { linkResolver } from "./resolve.ts";
import { type GraphOptions, openView } from "./view.ts";

/** A note's `id` is `collection/path`. A `thing` is an end of an extracted fact; `missing` is a link's lost target. */
export type GraphNode = { id: string; type: "note" | "tag" | "thing" | "missing"; label: string };
/** `label` is the field's name or the fact's relation. `mention` joins a note to the ends of its facts. */
export type GraphEdge = {
  from: string;
  to: string;
  type: Link["kind"] | "field" | "tag" | "fact" | "mention" | "similar";
  label: string | null;
};
export type Graph = { nodes: GraphNode[]; edges: GraphEdge[] };

/** Collects nodes and edges, each once. The ids of all but notes start with a slash, as no collection's name can. */
export class GraphBuilder {
  private readonly nodes = new Map<string, GraphNode>();
  private readonly edges = new Map<string, GraphEdge>();

  private node(id: string, type: GraphNode["type"], label: string): string {
    if (!this.nodes.has(id)) this.nodes.set(id, { id, type, label });
    return id;
  }

  note(note: NoteRef): string {
    return this.node(citationName(note), "note", note.title);
  }

  missing(target: string): string {
    return this.node(`/missing/${target}`, "missing", target);
  }

  edge(from: string, to: string, type: GraphEdge["type"], label: string | null = null): void {
    if (from !== to) this.edges.set(JSON.stringify([from, to, type, label]), { from, to, type, label });
  }

  link(from: string, to: string, { kind, field }: Pick<Link, "kind" | "field">): void {
    this.edge(from, to, field === null ? kind : "field", field);
  }

  tag(note: string, tag: string): void {
    this.edge(note, this.node(`/tag/${tagKey(tag)}`, "tag", `#${tag}`), "tag");
  }

  fact(note: string, { subject, relation, object }: Fact): void {
    const [from, to] = [subject, object].map((name) => this.node(`/thing/${nameKey(name)}`, "thing", name));
    this.edge(from!, to!, "fact", relation);
    for (const end of [from!, to!]) this.edge(note, end, "mention");
  }

  build(): Graph {
    return { nodes: [...this.nodes.values()], edges: [...this.edges.values()] };
  }
}

export async function allLinks({ store, scope, collections }: View): Promise<{ notes: Note[]; links: Resolved[] }> {
  const notes = await withFacts(store, await store.documents(scope));
  const resolve = linkResolver(notes, collections);
  return { notes, links: notes.flatMap((from) => from.links.map((link) => ({ from, link, to: resolve(link, from) }))) };
}

export async function graphOfView(workspace: Workspace, view: View): Promise<Graph> {
  const { notes, links } = await allLinks(view);
  const graph = new GraphBuilder();
  const withStoredFacts = new Set((await storedFacts(workspace.data)).map(citationName));
  for (const note of notes) {
    const id = graph.note(note);
    for (const tag of note.tags) graph.tag(id, tag);
    const extracted = withStoredFacts.has(id) ? await factsOfNote(workspace, note) : [];
    for (const fact of extracted.flatMap(({ facts }) => facts)) graph.fact(id, fact);
  }
  for (const { from, link, to } of links) if (to) graph.link(citationName(from), citationName(to), link);
  return graph.build();
}

export async function wholeGraph(workspace: Workspace, options: GraphOptions = {}): Promise<Graph> {
  return graphOfView(workspace, await openView(workspace, options));
}

export function graphAround({ note, links, backlinks, unresolved, tags, similar, facts }: Neighbourhood): Graph {
  const graph = new GraphBuilder();
  const centre = graph.note(note);
  for (const link of links) graph.link(centre, graph.note(link), link);
  for (const link of backlinks) graph.link(graph.note(link), centre, link);
  for (const target of unresolved) graph.edge(centre, graph.missing(target), "wikilink");
  for (const tag of tags) graph.tag(centre, tag);
  for (const other of similar) graph.edge(centre, graph.note(other), "similar");
  for (const fact of facts) graph.fact(centre, fact);
  return graph.build();
}
