/** Takes extraction and embedding jobs from the database until it is told to stop. */

import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { BrainError, toBrainError } from "../../errors.ts";
import type { Embedder } from "../../models/model.ts";
import { releaseInputs } from "../../privacy/outbound.ts";
import { privacyRules } from "../../scope/scope.ts";
import { findCollections } from "../../store/collections.ts";
import { isShared, type Job, type Queue, type Terms, type Worker } from "../../store/queue.ts";
import type { Workspace } from "../../store/workspace.ts";
import { readDocument } from "../document.ts";
import { embedPassages } from "../embed-passages.ts";
import { type PaceRecorder, paceRecorder } from "../pace.ts";
import { admittedEmbedder, adoptEmbedder } from "./embedding.ts";
import { runExtraction } from "./extraction.ts";

export type WorkerOptions = {
  /** How many jobs it works on at the same time. */
  jobs?: number;
  /** Ends once no job is left, in place of waiting for more. */
  drain?: boolean;
  /** First forgets the failed jobs, so that their passages are taken again. */
  retry?: boolean;
  signal: AbortSignal;
};

/** `failed` counts attempts. */
export type WorkerResult = { worker: string; extracted: number; embedded: number; failed: number };

type WorkerRun = {
  workspace: Workspace;
  queue: Queue;
  worker: Worker;
  terms: Terms;
  signal: AbortSignal;
  held: Set<number>;
  result: WorkerResult;
  isCutOff: boolean;
  recordPace: PaceRecorder;
};

/** With two, the model has the next batch while one is stored. */
const JOBS_AT_ONCE = 2;
const IDLE_MS = 250;
const RECONNECT_MS = 500;
const LONGEST_PAUSE_SECONDS = 60;

function pause(ms: number, signal: AbortSignal): Promise<void> {
  return sleep(ms, undefined, { signal }).catch(() => {});
}

function isOutage(error: unknown): error is BrainError {
  return error instanceof BrainError && error.code === "database-unavailable";
}

/** Repeats a step for as long as the database is away, which is said once. */
async function persist<T>(run: WorkerRun, step: () => Promise<T>): Promise<T> {
  const { notify } = run.workspace;
  for (; ; await pause(RECONNECT_MS, run.signal)) {
    try {
      const result = await step();
      if (run.isCutOff) notify({ type: "info", message: "The database is back." });
      run.isCutOff = false;
      return result;
    } catch (error) {
      if (!isOutage(error) || run.signal.aborted) throw error;
      if (!run.isCutOff) notify({ type: "warning", message: `${error.message} Waiting for it.`, fix: error.fix });
      run.isCutOff = true;
    }
  }
}

async function nextJob(run: WorkerRun): Promise<{ job: Job; embedder: Embedder } | null> {
  const { workspace, queue, worker, terms, signal } = run;
  const { config, data, store } = workspace;
  const { embedder, isInUse } = await admittedEmbedder(workspace);
  worker.embedder = embedder.id;
  const collections = (await findCollections(data)).flatMap(({ name, embed }) => (embed ? name : []));
  const scope = { collections, hidePrivate: embedder.remote ? await privacyRules(workspace) : undefined };
  if (!isInUse && (await store.countUnembedded(null, collections, scope.hidePrivate)) > 0) {
    await adoptEmbedder(workspace, embedder, signal);
    await pause(IDLE_MS, signal);
    return signal.aborted ? null : nextJob(run);
  }
  let job = await queue.take(worker, terms, scope);
  if (isInUse) job ??= await queue.takePassages(worker, terms, scope, config.settings["embedding.batch"]);
  return job && { job, embedder };
}

async function perform(run: WorkerRun, job: Job, embedder: Embedder): Promise<void> {
  const { workspace, queue, result, signal } = run;
  if (job.kind === "extract") {
    const extracted = await runExtraction(workspace.config, job, readDocument, signal);
    await persist(run, () => queue.finish(job, extracted));
    result.extracted++;
    return;
  }
  const inputs = embedder.remote ? await releaseInputs(workspace, embedder.id, job.inputs) : job.inputs;
  // What is withheld comes back with the next job, until its note has been indexed again.
  if (inputs.length === 0 && job.inputs.length > 0) await pause(IDLE_MS, signal);
  const began = performance.now();
  const keyed = await embedPassages(embedder, inputs, signal);
  await persist(run, () => workspace.store.putVectors(embedder.id, keyed));
  await persist(run, () => queue.finish(job, ""));
  result.embedded += keyed.length;
  if (keyed.length === workspace.config.settings["embedding.batch"])
    await persist(run, () => run.recordPace(embedder, keyed.length, performance.now() - began));
}

/** False when the job failed. */
async function attempt(run: WorkerRun, job: Job, embedder: Embedder): Promise<boolean> {
  const { queue, terms, held, workspace } = run;
  held.add(job.id);
  try {
    await perform(run, job, embedder);
    workspace.notify({ type: "debug", message: `Job ${job.id} is done: ${job.kind} ${job.subject}` });
    return true;
  } catch (error) {
    if (run.signal.aborted) {
      await queue.giveBack(job);
      return true;
    }
    const { message, fix } = toBrainError(error);
    const which = `Job ${job.id} (${job.kind} ${job.subject}), attempt ${job.attempt} of ${terms.attempts}`;
    workspace.notify({ type: "warning", message: `${which}: ${message}`, fix });
    const wait = job.attempt < terms.attempts ? Math.min(LONGEST_PAUSE_SECONDS, 4 ** (job.attempt - 1)) : null;
    await persist(run, () => queue.fail(job, message, wait));
    run.result.failed++;
    return false;
  } finally {
    held.delete(job.id);
  }
}

async function workThrough(run: WorkerRun, drain: boolean): Promise<void> {
  let failures = 0;
  while (!run.signal.aborted) {
    const next = await persist(run, () => nextJob(run));
    if (!next && drain && (await persist(run, () => run.queue.open())) === 0) return;
    if (next) failures = (await attempt(run, next.job, next.embedder)) ? 0 : failures + 1;
    // A worker whose model or service is down would otherwise use up the attempts of every job in a moment.
    const restMs = Math.min(1000 * LONGEST_PAUSE_SECONDS, IDLE_MS * 2 ** failures);
    if (!next || failures > 0) await pause(next ? restMs : IDLE_MS, run.signal);
  }
}

async function keepAlive(run: WorkerRun): Promise<void> {
  const { queue, worker, held, terms, signal } = run;
  for (;;) {
    await pause((1000 * terms.leaseSeconds) / 4, signal);
    if (signal.aborted) return;
    await persist(run, () => queue.announce(worker, [...held], terms));
  }
}

export async function runWorker(workspace: Workspace, options: WorkerOptions): Promise<WorkerResult> {
  const { config, store, notify } = workspace;
  if (!isShared(store)) {
    const message = "Workers take their jobs from Postgres, and this index is in SQLite.";
    throw new BrainError("no-database", {
      message,
      fix: "set BRAIN_DATABASE_URL=postgres://USER:PASSWORD@HOST/DATABASE",
    });
  }
  const { queue } = store;
  const { embedder } = await admittedEmbedder(workspace);
  // A worker that cannot embed should say so now, and not by failing jobs.
  await embedder.embed(["ready"], "passage", options.signal);
  if (options.retry) notify({ type: "info", message: `Failed jobs to try again: ${await queue.clearFailed()}.` });

  const worker = { name: `${hostname()}:${process.pid}:${crypto.randomUUID().slice(0, 4)}`, embedder: embedder.id };
  const terms = { leaseSeconds: config.settings["worker.lease_seconds"], attempts: config.settings["worker.attempts"] };
  const result = { worker: worker.name, extracted: 0, embedded: 0, failed: 0 };
  const end = new AbortController();
  const signal = AbortSignal.any([options.signal, end.signal]);
  const { jobs = JOBS_AT_ONCE } = options;
  const recordPace = paceRecorder(store, jobs);
  const run: WorkerRun = {
    workspace,
    queue,
    worker,
    terms,
    signal,
    result,
    held: new Set(),
    isCutOff: false,
    recordPace,
  };
  await queue.announce(worker, [], terms);
  notify({ type: "info", message: `Worker ${worker.name} is ready, embedding with ${embedder.id}.` });

  let fatal: unknown;
  const stopAll = (error: unknown): void => {
    if (!signal.aborted) fatal = error;
    end.abort();
  };
  const heartbeat = keepAlive(run).catch(stopAll);
  const lanes = Array.from({ length: jobs }, () => workThrough(run, options.drain ?? false));
  await Promise.all(lanes.map((lane) => lane.catch(stopAll)));
  end.abort();
  await heartbeat;
  // Where the database is away, the entry runs out by itself.
  await queue.leave(worker).catch(() => {});
  if (fatal) throw fatal;
  return result;
}
