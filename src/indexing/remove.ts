/** The one way that documents leave the index, since other mail may depend on a message that goes. */

import type { DocumentState, ItemChanges } from "../store/documents.ts";
import type { Scope } from "../store/store.ts";
import type { Workspace } from "../store/workspace.ts";
import { rememberDeparting } from "./mail/departed.ts";
import { handOnSignatures } from "./mail/signatures.ts";

async function beforeRemoving(workspace: Workspace, going: Scope): Promise<void> {
  await rememberDeparting(workspace, going);
  await handOnSignatures(workspace, going);
}

/** Removes these paths, or else the whole collection. */
export async function removeDocuments(workspace: Workspace, collection: string, paths?: string[]): Promise<void> {
  if (paths?.length === 0) return;
  const going = paths ? { notes: paths.map((path) => ({ collection, path })) } : { collections: [collection] };
  await beforeRemoving(workspace, going);
  await workspace.store.removeDocuments(collection, paths);
}

/** Records a container's state, and removes the items that are `gone`. */
export async function settleItems(workspace: Workspace, container: DocumentState, changes: ItemChanges): Promise<void> {
  const { collection, path } = container;
  if (changes.gone.length > 0)
    await beforeRemoving(workspace, { notes: changes.gone.map((item) => ({ collection, path, item })) });
  await workspace.store.settleItems(container, changes);
}
