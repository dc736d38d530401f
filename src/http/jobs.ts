/**
 * Indexes uploads after their requests have been answered. The queue is on shelves, so any server may take a job, and
 * one whose server died is taken again when its lease ends.
 */
import { BrainError, type ErrorJson, toBrainError } from "../errors.ts";
import { publicError } from "../guest.ts";
import { eachOn } from "../history/served.ts";
import { finishEmbedding } from "../indexing/finish-embedding.ts";
import type { DataStore, Shelf } from "../store/data.ts";
import type { Workspace } from "../workspace.ts";
import { tryLater } from "./failures.ts";
import { newestFirstId } from "./ids.ts";
import type { Job } from "./shapes.ts";
import type { Telemetry } from "./telemetry.ts";
import { type JobInput, UploadThread } from "./upload-thread.ts";

/** A job's place in the queue. `job` is its key on the other shelves. */
type Ticket = { job: string; attempts: number; leasedUntil: number };

const POLL_MS = 2000;
const MOST_ATTEMPTS = 3;
const LONGEST_QUEUE = 1000;

/** By `owner/id`. */
export function jobShelf(data: DataStore): Shelf<Job> {
  return data.shelf("upload-jobs");
}

export async function purgeJobsBefore(data: DataStore, limit: Date): Promise<void> {
  for await (const { key, value } of eachOn(jobShelf(data))) {
    if (value.finished !== null && new Date(value.finished) < limit) await jobShelf(data).delete(key);
  }
}

export class Jobs {
  private readonly jobs: Shelf<Job>;
  private readonly inputs: Shelf<JobInput>;
  /** Oldest first, so that of two uploads of one name the later one stays. */
  private readonly queue: Shelf<Ticket>;
  private readonly thread = new UploadThread();
  private readonly leaseMs: number;
  private wake = (): void => {};
  private isStopping = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly telemetry: Telemetry,
  ) {
    this.leaseMs = workspace.config.settings["worker.lease_seconds"] * 1000;
    this.jobs = jobShelf(workspace.data);
    this.inputs = workspace.data.shelf("upload-inputs");
    this.queue = workspace.data.shelf("upload-queue");
  }

  async submit(owner: string, collection: string, input: JobInput): Promise<Job> {
    if ((await this.queue.list({ limit: LONGEST_QUEUE })).length === LONGEST_QUEUE) {
      throw tryLater(429, "queue-full", `${LONGEST_QUEUE} uploads are waiting to be indexed.`, 10);
    }
    const job: Job = {
      ...{ id: newestFirstId(), collection, path: input.path ?? null, status: "queued" },
      ...{ error: null, created: new Date().toISOString(), finished: null },
    };
    const key = `${owner}/${job.id}`;
    await this.inputs.put(key, input);
    await this.jobs.put(key, job);
    await this.queue.put(Bun.randomUUIDv7(), { job: key, attempts: 0, leasedUntil: 0 });
    this.wake();
    return job;
  }

  /** Works until `stop`. `signal` breaks off the job in hand, which goes back to the queue. */
  async work(signal: AbortSignal): Promise<void> {
    while (!this.isStopping) {
      const { promise: woken, resolve } = Promise.withResolvers<void>();
      this.wake = resolve;
      try {
        if (await this.takeOne(signal)) continue;
      } catch (error) {
        if (!signal.aborted) this.workspace.notify({ type: "warning", message: toBrainError(error).message });
      }
      const timer = setTimeout(resolve, POLL_MS);
      await woken;
      clearTimeout(timer);
    }
    this.thread.end();
  }

  stop(): void {
    this.isStopping = true;
    this.wake();
  }

  private async takeOne(signal: AbortSignal): Promise<boolean> {
    for await (const { key, value } of eachOn(this.queue)) {
      const ticket = value.leasedUntil <= Date.now() && (await this.claim(key));
      if (!ticket) continue;
      const renewal = setInterval(() => this.lease(key, Date.now() + this.leaseMs), this.leaseMs / 3);
      try {
        await this.run(ticket, signal);
        await this.queue.delete(key);
        await this.inputs.delete(ticket.job);
      } catch (error) {
        await this.lease(key, 0, -1);
        throw error;
      } finally {
        clearInterval(renewal);
      }
      return true;
    }
    return false;
  }

  private async claim(key: string): Promise<Ticket | null> {
    let claimed: Ticket | null = null;
    await this.queue.update(key, (ticket) => {
      const isFree = ticket !== null && ticket.leasedUntil <= Date.now();
      claimed = isFree ? { ...ticket, attempts: ticket.attempts + 1, leasedUntil: Date.now() + this.leaseMs } : null;
      return claimed ?? ticket;
    });
    return claimed;
  }

  /** If the database is away, the lease runs out by itself, and putting an upload twice does no harm. */
  private async lease(key: string, leasedUntil: number, attempts = 0): Promise<void> {
    await this.queue
      .update(key, (ticket) => ticket && { ...ticket, leasedUntil, attempts: ticket.attempts + attempts })
      .catch(() => null);
  }

  /** Throws only when the job should be tried again. */
  private async run({ job: key, attempts }: Ticket, signal: AbortSignal): Promise<void> {
    const change = (changes: Partial<Job>): Promise<Job | null> =>
      this.jobs.update(key, (job) => job && { ...job, ...changes });
    const [job, input] = [await this.jobs.get(key), await this.inputs.get(key)];
    // A ticket outlives its finished job when the database goes away between the two writes.
    if (!job || !input || job.finished !== null) return;
    await change({ status: "indexing" });
    let error: ErrorJson | null = null;
    try {
      using _timer = this.telemetry.stage("indexing");
      if (attempts > MOST_ATTEMPTS) {
        throw new BrainError("job-abandoned", { message: `A server died on this upload ${MOST_ATTEMPTS} times.` });
      }
      await change({
        path: await this.thread.put({ config: this.workspace.config, collection: job.collection, input }, signal),
      });
      await finishEmbedding(this.workspace, [job.collection], { background: true, signal });
    } catch (cause) {
      const { code, message } = toBrainError(cause);
      if (signal.aborted || code === "database-unavailable") throw cause;
      if (code === "internal") this.workspace.notify({ type: "warning", message: `Job ${job.id}: ${message}` });
      error = publicError(cause);
    }
    await change({ status: error ? "failed" : "done", error, finished: new Date().toISOString() });
    this.telemetry.countJob(error ? "failed" : "done");
  }
}
