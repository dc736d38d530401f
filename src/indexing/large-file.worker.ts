/** The worker of `large-file.ts`. It writes through a connection of its own. */
import { toBrainError } from "../errors.ts";
import { closeWorkspace, openWorkspace } from "../store/open.ts";
import { applyFile } from "./apply.ts";
import type { Job, Reply } from "./large-file.ts";

declare const self: Worker;

const stopped = new AbortController();

async function perform({ config, collection, file }: Job): Promise<Reply> {
  try {
    const workspace = await openWorkspace(config);
    return {
      outcome: await applyFile(workspace, collection, file, stopped.signal).finally(() => closeWorkspace(workspace)),
    };
  } catch (error) {
    return { error: toBrainError(error).toJSON() };
  }
}

self.onmessage = async ({ data }: MessageEvent<Job | "abort">): Promise<void> => {
  if (data === "abort") stopped.abort();
  else self.postMessage(await perform(data));
};
