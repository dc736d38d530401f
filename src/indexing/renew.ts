/** Documents whose origin is unchanged are read again when the parsers change, at little cost and without being asked. */

import { citationName } from "../document/citations.ts";
import { pipelineVersionOf } from "../origins/pipeline-version.ts";
import type { Collection } from "../store/collections.ts";
import type { NewDocument } from "../store/documents.ts";
import { embeddingInput, searchTextOf, vectorInput, vectorKeyOf } from "../store/prepare.ts";
import type { Store } from "../store/store.ts";
import type { Workspace } from "../store/workspace.ts";
import { toUnit } from "../vectors/quantise.ts";

/** More uploads or records than this are left to `brain index`. */
const MOST_RENEWED = 2000;

/**
 * A passage is embedded under its title and headings, which a new parser may word differently. Where the origin and the
 * passage's own text are unchanged, it keeps its vector all the same.
 */
export async function replaceKeepingVectors(view: Store, documents: NewDocument[]): Promise<void> {
  const store = view.unredacted ?? view;
  const embedder = await store.embedder();
  const known = new Map(
    (embedder ? await store.documents({ notes: documents }) : []).map((each) => [citationName(each), each]),
  );
  const kept: { key: string; vector: Float32Array }[] = [];
  for (const { title, text, hash, passages, ...name } of documents) {
    const before = known.get(citationName(name));
    if (before?.hash !== hash) continue;
    const oldText = (await store.texts([before.id])).get(before.id) ?? "";
    const old = new Map((await store.passagesOf(before.id)).map((each) => [oldText.slice(each.start, each.end), each]));
    for (const passage of passages) {
      const same = old.get(text.slice(passage.start, passage.end));
      const input = vectorInput(title, passage, text);
      if (!same || input === embeddingInput(before.title, same.heading, searchTextOf(same, oldText))) continue;
      // The old vector was made with the secret.
      if (input.includes("REDACTED")) continue;
      const vector = (await store.vectors([same.id])).get(same.id);
      if (vector) kept.push({ key: vectorKeyOf(input), vector: toUnit(vector) });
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
