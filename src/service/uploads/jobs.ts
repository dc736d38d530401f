/**
 * Indexes uploads after their requests have been answered. The queue is on tables, so any server may take a job, and
 * one whose server died is taken again when its lease ends.
 */

import { BrainError, noSuch, toBrainError } from "../../errors.ts";
import { finishEmbedding } from "../../indexing/finish-embedding.ts";
import { findStoredCollection, getStored } from "../../indexing/stored.ts";
import { Thread } from "../../platform/thread.ts";
import { portable } from "../../settings/config.ts";
import { hasSavedSettings, saveSettings } from "../../settings/saved.ts";
import type { KeyValueTable, PageRequest } from "../../store/data.ts";
import { newestFirstId, ownedPage, scanTable } from "../../store/data.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { Guest } from "../guest.ts";
import type { Service } from "../service.ts";
import { publicOnly } from "./address.ts";
import { type UploadFailure, uploadFailure } from "./failure.ts";
import { PrivateUploads } from "./private-uploads.ts";
import { type Job, jobTable, type Ticket } from "./queue.ts";
import type { JobInput, Tasks } from "./upload.worker.ts";

/** How the server measures jobs. */
export type JobMeters = { stage(name: "indexing"): Disposable; countJob(status: "done" | "failed"): void };

const POLL_MS = 2000;
const MOST_ATTEMPTS = 3;
const LONGEST_QUEUE = 1000;

export type { Job } from "./queue.ts";

export function uploadThread(): Thread<Tasks> {
  return new Thread("service/uploads/upload.worker.ts");
}

export class Jobs {
  readonly privateUploads: PrivateUploads;
  private readonly workspace: Workspace;
  private readonly jobs: KeyValueTable<Job>;
  private readonly inputs: KeyValueTable<JobInput>;
  /** Oldest first, so that of two uploads of one name the later one stays. */
  private readonly queue: KeyValueTable<Ticket>;
  private readonly thread = uploadThread();
  private readonly leaseMs: number;
  private wake = (): void => {};
  private isStopping = false;

  constructor(
    { workspace }: Service,
    private readonly telemetry: JobMeters,
  ) {
    this.workspace = workspace;
    this.leaseMs = workspace.config.settings["worker.lease_seconds"] * 1000;
    this.privateUploads = new PrivateUploads(workspace);
    this.jobs = jobTable(workspace.data);
    this.inputs = workspace.data.table("upload-inputs");
    this.queue = workspace.data.table("upload-queue");
  }

  async list(owner: string, page: PageRequest): Promise<{ jobs: Job[]; next: string | null }> {
    const { items, next } = await ownedPage(this.jobs, owner, page);
    return { jobs: items, next };
  }

  async get(owner: string, id: string): Promise<Job> {
    const job = await this.jobs.get(`${owner}/${id}`);
    if (job) return job;
    throw noSuch("job");
  }

  async submit(owner: string, guest: Guest, name: string, input: JobInput): Promise<Job> {
    guest.checkWritable(name);
    // The job checks again as it connects. This is so that the client hears at once.
    if ("url" in input && !this.workspace.config.settings["serve.allow_private_urls"])
      await publicOnly()(new URL(input.url));
    const { path, replace } = input;
    const isOwn = path && replace !== undefined && (await this.privateUploads.isOwn(owner, { collection: name, path }));
    if (!isOwn) await guest.checkUpload(name, path);
    if (path && replace === false && (await this.isTaken(name.normalize(), path)))
      throw new BrainError("document-exists", { message: `"${name}" already has a document "${path}".` });
    const known = await findStoredCollection(this.workspace, name);
    const collection = name.normalize();
    if ((await this.queue.list({ limit: LONGEST_QUEUE })).length === LONGEST_QUEUE) {
      throw new BrainError("queue-full", { message: `${LONGEST_QUEUE} uploads are waiting to be indexed.` });
    }
    const job: Job = {
      ...{ id: newestFirstId(), collection, path: input.path ?? null, status: "queued" },
      ...{ error: null, created: new Date().toISOString(), finished: null },
    };
    const key = `${owner}/${job.id}`;
    await this.inputs.put(key, { ...input, isCollectionNew: !known });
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

  /** By a document, or by an upload that is waiting. */
  private async isTaken(collection: string, path: string): Promise<boolean> {
    for await (const { value } of scanTable(this.queue)) {
      const job = await this.jobs.get(value.job);
      if (job?.collection === collection && job.path === path && job.finished === null) return true;
    }
    return (await getStored(this.workspace, collection, path)) !== null;
  }

  private async takeOne(signal: AbortSignal): Promise<boolean> {
    for await (const { key, value } of scanTable(this.queue)) {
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
    let error: UploadFailure | null = null;
    try {
      using _timer = this.telemetry.stage("indexing");
      if (attempts > MOST_ATTEMPTS) {
        throw new BrainError("job-abandoned", { message: `A server died on this upload ${MOST_ATTEMPTS} times.` });
      }
      const upload = { ...input, config: portable(this.workspace.config), collection: job.collection };
      const { id: path, unread } = await this.thread.call("put", upload, signal);
      const warning = unread && `Read only part of ${job.collection}/${path}: it ${unread}.`;
      if (warning) this.workspace.notify({ type: "warning", message: warning });
      const isPrivate = await this.privateUploads.record(key.split("/")[0]!, { collection: job.collection, path });
      await change({ path, ...(warning && { warning }), ...(isPrivate && { private: true }) });
      // On a server that takes only uploads, nobody runs `add` or `index`.
      if (!hasSavedSettings(this.workspace.config)) saveSettings(this.workspace.config);
      await finishEmbedding(this.workspace, [job.collection], { background: true, signal });
    } catch (cause) {
      const { code, message } = toBrainError(cause);
      if (signal.aborted || code === "database-unavailable") throw cause;
      if (code === "internal") this.workspace.notify({ type: "warning", message: `Job ${job.id}: ${message}` });
      error = uploadFailure(this.workspace.config, cause, input.path);
    }
    await change({ status: error ? "failed" : "done", error, finished: new Date().toISOString() });
    this.telemetry.countJob(error ? "failed" : "done");
  }
}
