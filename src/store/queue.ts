/** Jobs that `brain worker` takes from the database. Only a store that several machines share has them. */
import type { EmbeddingInput, Scope, Store } from "./store.ts";

export type Worker = { name: string; embedder: string };

/** How long a job stays with a worker that gives no sign of life, and how often it may be taken. */
export type Terms = { leaseSeconds: number; attempts: number };

/** `attempt` counts from 1. A worker whose job has been taken over since can no longer change it. */
export type Job = { id: number; attempt: number; subject: string } & (
  | { kind: "embed"; inputs: EmbeddingInput[] }
  | { kind: "extract"; request: string; bytes: Uint8Array }
);

export type FailedJob = { id: number; kind: Job["kind"]; subject: string; attempts: number; reason: string };

export type Outcome = { state: "open" } | { state: "done"; result: string } | { state: "failed"; reason: string };

export interface Queue {
  /** Says that the worker is alive, and renews the leases of these jobs of its own. */
  announce(worker: Worker, jobs: number[], terms: Terms): Promise<void>;
  leave(worker: Worker): Promise<void>;
  workers(): Promise<Worker[]>;
  /** The oldest job that nobody holds, documents first. Of an embedding job's passages, those in the scope. */
  take(worker: Worker, terms: Terms, scope: Scope): Promise<Job | null>;
  /** Makes a job of the latest passages that have neither a vector nor a job, and takes it. */
  takePassages(worker: Worker, terms: Terms, scope: Scope, limit: number): Promise<Job | null>;
  finish(job: Job, result: string): Promise<void>;
  /** It is tried again after the pause. Null: it has failed for good. */
  fail(job: Job, reason: string, pauseSeconds: number | null): Promise<void>;
  /** Returns a job that was not begun or was interrupted, without counting the attempt. */
  giveBack(job: Job): Promise<void>;

  /** Asks for a document to be extracted. The caller waits for the outcome, and then withdraws the job. */
  submit(document: { collection: string; path: string }, request: string, bytes: Uint8Array): Promise<number>;
  /** Null when the job is gone. */
  outcome(id: number): Promise<Outcome | null>;
  /** A failed job stays, to be shown. */
  withdraw(id: number): Promise<void>;

  /** How many jobs are waiting or under way. */
  open(): Promise<number>;
  /** Those whose work has not been done in another way since. */
  failed(): Promise<FailedJob[]>;
  /** Forgets the failed jobs, so that their passages are taken again. Returns how many there were. */
  clearFailed(): Promise<number>;
}

export type SharedStore = Store & {
  queue: Queue;
  /** Where the index is, without the password, and how much it contains. */
  describe(): Promise<{ location: string; bytes: number }>;
};

export function isShared(store: Store): store is SharedStore {
  return "queue" in store;
}
