import { addSource } from "../../src/indexing/sources.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { closeWorkspace, openWorkspace } from "../../src/store/open.ts";
import type { Notice } from "../../src/types.ts";
import { type Files, sandbox } from "../support/sandbox.ts";

/** A sandbox whose notes are indexed by keywords as the collection `notes`, with its workspace open. */
export async function vault(files: Files, env: Record<string, string> = {}) {
  // On a loaded machine the usual time for catching up may not cover even a few notes.
  const box = sandbox(files, { BRAIN_FRESH_BUDGET_MS: "30000", ...env });
  const notices: Notice[] = [];
  const workspace = await openWorkspace(loadConfig({ env: box.env }), (notice) => notices.push(notice));
  await addSource(workspace, box.notes, { embed: false });
  return {
    ...box,
    workspace,
    notices,
    async [Symbol.asyncDispose]() {
      await closeWorkspace(workspace);
      await box[Symbol.asyncDispose]();
    },
  };
}
