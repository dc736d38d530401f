/** Adding, indexing and taking out what is searched. */

import { followSetting } from "../curate/memory/folder.ts";
import { adoptSettings } from "../indexing/adopt.ts";
import type { IndexOptions } from "../indexing/options.ts";
import type { IndexResult } from "../indexing/update.ts";
import { updateIndex } from "../indexing/update.ts";
import { type AgentFolder, agentFolders } from "../origins/agent-folders.ts";
import { statOf } from "../origins/identity.ts";
import { realPath } from "../platform/real-path.ts";
import { findCollections } from "../store/collections.ts";
import type { Workspace } from "../store/workspace.ts";
import { wipeDepartures } from "./departures.ts";
import { finishForgetting } from "./forget.ts";

export { finishEmbedding } from "../indexing/finish-embedding.ts";
export { addSource as add, checkSources as check, listCollections as list } from "../indexing/sources.ts";
export { deleteStored, storedCollection } from "../indexing/stored.ts";
export { previewSource as preview, surveySources as survey } from "../indexing/survey.ts";
export { findForgetTarget, forget } from "./forget.ts";
export { lift } from "./lift.ts";
export { recordsOf as records } from "./records.ts";
export { removeCollections as remove } from "./remove.ts";
export { renameCollection as rename } from "./rename.ts";
export {
  closeTakeover as declineTakeover,
  offeredCollections as goCollections,
  takeOver,
} from "./takeover/take-over.ts";
export { unforget } from "./unforget.ts";

/** What a user asks for with `index`, which is more than the update that a filing makes. */
export async function index(workspace: Workspace, options: IndexOptions = {}): Promise<IndexResult> {
  await adoptSettings(workspace);
  await finishForgetting(workspace, options.signal);
  await followSetting(workspace, options.signal);
  const result = await updateIndex(workspace, options);
  if (options.compact) await wipeDepartures(workspace, options.signal);
  return result;
}

/** The folders of coding agents' logs that exist and are no collection yet. None is opened. */
export async function agentLogs({ config, data }: Workspace): Promise<AgentFolder[]> {
  const roots = (await findCollections(data)).flatMap(({ kind, root }) => (kind === "folder" ? realPath(root!) : []));
  return agentFolders(config.env).filter(({ path }) => statOf(path)?.isDirectory() && !roots.includes(realPath(path)));
}
