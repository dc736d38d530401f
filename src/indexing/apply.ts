/** Carries out a plan: reads the files that changed and hands them to the store in batches. Needs the index lock. */

import { errorCode } from "../errors.ts";
import { extensionOf, formatOf } from "../formats/formats.ts";
import { formatByName } from "../formats/shapes.ts";
import { MEGABYTE, refuseGenerated, Unreadable } from "../formats/unreadable.ts";
import { contentHash, pipelineVersionOf } from "../origins/pipeline-version.ts";
import { readContent } from "../origins/read-file.ts";
import { writeSummary } from "../origins/summary.ts";
import { Thread } from "../platform/thread.ts";
import { anySignal } from "../platform/waiting.ts";
import { rememberPrivate } from "../privacy/coverage.ts";
import type { Config } from "../settings/config.ts";
import { type Collection, locationOf } from "../store/collections.ts";
import type { DocumentState, NewDocument, Skipped } from "../store/documents.ts";
import { documentsAtOnce } from "../store/workers.ts";
import type { Workspace } from "../store/workspace.ts";
import { buildDocument } from "./document.ts";
import { keepVectors } from "./expire-vectors.ts";
import { adoptExclusions, type ForgottenTest, forgottenTest } from "./forgotten/refuse.ts";
import { watchMoves } from "./moves.ts";
import type { Tally } from "./options.ts";
import { type FileOutcome, hasGaps, type Plan, type PlannedFile, skipSuffix } from "./plan.ts";
import { replaceKeepingVectors } from "./renew.ts";
import { cannotRead } from "./walk/walk.ts";

export type FileJob = { config: Config; collection: Collection; file: PlannedFile };

export type ApplyOptions = {
  signal?: AbortSignal;
  /** By `performance.now()`. What is not done by then is counted as pending. */
  deadline?: number;
  /** A search may be waiting: the newest notes go first, in small batches. */
  isShared?: boolean;
  /** Asked between files; true leaves the rest pending. */
  shouldYield?(): boolean;
  /** Makes a document again even when its bytes are the same. */
  rebuild?: boolean;
  onFile?(): void;
  /** When given, large files are indexed on another thread, and this is called as each begins. */
  onLargeFile?(): void;
};

type Batch = {
  documents: NewDocument[];
  touched: DocumentState[];
  skipped: Skipped[];
  gone: string[];
  files: number;
  characters: number;
};
type Run = ApplyOptions & {
  workspace: Workspace;
  plan: Pick<Plan, "collection" | "read" | "slow">;
  /** Null when nothing was ever forgotten. */
  forgotten: ForgottenTest | null;
  pipelineVersion: string;
  tally: Tally;
  isSettled: boolean;
};

/** Large transactions are faster; small ones keep a search close to its time budget. */
const FULL_BATCH = { files: 1000, characters: 2 * MEGABYTE };
const SHARED_BATCH = { files: 100, characters: MEGABYTE / 4 };
/** Plain text cannot be broken off halfway, so a file is begun only if this pace would finish it in time. */
const BYTES_PER_MS = 2000;
/** More than a search would begin within its usual budget. */
const LARGE_FILE = 1000 * BYTES_PER_MS;

export async function applyPlan(workspace: Workspace, plan: Plan, options: ApplyOptions = {}): Promise<Tally> {
  const { config, store } = workspace;
  const { collection, fingerprint, listing } = plan;
  const tally: Tally = { added: 0, updated: 0, removed: plan.remove.length, pending: plan.read.length };
  if (!plan.isBehind) return tally;
  await rememberPrivate(workspace);
  await adoptExclusions(workspace);
  const forgotten = await forgottenTest(workspace, collection, plan.read);
  const noteMoves = await watchMoves(workspace, plan);
  // From the first write to the last, the index agrees with no listing, and a crash must leave that known.
  const behind = { fingerprint: null, device: listing.device, slow: plan.slow, hasGaps: hasGaps(listing) };
  await writeSummary(store, collection.name, behind);
  if (plan.remove.length > 0) {
    await keepVectors(store, collection.name, plan.remove);
    await store.removeDocuments(collection.name, plan.remove);
  }
  if (plan.unskip.length > 0) await store.removeSkipped(collection.name, plan.unskip);

  const run: Run = {
    ...options,
    workspace,
    plan,
    forgotten,
    pipelineVersion: pipelineVersionOf(config, collection.ocr),
    tally,
    isSettled: true,
  };
  const slow = await readSideBySide(run);
  await noteMoves();
  options.signal?.throwIfAborted();
  if (slow) await writeSummary(store, collection.name, { ...behind, slow: [...plan.slow, slow.stamp] });
  else if (tally.pending === 0 && run.isSettled)
    await writeSummary(store, collection.name, { fingerprint, device: listing.device, hasGaps: behind.hasGaps });
  await rememberPrivate(workspace);
  return tally;
}

/** One file of a plan, for `large-file.worker.ts`. */
export async function applyFile(
  workspace: Workspace,
  collection: Collection,
  file: PlannedFile,
  signal: AbortSignal,
): Promise<FileOutcome> {
  const run: Run = {
    workspace,
    signal,
    isShared: true,
    plan: { collection, read: [file], slow: [] },
    forgotten: await forgottenTest(workspace, collection, [file]),
    pipelineVersion: pipelineVersionOf(workspace.config, collection.ocr),
    tally: { added: 0, updated: 0, removed: 0, pending: 1 },
    isSettled: true,
  };
  await readAll(run, [file]);
  signal.throwIfAborted();
  return { ...run.tally, isSettled: run.isSettled };
}

async function applyInWorker(run: Run, file: PlannedFile, signal: AbortSignal): Promise<void> {
  // The caller has the index lock until this has ended. So the worker is asked to stop, and never ended in mid-write.
  using thread = new Thread<{ apply(job: FileJob): FileOutcome }>("indexing/large-file.worker.ts");
  signal.throwIfAborted();
  run.onLargeFile?.();
  const outcome = await thread.call(
    "apply",
    { config: run.workspace.config, collection: run.plan.collection, file },
    signal,
  );
  for (const key of ["added", "updated", "removed"] as const) run.tally[key] += outcome[key];
  run.isSettled &&= outcome.isSettled;
}

/** One file at a time, unless the index has workers that can parse several. */
async function readSideBySide(run: Run): Promise<PlannedFile | undefined> {
  const files = inOrder(run.plan.read, run.isShared).values();
  const length = run.isShared ? 1 : await documentsAtOnce(run.workspace.store);
  const lanes = Array.from({ length }, () => readAll(run, files));
  // After a failure too, no lane may outlast the lock.
  await Promise.allSettled(lanes);
  return (await Promise.all(lanes))[0];
}

/** Returns the file that it had to break off, if that had most of the time to itself. */
async function readAll(run: Run, files: Iterable<PlannedFile>): Promise<PlannedFile | undefined> {
  const { plan, deadline = Infinity } = run;
  const budget = deadline - performance.now();
  const timeout = deadline < Infinity ? AbortSignal.timeout(Math.max(0, Math.ceil(budget))) : undefined;
  const signal = anySignal(timeout, run.signal);
  const most = run.isShared ? SHARED_BATCH : FULL_BATCH;
  let batch = emptyBatch();
  let slow: PlannedFile | undefined;
  for (const file of files) {
    const left = deadline - performance.now();
    if (signal.aborted || left <= 0 || run.shouldYield?.()) break;
    if (
      left < Infinity &&
      (plan.slow.includes(file.stamp) || (!isParsed(file, plan.collection) && file.size > left * BYTES_PER_MS))
    )
      continue;
    // What is ready does not wait for a slow parser.
    if (run.isShared && isSlow(file)) batch = await write(run, batch);
    try {
      if (run.onLargeFile && file.size > LARGE_FILE) await applyInWorker(run, file, signal);
      else await readInto(batch, file, run, signal);
    } catch (error) {
      if (!signal.aborted) throw error;
      if (left > budget / 2) slow = file;
      break;
    }
    run.tally.pending--;
    run.onFile?.();
    if (++batch.files >= most.files || batch.characters >= most.characters) batch = await write(run, batch);
  }
  await write(run, batch);
  return slow;
}

function isParsed({ path }: PlannedFile, collection?: Collection): boolean {
  const named = collection && formatByName(locationOf(collection, path)!);
  return formatOf(named ?? extensionOf(path))?.isolated === true;
}

function isSlow(file: PlannedFile): boolean {
  return isParsed(file) || file.size > LARGE_FILE;
}

/** The store embeds first what was indexed last, so a full run ends with the newest. A shared one may not get far. */
function inOrder(files: PlannedFile[], isShared = false): PlannedFile[] {
  const oldestFirst = files.toSorted((a, b) => a.mtimeMs - b.mtimeMs);
  if (!isShared) return oldestFirst;
  oldestFirst.reverse();
  return [...oldestFirst.filter((file) => !isSlow(file)), ...oldestFirst.filter(isSlow)];
}

function emptyBatch(): Batch {
  return { documents: [], touched: [], skipped: [], gone: [], files: 0, characters: 0 };
}

async function readInto(batch: Batch, file: PlannedFile, run: Run, signal: AbortSignal): Promise<void> {
  const { collection } = run.plan;
  const { config } = run.workspace;
  const { path, known } = file;
  try {
    await run.forgotten?.refusePlace(path);
    const content = readContent(locationOf(collection, path)!, config.settings);
    if (content.stamp !== file.stamp) run.isSettled = false;
    const mayKeep = !run.rebuild && !file.wasReadInPart;
    if (mayKeep && known?.pipelineVersion === run.pipelineVersion && known.hash === contentHash(content.bytes)) {
      batch.touched.push({ ...known, stamp: content.stamp, modified: content.modified });
      return;
    }
    const input = {
      ...content,
      collection: collection.name,
      path,
      ocr: collection.ocr,
      formats: collection.formats,
      signal,
    };
    const document = await buildDocument(config, { ...input, origin: "file", delegate: !run.isShared });
    if (collection.kind === "folder") refuseGenerated(document.text);
    await run.forgotten?.refuseText(document, known !== undefined);
    batch.documents.push(document);
    if (document.unread) {
      const stamp = content.stamp + skipSuffix(config, collection);
      batch.skipped.push({ collection: collection.name, path, stamp, code: "partial", reason: document.unread });
    }
    batch.characters += document.text.length;
    run.tally[known ? "updated" : "added"]++;
  } catch (error) {
    skip(batch, file, run, error);
  }
}

function skip(batch: Batch, { path, stamp, known }: PlannedFile, run: Run, error: unknown): void {
  const { collection } = run.plan;
  const wasOpened = error instanceof Unreadable;
  if (!wasOpened && !(error instanceof Error && "syscall" in error)) throw error;
  // A file that vanished in mid-run may be a whole drive going away: the next walk tells which.
  if (errorCode(error) === "ENOENT") {
    run.isSettled = false;
    return;
  }
  const { code, reason } = wasOpened ? error : cannotRead(error);
  batch.skipped.push({
    collection: collection.name,
    path,
    stamp: stamp + skipSuffix(run.workspace.config, collection),
    code,
    reason,
  });
  // What cannot be opened may be unchanged, and keeps its entry. What was opened and refused has changed.
  if (known && wasOpened) {
    batch.gone.push(path);
    run.tally.removed++;
  }
}

/** Returns the next batch. */
async function write({ workspace: { store }, plan }: Run, batch: Batch): Promise<Batch> {
  const { name } = plan.collection;
  if (batch.documents.length > 0) await replaceKeepingVectors(store, batch.documents);
  // A large file leaves many times its size in garbage, and the collector would let that of several pile up.
  if (batch.characters > 2 * FULL_BATCH.characters) Bun.gc(true);
  if (batch.touched.length > 0) {
    await store.touchDocuments(batch.touched);
    await store.removeSkipped(
      name,
      batch.touched.map(({ path }) => path),
    );
  }
  if (batch.gone.length > 0) await store.removeDocuments(name, batch.gone);
  if (batch.skipped.length > 0) await store.putSkipped(batch.skipped);
  // Nothing above waits for real, so signals and a server's requests get their turn here.
  await new Promise(setImmediate);
  return emptyBatch();
}
