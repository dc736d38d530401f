/** Which notes may leave, by the rules and the files as they are at this moment. What cannot be told is private. */

import { citationName } from "../document/citations.ts";
import { BrainError } from "../errors.ts";
import { checkDocuments } from "../origins/freshness.ts";
import { isReadByThisVersion } from "../origins/pipeline-version.ts";
import type { Collection } from "../store/collections.ts";
import { findCollections } from "../store/collections.ts";
import type { NoteName, StoredDocument } from "../store/documents.ts";
import type { Workspace } from "../store/workspace.ts";
import type { PrivacyRules } from "./coverage.ts";
import { isPrivateNote, privacyOf } from "./coverage.ts";
import { mayLackMarks } from "./outdated.ts";

/** A file that has changed since it was indexed is read again, since the change may be its mark. */
async function isMarkedSince(
  workspace: Workspace,
  rules: PrivacyRules,
  collections: Collection[],
  document: StoredDocument,
): Promise<boolean> {
  const verdict = (await checkDocuments(workspace, collections, [document])).get(document.id);
  if (verdict === "changed" || (verdict === "fresh" && mayLackMarks(document))) {
    const revision = await (await import("./revision.ts")).readRevision(workspace, collections, document);
    return revision === null || isPrivateNote(rules, revision);
  }
  if (isReadByThisVersion(document)) return false;
  // The marks that count may have changed since it was indexed.
  const text = (await workspace.store.texts([document.id])).get(document.id);
  return text === undefined || isPrivateNote(rules, (await import("./marks.ts")).marksOf(document.path, text));
}

/** Those of these notes that may leave now. One that is not indexed is not among them. */
export async function openNotes(workspace: Workspace, notes: NoteName[]): Promise<Map<string, StoredDocument>> {
  const rules = await privacyOf(workspace);
  const collections = await findCollections(workspace.data);
  const open = new Map<string, StoredDocument>();
  for (const document of await workspace.store.documents({ notes, hidePrivate: rules })) {
    if (!(await isMarkedSince(workspace, rules, collections, document))) open.set(citationName(document), document);
  }
  return open;
}

export async function isOpen(workspace: Workspace, note: NoteName): Promise<boolean> {
  return (await openNotes(workspace, [note])).size > 0;
}

export function becamePrivate(): BrainError {
  const message = "A note became private, or was moved or deleted, while it was being used, so it was not sent.";
  return new BrainError("private-note", { message, fix: "try again, or first run brain index" });
}
