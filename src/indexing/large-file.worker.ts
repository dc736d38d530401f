/** Indexes one large file, through a connection of its own, so that a server goes on answering meanwhile. */
import { serveCalls } from "../platform/thread.ts";
import { openWorkspace } from "../store/open.ts";
import { applyFile, type FileJob } from "./apply.ts";

serveCalls({
  async apply({ config, collection, file }: FileJob, signal) {
    await using workspace = await openWorkspace(config);
    return await applyFile(workspace, collection, file, signal);
  },
});
