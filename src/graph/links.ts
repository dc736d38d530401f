/** The links out of and into one note, found through the index's names without reading the other notes. */
import type { Link } from "../document/blocks.ts";
import { looseKey, otherNames } from "./names.ts";
import { type Note, notesAmong, type View, withFacts } from "./notes.ts";
import { linkKeys } from "./paths.ts";
import { linkResolver, type Resolver } from "./resolve.ts";

export type Resolved = { from: Note; link: Link; to: Note | null };

/** A name without a letter or digit, such as an emoji, has no key in the index, and takes a look at every note. */
async function lookUp(view: View, by: "documentsByName" | "documentsLinkingTo", names: string[]): Promise<Note[]> {
  const { store, scope } = view;
  const keys = names.flatMap((name) => [...linkKeys(name), looseKey(name)]);
  if (keys.includes("")) return withFacts(store, await store.documents(scope));
  return notesAmong(view, await store[by](keys, scope));
}

export async function resolverFor(view: View, targets: string[]): Promise<Resolver<Note>> {
  return linkResolver(await lookUp(view, "documentsByName", targets), view.collections);
}

export async function linksFrom(view: View, from: Note): Promise<Resolved[]> {
  const resolve = await resolverFor(
    view,
    from.links.map(({ target }) => target),
  );
  return from.links.map((link) => ({ from, link, to: resolve(link, from) })).filter(({ to }) => to?.id !== from.id);
}

export async function linksTo(view: View, to: Note): Promise<Resolved[]> {
  const names = [to.path, ...to.aliases, ...otherNames(to)];
  const resolve = await resolverFor(view, names);
  const others = (await lookUp(view, "documentsLinkingTo", names)).filter(({ id }) => id !== to.id);
  return others.flatMap((from) =>
    from.links.flatMap((link) => (resolve(link, from)?.id === to.id ? { from, link, to } : [])),
  );
}
