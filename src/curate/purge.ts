import { withItem } from "../document/citations.ts";
import type { DataStore } from "../store/data.ts";
import type { NoteName } from "../store/documents.ts";
import { dropFacts } from "../store/facts.ts";
import { backupTable } from "./backups.ts";
import { descriptionTable } from "./descriptions.ts";

/**
 * Deletes the extracted facts, backups and folder descriptions of these files and folders, or else of the whole
 * collection. `data.compact()` then wipes them from the disk.
 */
export async function purgeCurated(data: DataStore, collection: string, paths?: string[]): Promise<void> {
  const prefixes = paths?.map((path) => path.normalize().replace(/\/?$/, "/")) ?? [""];
  const goes = (note: NoteName): boolean =>
    note.collection === collection &&
    [note.path, withItem(note.path, note.item)].some((path) =>
      prefixes.some((prefix) => `${path.normalize()}/`.startsWith(prefix)),
    );
  await dropFacts(data, goes);
  for (const { key, value } of await backupTable(data).list()) if (goes(value)) await backupTable(data).delete(key);
  for (const { key, value } of await descriptionTable(data).list()) {
    if (goes({ ...value, path: value.folder })) await descriptionTable(data).delete(key);
  }
}
