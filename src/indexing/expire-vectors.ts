/** Notes that vanish often come back, as when a sync tool empties a folder, so their vectors are kept for a while. */
import { DAY_MS } from "../language/days.ts";
import type { Store } from "../store/store.ts";

/** When notes first and last vanished since vectors were last dropped, and the hashes of those that are not back. */
type Vanished = { first: number; last: number; hashes: string[] };

const KEPT_MS = 7 * DAY_MS;
/** Where notes vanish all the time, a quiet hour is used after this long. */
const LONGEST_MS = 30 * DAY_MS;

/** Call it before these documents are removed because their files are gone. */
export async function keepVectors(store: Store, collection: string, paths: string[]): Promise<void> {
  const last = Date.now();
  const { first = last, hashes = [] } = (await store.meta<Vanished>("vanished")) ?? {};
  const leaving = new Set(paths);
  // A container is back once one of its items is.
  const containers = (await store.containers(collection)).filter(({ path }) => leaving.has(path));
  const more = (await store.documents({ notes: paths.map((path) => ({ collection, path })), areItems: false })).map(
    ({ hash }) => hash,
  );
  for (const each of containers) more.push(...(await store.items(each)).slice(0, 1).map(({ hash }) => hash));
  await store.setMeta("vanished", { first, last, hashes: [...new Set([...hashes, ...more])] });
}

/** A note that has only moved is back at once. */
async function isWaiting(store: Store, vanished: Vanished): Promise<boolean> {
  const { first, last } = vanished;
  if (Date.now() - last >= (Date.now() - first > LONGEST_MS ? DAY_MS / 24 : KEPT_MS)) return false;
  const back = new Set((await store.documents({ hashes: vanished.hashes })).map(({ hash }) => hash));
  const hashes = vanished.hashes.filter((hash) => !back.has(hash));
  if (back.size > 0) await store.setMeta("vanished", { first, last, hashes });
  return hashes.length > 0;
}

/** Drops the vectors that no passage uses, unless notes vanished lately. Call it after a whole run. */
export async function expireVectors(store: Store): Promise<void> {
  const vanished = await store.meta<Vanished>("vanished");
  if (vanished && (await isWaiting(store, vanished))) return;
  if (vanished) await store.setMeta("vanished", null);
  await store.pruneVectors();
}
