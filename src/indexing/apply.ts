/** Carries out a plan: reads the files that changed and hands them to the store in batches. Needs the index lock. */

import { errorCode } from "../errors.ts";
import { extensionOf, formatOf } from "../formats/formats.ts";
import { formatByName } from "../formats/shapes.ts";
import { MEGABYTE, refuseGenerated, Unreadable } from "../formats/unreadable.ts";
import { contentHash, pipelineVersionOf } from "../origins/pipeline-version.ts";
import { type FileContent, readContent } from "../origins/read-file.ts";
import { dependsOnLists } from "../origins/stamp.ts";
import { writeSummary } from "../origins/summary.ts";
import { Thread } from "../platform/thread.ts";
import { anySignal } from "../platform/waiting.ts";
import { rememberPrivate } from "../privacy/coverage.ts";
import type { Config } from "../settings/config.ts";
import { type Collection, locationOf } from "../store/collections.ts";
import { type DocumentState, LEAST_REVISED, type NewDocument, type Skipped } from "../store/documents.ts";
import { documentsAtOnce } from "../store/workers.ts";
import type { Workspace } from "../store/workspace.ts";
import { applyAppended, applyItems, type ItemRun } from "./apply-items.ts";
import { buildDocument, type DocumentInput } from "./document.ts";
import { earlierBlocks, editedLength, isNote, readEarlier } from "./edited.ts";
import { keepVectors } from "./expire-vectors.ts";
import { adoptExclusions, type ForgottenTest, forgottenTest } from "./forgotten/refuse.ts";
import { itemNounOf } from "./items.ts";
import { withoutRepeats } from "./mail/quotes.ts";
import { watchMoves } from "./moves.ts";
import type { Tally } from "./options.ts";
import { type FileOutcome, hasGaps, type Plan, type PlannedFile, skipSuffix } from "./plan.ts";
import { removeDocuments } from "./remove.ts";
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
/** The pace for the part of a large note that an edit has left alone. */
const KEPT_BYTES_PER_MS = 40_000;
/** With this much time left an edited note of any size is begun, or no search would ever find its new entry. */
const AMPLE_MS = 500;
/** More than a search would begin within its usual budget. */
const LARGE_FILE = 1000 * BYTES_PER_MS;

/** Breaks off a container between two batches, when `shouldYield` says so. */
const YIELDED = new Error("Indexing gave way.");

/** Breaks off a large note of which too much has changed for the time that is left. */
const REWRITTEN = new Error("The note takes too long to index in passing.");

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
    await removeDocuments(workspace, collection.name, plan.remove);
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
    if (left < Infinity && (plan.slow.includes(file.stamp) || !mayBegin(run, file, left))) continue;
    // What is ready does not wait for a slow parser.
    if (run.isShared && isSlow(file)) batch = await write(run, batch);
    try {
      if (run.onLargeFile && file.size > LARGE_FILE) await applyInWorker(run, file, signal);
      else await readInto(batch, file, run, signal);
    } catch (error) {
      if (error === YIELDED) break;
      if (error !== REWRITTEN && !signal.aborted) throw error;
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

function isParsed({ path, isContainer }: PlannedFile, collection?: Collection): boolean {
  const named = collection && formatByName(locationOf(collection, path)!);
  return isContainer || formatOf(named ?? extensionOf(path))?.isolated === true;
}

/** Whether the index has a version of it that is worth building on. */
function isRevised({ rebuild, pipelineVersion }: Run, { known, size }: PlannedFile): boolean {
  return !rebuild && known?.pipelineVersion === pipelineVersion && size >= LEAST_REVISED;
}

function mayBegin(run: Run, file: PlannedFile, leftMs: number): boolean {
  if (isParsed(file, run.plan.collection) || file.size <= leftMs * BYTES_PER_MS) return true;
  return isRevised(run, file) && isNote(file.path) && (leftMs >= AMPLE_MS || file.size <= leftMs * KEPT_BYTES_PER_MS);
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

function itemRun(run: Run): ItemRun {
  const { workspace, rebuild, forgotten, plan } = run;
  return {
    ...{ workspace, rebuild, forgotten },
    skipSuffix: skipSuffix(workspace.config, plan.collection),
    async write(documents) {
      await write(run, { ...emptyBatch(), documents });
      if (run.shouldYield?.()) throw YIELDED;
    },
  };
}

async function readInto(batch: Batch, file: PlannedFile, run: Run, signal: AbortSignal): Promise<void> {
  const { collection } = run.plan;
  const { config } = run.workspace;
  const { path, known } = file;
  const { name, ocr, formats } = collection;
  const location = locationOf(collection, path)!;
  const inputOf = (content: FileContent): DocumentInput => ({
    ...content,
    ...{ collection: name, path, origin: "file", ocr, formats, signal, delegate: !run.isShared },
  });
  try {
    await run.forgotten?.refusePlace(path);
    const isCurrent = !run.rebuild && known?.pipelineVersion === run.pipelineVersion;
    const mayHaveGrown = isCurrent && file.isContainer && file.size > Number.parseInt(known.stamp, 10);
    const unopened = mayHaveGrown && run.isShared ? readContent(location, config.settings, { digest: false }) : null;
    if (unopened?.stream) await applyAppended(itemRun(run), inputOf(unopened));
    const content = readContent(location, config.settings);
    if (content.stamp !== file.stamp) run.isSettled = false;
    const mayKeep = !file.wasReadInPart && !(file.isContainer && dependsOnLists(location));
    const input = { ...inputOf(content), hash: contentHash(content.bytes) };
    if (isCurrent && mayKeep && known.hash === input.hash) {
      batch.touched.push({ ...known, stamp: content.stamp, modified: content.modified });
      return;
    }
    const { unread } = (await readContainer(run, file, input)) ?? (await readWhole(batch, run, file, input));
    if (unread) {
      const stamp = content.stamp + skipSuffix(config, collection);
      batch.skipped.push({ collection: name, path, stamp, code: "partial", reason: unread });
    }
    run.tally[known ? "updated" : "added"]++;
  } catch (error) {
    skip(batch, file, run, error);
  }
}

async function readContainer(run: Run, file: PlannedFile, input: DocumentInput): Promise<{ unread?: string } | null> {
  if (!itemNounOf(input)) return null;
  if (!file.known) await run.forgotten?.refuseBytes(file.path, contentHash(input.bytes));
  return applyItems(itemRun(run), input);
}

async function readWhole(batch: Batch, run: Run, file: PlannedFile, input: DocumentInput): Promise<NewDocument> {
  const { config, store } = run.workspace;
  const affordable = ((run.deadline ?? Infinity) - performance.now()) * BYTES_PER_MS;
  const earlier = isRevised(run, file) ? await readEarlier(store, input) : undefined;
  if (earlier && isNote(file.path) && file.size > affordable && (await editedLength(earlier, input.bytes)) > affordable)
    throw REWRITTEN;
  const document = await buildDocument(config, {
    ...input,
    earlier: earlier && (await earlierBlocks(store, earlier, input)),
  });
  if (run.plan.collection.kind === "folder") refuseGenerated(document.text);
  await run.forgotten?.refuseText(document, file.known !== undefined);
  // A mail's text depends on the other mails, which `write` sees to.
  if (earlier && !document.mail) await (store.unredacted ?? store).reviseDocument(earlier, document);
  else batch.documents.push(document);
  batch.characters += document.text.length;
  return document;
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
async function write({ workspace, plan, forgotten, tally }: Run, batch: Batch): Promise<Batch> {
  const { config, store } = workspace;
  const { name } = plan.collection;
  const documents = batch.documents.some(({ mail }) => mail)
    ? await withoutRepeats({ config, workspace, forgotten: forgotten?.labels }, batch.documents)
    : batch.documents;
  if (documents.length > 0) await replaceKeepingVectors(store, documents);
  // A large file leaves many times its size in garbage, and the collector would let that of several pile up.
  if (tally.pending > 0 && batch.characters > 2 * FULL_BATCH.characters) Bun.gc(true);
  if (batch.touched.length > 0) {
    await store.touchDocuments(batch.touched);
    await store.removeSkipped(
      name,
      batch.touched.map(({ path }) => path),
    );
  }
  await removeDocuments(workspace, name, batch.gone);
  if (batch.skipped.length > 0) await store.putSkipped(batch.skipped);
  // Nothing above waits for real, so signals and a server's requests get their turn here.
  await new Promise(setImmediate);
  return emptyBatch();
}
