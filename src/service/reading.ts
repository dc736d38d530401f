export { listFiles as files } from "../browse/files.ts";
export { listTags as tags } from "../browse/tags.ts";
export { listTasks as tasks } from "../browse/tasks.ts";
export { isOpen } from "../privacy/open-notes.ts";
export { countDocuments as counts, hasHidden, hiddenAmong, privateCollections, sampleTitle } from "./documents.ts";

import type { Workspace } from "../store/workspace.ts";

export { currentPlace, get } from "./get.ts";

/** By placeholder, for the owner's own screen. */
export async function secretValues({ store, audience }: Workspace): Promise<Map<string, string>> {
  return audience.isClient ? new Map() : (await import("../privacy/redacted-store.ts")).secretValues(store);
}
