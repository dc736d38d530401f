/** Gives an index whose embedder nobody chose the models that can read its notes. */

import { toBrainError } from "../errors.ts";
import { catalogued, PROFILES, profileOf } from "../models/catalogue.ts";
import { chosenEmbedder, embedderName } from "../models/embedder.ts";
import { agreeToModels, isAgreed } from "../models/multilingual.ts";
import { isInstalled, isServed } from "../models/resolve.ts";
import { isMultilingual } from "../store/note-languages.ts";
import { isInMemory } from "../store/open.ts";
import type { Workspace } from "../store/workspace.ts";

const { embedder: EMBEDDER, reranker: RERANKER } = PROFILES.multilingual;
/** Set once an `add` or `index` has run with a chosen embedder, which may have been named for that run only. */
const WAS_CHOSEN = "embedder-was-chosen";

/** Others share a Postgres index, and would all need the new model. */
async function isFreeToChoose({ store, config }: Workspace): Promise<boolean> {
  if (chosenEmbedder(config).explicit) return false;
  const current = await store.embedder();
  if (current === null) return true;
  return profileOf(current) === "fast" && !config.settings["database.url"] && !(await store.meta(WAS_CHOSEN));
}

/** The multilingual embedder, where the index should have it. `mayFetch`: it need not be installed yet. */
export async function suitedEmbedder(workspace: Workspace, mayFetch: boolean): Promise<string | null> {
  const { config, store } = workspace;
  const spec = catalogued(EMBEDDER)!;
  const isAtHand = isInstalled(config, spec) || (mayFetch && isAgreed(config, spec));
  return isAtHand && (await isFreeToChoose(workspace)) && (await isMultilingual(store)) ? EMBEDDER : null;
}

async function neededModels(workspace: Workspace): Promise<string[]> {
  const { config, store } = workspace;
  const chosen = chosenEmbedder(config);
  const id = chosen.explicit ? chosen.id : await store.embedder();
  const reranker = config.settings["answer.read"] ? [RERANKER] : [];
  if (id === EMBEDDER) return [EMBEDDER, ...reranker];
  if (await isFreeToChoose(workspace)) return (await isMultilingual(store)) ? [EMBEDDER, ...reranker] : [];
  // As with English notes, a small reranker comes with a local embedder only.
  const isAble = !catalogued(id!)?.englishOnly && !isServed(embedderName(id!)) && !workspace.custom?.embedder;
  return isAble && (await isMultilingual(store)) ? reranker : [];
}

/** For `add` and `index`. Without `fetchesNow` the host downloads. A download that fails leaves the models as they are. */
export async function suitModels(workspace: Workspace, fetchesNow: boolean, signal?: AbortSignal): Promise<void> {
  const { config, store, notify } = workspace;
  if (chosenEmbedder(config).explicit && !(await store.meta(WAS_CHOSEN))) await store.setMeta(WAS_CHOSEN, true);
  if (isInMemory(config)) return;
  const needed = await neededModels(workspace);
  if (needed.length === 0) return;
  const because = (await isMultilingual(store))
    ? "Some of these notes are not in English."
    : "The multilingual profile is in use.";
  await agreeToModels(workspace, needed, because);
  const specs = needed.map((id) => catalogued(id)!);
  try {
    for (const spec of specs.filter((each) => fetchesNow && !isInstalled(config, each) && isAgreed(config, each)))
      await (await import("../models/install.ts")).installModel(workspace, spec, { download: true, signal });
  } catch (error) {
    signal?.throwIfAborted();
    const { message, fix } = toBrainError(error);
    notify({ type: "warning", message: `${message} The next \`brain index\` tries again.`, fix });
  }
}
