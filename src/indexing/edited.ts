/** A large file that was edited is read against its stored version, so that most of the work is spent on the edit. */

import { type BlockText, copyBlocks } from "../document/blocks.ts";
import { editsBetween } from "../document/edits.ts";
import { decodeText, dropBase64 } from "../formats/decode.ts";
import { extensionOf, formatName } from "../formats/formats.ts";
import type { Earlier, FileName } from "../store/documents.ts";
import type { Store } from "../store/store.ts";
import { type DocumentInput, extensionFor } from "./document.ts";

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
  return { id, title, text, aliases: facts.aliases, scan: facts.scan, passages: await store.passagesOf(id) };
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
  return blocks && { text, blocks: copyBlocks(blocks) };
}

/** How many of its characters have to be analysed. */
export async function editedLength(earlier: Earlier, bytes: Uint8Array): Promise<number> {
  const text = dropBase64(await decodeText(bytes));
  return editsBetween(earlier.text, text).reduce((sum, { start, end }) => sum + end - start, 0);
}
