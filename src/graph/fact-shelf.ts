/** Where extracted facts are kept. It is apart from `facts.ts` because every search looks here. */
import type { DataStore, Shelf } from "../store/data.ts";

export type Fact = { subject: string; relation: string; object: string };
/** `passage` is a `Hit.id`. */
export type PassageRef = { collection: string; path: string; passage: string };
/** Without facts, it records that the passage was read and held none. */
export type PassageFacts = PassageRef & { facts: Fact[]; model: string };

export function factShelf(data: DataStore): Shelf<PassageFacts> {
  return data.shelf("facts");
}

export function factKey({ collection, path, passage }: PassageRef): string {
  return `${collection}/${path}/${passage}`;
}
