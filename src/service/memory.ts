/** What the user and agents have brain remember. */

export { memoryCollectionName as collectionName } from "../curate/memory/folder.ts";
export { remember, retract } from "../curate/memory/remember.ts";
