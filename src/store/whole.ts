/** Reads an index's documents back as they were given to it. */

import { blocksIn, copyBlocks, dateOf } from "../document/blocks.ts";
import { dateHeadings } from "../document/entry-dates.ts";
import { parseNote } from "../document/note.ts";
import { ANALYSER_VERSION } from "../language/analyse.ts";
import type { NewDocument, StoredPassage } from "./documents.ts";
import type { Scope, Store } from "./store.ts";

export type WholeDocument = Omit<NewDocument, "passages"> & { passages: StoredPassage[] };

const BATCH = { documents: 1000, passages: 2000 };

/** Version 1 of the index stored no blocks. Its text is Markdown or close to it, which serves until the origin is read again. */
function withBlocks(document: Omit<WholeDocument, "blocks">): WholeDocument {
  const { blocks } = parseNote(document.text);
  dateHeadings(blocks, document.date);
  const passages = document.passages.map((passage) => {
    const own = blocksIn(blocks, passage);
    return {
      ...passage,
      date: dateOf(own.find(({ kind, isHeader }) => kind !== "heading" && !isHeader) ?? own[0] ?? null, document.date),
    };
  });
  return { ...document, blocks, passages };
}

/** Analyses every document again from its stored text, unless this version of the analyser has. Cut short, it starts over. */
export async function renewAnalysis(store: Store, isCurrent: () => Promise<boolean>): Promise<void> {
  // Whoever has the lock may go on to index for an hour, so the wait is for the renewal and not for the lock.
  while (!(await isCurrent())) {
    await using lock = await store.lock("index", 200);
    if (!lock || (await isCurrent())) continue;
    for await (const documents of wholeDocuments(store)) await store.replaceDocuments(documents);
    await store.setMeta("analyser", ANALYSER_VERSION);
  }
}

/** In batches, in the order in which they were indexed. The caller holds the index lock, and may change them. */
export async function* wholeDocuments(view: Store, scope: Scope = {}): AsyncGenerator<WholeDocument[]> {
  const store = view.unredacted ?? view;
  const rest = (await store.documents(scope)).sort((a, b) => b.id - a.id);
  while (rest.length > 0) {
    const batch = [];
    for (let size = 0; rest.length > 0 && size < BATCH.passages && batch.length < BATCH.documents; ) {
      size += rest.at(-1)!.passages;
      batch.push(rest.pop()!);
    }
    const ids = batch.map(({ id }) => id);
    const [texts, facts, blocks] = [await store.texts(ids), await store.facts(ids), await store.blocks(ids)];
    const open = await store.documentsById(ids, { hidePrivate: { tags: [], paths: [], collections: [] } });
    const openIds = new Set(open.map(({ id }) => id));
    const documents: WholeDocument[] = [];
    for (const { id, ...stored } of batch) {
      const text = texts.get(id);
      if (text === undefined) continue;
      const passages = await store.passagesOf(id);
      const document = { ...stored, ...facts.get(id)!, text, private: !openIds.has(id), passages };
      documents.push(blocks.has(id) ? { ...document, blocks: copyBlocks(blocks.get(id)!) } : withBlocks(document));
    }
    yield documents;
  }
}
