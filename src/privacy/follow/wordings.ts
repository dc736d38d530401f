/** The wording of indexed notes, a batch at a time. */

import type { StoredDocument } from "../../store/documents.ts";
import type { Store } from "../../store/store.ts";
import { type Wording, wordingOf } from "./fingerprint.ts";

const TEXTS_AT_ONCE = 200;

/** As they are written, whoever asks: a placeholder would make a note unlike its own copy. A container has none. */
export async function* withWording<Item extends StoredDocument & { keys?: string[] }>(
  view: Store,
  notes: Item[],
): AsyncGenerator<Item & Wording> {
  const store = view.unredacted ?? view;
  for (let at = 0; at < notes.length; at += TEXTS_AT_ONCE) {
    const batch = notes.slice(at, at + TEXTS_AT_ONCE);
    const texts = await store.texts(batch.flatMap(({ id, keys }) => (keys ? [] : id)));
    for (const note of batch)
      if (note.keys) yield { ...note, shingles: new Set<number>(), isBlank: false };
      else if (texts.has(note.id)) yield { ...note, ...wordingOf(texts.get(note.id)!) };
    // Nothing above waits for real, so a server's requests get their turn here.
    await new Promise(setImmediate);
  }
}
