/** The wording of indexed notes, a batch at a time. */

import type { StoredDocument } from "../../store/documents.ts";
import type { Store } from "../../store/store.ts";
import { wordingOf } from "./fingerprint.ts";
import type { Seen } from "./remembered.ts";

const TEXTS_AT_ONCE = 200;

export async function* withWording<Item extends StoredDocument & { location: string }>(
  store: Store,
  notes: Item[],
): AsyncGenerator<Item & Seen> {
  for (let at = 0; at < notes.length; at += TEXTS_AT_ONCE) {
    const batch = notes.slice(at, at + TEXTS_AT_ONCE);
    const texts = await store.texts(batch.map(({ id }) => id));
    for (const note of batch) if (texts.has(note.id)) yield { ...note, ...wordingOf(texts.get(note.id)!) };
    // Nothing above waits for real, so a server's requests get their turn here.
    await new Promise(setImmediate);
  }
}
