/** What lies around one note: its links, backlinks, tags and facts, and similar notes that no link joins it to. */

import type { Link } from "../document/blocks.ts";
import { mapStrings } from "../document/secrets/blocks.ts";
import { redactions } from "../privacy/redacted-store.ts";
import type { Fact } from "../store/facts.ts";
import { factsOfNote } from "../store/facts.ts";
import type { Workspace } from "../store/workspace.ts";
import { linksFrom, linksTo, type Resolved } from "./links.ts";
import { byPath, type NoteRef, refOf } from "./notes.ts";
import { directionOf, notesLike } from "./similar.ts";
import { type GraphOptions, noteCalled, openView } from "./view.ts";

/** `field` names the front-matter field that contains the link. `count` is how often it is made in that way, and `targets` are its names as written. */
export type Connection = NoteRef & Pick<Link, "kind" | "field"> & { count: number; targets: string[] };

export type Neighbourhood = {
  note: NoteRef;
  /** In the order of the note's text. */
  links: Connection[];
  backlinks: Connection[];
  /** Targets, as written, that name no note in scope. */
  unresolved: string[];
  tags: string[];
  /** The most alike first; `score` is from 0 to 1. */
  similar: (NoteRef & { score: number })[];
  /** `passage` is the `Hit.id` of the passage that states it. */
  facts: (Fact & { passage: string })[];
};

const MOST_SIMILAR = 5;
const LEAST_LIKENESS = 0.1;

function connections(all: Resolved[], end: "from" | "to"): Connection[] {
  const groups = Map.groupBy(
    all.filter(({ to }) => to),
    (each) => `${each[end]!.id} ${each.link.kind} ${each.link.field}`,
  );
  return Array.from(groups.values(), (group) => {
    const { link, [end]: other } = group[0]!;
    const targets = [...new Set(group.map((each) => each.link.target))];
    return { ...refOf(other!), kind: link.kind, field: link.field, count: group.length, targets };
  });
}

/** `reference` is a path, the end of one, a title or an alias. A note outside the filters appears nowhere in the result. */
export async function neighbourhood(
  workspace: Workspace,
  reference: string,
  options: GraphOptions = {},
): Promise<Neighbourhood> {
  const view = await openView(workspace, options);
  const { store } = view;
  const note = await noteCalled(view, reference);
  const [outgoing, incoming] = [await linksFrom(view, note), await linksTo(view, note)];
  const joined = new Set([note.id, ...[...outgoing, ...incoming].flatMap(({ from, to }) => [from.id, to?.id])]);
  const text = (await store.texts([note.id])).get(note.id) ?? "";
  const alike = await notesLike(view, { title: note.title, text }, await directionOf(store, note.id));
  const extracted = await factsOfNote(workspace, note);
  // A model on this machine may have made a fact of a secret.
  const { unredacted } = workspace.store;
  const hide = (unredacted && (await redactions(unredacted, [note.id])).get(note.id)?.hide) ?? String;
  return {
    note: refOf(note),
    links: connections(outgoing, "to"),
    backlinks: connections(incoming, "from").sort(byPath),
    unresolved: [...new Set(outgoing.flatMap(({ link, to }) => (to ? [] : link.target)))],
    tags: note.tags,
    similar: alike
      .filter((each) => each.score >= LEAST_LIKENESS && !joined.has(each.note.id))
      .slice(0, MOST_SIMILAR)
      .map((each) => ({ ...refOf(each.note), score: Math.round(each.score * 100) / 100 })),
    facts: extracted.flatMap(({ facts, passage }) => mapStrings(facts, hide).map((fact) => ({ ...fact, passage }))),
  };
}
