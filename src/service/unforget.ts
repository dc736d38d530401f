/** Lets a forgotten file or folder be indexed again. What was purged stays gone. */

import { resolve } from "node:path";
import { citationName, splitItem, withItem } from "../document/citations.ts";
import { BrainError } from "../errors.ts";
import { baseId } from "../formats/item-id.ts";
import { adoptExclusions, FORGOTTEN } from "../indexing/forgotten/refuse.ts";
import { dropForgotten } from "../indexing/forgotten/undo.ts";
import { catchUp } from "../indexing/fresh.ts";
import { indexLock } from "../indexing/lock.ts";
import { asLocated, itemLocation, locator } from "../origins/identity.ts";
import { pathOfPattern } from "../origins/nesting.ts";
import { readSummary, writeSummary } from "../origins/summary.ts";
import { Memory } from "../privacy/follow/remembered.ts";
import { collectionTable, findCollections } from "../store/collections.ts";
import type { FileName } from "../store/documents.ts";
import type { Workspace } from "../store/workspace.ts";

/** `restored` is its place on disk. */
export type UnforgetResult = { restored: string };

/** `reference` is a path on disk, `collection/path`, or a path in a collection: the present one, or the one that was forgotten. */
export async function unforget(workspace: Workspace, reference: string, signal?: AbortSignal): Promise<UnforgetResult> {
  const all = await findCollections(workspace.data);
  await catchUp(workspace, all, signal);
  await using _lock = await indexLock(workspace, signal);
  await adoptExclusions(workspace);
  const { path: file, item } = splitItem(reference);
  const restored = item && (await unforgetItem(workspace, file, item));
  if (restored) return restored;
  const [first, ...rest] = reference.split("/");
  const named = all.filter(({ name, kind }) => name === first && kind === "folder" && rest.join("") !== "");
  const readings = named.map(({ name }) => locator(all)({ collection: name, path: rest.join("/") }));
  for (const { name, kind } of all)
    if (kind === "folder") readings.push(locator(all)({ collection: name, path: reference }));
  for (const place of reference === "" ? [] : [asLocated(all, resolve(reference)), ...readings]) {
    const { places, within } = await dropForgotten(workspace, place.replace(/(?<=.)\/$/, ""));
    if (within) {
      const message = `${reference} is in the forgotten folder ${within}.`;
      throw new BrainError("forgotten", { message, fix: `brain forget --undo ${JSON.stringify(within)}` });
    }
    if (places.length === 0) continue;
    await letIn(workspace, new Set(places.map((each) => each.replace(/\/$/, ""))));
    return { restored: place };
  }
  throw new BrainError("not-found", {
    message: `Nothing at "${reference}" is forgotten.`,
    fix: "brain files --skipped",
  });
}

async function unforgetItem(workspace: Workspace, file: string, item: string): Promise<UnforgetResult | null> {
  const all = await findCollections(workspace.data);
  const locate = locator(all);
  const isMeant = (each: FileName): boolean =>
    `/${citationName(each)}`.normalize().endsWith(`/${file.normalize()}`) ||
    locate(each) === asLocated(all, resolve(file));
  const containers = (await workspace.store.containers()).filter(isMeant);
  // Its file may have been renamed since.
  const memory = await Memory.read(workspace.data, "forgotten");
  const earlier = memory
    .withKey(baseId(item))
    .flatMap(({ location }) => (location.endsWith(`/${item}`) ? location : []));
  for (const place of containers.length > 0
    ? [...containers.map((each) => itemLocation(locate(each), item)), ...earlier]
    : []) {
    if ((await dropForgotten(workspace, place)).places.length === 0) continue;
    await letIn(workspace, new Set());
    return { restored: withItem(locate(containers[0]!), item) };
  }
  return null;
}

async function letIn({ data, store }: Workspace, places: Set<string>): Promise<void> {
  const all = await findCollections(data);
  const locate = locator(all);
  // Any container may have items that were kept out, so each is looked through again.
  for (const each of await store.containers())
    await store.settleItems({ ...each, pipelineVersion: "" }, { gone: [], moved: [] });
  for (const { name } of all.filter(({ kind }) => kind === "folder" || kind === "file")) {
    const stays = (pattern: string): boolean => {
      const path = pathOfPattern(pattern);
      return !path || !places.has(locate({ collection: name, path }));
    };
    await collectionTable(data).update(name, (each) => each && { ...each, exclude: each.exclude.filter(stays) });
    // Those that are still forgotten are refused again.
    const refused = (await store.skipped(name)).flatMap(({ code, path }) => (code === FORGOTTEN.code ? path : []));
    await store.removeSkipped(name, refused);
    const summary = await readSummary(store, name);
    await writeSummary(store, name, summary && { ...summary, fingerprint: null });
  }
}
