export { listFiles as files } from "../browse/files.ts";
export { outlineOf as outline } from "../browse/outline.ts";
export { listTags as tags } from "../browse/tags.ts";
export { listTasks as tasks } from "../browse/tasks.ts";
export { isOpen } from "../privacy/open-notes.ts";
export { countDocuments as counts, hasHidden, hiddenAmong, privateCollections, sampleTitle } from "./documents.ts";

import type { Workspace } from "../store/workspace.ts";
import type { Timeline, TimelineOptions } from "../timeline/timeline.ts";

export { currentPlace, get } from "./get.ts";

/** By placeholder, for the owner's own screen. */
export async function secretValues({ store, audience }: Workspace): Promise<Map<string, string>> {
  return audience.isClient ? new Map() : (await import("../privacy/redacted-store.ts")).secretValues(store);
}

/** It loads the search, which the other calls here do without. */
export async function timeline(workspace: Workspace, subject: string, options: TimelineOptions): Promise<Timeline> {
  return (await import("../timeline/timeline.ts")).timeline(workspace, subject, options);
}
