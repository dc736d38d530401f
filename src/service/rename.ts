/** Gives a collection another name, with all that is kept under the old one. Its vectors do not depend on the name. */

import { backupTable } from "../curate/backups.ts";
import { descriptionTable, placeKey } from "../curate/descriptions.ts";
import { BrainError, usageError } from "../errors.ts";
import { renameInHistory } from "../history/rename.ts";
import { checkName } from "../indexing/describe.ts";
import { indexLock } from "../indexing/lock.ts";
import { bytesTable, deleteEntries, entryTable, storedLock } from "../indexing/stored-entries.ts";
import { writeSummary } from "../origins/summary.ts";
import { collectionTable, findCollections } from "../store/collections.ts";
import { rewriteTable, scanTable } from "../store/data.ts";
import { dropFacts, factsOfNote, saveFacts } from "../store/facts.ts";
import { wholeDocuments } from "../store/whole.ts";
import type { Workspace } from "../store/workspace.ts";
import { sessionLock } from "./saved-turns.ts";
import { listTokens, renameInTokens } from "./tokens.ts";
import { PrivateUploads } from "./uploads/private-uploads.ts";
import { jobTable } from "./uploads/queue.ts";

export type RenameResult = { from: string; to: string; files: number };

async function checkRename({ data }: Workspace, from: string, to: string): Promise<void> {
  if (await collectionTable(data).get(to)) {
    throw new BrainError("collection-exists", {
      message: `There is a collection named "${to}" already.`,
      fix: "choose another name",
    });
  }
  // A token may be given a name before any collection has it.
  const gaining = (await listTokens({ data })).find(
    ({ collections }) => collections?.includes(to) && !collections.includes(from),
  );
  if (gaining) {
    const message = `The token "${gaining.name}" may read a collection named "${to}", and would gain these notes.`;
    throw new BrainError("name-taken", {
      message,
      fix: `choose another name, or: brain serve token revoke ${gaining.name}`,
    });
  }
  for await (const { value: job } of scanTable(jobTable(data))) {
    if (job.collection !== from || job.finished !== null) continue;
    throw new BrainError("busy", {
      message: `Uploads to "${from}" are waiting.`,
      fix: "let brain serve finish them, then try again",
    });
  }
}

async function copyDocuments(workspace: Workspace, from: string, to: string, signal?: AbortSignal): Promise<void> {
  const { store, data, notify } = workspace;
  const total = await store.countDocuments({ collections: [from] });
  let done = 0;
  for await (const documents of wholeDocuments(store, { collections: [from] })) {
    signal?.throwIfAborted();
    await store.replaceDocuments(documents.map((document) => ({ ...document, collection: to })));
    done += documents.length;
    notify({ type: "progress", task: "Renaming", done, total, unit: "files" });
  }
  for (const each of await store.containers(from))
    await store.settleItems({ ...each, collection: to }, { gone: [], moved: [] });
  await store.putSkipped((await store.skipped(from)).map((each) => ({ ...each, collection: to })));
  // Facts cost money, and are kept by the id of their passage, of which the collection's name is a part.
  for (const old of await store.documents({ collections: [from] })) {
    const facts = await factsOfNote(workspace, old);
    if (facts.length === 0) continue;
    const [renamed] = await store.documents({ notes: [{ ...old, collection: to }] });
    const [before, after] = [await store.passagesOf(old.id), await store.passagesOf(renamed!.id)];
    for (const each of facts) {
      const passage = after[before.findIndex(({ publicId }) => publicId === each.passage)]!.publicId;
      await saveFacts(data, { ...each, collection: to, passage });
    }
  }
}

async function moveData(workspace: Workspace, from: string, to: string): Promise<void> {
  const { data } = workspace;
  const keyOf = (old: string): string => to + old.slice(from.length);
  for await (const { key, value } of scanTable(bytesTable(data), `${from}/`, 1))
    await bytesTable(data).put(keyOf(key), value);
  for await (const { key, value } of scanTable(entryTable(data), `${from}/`))
    await entryTable(data).put(keyOf(key), { ...value, item: { ...value.item, collection: to } });
  for await (const { key, value } of scanTable(descriptionTable(data), `${from}/`)) {
    await descriptionTable(data).put(placeKey({ ...value, collection: to }), { ...value, collection: to });
    await descriptionTable(data).delete(key);
  }
  await rewriteTable(backupTable(data), (each) => (each.collection === from ? { ...each, collection: to } : each));
  await data
    .table<string[]>("terminal")
    .update("collections", (picked) => picked?.map((name) => (name === from ? to : name)) ?? null);
  await new PrivateUploads(workspace).rename(from, to);
  await renameInTokens(workspace, from, to);
}

/** Every step may be done twice, and the old name goes last, so a run that was cut short is finished by running it again. */
export async function renameCollection(
  workspace: Workspace,
  oldName: string,
  newName: string,
  signal?: AbortSignal,
): Promise<RenameResult> {
  const { config, data, store, notify } = workspace;
  const to = checkName(newName);
  // Private rules are matched against `name/path`, as globs.
  if (/[*?[\]{}\\]/.test(to)) throw usageError(`"${to}" cannot be the new name: leave out * ? [ ] { } and \\.`);
  await using _index = await indexLock(workspace, signal);
  await using _stored = await storedLock(workspace, signal);
  await using _sessions = await sessionLock(workspace, signal);
  const collection = (await findCollections(data, [oldName]))[0]!;
  const from = collection.name;
  const begun = data.table<string>("renaming");
  const pending = await begun.get(from);
  if (pending !== null && pending !== to && (await collectionTable(data).get(pending))) {
    const fix = `brain rename ${JSON.stringify(from)} ${JSON.stringify(pending)}`;
    throw usageError(`Renaming "${from}" to "${pending}" was cut short, and must be finished first.`, fix);
  }
  if (pending !== to) await checkRename(workspace, from, to);
  await begun.put(from, to);
  // First, so that no note is ever under the new name without the rules of the old.
  const formerNames = [...new Set([...(collection.formerNames ?? []), from])].filter((name) => name !== to);
  await collectionTable(data).put(to, { ...collection, name: to, formerNames });
  await copyDocuments(workspace, from, to, signal);
  await moveData(workspace, from, to);
  await renameInHistory(workspace, from, to);

  await writeSummary(store, from, null);
  await store.removeDocuments(from);
  await deleteEntries(data, from);
  await dropFacts(data, (ref) => ref.collection === from);
  await collectionTable(data).delete(from);
  await begun.delete(from);
  if (config.settings["terminal.collections"].includes(from))
    notify({
      type: "warning",
      message: `The setting terminal.collections still names "${from}".`,
      fix: "brain config edit",
    });
  return { from, to, files: (await store.counts({ collections: [to] })).files };
}
