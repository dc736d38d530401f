/** A large file that was edited is read against its stored version, so that most of the work is spent on the edit. */

import type { BlockText } from "../document/blocks.ts";
import { decodeText, dropBase64 } from "../formats/decode.ts";
import { extensionOf, formatName } from "../formats/formats.ts";
import type { Earlier, FileName } from "../store/documents.ts";
import { exactly } from "../store/labels.ts";
import type { Store } from "../store/store.ts";
import { type DocumentInput, extensionFor } from "./document.ts";

/** In bytes. A smaller file is written whole in a few milliseconds. */
export const LEAST_REVISED = 100_000;

/** Whether its parser can take over blocks from the earlier version. */
export function isNote(path: string): boolean {
  return ["md", "txt"].includes(formatName(extensionOf(path)) ?? "");
}

/** For a file that this version of the pipeline has read. Needs the index lock. */
export async function readEarlier(view: Store, { collection, path }: FileName): Promise<Earlier | undefined> {
  const store = view.unredacted ?? view;
  const [document] = await store.documents({ notes: [{ collection, path }], areItems: false });
  if (!document) return undefined;
  const { id, title } = document;
  const [text, facts] = [(await store.texts([id])).get(id), (await store.facts([id])).get(id)];
  if (text === undefined || !facts) return undefined;
  const hasSecrets = (await store.labels(exactly("has", "secrets"), { ids: [id] })).length > 0;
  return { id, title, text, aliases: facts.aliases, hasSecrets, passages: await store.passagesOf(id) };
}

/** Only where one parser takes both versions: a `.txt` may be RTF or a chat. */
export async function earlierBlocks(
  view: Store,
  { id, text, passages }: Earlier,
  input: DocumentInput,
): Promise<BlockText | undefined> {
  const named = extensionOf(input.path);
  if (!isNote(input.path) || extensionFor(input) !== named || !passages[0]?.startLine) return undefined;
  const blocks = (await (view.unredacted ?? view).blocks([id])).get(id);
  return blocks && { text, blocks };
}

/** The characters in lines that the earlier version lacks. */
export async function editedLength({ text }: Earlier, bytes: Uint8Array): Promise<number> {
  const known = new Set(text.split("\n"));
  const lines = dropBase64(await decodeText(bytes)).split("\n");
  return lines.reduce((sum, line) => (known.has(line) ? sum : sum + line.length), 0);
}
