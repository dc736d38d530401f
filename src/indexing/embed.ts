/** Gives vectors to the passages that lack one. Each batch is stored as it arrives, so any run can be resumed. */

import { callHost } from "../ipc/call.ts";
import { calibrate } from "../models/calibration.ts";
import { chosenEmbedder, openEmbedder } from "../models/embedder.ts";
import type { Embedder } from "../models/model.ts";
import { lastOpened } from "../origins/obsidian.ts";
import { anySignal } from "../platform/waiting.ts";
import { privacyRules } from "../scope/scope.ts";
import { findCollections } from "../store/collections.ts";
import { REORDERED } from "../store/embedding-order.ts";
import type { EmbeddingInput, Scope } from "../store/store.ts";
import { waitForWorkers, workersFor } from "../store/workers.ts";
import type { Workspace } from "../store/workspace.ts";
import { adoptSettings } from "./adopt.ts";
import { embedPassages } from "./embed-passages.ts";
import { lockTimeout, waitForLock } from "./lock.ts";
import { EMBED_LOCK, paceRecorder } from "./pace.ts";
import { suitedEmbedder } from "./suit-models.ts";

export type EmbedOptions = {
  collections?: string[];
  signal?: AbortSignal;
  /** Stop after this long, and never wait for another process that is embedding. */
  budgetMs?: number;
  /** Whether a missing model is fetched. Default: unless there is a budget. */
  download?: boolean;
  /** In place of the host's embedders. */
  open?(id: string): Promise<Embedder>;
  /** Nobody is waiting for this run, so it asks no other to give way. */
  patient?: boolean;
  /** The user asked for this run, so the embedder that the settings choose, or the notes need, replaces the index's. */
  mayChange?: boolean;
};

export type EmbedResult = { embedded: number; pending: number };

/** One embedder's work on some collections. `replacing`: searches use another embedder until it is done. */
type Job = { embedder: Embedder; collections: string[]; replacing: boolean; hidden: Scope["hidePrivate"] };

const BATCHES_PER_READ = 16;
const BATCH_ON_A_BUDGET = 4;
/** With two batches under way, the model has the next while one is stored. */
const LANES = 2;
/** The lock that a process holds while a person waits for it to get the lock "embed". */
const WANTED = "embed-wanted";
/** The embedder that a user has asked the host to change to. */
const NEXT_EMBEDDER = "next-embedder";
const LOOK_EVERY_MS = 100;
const QUIET_WAIT_MS = 1500;

/** Fails with `model-missing` or `download-failed` when there is work and no model; the index is then unchanged. */
export async function embedPending(workspace: Workspace, options: EmbedOptions = {}): Promise<EmbedResult> {
  const { store } = workspace;
  if (options.mayChange) await store.setMeta(NEXT_EMBEDDER, null);
  let job = await planJob(workspace, options);
  const left = (): Promise<number> => store.countUnembedded(job.embedder.id, job.collections, job.hidden);
  if (job.collections.length === 0 || (!job.replacing && (await left()) === 0)) return { embedded: 0, pending: 0 };
  if (options.budgetMs === undefined && !job.replacing) {
    await waitForWorkers(store, job.embedder.id, reporting(workspace, left), options.signal);
  }
  await using lock = await takeTurn(workspace, options, left);
  if (!lock) return { embedded: 0, pending: await left() };
  // The process that held the lock may have changed the index's embedder.
  job = await planJob(workspace, options);
  if (options.budgetMs === undefined) await favourOpened(workspace, job.collections);
  const total = await left();
  const deadline =
    options.budgetMs === undefined ? undefined : AbortSignal.timeout(Math.max(0, Math.ceil(options.budgetMs)));
  const signal = anySignal(options.signal, deadline);
  let embedded = 0;
  const count = (more: number): void => {
    embedded += more;
    if (!deadline) reportProgress(workspace, embedded, total);
  };
  try {
    await runJob(
      workspace,
      job,
      deadline ? BATCH_ON_A_BUDGET : workspace.config.settings["embedding.batch"],
      signal,
      count,
    );
  } catch (error) {
    if (!deadline?.aborted || options.signal?.aborted) throw error;
  }
  return { embedded, pending: await left() };
}

/** For work at low priority: it pauses whenever another process wants to embed, and then does what that has left. */
export async function embedAtLowPriority(workspace: Workspace, options: EmbedOptions): Promise<void> {
  for (;;) {
    const pause = new AbortController();
    const signal = anySignal(pause.signal, options.signal);
    const run = embedPending(workspace, { ...options, signal, patient: true });
    const wanted = untilWanted(workspace, signal);
    const isDone = await Promise.race([run.then(() => true), wanted.then(() => false)]).finally(() => {
      pause.abort();
      return Promise.allSettled([run, wanted]);
    });
    if (isDone) return;
    // It is free again once the other process has the lock "embed".
    await using _free = await waitForLock(workspace, WANTED, "waiting to embed", options.signal);
  }
}

async function untilWanted({ store }: Workspace, signal: AbortSignal): Promise<void> {
  for (; ; await Bun.sleep(LOOK_EVERY_MS)) {
    signal.throwIfAborted();
    await using free = await store.lock(WANTED, 0);
    if (!free) return;
  }
}

/** Leaves what is pending to the index's workers, or else to the host, which works on it at low priority. */
export async function embedInBackground(
  workspace: Workspace,
  { mayChange }: Pick<EmbedOptions, "mayChange"> = {},
): Promise<void> {
  // No other process can run a program's own embedder.
  if (workspace.custom?.embedder) return;
  const { embedder, replacing } = await planJob(workspace, { mayChange, patient: mayChange });
  if (mayChange) {
    await adoptSettings(workspace);
    await workspace.store.setMeta(NEXT_EMBEDDER, embedder.id);
  }
  if (!replacing && (await workersFor(workspace.store, embedder.id)) > 0) return;
  await callHost(workspace, "embedRest", null);
}

/** The embedder that the host was asked to change to, and has not yet. */
export async function nextEmbedder({ store }: Workspace): Promise<string | null> {
  const next = await store.meta<string>(NEXT_EMBEDDER);
  return next === (await store.embedder()) ? null : next;
}

/** Only an `explicit` one replaces the index's. */
async function wantedEmbedder(
  workspace: Workspace,
  { mayChange, patient }: EmbedOptions,
): Promise<{ id: string; explicit: boolean }> {
  const chosen = chosenEmbedder(workspace.config);
  if (mayChange) {
    const suited = await suitedEmbedder(workspace, patient === true);
    return suited ? { id: suited, explicit: true } : chosen;
  }
  const next = await nextEmbedder(workspace);
  const first =
    next === null && (await workspace.store.embedder()) === null && (await suitedEmbedder(workspace, false));
  return { id: next ?? (first || chosen.id), explicit: next !== null && patient === true };
}

async function planJob(workspace: Workspace, options: EmbedOptions): Promise<Job> {
  const current = await workspace.store.embedder();
  const chosen = await wantedEmbedder(workspace, options);
  // A search's short budget is better spent on the vectors that it can use.
  const replacing = current !== null && chosen.explicit && chosen.id !== current && options.budgetMs === undefined;
  const collections = await findCollections(workspace.data, replacing ? undefined : options.collections);
  const id = replacing ? chosen.id : (current ?? chosen.id);
  const download = options.download ?? options.budgetMs === undefined;
  const embedder = await (options.open?.(id) ?? openEmbedder(workspace, id, { download }));
  return {
    embedder,
    hidden: embedder.remote ? await privacyRules(workspace) : undefined,
    collections: collections.filter((each) => each.embed).map((each) => each.name),
    replacing,
  };
}

/** The notes that Obsidian lists as opened last. Those that `get` reads are moved up as it does. */
async function favourOpened({ store, data }: Workspace, names: string[]): Promise<void> {
  const notes = (await findCollections(data, names)).flatMap(({ name, kind, root }) =>
    kind === "folder" ? lastOpened(root!).map((path) => ({ collection: name, path })) : [],
  );
  if (notes.length > 0) await store.embedFirst((await store.documents({ notes, areItems: false })).map(({ id }) => id));
}

function reportProgress({ notify }: Workspace, done: number, total: number): void {
  notify({ type: "progress", task: "Embedding", done, total: Math.max(done, total), unit: "passages" });
}

/** Counts what is left, and shows how far others have got since the first count. */
function reporting(workspace: Workspace, left: () => Promise<number>): () => Promise<number> {
  let total = 0;
  return async () => {
    const now = await left();
    total = Math.max(total, now);
    reportProgress(workspace, total - now, total);
    return now;
  };
}

/** The host's worker gives way when asked. While any other process embeds, its progress is shown as ours. */
async function takeTurn(
  workspace: Workspace,
  options: EmbedOptions,
  left: () => Promise<number>,
): Promise<AsyncDisposable | null> {
  let lock = await workspace.store.lock(EMBED_LOCK, 0);
  if (lock || options.budgetMs !== undefined) return lock;
  await using _wanted = options.patient ? null : await workspace.store.lock(WANTED, QUIET_WAIT_MS, options.signal);
  lock = await workspace.store.lock(EMBED_LOCK, QUIET_WAIT_MS, options.signal);
  if (lock) return lock;
  workspace.notify({ type: "info", message: "Another process is embedding this index; waiting for it." });
  const report = reporting(workspace, left);
  const seconds = workspace.config.settings["lock.wait_seconds"];
  for (let [last, idle] = [-1, 0]; idle < seconds; idle++) {
    lock = await workspace.store.lock(EMBED_LOCK, 1000, options.signal);
    if (lock) return lock;
    const now = await report();
    if (now !== last) [last, idle] = [now, 0];
  }
  throw lockTimeout(workspace, "embedding without progress");
}

async function runJob(
  workspace: Workspace,
  job: Job,
  size: number,
  signal: AbortSignal,
  count: (more: number) => void,
): Promise<void> {
  const { store, notify } = workspace;
  const { embedder, collections } = job;
  const withheld = new Set<string>();
  let reordered: unknown;
  const read = async (): Promise<EmbeddingInput[]> => {
    reordered = await store.meta(REORDERED);
    if (embedder.remote) job.hidden = await privacyRules(workspace);
    const found = await store.unembedded(embedder.id, collections, size * BATCHES_PER_READ + withheld.size, job.hidden);
    return found.filter(({ key }) => !withheld.has(key));
  };
  const released = async (batch: EmbeddingInput[]): Promise<EmbeddingInput[]> => {
    if (!embedder.remote) return batch;
    const kept = await (await import("../privacy/outbound.ts")).releaseInputs(workspace, embedder.id, batch);
    for (const input of batch) if (!kept.includes(input)) withheld.add(input.key);
    return kept;
  };
  const recordPace = paceRecorder(store, LANES);
  const fullSize = workspace.config.settings["embedding.batch"];
  let inputs = await read();
  if (inputs.length > 0 && (await store.embedder()) !== embedder.id) {
    // Nothing is recorded about an embedder until it has been seen to work.
    await calibrate(workspace, embedder, signal);
    if (job.replacing)
      notify({ type: "info", message: `Changing to ${embedder.id}. Searches use the old vectors until that is done.` });
    else await store.useEmbedder(embedder.id);
  }
  for (; inputs.length > 0; inputs = await read()) {
    const queue = inputs;
    const work = async (): Promise<void> => {
      try {
        while (queue.length > 0) {
          const batch = await released(queue.splice(0, size));
          const began = performance.now();
          await store.putVectors(embedder.id, await embedPassages(embedder, batch, signal));
          if (batch.length === fullSize) await recordPace(embedder, batch.length, performance.now() - began);
          count(batch.length);
          // A note that was opened meanwhile should not wait for the rest of this queue.
          if ((await store.meta(REORDERED)) !== reordered) return;
        }
      } finally {
        queue.length = 0;
      }
    };
    for (const outcome of await Promise.allSettled(Array.from({ length: LANES }, work))) {
      if (outcome.status === "rejected") throw outcome.reason;
    }
  }
  if (job.replacing) await store.useEmbedder(embedder.id);
}
