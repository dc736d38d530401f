/** A message or another item is told again by its id, which it has in every file. That costs less than its wording. */

import { MAIL_LABEL } from "../../document/mail.ts";
import { baseId } from "../../formats/item-id.ts";
import type { StoredDocument } from "../../store/documents.ts";
import { startingWith } from "../../store/labels.ts";
import type { Store } from "../../store/store.ts";

/** The ids of those of these documents that have one. */
export async function keysOf(store: Store, documents: StoredDocument[]): Promise<Map<number, string>> {
  const keys = new Map(documents.flatMap(({ id, item }) => (item ? [[id, baseId(item)]] : [])));
  const ids = documents.flatMap(({ id, item }) => (item ? [] : id));
  const prefix = MAIL_LABEL.is("");
  for (const { value, documentId } of ids.length > 0 ? await store.labels(startingWith("mail", prefix), { ids }) : [])
    keys.set(documentId, value.slice(prefix.length));
  return keys;
}
