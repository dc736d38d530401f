/** Putting new text among the notes, and the map of folders that guides it. */

export { applyFiling as apply, undoFiling as undo } from "../curate/apply.ts";
export { describeFolder, mapFolders, repairMap } from "../curate/map.ts";
export { proposeFiling as propose } from "../curate/propose.ts";
