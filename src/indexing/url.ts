/** A collection that is one address. */

import { fetchUrl, nameOfUrl } from "../origins/fetch.ts";
import { contentHash, pipelineVersionOf } from "../origins/pipeline-version.ts";
import { rememberPrivate } from "../privacy/coverage.ts";
import type { Collection } from "../store/collections.ts";
import type { Workspace } from "../store/workspace.ts";
import { buildDocuments, storeBuilt } from "./items.ts";
import type { IndexOptions, Tally } from "./options.ts";
import { isOcrGap } from "./unread-pages.ts";

async function hasOcrGap({ store }: Workspace, collection: string): Promise<boolean> {
  const documents = await store.documents({ collections: [collection], areItems: false });
  return (await store.facts(documents.map(({ id }) => id))).values().some(({ unread }) => isOcrGap(unread));
}

/** Fetches it again unless the server says that it is unchanged. Throws when that fails, and keeps what it had. */
export async function refreshUrl(
  workspace: Workspace,
  collection: Collection,
  { rebuild, signal }: IndexOptions,
): Promise<Tally> {
  const { config, store, notify } = workspace;
  const { name, root, ocr, formats } = collection;
  const tally: Tally = { added: 0, updated: 0, removed: 0, pending: 0 };
  const [known] = await store.states(name);
  const mayKeep = !rebuild && !(ocr && (await hasOcrGap(workspace, name)));
  const reusable = mayKeep && known?.pipelineVersion === pipelineVersionOf(config, ocr) ? known : undefined;
  const fetched = await fetchUrl(config, root!, { signal }, JSON.parse(reusable?.stamp || "{}"));
  if (!fetched) return tally;
  const stamp = JSON.stringify({ etag: fetched.etag, lastModified: fetched.lastModified });
  if (reusable?.hash === contentHash(fetched.bytes)) {
    await store.touchDocuments([{ ...reusable, stamp }]);
    return tally;
  }
  const modified = Date.parse(fetched.lastModified ?? "") || Date.now();
  const input = { ...fetched, formats, collection: name, path: nameOfUrl(root!), modified, stamp, ocr, signal };
  const built = await buildDocuments(config, { ...input, origin: "url", delegate: true });
  if (built.container && known) await rememberPrivate(workspace);
  await storeBuilt(workspace, [built]);
  if (built.unread) notify({ type: "warning", message: `Read only part of ${root}: it ${built.unread}.` });
  return { ...tally, [known ? "updated" : "added"]: 1 };
}
