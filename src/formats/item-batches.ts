/** Parses the new and changed items of a file, and hands them over a batch at a time. */

import type { Extracted } from "./extracted.ts";
import { baseId, itemHash, itemId } from "./item-id.ts";
import type { Items } from "./items.ts";
import { Unreadable } from "./unreadable.ts";

export type ItemChoice = {
  /** The items that need not be parsed again, by their hashes. */
  known?: Map<string, string>;
  /** The ids of items in a part of the file that is not read this time. */
  taken?: string[];
  /** Those that are passed over, by `baseId`. */
  refused?: Set<string>;
};

/** `stamp` and `hash` are as in `ItemState`. Without `extracted`, it is one of the known ones. */
export type ReadItem = { item: string; hash: string; stamp: string; extracted?: Extracted };

/** `failed` has those that were damaged or too large, each with its position from 1. */
export type ItemBatch = { items: ReadItem[]; failed: { position: number; reason: string }[] };

/** A search may be waiting, so the first batches are small. Later ones are large, which the store writes faster. */
const CHARACTERS = { first: 100_000, most: 1_000_000 };
const LONGEST_MS = 1000;

export async function* itemBatches(items: Items, { known, taken, refused }: ItemChoice): AsyncGenerator<ItemBatch> {
  const [used, hashes] = [new Set(taken), new Set<string>()];
  const repeats = new Map<string, number>();
  const freeId = (id: string): string => {
    let free = id;
    while (used.has(free)) free = `${id}-${repeats.set(id, (repeats.get(id) ?? 1) + 1).get(id)}`;
    return free;
  };
  let batch: ItemBatch = { items: [], failed: [] };
  let [position, characters, most, began] = [0, 0, CHARACTERS.first, performance.now()];
  for await (const each of items) {
    position++;
    const hash = itemHash(each.source);
    const stamp = each.start === undefined ? "" : `${each.start}-${each.start + each.source.length}`;
    try {
      const old = known?.get(hash);
      const isKnown = old !== undefined && !used.has(old);
      const item = isKnown ? old : freeId(itemId(each.key()));
      if ((hashes.has(hash) && each.source.length > 0) || refused?.has(baseId(item))) continue;
      hashes.add(hash);
      const extracted = isKnown ? undefined : await each.parse();
      if (extracted === null) continue;
      used.add(item);
      batch.items.push({ item, hash, stamp, extracted });
      characters += extracted?.text.length ?? 0;
    } catch (error) {
      batch.failed.push({ position, reason: error instanceof Unreadable ? error.reason : "is damaged" });
    }
    if (characters < most && performance.now() - began < LONGEST_MS) continue;
    yield batch;
    most = Math.min(2 * most, CHARACTERS.most);
    [batch, characters, began] = [{ items: [], failed: [] }, 0, performance.now()];
  }
  yield batch;
}
