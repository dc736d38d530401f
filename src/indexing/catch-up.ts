/** Brings folders up to date within a time budget, without ever waiting for another writer. */

import { toBrainError } from "../errors.ts";
import { type Collection, findCollections } from "../store/collections.ts";
import type { Store } from "../store/store.ts";
import type { Workspace } from "../store/workspace.ts";
import { expireVectors } from "./expire-vectors.ts";
import { isStillValid, type Plan, planCollection } from "./plan.ts";

/** `isWalked`: a walk, and no watcher, has just found every file as it is indexed. */
export type CatchUp = { pendingFiles: number; changed: number; isWalked?: boolean };

type Options = { mayWrite: boolean; signal?: AbortSignal };

type Caller = Pick<Workspace, "notify">;

/** One walk for several callers. They may join until it starts, so it sees whatever was saved before each asked. */
type Round = { callers: Caller[]; done: Promise<CatchUp> };

const waitingRounds = new WeakMap<Store, Map<string, Round>>();

/** Requests that reach a server together share one walk. */
export async function walkAndCatchUp(
  workspace: Workspace,
  collections: Collection[],
  all: Collection[],
  options: Options,
): Promise<CatchUp> {
  const waiting = waitingRounds.getOrInsertComputed(workspace.store, () => new Map());
  const key = JSON.stringify([workspace.config.settings, collections, all, options.mayWrite]);
  const run = async (callers: Caller[]): Promise<CatchUp> => {
    // The requests that arrived during the last walk are read in this turn of the event loop.
    await new Promise(setImmediate);
    waiting.delete(key);
    const notify: Workspace["notify"] = (notice) => {
      for (const caller of callers) caller.notify(notice);
    };
    // One caller who leaves must not end the work for the others, and the budget ends it soon enough.
    const signal = callers.length === 1 ? options.signal : undefined;
    return catchUpAlone({ ...workspace, notify }, collections, all, { ...options, signal });
  };
  const round = waiting.getOrInsertComputed(key, () => {
    const callers: Caller[] = [];
    return { callers, done: run(callers) };
  });
  round.callers.push(workspace);
  const result = await round.done;
  options.signal?.throwIfAborted();
  return result;
}

async function catchUpAlone(
  workspace: Workspace,
  collections: Collection[],
  all: Collection[],
  options: Options,
): Promise<CatchUp> {
  const behind: Plan[] = [];
  let isWalked = true;
  for (const collection of collections) {
    const plan = await planCollection(workspace, collection, all);
    isWalked &&= !("message" in plan || plan.isBehind);
    if ("message" in plan) workspace.notify({ type: "warning", message: plan.message, fix: plan.fix });
    else if (plan.isBehind) behind.push(plan);
  }
  const untouched = { pendingFiles: behind.reduce((sum, plan) => sum + plan.read.length, 0), changed: 0, isWalked };
  if (behind.length === 0 || !options.mayWrite) return untouched;
  try {
    return (await indexBehind(workspace, behind, options.signal)) ?? untouched;
  } catch (error) {
    // An index that cannot be written can still be searched.
    const { code, message, fix } = toBrainError(error);
    if (code !== "disk-full" && code !== "access-denied") throw error;
    workspace.notify({ type: "warning", message: `Changed notes were not indexed. ${message}`, fix });
    return untouched;
  }
}

async function indexBehind(workspace: Workspace, behind: Plan[], signal?: AbortSignal): Promise<CatchUp | null> {
  await using lock = await workspace.store.lock("index", 0);
  if (!lock) return null;
  const { applyPlan } = await import("./apply.ts");
  const deadline = performance.now() + workspace.config.settings["fresh.budget_ms"];
  const result: CatchUp = { pendingFiles: 0, changed: 0 };
  const all = await findCollections(workspace.data);
  for (const collection of all) {
    const earlier = behind.find((plan) => plan.collection.name === collection.name);
    if (!earlier) continue;
    const plan = (await isStillValid(workspace, earlier, all))
      ? earlier
      : await planCollection(workspace, collection, all);
    if ("message" in plan) continue;
    const tally = await applyPlan(workspace, plan, { deadline, signal, isShared: true });
    result.pendingFiles += tally.pending;
    result.changed += tally.added + tally.updated + tally.removed;
  }
  if (result.changed > 0 && result.pendingFiles === 0) await expireVectors(workspace.store);
  return result;
}
