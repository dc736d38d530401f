/** Answers from given files, addresses or piped text alone, through an index that lives in memory. */

import { type ReadOptions, readSources } from "../indexing/adhoc.ts";
import { privateSources } from "../privacy/coverage.ts";
import { saveRules } from "../privacy/rules.ts";
import type { Config } from "../settings/config.ts";
import { collectionTable } from "../store/collections.ts";
import { inMemory, openWorkspace } from "../store/open.ts";
import type { Workspace } from "../store/workspace.ts";

/** Searched by keywords, so that nothing is downloaded or started. Close it with `closeWorkspace`. */
export async function openAdhoc(
  config: Config,
  notify: Workspace["notify"],
  sources: (string | Uint8Array)[],
  options: Pick<ReadOptions, "match" | "signal"> = {},
): Promise<Workspace> {
  const documents = await readSources(config, sources, { ...options, notify });
  const workspace = await openWorkspace(inMemory(config), notify);
  for (const name of new Set(documents.map(({ collection }) => collection))) {
    const collection = { name, root: null, mask: [], exclude: [], formats: [], context: "", embed: false };
    await collectionTable(workspace.data).put(name, { ...collection, kind: "stored" });
  }
  await saveRules(workspace, (await privateSources(config)).rules);
  await workspace.store.replaceDocuments(documents);
  return { ...workspace, adhoc: true };
}
