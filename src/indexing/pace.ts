/** How fast passages are being embedded. It is kept in the index, so that any process can tell the time left. */

import { privacyRules } from "../scope/scope.ts";
import { findCollections } from "../store/collections.ts";
import type { Store } from "../store/store.ts";
import { workersFor } from "../store/workers.ts";
import type { Workspace } from "../store/workspace.ts";

/** That of one process. A remote embedder gets no private note, so those are not waited for. */
type Pace = { embedder: string; isRemote: boolean; passagesPerSecond: number };

export type EmbeddingStatus = {
  /** A command, the host or a worker is at it now. */
  running: boolean;
  /** Still to be embedded, by the embedder that is taking over where one is. */
  passages: number;
  /** At the pace last measured; null until a batch has been timed. */
  secondsLeft: number | null;
};

/** Held by the process that embeds. Workers on Postgres take jobs instead. */
export const EMBED_LOCK = "embed";
const PACE = "embedding-pace";
const WRITE_EVERY_MS = 2000;
/** What a batch still counts for after the next one. The pace changes with the notes and with the machine's load. */
const DECAY = 0.97;

export type PaceRecorder = (embedder: { id: string; remote?: boolean }, passages: number, ms: number) => Promise<void>;

/** Takes the size and time of each full batch. `lanes` of them are under way at once. */
export function paceRecorder(store: Store, lanes: number): PaceRecorder {
  const sum = { passages: 0, ms: 0 };
  let written = Number.NEGATIVE_INFINITY;
  return async ({ id, remote = false }, passages, ms) => {
    sum.passages = DECAY * sum.passages + passages;
    sum.ms = DECAY * sum.ms + ms;
    if (performance.now() - written < WRITE_EVERY_MS) return;
    written = performance.now();
    const pace: Pace = { embedder: id, isRemote: remote, passagesPerSecond: (1000 * lanes * sum.passages) / sum.ms };
    await store.setMeta(PACE, pace);
  };
}

/** Null when nothing is left to embed. */
export async function embeddingStatus(workspace: Workspace): Promise<EmbeddingStatus | null> {
  const { store, data } = workspace;
  const [current, last] = [await store.embedder(), await store.meta<Pace>(PACE)];
  const isLocked = await isEmbedLocked(store);
  const pace = isLocked || last?.embedder === current ? last : null;
  const embedder = pace?.embedder ?? current;
  const collections = (await findCollections(data)).flatMap(({ name, embed }) => (embed ? name : []));
  const hidden = pace?.isRemote ? await privacyRules(workspace) : undefined;
  const passages = await store.countUnembedded(embedder, collections, hidden);
  if (passages === 0) return null;
  const processes = Number(isLocked) + (embedder === null ? 0 : await workersFor(store, embedder));
  const secondsLeft = pace && Math.ceil(passages / (pace.passagesPerSecond * Math.max(1, processes)));
  return { running: processes > 0, passages, secondsLeft };
}

async function isEmbedLocked(store: Store): Promise<boolean> {
  // Where the lock's file cannot be made, nobody can be embedding.
  await using free = await store.lock(EMBED_LOCK, 0).catch(() => undefined);
  return free === null;
}
