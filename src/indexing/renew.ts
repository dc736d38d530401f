/** Documents whose origin is unchanged are read again when the parsers change, at little cost and without being asked. */

import { citationName } from "../document/citations.ts";
import { segmentsOf } from "../document/segments.ts";
import { pipelineVersionOf } from "../origins/pipeline-version.ts";
import type { Collection } from "../store/collections.ts";
import type { NewDocument } from "../store/documents.ts";
import { vectorInput, vectorKeyOf } from "../store/prepare.ts";
import type { PassageVectors, Store } from "../store/store.ts";
import { readVectors } from "../store/stored-vectors.ts";
import type { Workspace } from "../store/workspace.ts";

/** More uploads or records than this are left to `brain index`. */
const MOST_RENEWED = 2000;

/**
 * A passage is embedded under its title and headings, which a new parser may word differently. Where the origin and the
 * passage's own text are unchanged, it keeps its vectors all the same.
 */
export async function replaceKeepingVectors(view: Store, documents: NewDocument[]): Promise<void> {
  const store = view.unredacted ?? view;
  const embedder = await store.embedder();
  const known = new Map(
    (embedder ? await store.documents({ notes: documents }) : []).map((each) => [citationName(each), each]),
  );
  const kept: PassageVectors[] = [];
  for (const { title, text, blocks, hash, passages, ...name } of documents) {
    const before = known.get(citationName(name));
    if (before?.hash !== hash) continue;
    const oldText = (await store.texts([before.id])).get(before.id) ?? "";
    const old = new Map((await store.passagesOf(before.id)).map((each) => [oldText.slice(each.start, each.end), each]));
    const stored = await readVectors(
      store,
      Array.from(old.values(), ({ id }) => id),
    );
    for (const passage of passages) {
      const same = old.get(text.slice(passage.start, passage.end));
      const vectors = same && stored.get(same.id);
      const input = vectorInput(title, passage, text);
      // An old vector may have been made with the secret.
      if (!vectors || (input.includes("REDACTED") && !vectors.segments)) continue;
      // The vector of a whole passage is all that one of a single segment needs.
      const segments = vectors.segments ?? (segmentsOf({ text, blocks }, passage).length <= 1 ? [] : null);
      kept.push({ ...vectors, segments, key: vectorKeyOf(input) });
    }
  }
  await store.replaceDocuments(documents);
  if (kept.length > 0) await store.putVectors(embedder!, kept);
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
