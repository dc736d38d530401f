/** Keeps searches from being behind the notes. Every search runs this, so all but a `stat` loads on demand. */

import { existsSync } from "node:fs";
import { callRunningHost } from "../ipc/client.ts";
import { hostSocket } from "../ipc/protocol.ts";
import { readSummary } from "../origins/summary.ts";
import { anySignal } from "../platform/waiting.ts";
import type { Filters } from "../requests.ts";
import { withoutEnded } from "../scope/memories.ts";
import { resolveScope } from "../scope/scope.ts";
import { type Collection, findCollections } from "../store/collections.ts";
import { isInMemory } from "../store/open.ts";
import type { Scope } from "../store/store.ts";
import type { Watched, Workspace } from "../store/workspace.ts";
import type { CatchUp } from "./catch-up.ts";

const HOST_GRACE_MS = 300;

/** Indexes new and changed notes for up to `fresh.budget_ms`, and counts those that remain. */
export async function catchUp(workspace: Workspace, collections: Collection[], signal?: AbortSignal): Promise<CatchUp> {
  const onDisk = collections.filter(({ kind }) => kind === "folder" || kind === "file");
  if (onDisk.length === 0 || !workspace.config.settings["database.read_folders"])
    return { pendingFiles: 0, changed: 0 };
  const all = await findCollections(workspace.data);
  const { listings, isBusy } = await askHost(workspace, all, signal);
  const unsure: Collection[] = [];
  for (const each of onDisk) {
    const isCurrent =
      Object.hasOwn(listings, each.name) &&
      listings[each.name] === (await readSummary(workspace.store, each.name))?.fingerprint;
    if (!isCurrent) unsure.push(each);
  }
  if (unsure.length === 0) return { pendingFiles: 0, changed: 0 };
  const { walkAndCatchUp } = await import("./catch-up.ts");
  const caught = await walkAndCatchUp(workspace, unsure, all, { mayWrite: !isBusy, signal });
  return { ...caught, isWalked: caught.isWalked && unsure.length === onDisk.length };
}

/** A caller's scope over the notes as they are now. `withEnded` keeps superseded and retracted memories in it. */
export async function freshScope(
  workspace: Workspace,
  filters: Filters & { signal?: AbortSignal },
  { withEnded = false }: { withEnded?: boolean } = {},
): Promise<{ scope: Scope; collections: Collection[] } & CatchUp> {
  const before = await resolveScope(workspace, filters);
  const caught = await catchUp(workspace, before.collections, filters.signal);
  // Indexing, by this process or by the host, may have added a private rule, or notes that the first scope cannot judge.
  const { scope, collections } = before.scope.hidePrivate ? await resolveScope(workspace, filters) : before;
  return { scope: withEnded ? scope : await withoutEnded(workspace.store, scope), collections, ...caught };
}

/** A host that is absent, stuck or failing confirms nothing, and the search walks the folders itself. */
async function askHost(
  { config, watchedFingerprints }: Workspace,
  all: Collection[],
  signal: AbortSignal | undefined,
): Promise<Watched> {
  const nothing: Watched = { listings: {}, isBusy: false };
  const budget = config.settings["fresh.budget_ms"];
  try {
    if (!config.settings["fresh.watch"] || isInMemory(config)) return nothing;
    if (watchedFingerprints) return await watchedFingerprints(all);
    if (!existsSync(hostSocket(config.paths.home))) return nothing;
    const patience = AbortSignal.timeout(budget + HOST_GRACE_MS);
    const options = { signal: anySignal(signal, patience) };
    return (await callRunningHost({ config }, "watchedFingerprints", all, options)) ?? nothing;
  } catch {
    signal?.throwIfAborted();
    return nothing;
  }
}
