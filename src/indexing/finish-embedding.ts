/** Decides who embeds what an update has indexed: this process, the host, or for now nobody. */

import { toBrainError } from "../errors.ts";
import { anySignal } from "../platform/waiting.ts";
import { findCollections } from "../store/collections.ts";
import { isInMemory } from "../store/open.ts";
import type { Workspace } from "../store/workspace.ts";
import type { Notice } from "../types.ts";
import { type EmbedOptions, embedInBackground, embedPending } from "./embed.ts";
import type { IndexOptions } from "./options.ts";
import { suitModels } from "./suit-models.ts";

/** `off`: it was not asked for. `unavailable`: the model could not be had or run, and a warning said why. */
export type Embedding = "done" | "background" | "off" | "unavailable";

type Options = IndexOptions & Pick<EmbedOptions, "mayChange">;

const LONGEST_WAIT_MS = 60_000;
const SHORTEST_SAMPLE_MS = 2000;
/** These are failures of the run or of the disk, and not of the model. */
const FATAL = new Set(["cancelled", "disk-full", "index-damaged", "usage"]);

export async function finishEmbedding(
  workspace: Workspace,
  names: string[],
  options: Options,
): Promise<{ embedding: Embedding; pending: number }> {
  const { store, data } = workspace;
  const collections = (await findCollections(data)).flatMap(({ name, embed }) =>
    embed && names.includes(name) ? name : [],
  );
  const isOff = collections.length === 0 || options.embed === false;
  const embedding = isOff ? "off" : await embed(workspace, collections, options);
  return { embedding, pending: await store.countUnembedded(await store.embedder(), collections) };
}

async function embed(workspace: Workspace, collections: string[], options: Options): Promise<Embedding> {
  const background = isInMemory(workspace.config) || workspace.custom?.embedder ? false : options.background;
  try {
    if (options.mayChange) await suitModels(workspace, background !== true, options.signal);
    if (background !== true && (await embedHere(workspace, collections, background === "auto", options))) return "done";
    await embedInBackground(workspace, options);
    return "background";
  } catch (cause) {
    options.signal?.throwIfAborted();
    const { code, message, fix } = toBrainError(cause);
    if (FATAL.has(code)) throw cause;
    workspace.notify({ type: "warning", message: `${message} Search works by keywords meanwhile.`, fix });
    return "unavailable";
  }
}

/** False when it gave up because the pace so far promises too long a wait. */
async function embedHere(
  workspace: Workspace,
  collections: string[],
  mayGiveUp: boolean,
  { signal, mayChange }: Options,
): Promise<boolean> {
  const tooSlow = new AbortController();
  let first: { at: number; done: number } | undefined;
  const notify = (notice: Notice): void => {
    workspace.notify(notice);
    if (!mayGiveUp || notice.type !== "progress" || notice.unit !== "passages") return;
    first ??= { at: performance.now(), done: notice.done };
    const elapsed = performance.now() - first.at;
    const remaining = ((notice.total - notice.done) * elapsed) / (notice.done - first.done);
    if (elapsed > SHORTEST_SAMPLE_MS && remaining > LONGEST_WAIT_MS) tooSlow.abort();
  };
  try {
    await embedPending({ ...workspace, notify }, { collections, mayChange, signal: anySignal(tooSlow.signal, signal) });
    return true;
  } catch (error) {
    if (tooSlow.signal.aborted && !signal?.aborted) return false;
    throw error;
  }
}
