/** Finishes the embedding that a command left to the host. */
import type { Config } from "../config.ts";
import { embedPending } from "../indexing/embed.ts";
import { closeWorkspace, openWorkspace } from "../open.ts";

export async function embedRest(config: Config, signal: AbortSignal): Promise<void> {
  const workspace = await openWorkspace(config);
  try {
    await embedPending(workspace, { signal, download: true });
  } finally {
    await closeWorkspace(workspace);
  }
}
