/** What the index remembers of the last listing of a folder that it agreed with. */
import type { Store } from "../store/store.ts";

export type Summary = {
  /** While the folder still has it, no document's state has to be loaded. Null while the index is behind. */
  fingerprint: string | null;
  /** The file system that the folder was on. */
  device: number;
  /** Stamps of files that took a search's whole budget to no end. Later searches leave them to `index` or the host. */
  slow?: string[];
  /** Some of its files or folders could not be looked at. */
  hasGaps?: boolean;
};

export function readSummary(store: Store, collection: string): Promise<Summary | null> {
  return store.meta(`listing:${collection}`);
}

export function writeSummary(store: Store, collection: string, summary: Summary | null): Promise<void> {
  return store.setMeta(`listing:${collection}`, summary);
}
