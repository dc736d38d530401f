/** A collection that is one address. */

import { fetchUrl, nameOfUrl } from "../origins/fetch.ts";
import { contentHash, pipelineVersionOf } from "../origins/pipeline-version.ts";
import type { Collection } from "../store/collections.ts";
import type { Workspace } from "../store/workspace.ts";
import { buildDocument } from "./document.ts";
import type { IndexOptions, Tally } from "./options.ts";

/** Fetches it again unless the server says that it is unchanged. Throws when that fails, and keeps what it had. */
export async function refreshUrl(
  { config, store, notify }: Workspace,
  collection: Collection,
  { rebuild, signal }: IndexOptions,
): Promise<Tally> {
  const { name, root, ocr, formats } = collection;
  const tally: Tally = { added: 0, updated: 0, removed: 0, pending: 0 };
  const [known] = await store.states(name);
  const reusable = !rebuild && known?.pipelineVersion === pipelineVersionOf(config, ocr) ? known : undefined;
  const fetched = await fetchUrl(config, root!, { signal }, JSON.parse(reusable?.stamp ?? "{}"));
  if (!fetched) return tally;
  const stamp = JSON.stringify({ etag: fetched.etag, lastModified: fetched.lastModified });
  if (reusable?.hash === contentHash(fetched.bytes)) {
    await store.touchDocuments([{ ...reusable, stamp }]);
    return tally;
  }
  const modified = Date.parse(fetched.lastModified ?? "") || Date.now();
  const input = { ...fetched, formats, collection: name, path: nameOfUrl(root!), modified, stamp, ocr, signal };
  const document = await buildDocument(config, { ...input, origin: "url", delegate: true });
  await store.replaceDocuments([document]);
  if (document.unread) notify({ type: "warning", message: `Read only part of ${root}: it ${document.unread}.` });
  return { ...tally, [known ? "updated" : "added"]: 1 };
}
