/** What the tables keep of an upload that waits to be indexed. */
import { type DataStore, type KeyValueTable, scanTable } from "../../store/data.ts";
import type { UploadFailure } from "./failure.ts";

export type Job = {
  id: string;
  collection: string;
  /** Null until an address has been fetched. */
  path: string | null;
  status: "queued" | "indexing" | "done" | "failed";
  error: UploadFailure | null;
  created: string;
  finished: string | null;
  /** It is done, and turned out to be private. */
  private?: true;
  /** It is done, but for the parts that this names. */
  warning?: string;
};

/** A job's place in the queue. `job` is its key on the other tables. */
export type Ticket = { job: string; attempts: number; leasedUntil: number };

/** By `owner/id`. */
export function jobTable(data: DataStore): KeyValueTable<Job> {
  return data.table("upload-jobs");
}

/** Fails the uploads that wait for a collection that is being deleted, since they would make it anew. */
export async function cancelJobs(data: DataStore, collection: string): Promise<void> {
  const error = { code: "unknown-collection", message: `The collection "${collection}" was deleted.`, fix: null };
  for await (const { value: ticket } of scanTable(data.table<Ticket>("upload-queue"))) {
    const job = await jobTable(data).get(ticket.job);
    if (job?.collection !== collection || job.finished !== null) continue;
    await jobTable(data).put(ticket.job, { ...job, status: "failed", error, finished: new Date().toISOString() });
    await data.table("upload-inputs").delete(ticket.job);
  }
}
