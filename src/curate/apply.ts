/** Carries out a proposed filing, and takes one back. */

import { citationName } from "../document/citations.ts";
import { BrainError, toBrainError, usageError } from "../errors.ts";
import { waitForLock } from "../indexing/lock.ts";
import { updateIndex } from "../indexing/update.ts";
import { hidesPrivate } from "../privacy/audience.ts";
import { privacyOf } from "../privacy/coverage.ts";
import { findCollections } from "../store/collections.ts";
import type { Workspace } from "../store/workspace.ts";
import { type Backup, backupTable, saveBackup } from "./backups.ts";
import { appendText } from "./encoding.ts";
import type { Proposal } from "./filing.ts";
import { memoryIn } from "./memory/file.ts";
import { bytesAt, changedError, hashOf, isEditable, locate, replaceFile } from "./write.ts";

/** `written` is false for a repeat. `indexed` is false when a rule of the collection leaves the note out. */
export type Filed = { written: boolean; indexed: boolean };
/** `removed` is the text that the filing had added, so that it is not lost if it was the only copy. */
export type Undone = { collection: string; path: string; action: "restored" | "deleted"; removed: string };
export type UndoOptions = {
  /** A note's path or its end. Default: the note of the latest filing. */
  note?: string;
  signal?: AbortSignal;
};

type NotePlace = Pick<Backup, "collection" | "path">;

async function locationOf({ data }: Workspace, { collection, path }: NotePlace): Promise<string> {
  if (!isEditable(path)) throw usageError(`${path} is not a Markdown or text file, and brain writes no other.`);
  return locate((await findCollections(data, [collection]))[0]!, path);
}

/** The note is safe by now, so a failure here is only told. The next search embeds the new passages. */
export async function reindex(workspace: Workspace, collection: string, signal?: AbortSignal): Promise<void> {
  try {
    await updateIndex(workspace, { collections: [collection], embed: false, signal });
  } catch (error) {
    const message = `The note is written, but the index is behind it. ${toBrainError(error).message}`;
    workspace.notify({ type: "warning", message, fix: "brain index" });
  }
}

/** Refuses with `note-changed` when the note is no longer as it was when the filing was proposed. */
export async function applyFiling(workspace: Workspace, proposal: Proposal, signal?: AbortSignal): Promise<Filed> {
  const { config, data, store, notify } = workspace;
  const { collection, path, added, base } = proposal;
  if (proposal.action === "repeat") return { written: false, indexed: true };
  await using _lock = await waitForLock(workspace, "ingest", "filing a text", signal);
  const location = await locationOf(workspace, proposal);
  const old = bytesAt(location);
  if (hashOf(old) !== base) throw changedError(location);
  const bytes = old ? await appendText(old, added, path) : Buffer.from(added);
  if (memoryIn(bytes)) {
    const message = "A filing can neither make a memory nor add to one. Nothing was written.";
    throw new BrainError("is-a-memory", { message, fix: "use remember, or leave out the field brain-memory" });
  }
  const backup: Backup = { collection, path, before: old?.toBase64() ?? null, after: hashOf(bytes)!, added };
  signal?.throwIfAborted();
  // The backup goes first. If the write then never happens, `undoFiling` sees that and passes over it.
  const key = await saveBackup(data, backup, config.settings["ingest.backups"]);
  try {
    replaceFile(location, base, bytes);
  } catch (error) {
    await backupTable(data).delete(key);
    throw error;
  }
  await reindex(workspace, collection, signal);
  const indexed = (await store.states(collection, [path]))[0]?.hash === backup.after;
  if (!indexed)
    notify({ type: "warning", message: `${citationName(proposal)} is not indexed.`, fix: "brain files --skipped" });
  return { written: true, indexed };
}

async function isMeant(
  { config, data, store, audience }: Workspace,
  backup: Backup,
  { note }: UndoOptions,
): Promise<boolean> {
  const path = `/${citationName(backup)}`.normalize();
  if (note !== undefined && ![note, `${note}.md`].some((each) => path.endsWith(`/${each.normalize()}`))) return false;
  if (!hidesPrivate({ audience })) return true;
  return (
    await store.documentsByPath(citationName(backup), { hidePrivate: await privacyOf({ config, data, store }) })
  ).some((each) => citationName(each) === citationName(backup));
}

/** Restores a note byte for byte, or deletes one that the filing made. A note that was edited since is left alone. */
export async function undoFiling(workspace: Workspace, options: UndoOptions = {}): Promise<Undone> {
  const table = backupTable(workspace.data);
  await using _lock = await waitForLock(workspace, "ingest", "filing a text", options.signal);
  for (const { key, value: backup } of (await table.list()).reverse()) {
    if (!(await isMeant(workspace, backup, options))) continue;
    const { collection, path, after, added } = backup;
    const location = await locationOf(workspace, backup);
    const before = backup.before === null ? null : Uint8Array.fromBase64(backup.before);
    const now = hashOf(bytesAt(location));
    if (now !== after && now !== hashOf(before)) {
      throw new BrainError("note-changed", {
        message: `${citationName(backup)} has been edited, moved or deleted since the filing, and undoing it would lose that.`,
        fix: "edit the note yourself; to undo the filing of another: brain ingest --undo NOTE",
      });
    }
    if (now === after) replaceFile(location, after, before);
    await table.delete(key);
    if (now !== after) continue;
    await reindex(workspace, collection, options.signal);
    return { collection, path, action: before ? "restored" : "deleted", removed: added };
  }
  const message = `There is no filing${options.note === undefined ? "" : ` of "${options.note}"`} to undo.`;
  throw new BrainError("nothing-to-undo", { message });
}
