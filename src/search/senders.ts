/** Which of the passages that were found are mail, and from whom. */

import { senderName } from "../document/mail.ts";
import type { Store } from "../store/store.ts";
import type { Found, Located } from "./hits.ts";

/** By the id of each document that is a message. A passage with line numbers is none, and is not looked up. */
export async function sendersOf(store: Store, found: Found<Located>[]): Promise<Map<number, string>> {
  const facts = await store.facts(found.flatMap(({ hit, passage }) => (hit.startLine ? [] : passage.documentId)));
  return new Map(
    [...facts].flatMap(([id, { mail, fields }]) => (mail ? [[id, senderName(fields.from?.[0] ?? "")]] : [])),
  );
}
