/** Which notes may leave, by the rules and the files as they are at this moment. What cannot be told is private. */

import { citationName } from "../document/citations.ts";
import { BrainError } from "../errors.ts";
import { checkDocuments, type Freshness, isUnchecked } from "../origins/freshness.ts";
import { locator } from "../origins/identity.ts";
import { isReadByThisVersion } from "../origins/pipeline-version.ts";
import type { Collection } from "../store/collections.ts";
import { findCollections } from "../store/collections.ts";
import type { NoteName, StoredDocument } from "../store/documents.ts";
import type { Workspace } from "../store/workspace.ts";
import type { PrivacyRules } from "./coverage.ts";
import { type Covers, coversOf, isPrivateNote, privacyOf } from "./coverage.ts";
import { mayLackMarks } from "./outdated.ts";

/** One question checks its notes several times, and a server's log needs no line for each request. */
const QUIET_MS = 60_000;
const remarked = new WeakMap<Workspace["notify"], Map<string, number>>();

export function remarkOnUnchecked({ notify }: Workspace, { collection }: NoteName): void {
  const times = remarked.getOrInsertComputed(notify, () => new Map());
  if (Date.now() - (times.get(collection) ?? 0) < QUIET_MS) return;
  times.set(collection, Date.now());
  const message = `Notes of "${collection}" were withheld: their files cannot be read now, and may have been marked private.`;
  notify({ type: "warning", message, fix: "brain status says what is out of reach" });
}

type Check = { workspace: Workspace; rules: PrivacyRules; collections: Collection[]; covers?: Promise<Covers> };

/** A file that has changed since it was indexed is read again, since the change may be its mark, or a private note's text. */
async function isWithheld(check: Check, document: StoredDocument, verdict?: Freshness): Promise<boolean> {
  const { workspace, rules, collections } = check;
  if (isUnchecked(workspace, document, verdict)) {
    remarkOnUnchecked(workspace, document);
    return true;
  }
  if (verdict === "changed" || (verdict === "fresh" && mayLackMarks(document))) {
    const revision = await (await import("./revision.ts")).readRevision(workspace, collections, document);
    if (revision === null || isPrivateNote(rules, revision)) return true;
    check.covers ??= coversOf(workspace);
    return (await check.covers)(locator(collections)(document), revision.text);
  }
  if (isReadByThisVersion(document)) return false;
  // The marks that count may have changed since it was indexed.
  const text = (await workspace.store.texts([document.id])).get(document.id);
  return text === undefined || isPrivateNote(rules, (await import("./marks.ts")).marksOf(document.path, text));
}

/** Those of these notes that may leave now. One that is not indexed is not among them, nor a container by its own name. */
export async function openNotes(workspace: Workspace, notes: NoteName[]): Promise<Map<string, StoredDocument>> {
  const { store, data } = workspace;
  const check: Check = { workspace, rules: await privacyOf(workspace), collections: await findCollections(data) };
  let documents = await store.documents({ notes, hidePrivate: check.rules });
  const idAfter = check.rules.unjudgedAfter;
  // Another process has indexed one of them this instant.
  if (idAfter !== undefined && (await store.countDocuments({ notes, idAfter })) > 0)
    documents = await store.documents({ notes, hidePrivate: await privacyOf(workspace) });
  const open = new Map<string, StoredDocument>();
  const verdicts = await checkDocuments(workspace, check.collections, documents);
  for (const document of documents)
    if (!(await isWithheld(check, document, verdicts.get(document.id)))) open.set(citationName(document), document);
  return open;
}

export async function isOpen(workspace: Workspace, note: NoteName): Promise<boolean> {
  return (await openNotes(workspace, [note])).size > 0;
}

export function becamePrivate(): BrainError {
  const message = "A note became private, or was moved or deleted, while it was being used, so it was not sent.";
  return new BrainError("private-note", { message, fix: "try again, or first run brain index" });
}
