/** The ids of private messages that have left the index. A reply that is read after that must still not show them. */

import { MAIL_LABEL } from "../../document/mail.ts";
import { resolveRules } from "../../privacy/places.ts";
import { lastKnownRules } from "../../privacy/rules.ts";
import { findCollections } from "../../store/collections.ts";
import { startingWith } from "../../store/labels.ts";
import type { Scope } from "../../store/store.ts";
import type { Workspace } from "../../store/workspace.ts";

const TABLE = "departed-mail";

/** For indexing, which goes on while the configuration file is broken. */
export async function privateMail(workspace: Workspace): Promise<NonNullable<Scope["hidePrivate"]>> {
  return resolveRules(await lastKnownRules(workspace), await findCollections(workspace.data));
}

/** Runs before the documents of this scope are removed. */
export async function rememberDeparting(workspace: Workspace, going: Scope): Promise<void> {
  const scope = { ...going, onlyPrivate: await privateMail(workspace) };
  const labels = await workspace.store.labels(startingWith("mail", MAIL_LABEL.is("")), scope);
  if (labels.length === 0) return;
  // Anyone who may upload can give a message any id, and must not change how the owner's mail is read.
  const documents = await workspace.store.documents(scope);
  const files = new Set(documents.flatMap(({ id, origin }) => (origin === "file" ? id : [])));
  const departing = labels.filter(({ documentId }) => files.has(documentId));
  if (departing.length > 0)
    await workspace.data.table<true>(TABLE).putMany(new Map(departing.map(({ value }) => [value, true])));
}

/** Those of these labels that are of such a message. */
export async function departedAmong({ data }: Workspace, labels: string[]): Promise<string[]> {
  const table = data.table<true>(TABLE);
  if (labels.length === 0 || (await table.list({ limit: 1 })).length === 0) return [];
  return (await Array.fromAsync(new Set(labels), async (label) => ((await table.get(label)) ? [label] : []))).flat();
}
