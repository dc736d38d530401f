/** Brings folders up to date within a time budget, without ever waiting for another writer. */

import { toBrainError } from "../errors.ts";
import { type Collection, findCollections } from "../store/collections.ts";
import type { Workspace } from "../store/workspace.ts";
import { type Plan, planCollection } from "./plan.ts";

export type CatchUp = { pendingFiles: number; changed: number };

export async function walkAndCatchUp(
  workspace: Workspace,
  collections: Collection[],
  all: Collection[],
  options: { mayWrite: boolean; signal?: AbortSignal },
): Promise<CatchUp> {
  const behind: Plan[] = [];
  for (const collection of collections) {
    const plan = await planCollection(workspace, collection, all);
    if ("message" in plan) workspace.notify({ type: "warning", message: plan.message, fix: plan.fix });
    else if (plan.isBehind) behind.push(plan);
  }
  const untouched = { pendingFiles: behind.reduce((sum, plan) => sum + plan.read.length, 0), changed: 0 };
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
  // Another writer may have come and gone since the plans were made, so they are made again under the lock.
  const all = await findCollections(workspace.data);
  for (const collection of all.filter(({ name }) => behind.some((plan) => plan.collection.name === name))) {
    const plan = await planCollection(workspace, collection, all);
    if ("message" in plan) continue;
    const tally = await applyPlan(workspace, plan, { deadline, signal, isShared: true });
    result.pendingFiles += tally.pending;
    result.changed += tally.added + tally.updated + tally.removed;
  }
  if (result.changed > 0 && result.pendingFiles === 0) await workspace.store.pruneVectors();
  return result;
}
