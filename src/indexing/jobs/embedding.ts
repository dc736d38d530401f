/** Which embedder a worker may use. */
import { BrainError } from "../../errors.ts";
import { calibrate } from "../../models/calibration.ts";
import { chosenEmbedder, embedderName, openEmbedder } from "../../models/embedder.ts";
import type { Embedder } from "../../models/model.ts";
import type { Workspace } from "../../store/workspace.ts";
import { EMBED_LOCK } from "../pace.ts";

/** The index's own, unless the worker was told to use another: vectors of two models cannot be compared. */
export async function admittedEmbedder(workspace: Workspace): Promise<{ embedder: Embedder; isInUse: boolean }> {
  const current = await workspace.store.embedder();
  const chosen = chosenEmbedder(workspace.config);
  if (current !== null && chosen.explicit && chosen.id !== current) {
    throw new BrainError("embedder-mismatch", {
      message: `This worker is set to embed with ${chosen.id}, but the index uses ${current}.`,
      fix: `unset its embedder and profile, or change the index with: brain models use ${embedderName(chosen.id)}`,
    });
  }
  return {
    embedder: await openEmbedder(workspace, current ?? chosen.id, { download: true }),
    isInUse: current !== null,
  };
}

/** Gives an index with no embedder this one. Of several workers only one succeeds; the others see its choice next. */
export async function adoptEmbedder(workspace: Workspace, embedder: Embedder, signal: AbortSignal): Promise<void> {
  const { store } = workspace;
  await using lock = await store.lock(EMBED_LOCK, 0);
  if (!lock || (await store.embedder()) !== null) return;
  await calibrate(workspace, embedder, signal);
  await store.useEmbedder(embedder.id);
}
