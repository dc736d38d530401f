/** For documents that an earlier release read: they are read again at little cost, and without being asked. */

import { pipelineVersionOf } from "../origins/pipeline-version.ts";
import type { Collection } from "../store/collections.ts";
import type { NewDocument } from "../store/documents.ts";
import { embeddingInput, searchTextOf, vectorKeyOf } from "../store/prepare.ts";
import type { Store } from "../store/store.ts";
import type { Workspace } from "../store/workspace.ts";
import { toUnit } from "../vectors/quantise.ts";

/** More uploads or records than this are left to `brain index`. */
const MOST_RENEWED = 2000;

/**
 * The title is a part of what is embedded, and `title::` gives a note another than it was first indexed under. Where
 * the file itself is unchanged, its passages keep their vectors all the same.
 */
export async function replaceKeepingVectors(store: Store, documents: NewDocument[]): Promise<void> {
  const titled = documents.filter(({ text }) => /title::/i.test(text));
  const embedder = titled.length > 0 ? await store.embedder() : null;
  const kept: { key: string; vector: Float32Array }[] = [];
  for (const document of embedder ? titled : []) {
    const { collection, path, title, text, hash } = document;
    const [before] = await store.documents({ notes: [{ collection, path }] });
    if (before?.hash !== hash || before.title === title) continue;
    const passages = await store.passagesOf(before.id);
    const vectors = await store.vectors(passages.map(({ id }) => id));
    for (const passage of passages.filter(({ id }) => vectors.has(id))) {
      const key = vectorKeyOf(embeddingInput(title, passage.heading, searchTextOf(passage, text)));
      kept.push({ key, vector: toUnit(vectors.get(passage.id)!) });
    }
  }
  await store.replaceDocuments(documents);
  if (embedder && kept.length > 0) await store.putVectors(embedder, kept);
}

/** Uploads and records have no folder that a search would catch up with. Returns how many remain as they were. */
export async function renewStored(workspace: Workspace, collection: Collection, signal?: AbortSignal): Promise<number> {
  const { config, store } = workspace;
  const current = pipelineVersionOf(config);
  const refused = new Set((await store.skipped(collection.name)).map(({ path }) => path));
  const outdated = (await store.states(collection.name)).filter(
    ({ path, pipelineVersion }) =>
      Number.parseInt(pipelineVersion, 10) < Number.parseInt(current, 10) && !refused.has(path),
  );
  const free = outdated.length > 0 && outdated.length <= MOST_RENEWED && (await store.lock("stored", 0));
  if (!free) return outdated.length;
  await free[Symbol.asyncDispose]();
  await (await import("./stored-entries.ts")).refreshStored(workspace, collection, { signal });
  return 0;
}
