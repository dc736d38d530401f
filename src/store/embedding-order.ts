/** The key in `meta` that `embedFirst` changes when it moves passages up, so that a run under way reads their order again. */
export const REORDERED = "embedding-reordered";
