/** Notes that vanish often come back, as when a sync tool empties a folder, so their vectors are kept for a while. */
import type { Store } from "../store/store.ts";

/** When notes first and last vanished since vectors were last dropped. */
type Vanished = { first: number; last: number };

const DAY_MS = 86_400_000;
const KEPT_MS = 7 * DAY_MS;
/** Where notes vanish all the time, a quiet hour is used after this long. */
const LONGEST_MS = 30 * DAY_MS;

/** Call it before documents are removed because their files are gone. */
export async function keepVectors(store: Store): Promise<void> {
  const last = Date.now();
  await store.setMeta("vanished", { first: (await store.meta<Vanished>("vanished"))?.first ?? last, last });
}

/** Drops the vectors that no passage uses, unless notes vanished lately. Call it after a whole run. */
export async function expireVectors(store: Store): Promise<void> {
  const vanished = await store.meta<Vanished>("vanished");
  if (vanished) {
    const quiet = Date.now() - vanished.last;
    if (quiet < (Date.now() - vanished.first > LONGEST_MS ? DAY_MS / 24 : KEPT_MS)) return;
    await store.setMeta("vanished", null);
  }
  await store.pruneVectors();
}
