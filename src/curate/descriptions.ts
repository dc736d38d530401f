/** What the user says that each folder is for. */
import type { DataStore, KeyValueTable } from "../store/data.ts";

/** `folder` is inside the collection, and empty for its top. */
export type Place = { collection: string; folder: string };
export type Description = Place & { description: string };

export function descriptionTable(data: DataStore): KeyValueTable<Description> {
  return data.table("folder-descriptions");
}

export function placeKey({ collection, folder }: Place): string {
  return `${collection}/${folder}`.normalize();
}

export async function allDescriptions(data: DataStore): Promise<Description[]> {
  return (await descriptionTable(data).list()).map(({ value }) => value);
}
