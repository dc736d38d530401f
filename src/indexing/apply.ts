/** Carries out a plan: reads the files that changed and hands them to the store in batches. Needs the index lock. */
import { errorCode } from "../errors.ts";
import type { DocumentState, NewDocument, Skipped } from "../store/documents.ts";
import type { Workspace } from "../workspace.ts";
import { buildDocument } from "./document.ts";
import { isGenerated } from "./generated.ts";
import { locationOf } from "./location.ts";
import { type Plan, skipSuffix, summaryKey } from "./plan.ts";
import { readContent } from "./read-file.ts";
import { contentHash, recipeOf } from "./recipe.ts";
import { MEGABYTE, Unreadable } from "./unreadable.ts";
import { cannotRead } from "./walk/walk.ts";

export type Tally = { added: number; updated: number; removed: number; pending: number };

export type ApplyOptions = {
  signal?: AbortSignal;
  /** By `performance.now()`. What is not done by then is counted as pending. */
  deadline?: number;
  /** Makes a document again even when its bytes are the same. */
  rebuild?: boolean;
  onFile?(): void;
};

type Batch = {
  documents: NewDocument[];
  touched: DocumentState[];
  skipped: Skipped[];
  gone: string[];
  characters: number;
};
type Run = ApplyOptions & { workspace: Workspace; plan: Plan; recipe: string; tally: Tally; isSettled: boolean };

/** Large transactions are faster; small ones keep a search close to its time budget. */
const FULL_BATCH = { files: 1000, characters: 2 * MEGABYTE };
const HURRIED_BATCH = { files: 100, characters: MEGABYTE / 4 };

export async function applyPlan(workspace: Workspace, plan: Plan, options: ApplyOptions = {}): Promise<Tally> {
  const { store } = workspace;
  const { name } = plan.collection;
  const { deadline = Infinity, signal } = options;
  const tally: Tally = { added: 0, updated: 0, removed: plan.remove.length, pending: plan.read.length };
  if (!plan.summary) return tally;
  // From the first write to the last, the index agrees with no listing, and a crash must leave that known.
  await store.setMeta(summaryKey(name), { ...plan.summary, fingerprint: null });
  if (plan.remove.length > 0) await store.removeDocuments(name, plan.remove);
  if (plan.unskip.length > 0) await store.removeSkipped(name, plan.unskip);

  // The store embeds what was indexed last first, so a full run ends with the newest. A hurried one may not get far.
  const isHurried = deadline < Infinity;
  const files = plan.read.toSorted((a, b) => (isHurried ? b.modified - a.modified : a.modified - b.modified));
  const most = isHurried ? HURRIED_BATCH : FULL_BATCH;
  const run: Run = {
    ...options,
    workspace,
    plan,
    recipe: recipeOf(workspace.config, plan.collection.ocr),
    tally,
    isSettled: true,
  };
  let batch = emptyBatch();
  for (const [index, file] of files.entries()) {
    if (signal?.aborted || performance.now() >= deadline) break;
    await readInto(batch, file, run);
    tally.pending--;
    options.onFile?.();
    if ((index + 1) % most.files === 0 || batch.characters >= most.characters) {
      await write(workspace, name, batch);
      batch = emptyBatch();
      // Nothing above waits for real, so signals and a server's requests get their turn here.
      await new Promise(setImmediate);
    }
  }
  await write(workspace, name, batch);
  signal?.throwIfAborted();
  if (tally.pending === 0 && run.isSettled) await store.setMeta(summaryKey(name), plan.summary);
  return tally;
}

function emptyBatch(): Batch {
  return { documents: [], touched: [], skipped: [], gone: [], characters: 0 };
}

async function readInto(batch: Batch, file: Plan["read"][number], run: Run): Promise<void> {
  const { config } = run.workspace;
  const { collection } = run.plan;
  const { path, known } = file;
  try {
    const { bytes, stamp, modified } = readContent(locationOf(collection, path)!, config.settings);
    if (stamp !== file.stamp) run.isSettled = false;
    if (!run.rebuild && known?.recipe === run.recipe && known.hash === contentHash(bytes)) {
      batch.touched.push({ ...known, stamp, modified });
      return;
    }
    const { signal } = run;
    const document = await buildDocument(config, {
      collection: collection.name,
      path,
      origin: "file",
      bytes,
      modified,
      stamp,
      ocr: collection.ocr,
      signal,
    });
    if (collection.kind === "folder" && isGenerated(document.text))
      throw new Unreadable("generated", "was written by brain");
    batch.documents.push(document);
    batch.characters += document.text.length;
    run.tally[known ? "updated" : "added"]++;
  } catch (error) {
    const isSystemError = error instanceof Error && "syscall" in error;
    if (!isSystemError && !(error instanceof Unreadable)) throw error;
    const isGone = errorCode(error) === "ENOENT";
    // A file that vanished in mid-run may be a whole drive going away: the next walk tells which.
    if (isGone) run.isSettled = false;
    const { code, reason } = error instanceof Unreadable ? error : cannotRead(error);
    if (!isGone)
      batch.skipped.push({
        collection: collection.name,
        path,
        stamp: file.stamp + skipSuffix(config, collection),
        code,
        reason,
      });
    // What cannot be opened may be unchanged, and keeps its entry. What was opened and refused has changed.
    if (known && !isSystemError) {
      batch.gone.push(path);
      run.tally.removed++;
    }
  }
}

async function write({ store }: Workspace, collection: string, batch: Batch): Promise<void> {
  if (batch.documents.length > 0) await store.replaceDocuments(batch.documents);
  if (batch.touched.length > 0) {
    await store.touchDocuments(batch.touched);
    await store.removeSkipped(
      collection,
      batch.touched.map(({ path }) => path),
    );
  }
  if (batch.gone.length > 0) await store.removeDocuments(collection, batch.gone);
  if (batch.skipped.length > 0) await store.putSkipped(batch.skipped);
}
