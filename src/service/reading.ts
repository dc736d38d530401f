/** Reading notes, and listing them with their tags and tasks. */
export { listFiles as files } from "../browse/files.ts";
export { listTags as tags } from "../browse/tags.ts";
export { listTasks as tasks } from "../browse/tasks.ts";
export { isOpen } from "../privacy/open-notes.ts";
export { countDocuments as counts, hasHidden, hiddenAmong, privateCollections, sampleTitle } from "./documents.ts";
export { currentPlace, get } from "./get.ts";
