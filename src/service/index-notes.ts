import { adoptSettings } from "../indexing/adopt.ts";
import { type IndexOptions, type IndexResult, updateIndex } from "../indexing/update.ts";
import type { Workspace } from "../store/workspace.ts";
import { finishForgetting } from "./forget.ts";

/** What a user asks for with `index`, which is more than the update that a filing makes. */
export async function indexNotes(workspace: Workspace, options: IndexOptions = {}): Promise<IndexResult> {
  await adoptSettings(workspace);
  await finishForgetting(workspace, options.signal);
  return updateIndex(workspace, options);
}
