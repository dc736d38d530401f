/** What each of the latest filings replaced. */
import type { DataStore, KeyValueTable } from "../store/data.ts";

export type Backup = {
  collection: string;
  path: string;
  /** The note's bytes in base64; null when the filing made it. */
  before: string | null;
  /** The hash of the bytes that the filing wrote. */
  after: string;
  /** The text that it added. */
  added: string;
};

/** Keys are numbers of equal width, so the last is the latest. */
export function backupTable(data: DataStore): KeyValueTable<Backup> {
  return data.table("filings");
}

/** Returns its key. Needs the ingest lock. */
export async function saveBackup(data: DataStore, backup: Backup, keep: number): Promise<string> {
  const table = backupTable(data);
  const earlier = await table.list();
  const key = String(Number(earlier.at(-1)?.key ?? 0) + 1).padStart(12, "0");
  await table.put(key, backup);
  for (const old of earlier.slice(0, Math.max(0, earlier.length + 1 - keep))) await table.delete(old.key);
  return key;
}
