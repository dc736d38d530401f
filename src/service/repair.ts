import { toBrainError } from "../errors.ts";
import { stopHost } from "../ipc/start.ts";
import type { Config } from "../settings/config.ts";
import { discardIndex, openWorkspace } from "../store/open.ts";
import type { Workspace } from "../store/workspace.ts";

/** Deletes the index if it is damaged, so that the next update builds it anew. A sound one keeps its vectors. */
export async function discardIfDamaged(config: Config, notify: Workspace["notify"]): Promise<void> {
  const problem = await findDamage(config);
  if (!problem) return;
  notify({ type: "info", message: `Starting the index afresh. ${problem}` });
  // The host may hold the old file open, and would go on writing to it.
  await stopHost(config);
  await discardIndex(config);
}

async function findDamage(config: Config): Promise<string | undefined> {
  try {
    await using workspace = await openWorkspace(config);
    const [problem] = await workspace.store.check();
    return problem && `The index is damaged (${problem}).`;
  } catch (error) {
    const { code, message } = toBrainError(error);
    if (code === "index-damaged") return message;
    throw error;
  }
}
