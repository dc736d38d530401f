/** Brings a container's items up to date with its file. Only the new and changed ones are parsed and written. */

import { unreadParts } from "../formats/unreadable.ts";
import { isAtItsPlace } from "../origins/item-place.ts";
import type { ItemChanges, ItemState, NewDocument } from "../store/documents.ts";
import { exactly } from "../store/labels.ts";
import type { Store } from "../store/store.ts";
import type { Workspace } from "../store/workspace.ts";
import type { DocumentInput } from "./document.ts";
import type { ForgottenTest } from "./forgotten/refuse.ts";
import { containerState, itemDocuments, itemNounOf } from "./items.ts";
import { settleItems } from "./remove.ts";

export type ItemRun = {
  workspace: Workspace;
  /** Parses every item, changed or not. */
  rebuild?: boolean;
  forgotten: ForgottenTest | null;
  /** Stands for the settings that decide what can be read. An item that was read in part is read again when it changes. */
  skipSuffix: string;
  write(documents: NewDocument[]): Promise<void>;
};

const MOST_NAMED = 3;

/** Returns those that were not forgotten. `stored` are the ids that the container has already. */
async function writeItems(
  run: ItemRun,
  documents: NewDocument[],
  stored: { has(item: string): boolean },
): Promise<NewDocument[]> {
  const allowed: NewDocument[] = [];
  for (const each of documents) {
    if (each.unread) each.pipelineVersion += run.skipSuffix;
    if (!(await run.forgotten?.isForgottenItem(each, stored.has(each.item!)))) allowed.push(each);
  }
  if (allowed.length > 0) await run.write(allowed);
  return allowed;
}

async function unreadOf(store: Store, input: DocumentInput, problems: string[]): Promise<string | undefined> {
  const { collection, path } = input;
  const partial = await store.labels(exactly("has", "unread"), { notes: [{ collection, path }] });
  const ids = partial.slice(0, MOST_NAMED).map(({ documentId }) => documentId);
  const [documents, facts] = [await store.documentsById(ids, {}), await store.facts(ids)];
  const named = documents.map(({ id, item }) => `${itemNounOf(input)} ${item} ${facts.get(id)!.unread}`);
  return unreadParts([...problems, ...named], problems.length + partial.length);
}

/**
 * Reads what follows the last known item of a streamed file. To check all of a large mailbox takes longer than a search
 * waits, and new mail should not have to.
 */
export async function applyAppended(run: ItemRun, input: DocumentInput): Promise<void> {
  const { config, store } = run.workspace;
  const stored = await store.items(input);
  const startOf = (item?: ItemState): number => Number.parseInt(item?.stamp || "-1", 10);
  const last = stored.reduce((found, each) => (startOf(each) > startOf(found) ? each : found), stored[0]);
  if (!last || !isAtItsPlace(input.stream!.file, last)) return;
  const choice = {
    from: Number(last.stamp.split("-")[1]),
    taken: stored.map(({ item }) => item),
    refused: run.forgotten?.items,
  };
  for await (const { documents } of itemDocuments(config, input, choice)) await writeItems(run, documents, new Set());
}

/** Null when the file turns out to be no container. What was written before an abort stays, and is not parsed again. */
export async function applyItems(run: ItemRun, input: DocumentInput): Promise<{ unread?: string } | null> {
  const { config, store } = run.workspace;
  const state = containerState(config, input);
  const stored = new Map((await store.items(input)).map((each) => [each.item, each]));
  const current = [state.pipelineVersion, state.pipelineVersion + run.skipSuffix];
  const known = new Map<string, string>();
  for (const { item, hash, pipelineVersion } of run.rebuild ? [] : stored.values())
    if (current.includes(pipelineVersion)) known.set(hash, item);
  const [moved, problems]: [ItemChanges["moved"], string[]] = [[], []];
  let isContainer = false;
  for await (const batch of itemDocuments(config, input, { known, refused: run.forgotten?.items })) {
    isContainer = true;
    const written = await writeItems(run, batch.documents, stored);
    for (const { item, stamp } of batch.kept) if (stamp !== stored.get(item)!.stamp) moved.push({ item, stamp });
    for (const { item } of [...batch.kept, ...written]) stored.delete(item!);
    for (const problem of batch.problems) problems.push(problem);
  }
  if (!isContainer) return null;
  await settleItems(run.workspace, state, { gone: [...stored.keys()], moved });
  return { unread: await unreadOf(store, input, problems) };
}
