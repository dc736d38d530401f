/** Copies an index, with its vectors and all its data, into Postgres. */

import { BrainError, usageError } from "../errors.ts";
import { waitForLock } from "../indexing/lock.ts";
import { deleteEntries } from "../indexing/stored-entries.ts";
import { collectionTable } from "../store/collections.ts";
import { openWorkspace, withDatabase } from "../store/open.ts";
import { addressOf } from "../store/postgres/address.ts";
import { vectorInput, vectorKeyOf } from "../store/prepare.ts";
import type { Counts, Store } from "../store/store.ts";
import { readVectors } from "../store/stored-vectors.ts";
import { type WholeDocument, wholeDocuments } from "../store/whole.ts";
import type { Workspace } from "../store/workspace.ts";

/** `to` contains no password. */
export type CopyResult = Counts & { to: string; collections: string[] };

/** The collections come last: until then the copy counts as unfinished, and no worker starts on it. */
const LAST_KIND = "collections";
/** Values may be whole uploads. */
const TABLE_PAGE = 50;

async function copyVectors(from: Store, to: Store, embedder: string, documents: WholeDocument[]): Promise<void> {
  const stored = await readVectors(
    from,
    documents.flatMap(({ passages }) => passages.map(({ id }) => id)),
  );
  const vectors = documents.flatMap(({ title, text, passages }) =>
    passages.flatMap((passage) => {
      const vector = stored.get(passage.id);
      const key = vectorKeyOf(vectorInput(title, passage, text));
      return vector ? { key, ...vector } : [];
    }),
  );
  await to.putVectors(embedder, vectors);
}

async function copyDocuments({ store: from, notify }: Workspace, to: Store, signal?: AbortSignal): Promise<void> {
  const [embedder, total] = [await from.embedder(), await from.countDocuments({})];
  let done = 0;
  for await (const documents of wholeDocuments(from)) {
    signal?.throwIfAborted();
    await to.replaceDocuments(documents);
    if (embedder) await copyVectors(from, to, embedder, documents);
    done += documents.length;
    notify({ type: "progress", task: "Copying", done, total, unit: "files" });
  }
  for (const each of await from.containers()) await to.settleItems(each, { gone: [], moved: [] });
  await to.putSkipped(await from.skipped());
  // Only now, because a graph is built far sooner over all the vectors than one vector at a time.
  if (embedder) await to.useEmbedder(embedder);
  await to.pruneVectors();
}

async function copyTable(from: Workspace, to: Workspace, kind: string): Promise<void> {
  for (let after: string | undefined; ; ) {
    const page = await from.data.table(kind).list({ after, limit: TABLE_PAGE });
    if (page.length === 0) return;
    for (const { key, value } of page) await to.data.table(kind).put(key, value);
    after = page.at(-1)!.key;
  }
}

/** Whatever an earlier copy left may since have been removed here. Tokens and the like that were made there stay. */
async function clearUnfinished(target: Workspace): Promise<void> {
  const collections = new Set((await target.store.documents({})).map(({ collection }) => collection));
  for (const name of collections) {
    await target.store.removeDocuments(name);
    await deleteEntries(target.data, name);
  }
}

/** The target is the index of the same name, and must have no collections. A copy that was cut short can be run again. */
export async function copyIndex(source: Workspace, url: string, signal?: AbortSignal): Promise<CopyResult> {
  const { config, notify } = source;
  const { shown } = addressOf(url, config.index);
  if (url === config.settings["database.url"]) {
    throw usageError("The index is in that database already.", "unset BRAIN_DATABASE_URL to copy the local index");
  }
  const collections = (await collectionTable(source.data).list()).map(({ key }) => key);
  if (collections.length === 0)
    throw usageError(`The index "${config.index}" has nothing to copy.`, "brain add FOLDER");
  await using target = await openWorkspace(withDatabase(config, url), notify);
  await using locks = new AsyncDisposableStack();
  locks.use(await waitForLock(target, "index", "indexing", signal));
  if ((await collectionTable(target.data).list({ limit: 1 })).length > 0) {
    throw new BrainError("target-not-empty", {
      message: `The index "${config.index}" at ${shown} has collections already, and was left as it is.`,
      fix: "copy to another database, or remove its collections first",
    });
  }
  for (const name of ["index", "stored"]) locks.use(await waitForLock(source, name, "indexing", signal));
  await clearUnfinished(target);
  await copyDocuments(source, target.store, signal);
  const kinds = (await source.data.kinds()).filter((kind) => kind !== LAST_KIND);
  for (const kind of [...kinds, LAST_KIND]) await copyTable(source, target, kind);
  return { to: shown, collections, ...(await target.store.counts({})) };
}
