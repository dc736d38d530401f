/** Notes that nothing joins to another, and links that lead nowhere. */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Link } from "../document/blocks.ts";
import { lineFinder } from "../document/ranges.ts";
import { defaultRule } from "../indexing/walk/rules.ts";
import { findCollections } from "../store/collections.ts";
import type { Workspace } from "../store/workspace.ts";
import { allLinks } from "./graph.ts";
import { resolverFor } from "./links.ts";
import { type NoteRef, refOf } from "./notes.ts";
import { linkResolver } from "./resolve.ts";
import { type GraphOptions, openView } from "./view.ts";

/** The note that contains the link, and the link. */
export type BrokenLink = NoteRef & Pick<Link, "target" | "kind" | "field"> & { line: number };

/** Notes with no link to or from another note. */
export async function orphans(workspace: Workspace, options: GraphOptions = {}): Promise<{ orphans: NoteRef[] }> {
  const { notes, links } = await allLinks(await openView(workspace, options));
  const joined = new Set(links.flatMap(({ from, to }) => (to && to !== from ? [from, to] : [])));
  return { orphans: notes.filter((note) => !joined.has(note) && !note.item).map(refOf) };
}

function entriesUnder(root: string, folder = ""): string[] {
  try {
    return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
      const path = folder + entry.name;
      if (!entry.isDirectory()) return path;
      return defaultRule(`${path}/`, entry.name) ? [] : [path, ...entriesUnder(root, `${path}/`)];
    });
  } catch {
    // The walk that has just caught up with this folder has warned of it.
    return [];
  }
}

/** A link to a file that is there but not indexed, such as an image or a template, is not broken. */
export async function brokenLinks(workspace: Workspace, options: GraphOptions = {}): Promise<{ broken: BrokenLink[] }> {
  const view = await openView(workspace, options);
  const unresolved = (await allLinks(view)).links.filter(({ to }) => !to);
  // Filters choose whose links are listed, not where they may lead.
  const collections = await findCollections(workspace.data);
  const indexed = await resolverFor(
    { ...view, collections, scope: { hidePrivate: view.scope.hidePrivate } },
    unresolved.map(({ link }) => link.target),
  );
  const files = collections.flatMap(({ name, kind, root }) =>
    kind === "folder" && unresolved.length > 0 ? entriesUnder(root!).map((path) => ({ collection: name, path })) : [],
  );
  const onDisk = linkResolver(files, collections);
  const lost = unresolved.filter(({ from, link }) => {
    const place = { ...link, target: link.target.replace(/\/$/, "") };
    return !indexed(link, from) && !onDisk(place, from);
  });
  const byNote = Map.groupBy(lost, ({ from }) => from);
  const texts = await view.store.texts(Array.from(byNote.keys(), ({ id }) => id));
  const broken = [...byNote].flatMap(([note, links]) => {
    const lineOf = lineFinder(texts.get(note.id) ?? "");
    return links.map(({ link: { offset, ...link } }) => ({ ...refOf(note), ...link, line: lineOf(offset) }));
  });
  return { broken };
}
