/** Reads an index's documents back as they were given to it. */
import type { NewDocument, StoredPassage } from "./documents.ts";
import type { Scope, Store } from "./store.ts";

export type WholeDocument = Omit<NewDocument, "passages"> & { passages: StoredPassage[] };

const BATCH = { documents: 1000, passages: 2000 };

/** In batches, in the order in which they were indexed. The caller holds the index lock. */
export async function* wholeDocuments(store: Store, scope: Scope = {}): AsyncGenerator<WholeDocument[]> {
  const rest = (await store.documents(scope)).sort((a, b) => b.id - a.id);
  while (rest.length > 0) {
    const batch = [];
    for (let size = 0; rest.length > 0 && size < BATCH.passages && batch.length < BATCH.documents; ) {
      size += rest.at(-1)!.passages;
      batch.push(rest.pop()!);
    }
    const ids = batch.map(({ id }) => id);
    const [texts, facts] = [await store.texts(ids), await store.facts(ids)];
    const open = await store.documentsById(ids, { hidePrivate: { tags: [], paths: [], collections: [] } });
    const openIds = new Set(open.map(({ id }) => id));
    const documents: WholeDocument[] = [];
    for (const { id, ...stored } of batch) {
      const text = texts.get(id);
      if (text === undefined) continue;
      const passages = await store.passagesOf(id);
      documents.push({ ...stored, ...facts.get(id)!, text, private: !openIds.has(id), passages });
    }
    yield documents;
  }
}
