/** Small questions about the documents in a caller's scope. */

import { citationName } from "../document/citations.ts";
import { freshScope } from "../indexing/fresh.ts";
import { ownerAudience, withoutPrivate } from "../privacy/audience.ts";
import type { Filters } from "../requests.ts";
import { privacyRules, resolveScope } from "../scope/scope.ts";
import type { Counts, Scope } from "../store/store.ts";
import type { Workspace } from "../store/workspace.ts";
import type { Hit } from "../types.ts";

type Note = Pick<Hit, "collection" | "path" | "item">;

export async function countDocuments(workspace: Workspace, filters: Filters): Promise<Counts> {
  return workspace.store.counts((await resolveScope(workspace, filters)).scope);
}

/** Whether a collection has notes that the audience cannot see. */
export async function hasHidden(workspace: Workspace, collection: string): Promise<boolean> {
  const count = async (seen: Workspace): Promise<number> =>
    seen.store.countDocuments((await resolveScope(seen, { collections: [collection] })).scope);
  return (await count({ ...workspace, audience: ownerAudience() })) > (await count(workspace));
}

/** Those of these notes that are indexed but outside the filters, as after they were marked private. A deleted one is not. */
export async function hiddenAmong(workspace: Workspace, notes: Note[], filters: Filters): Promise<Set<Note>> {
  const found = new Set<Note>();
  if (notes.length === 0) return found;
  const { scope } = await freshScope(workspace, filters, { withEnded: true });
  for (const mentions of Map.groupBy(notes, citationName).values()) {
    const count = async (within: Scope): Promise<number> =>
      await workspace.store.countDocuments({ within, notes: mentions.slice(0, 1) });
    if ((await count(scope)) < (await count({}))) for (const note of mentions) found.add(note);
  }
  return found;
}

export async function privateCollections(workspace: Workspace): Promise<string[]> {
  return (await privacyRules(workspace))?.collections ?? [];
}

/** The title of a recent note that is not private; null when there is none. */
export async function sampleTitle(workspace: Workspace): Promise<string | null> {
  const { scope } = await resolveScope(withoutPrivate(workspace), {});
  const newest = await workspace.store.documents(scope, { limit: 200, newestFirst: true });
  // The longest of them, since the very newest is often a stub or a template.
  return newest.filter(({ passages }) => passages > 0).sort((a, b) => b.passages - a.passages)[0]?.title ?? null;
}
